/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The whole core on a sequence of messages. The first byte chooses settings; each message
 * follows a 0xff and a byte that chooses its direction, transport and time. */
#include "sessions.h"

static Settings choose_settings(guint8 choice)
{
    static const char *const TEST_CASES[] = {NULL, "10.3",   "19.3.1", "19.4.1",
                                             NULL, "19.3.4", "19.5.7", "21.4"};
    Settings settings = settings_default();
    settings.edition = NEWEST_EDITION - (choice & 3) % NEWEST_EDITION;
    settings.test_case = TEST_CASES[(choice >> 2 & 3) | (choice >> 5 & 4)];
    settings.all_calls = choice & 16;
    settings.mask_reports = choice & 32;
    settings.text[TEXT_USIM_K] = "465b5ce8b199b49faa5f0a2ee238a6bc";
    settings.text[TEXT_USIM_OP] = "cdc202d5123e20f62b6d676ac72cb318";
    if (choice & 64)
        declarations_add(&settings.declared, slice_of(choice & 128 ? "A17,A25,A15" : "A8,A3,-A7"));
    return settings;
}

static Envelope choose_envelope(guint8 choice, guint32 frame, Time time)
{
    IpAddress ue = {4, {192, 0, 2, choice & 2 ? 20 : 10}};
    IpAddress pcscf = {4, {192, 0, 2, 1}};
    return (Envelope){
        .frame = frame,
        .time = time,
        .source = choice & 1 ? pcscf : ue,
        .destination = choice & 1 ? ue : pcscf,
        .source_port = choice & 4 ? 6401 : 5060,
        .destination_port = choice & 4 ? 5100 : 5060,
        .transport = choice & 8 ? TRANSPORT_TCP : TRANSPORT_UDP,
        .framing = (choice >> 4 & 3) % 3,
        .in_esp = choice & 64,
    };
}

/* True if it was a message. An empty piece stands for trouble below SIP. */
static bool feed(Session *session, Slice bytes, const Envelope *envelope, guint8 choice)
{
    guint variant = choice >> 4 & 7;
    if (!bytes.len && choice & 2 && choice & 4)
        session_feed_hidden(session, envelope);
    else if (!bytes.len)
        session_feed_obstacle(session, envelope, (Obstacle){.kind = (guint8)variant});
    else if (variant % 4 == 3)
        session_feed_fragment(session, bytes, envelope);
    else
        return session_feed(session, bytes, envelope) != NULL;
    return false;
}

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);

/* Changing bytes alone would seldom give another order of whole messages. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint at = 1; at <= size; at++) {
        if (at == size || data[at] == 0xff)
            g_array_append_val(starts, at);
    }
    if (starts->len < 2 || g_rand_int_range(random, 0, 3) == 0)
        return LLVMFuzzerMutate(data, size, room);
    const guint *chosen =
        &g_array_index(starts, guint, g_rand_int_range(random, 0, (gint32)starts->len - 1));
    guint start = chosen[0];
    guint length = chosen[1] - start;
    guint place = g_array_index(starts, guint, g_rand_int_range(random, 0, (gint32)starts->len));
    switch (g_rand_int_range(random, 0, 4)) {
    case 0:
        memmove(data + start, data + start + length, size - start - length);
        return size - length;
    case 1:
        data[length > 1 && g_rand_boolean(random) ? start + 1 : 0] ^=
            (uint8_t)(1U << g_rand_int_range(random, 0, 8));
        return size;
    case 2:
        length = MIN(length, 2);
        break;
    default:
        break;
    }
    if (size + length > room)
        return size;
    g_autofree void *piece = g_memdup2(data + start, length);
    memmove(data + place + length, data + place, size - place);
    memcpy(data + place, piece, length);
    return size + length;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (!size)
        return 0;
    Settings settings = choose_settings(data[0]);
    Session *session =
        session_new(&settings, built_in_rules(settings.edition), built_in_test_cases());
    Report *report = report_new(REPORT_FORMATS[size % 4], false);
    Slice rest = {(const char *)data + 1, size - 1};
    Time time = 0;
    for (guint32 frame = 1; rest.len; frame++) {
        Slice piece = slice_cut(&rest, '\xff');
        if (!piece.len)
            continue;
        guint8 choice = (guint8)piece.ptr[0];
        time += choice & 128 ? SECONDS(1U << piece.len % 8) : SECONDS(1) / 8;
        Envelope envelope = choose_envelope(choice, frame, time);
        /* A copy of its own, so that reading past the message shows. */
        g_autofree char *copy = g_memdup2(piece.ptr + 1, piece.len - 1);
        Slice bytes = {copy, piece.len - 1};
        session_begin_frame(session, frame);
        session_feed_time(session, frame, time, feed(session, bytes, &envelope, choice));
        for (const Record *record = session_records(session, frame); record;
             record = record->next) {
            for (const Decision *each = record->decisions; each; each = each->next)
                assert_printable(session_decision_text(session_scratch(session), each));
            report_add(report, session, record, slice_take(bytes, record->place.length));
        }
    }
    finish(session, report);
    return 0;
}
