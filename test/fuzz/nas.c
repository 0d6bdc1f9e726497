/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Sequences of NAS messages of a few UEs, with some SIP between. A message is one byte for its
 * link, and pairs of a NasValue and its number up to a pair that starts with 0xff. */
#include "sessions.h"

#include "session/nas.h"
#include "timeline/nas_carrier.h"

#define INVITE                                                                                     \
    "INVITE urn:service:sos SIP/2.0\r\nVia: SIP/2.0/UDP 192.0.2.1;branch=z9hG4bK%u\r\n"            \
    "From: <sip:anonymous@anonymous.invalid>;tag=1\r\nTo: <urn:service:sos>\r\n"                   \
    "Call-ID: %u\r\nCSeq: 1 INVITE\r\n\r\n"

static IpAddress address_of(guint choice)
{
    return choice & 2 ? (IpAddress){16, {0x20, [15] = choice & 1}}
                      : (IpAddress){4, {127, 0, 0, choice & 1}};
}

static void read_message(Slice *rest, NasMessage *message)
{
    const char *start = rest->ptr;
    for (size_t i = 0; i < NAS_VALUE_COUNT; i++)
        message->values[i] = NAS_ABSENT;
    for (; rest->len >= 2 && rest->ptr[0] != '\xff'; *rest = slice_skip(*rest, 2))
        message->values[(guint8)rest->ptr[0] % NAS_VALUE_COUNT] = (guint8)rest->ptr[1];
    Slice bytes = slice_between(start, rest->ptr);
    *rest = slice_skip(*rest, 1);
    message->length = (guint)bytes.len;
    message->digest = slice_hash(bytes, 0);
    if (message->carrier != NAS_IN_LOG && !nas_has(message, NAS_RAN_ID))
        nas_carrier_read(message, bytes);
    message->ipv4 = address_of(message->length / 2 & 1);
    message->interface_id = GUINT64_TO_BE(message->length / 4 & 1);
    message->pcscfs[message->pcscf_count++] = address_of(2);
    message->numbers[message->number_count++] = "110";
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Settings settings = settings_default();
    Session *session =
        session_new(&settings, built_in_rules(settings.edition), built_in_test_cases());
    Report *report = report_new(REPORT_FORMATS[size % 4], false);
    Slice rest = {(const char *)data, size};
    for (guint32 frame = 1; rest.len > 1; frame++) {
        guint link = (guint8)rest.ptr[0];
        rest = slice_skip(rest, 1);
        NasMessage message = {.envelope = {.frame = frame,
                                           .time = SECONDS(link & 64 ? frame * 8 : 1),
                                           .source = address_of(link >> 4),
                                           .destination = address_of(2)},
                              .carrier = (link & 3) % 3,
                              .system = (link >> 2 & 3) % 3};
        g_autofree char *invite = link == 0xf0 ? g_strdup_printf(INVITE, frame, frame) : NULL;
        if (invite) {
            session_feed(session, slice_of(invite), &message.envelope);
        } else {
            message.is_in_rrc = link & 128;
            read_message(&rest, &message);
            session_feed_nas(session, &message);
        }
        for (const Record *record = session_records(session, frame); record; record = record->next)
            report_add(report, session, record, invite ? slice_of(invite) : SLICE_NONE);
    }
    finish(session, report);
    return 0;
}
