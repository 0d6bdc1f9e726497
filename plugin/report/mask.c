/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/mask.h"

#include "base/ip.h"
#include "base/text.h"
#include "report/keys.h"

#define QUOTED_BYTES 200

static MaskedMessage prepare(const Mask *mask, Slice text, void (*cover)(GArray *, Slice))
{
    char *copy = arena_copy(mask->arena, text);
    MaskedMessage masked = {.text = {copy, text.len}};
    keys_blank(copy, text.len);
    if (mask->is_on) {
        g_autoptr(GArray) covers = g_array_new(FALSE, FALSE, sizeof(Cover));
        cover(covers, masked.text);
        Cover *kept = arena_array(mask->arena, Cover, covers->len);
        for (guint i = 0; i < covers->len; i++)
            kept[i] = g_array_index(covers, Cover, i);
        masked.covers = kept;
        masked.cover_count = covers->len;
    }
    return masked;
}

MaskedMessage mask_message(const Mask *mask, Slice message)
{
    return prepare(mask, message, cover_message);
}

const char *mask_sentence(const Mask *mask, const char *sentence)
{
    if (!sentence)
        return NULL;
    MaskedMessage masked = prepare(mask, slice_of(sentence), cover_sentence);
    return masked_span(mask, &masked, masked.text).ptr;
}

const char *mask_value(const Mask *mask, StandInKind kind, Slice value)
{
    IpAddress ip;
    if (!value.len)
        return NULL;
    if (kind == STAND_IN_ADDRESS && !ip_parse(value, &ip))
        return mask_sentence(mask, text_show(mask->arena, value));
    return mask->is_on ? stand_in_for(mask->arena, kind, value) : text_show(mask->arena, value);
}

static guint first_cover_from(const MaskedMessage *message, const char *start)
{
    guint low = 0;
    for (guint high = message->cover_count; low < high;) {
        guint middle = (low + high) / 2;
        if (slice_end(message->covers[middle].span) <= start)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

Slice masked_span(const Mask *mask, const MaskedMessage *message, Slice span)
{
    if (!message->cover_count || !span.len)
        return span;
    GString *out = g_string_new(NULL);
    const char *at = span.ptr;
    for (guint i = first_cover_from(message, at);
         i < message->cover_count && message->covers[i].span.ptr < slice_end(span); i++) {
        const Cover *cover = &message->covers[i];
        if (at < cover->span.ptr)
            g_string_append_len(out, at, cover->span.ptr - at);
        g_string_append(out, stand_in_for(mask->arena, cover->kind, cover->span));
        at = slice_end(cover->span);
    }
    if (at < slice_end(span))
        g_string_append_len(out, at, slice_end(span) - at);
    return slice_of(arena_adopt(mask->arena, out));
}

static bool is_plain(Slice text)
{
    bool plain = true;
    for (size_t i = 0; i < text.len; i++)
        plain &= (guchar)(text.ptr[i] - ' ') <= '~' - ' ';
    return plain;
}

Slice masked_quotation(const Mask *mask, const MaskedMessage *message, Slice span)
{
    if (!mask->is_on)
        return span.len <= QUOTED_BYTES && is_plain(span) ? slice_trim(span)
                                                          : slice_of(text_show(mask->arena, span));
    /* Shortened first, so that no stand-in is cut. What is left is printable, but for blanks. */
    char *text =
        arena_copy(mask->arena, masked_span(mask, message, slice_take(span, QUOTED_BYTES)));
    return slice_of(arena_printf(mask->arena, "%s%s", g_strdelimit(text, "\t\r\n", ' '),
                                 span.len > QUOTED_BYTES ? "..." : ""));
}
