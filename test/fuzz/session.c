/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The whole core on a sequence of messages. The first byte chooses settings; each message
 * follows a 0xff and a byte that chooses its direction, transport and time. */
#include "fuzz.h"

#include "report/document.h"

static Settings choose_settings(guint8 choice)
{
    static const char *const TEST_CASES[] = {NULL, "10.3", "19.3.1", "19.4.1"};
    Settings settings = settings_default();
    settings.edition = NEWEST_EDITION - (choice & 3) % NEWEST_EDITION;
    settings.test_case = TEST_CASES[choice >> 2 & 3];
    settings.all_calls = choice & 16;
    settings.mask_reports = choice & 32;
    settings.text[TEXT_USIM_K] = "465b5ce8b199b49faa5f0a2ee238a6bc";
    settings.text[TEXT_USIM_OP] = "cdc202d5123e20f62b6d676ac72cb318";
    if (choice & 64)
        declarations_add(&settings.declared, slice_of(choice & 128 ? "A17,A25,A15" : "A8,A3,-A7"));
    return settings;
}

static Envelope choose_envelope(guint8 choice, guint32 frame)
{
    IpAddress ue = {4, {192, 0, 2, choice & 2 ? 20 : 10}};
    IpAddress pcscf = {4, {192, 0, 2, 1}};
    return (Envelope){
        .frame = frame,
        .time = SECONDS(choice & 128 ? frame * 4 : 0),
        .source = choice & 1 ? pcscf : ue,
        .destination = choice & 1 ? ue : pcscf,
        .source_port = choice & 4 ? 6401 : 5060,
        .destination_port = choice & 4 ? 5100 : 5060,
        .transport = choice & 8 ? TRANSPORT_TCP : TRANSPORT_UDP,
        .framing = (choice >> 4 & 3) % 3,
        .in_esp = choice & 64,
    };
}

static const Ruleset *rules_of(guint edition)
{
    static Arena *arena;
    static const Ruleset *editions[NEWEST_EDITION + 1];
    if (!arena)
        arena = arena_new();
    if (!editions[edition])
        editions[edition] = ruleset_load(arena, edition, NULL);
    return editions[edition];
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (!size)
        return 0;
    Settings settings = choose_settings(data[0]);
    Session *session = session_new(&settings, rules_of(settings.edition));
    Report *report = report_new(REPORT_FORMATS[size % 4], false);
    Slice rest = {(const char *)data + 1, size - 1};
    for (guint32 frame = 1; rest.len; frame++) {
        Slice piece = slice_cut(&rest, '\xff');
        if (piece.len < 2)
            continue;
        /* A copy of its own, so that reading past the message shows. */
        g_autofree char *copy = g_memdup2(piece.ptr + 1, piece.len - 1);
        Envelope envelope = choose_envelope((guint8)piece.ptr[0], frame);
        const Record *record = session_feed(session, (Slice){copy, piece.len - 1}, &envelope);
        if (record)
            report_add(report, session, record, (Slice){copy, record->place.length});
    }
    report_end_session(report, session);
    session_free(session);
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    report_write_document(out, report, NULL);
    g_assert(fclose(out) == 0);
    assert_printable(text);
    free(text);
    report_free(report);
    return 0;
}
