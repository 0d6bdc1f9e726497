/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A user's rules file: it loads, or it is refused whole. Its rules then judge a message. */
#include "sessions.h"

static const char INVITE[] = "INVITE urn:service:sos SIP/2.0\r\nVia: SIP/2.0/UDP a\r\nFrom: "
                             "<sip:a@b>\r\nTo: <urn:service:sos>\r\nContact: <sip:a>\r\n\r\n";

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(Arena) arena = arena_new();
    const Ruleset *ruleset =
        ruleset_load_bytes(arena, NEWEST_EDITION, "fuzz", (Slice){(const char *)data, size});
    g_assert(ruleset_find(ruleset, "invite.via.branch") || !ruleset->mistake);
    if (ruleset->mistake)
        assert_printable(ruleset->mistake);

    Settings settings = settings_default();
    Session *session = session_new(&settings, ruleset, built_in_test_cases());
    g_assert(session_feed(session, slice_of(INVITE), &(Envelope){.frame = 1}));
    session_free(session);
    return 0;
}
