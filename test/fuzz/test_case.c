/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A user's test case file: it loads, or it is refused whole. Messages may follow it, each after a
 * 0xff and a byte that chooses its direction and addresses; they are held against it. */
#include "sessions.h"

#include "testcase/explain.h"

static void play(const Ruleset *ruleset, const Catalog *catalog, const char *id, Slice messages)
{
    g_autoptr(Arena) arena = arena_new();
    Settings settings = settings_default();
    settings.test_case = id;
    Session *session = session_new(&settings, ruleset, catalog);
    for (guint32 frame = 1; messages.len; frame++) {
        Slice piece = slice_cut(&messages, '\xff');
        guint8 choice = piece.len ? (guint8)piece.ptr[0] : 0;
        IpAddress ends[] = {{4, {192, 0, 2, choice & 2 ? 20 : 10}}, {4, {192, 0, 2, 1}}};
        Envelope envelope = {.frame = frame,
                             .time = SECONDS(frame * 5),
                             .source = ends[choice & 1],
                             .destination = ends[~choice & 1]};
        session_feed(session, slice_skip(piece, 1), &envelope);
        session_feed_time(session, frame, envelope.time, true);
    }
    g_autoptr(GPtrArray) results = session_test_cases(session, arena);
    for (guint i = 0; i < results->len; i++)
        assert_printable(((const TestCaseResult *)results->pdata[i])->sentence);
    session_free(session);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const Ruleset *ruleset = built_in_rules(NEWEST_EDITION);
    g_autoptr(Arena) arena = arena_new();
    Slice messages = {(const char *)data, size};
    Slice file = slice_cut(&messages, '\xff');
    const Catalog *catalog = catalog_load_bytes(arena, ruleset, "fuzz", file);
    g_assert(catalog_find(catalog, "19.1.1"));
    if (catalog->mistake) {
        assert_printable(catalog->mistake);
        return 0;
    }
    const TestCase *own = &catalog->test_cases[catalog->count - 1];
    g_autoptr(GString) text = g_string_new(NULL);
    test_case_explain(text, own);
    assert_printable(text->str);

    play(ruleset, catalog, size % 2 ? own->id : NULL, messages);
    return 0;
}
