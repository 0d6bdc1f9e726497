/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "log/rejoin.h"

#include "log/stamp.h"

/* These bound the bytes that are copied. */
#define MAX_JOINS 64
#define MAX_LENGTH 4096

static bool is_binary(Slice text)
{
    for (size_t i = 0; i < text.len; i++) {
        if (g_ascii_iscntrl(text.ptr[i]) && text.ptr[i] != '\t')
            return true;
    }
    return false;
}

static bool continues(Slice above, Slice text)
{
    Slice trimmed = slice_trim(text);
    if (!slice_trim(above).len || !trimmed.len ||
        (log_is_sdp_line(text) && !slice_starts(slice_skip(text, 2), "\"")) ||
        (slice_is(text, "-") && !slice_starts(above, "--")) || slice_starts(text, "--") ||
        slice_starts(text, "Content-") ||
        (g_ascii_isupper(text.ptr[0]) &&
         slice_equal(text, slice_take(slice_of("Content-"), text.len))) ||
        (log_ends_with(above, ">") && slice_starts(trimmed, "<")) ||
        (is_blank(text.ptr[0]) && !log_is_sdp_line(above) && log_ends_with(above, "\"")))
        return false;
    /* What follows the last delimiter is no longer the body's. */
    return above.len < MAX_LENGTH &&
           !(slice_starts(above, "--") && above.len > 2 && log_ends_with(above, "--")) &&
           !is_binary(above) && !is_binary(text) && !stamp_leads(trimmed);
}

static Slice joined_text(Arena *arena, Slice above, Slice text, bool at_blank)
{
    /* XML needs a blank between two attributes. */
    at_blank |=
        log_ends_with(above, "\"") && !log_has_odd_quotes(above) && g_ascii_isalpha(text.ptr[0]);
    return slice_of(arena_printf(arena, "%.*s%s%.*s", (int)above.len, above.ptr,
                                 at_blank && !log_ends_with(above, " ") ? " " : "", (int)text.len,
                                 text.ptr));
}

Lines rejoin_lines(Arena *arena, const Lines *lines, size_t first, bool at_blanks)
{
    Lines joined = {arena_array(arena, Line, lines->count), 0, lines->trailer};
    for (size_t i = 0; i < lines->count; i++) {
        Line line = lines->at[i];
        const Line *above = i > first ? &joined.at[joined.count - 1] : NULL;
        bool begins_sdp =
            line.text.len == 1 && i + 1 < lines->count && slice_starts(lines->at[i + 1].text, "=");
        if (above && !begins_sdp && i - joined.count < MAX_JOINS &&
            continues(above->text, line.text)) {
            line.text = joined_text(arena, above->text, line.text, at_blanks);
            line.source = above->source;
            joined.count--;
        }
        joined.at[joined.count++] = line;
    }
    joined.count = joined.count < lines->count ? joined.count : 0;
    return joined;
}
