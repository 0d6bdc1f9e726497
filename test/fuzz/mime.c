/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Bodies: multipart, gzip, and the XML documents in them. */
#include "fuzz.h"

#include "content/content.h"
#include "content/control.h"
#include "report/mask.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(Arena) arena = arena_new();
    SipMessage message;
    Content content = {.arena = arena, .message = &message};
    if (!sip_message_parse(arena, (Slice){(const char *)data, size}, FRAMING_WHOLE, &message))
        return 0;
    control_read(arena, content_body(&content));
    Mask mask = {.arena = arena, .is_on = true};
    MaskedMessage masked = mask_message(&mask, message.text);
    g_autoptr(GString) shown = g_string_new(NULL);
    StandInNumbers *numbers = stand_in_numbers_new();
    stand_ins_number(numbers, shown, masked_quotation(&mask, &masked, masked.text));
    stand_in_numbers_free(numbers);
    assert_printable(shown->str);
    for (const LocationPart *item = content_locations(&content); item; item = item->next) {
        for (const Location *location = item->pidf->locations; location; location = location->next)
            assert_printable(location_summary(arena, location));
    }
    return 0;
}
