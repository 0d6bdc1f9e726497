/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "log/dissection.h"

static size_t indentation(Slice text)
{
    return (size_t)(slice_trim(text).ptr - text.ptr);
}

/* Details show a line end as the four characters. */
static Slice without_line_ends(Slice text)
{
    while (slice_starts(text, "\\r\\n"))
        text = slice_skip(text, strlen("\\r\\n"));
    while (log_ends_with(text, "\\r\\n"))
        text.len -= strlen("\\r\\n");
    return text;
}

/* The label of an item that is too long has one of these marks. */
static bool is_truncated(Slice text)
{
    Slice start = slice_take(text, 64);
    return log_find(start, "[truncated]") || log_find(start, "[\xe2\x80\xa6]");
}

/* "Session Name (s): -" gives "s=-". */
static Slice sdp_line(Arena *arena, Slice text)
{
    const char *end = log_find(text, "): ");
    if (!end || end - text.ptr < 2 || end[-2] != '(' || !g_ascii_islower(end[-1]))
        return SLICE_NONE;
    return slice_of(arena_printf(arena, "%c=%s", end[-1],
                                 arena_copy(arena, slice_between(end + 3, slice_end(text)))));
}

/* Each tag, attribute and text has a line. Returns the index after the document. */
static size_t join_xml(const Lines *lines, size_t title, GString *xml)
{
    size_t depth = indentation(lines->at[title].text);
    size_t i = title + 1;
    for (; i < lines->count && indentation(lines->at[i].text) > depth; i++) {
        Slice text = slice_trim(lines->at[i].text);
        if (is_truncated(text))
            g_string_append(xml, "<lost>");
        if (xml->len && xml->str[xml->len - 1] != '>' && !slice_starts(text, "<"))
            g_string_append_c(xml, ' ');
        if (!slice_starts(text, "["))
            g_string_append_len(xml, text.ptr, (gssize)text.len);
    }
    return i;
}

static Slice body_line(Arena *arena, Slice text)
{
    const char *boundary = log_find(slice_take(text, strlen("First boundary: ")), "oundary: ");
    if (boundary)
        return without_line_ends(slice_between(boundary + strlen("oundary: "), slice_end(text)));
    if (slice_starts(text, "Content-"))
        return without_line_ends(text);
    /* An MSD is not shown, but its part must not seem empty. */
    if (slice_is(text, "Media Type") || slice_starts(text, "Data ("))
        return text;
    return sdp_line(arena, text);
}

/* No empty lines are written: the reader of the body knows where they belong. */
void dissection_restore(Arena *arena, Lines *lines)
{
    size_t kept = 1;
    bool in_body = false;
    for (size_t i = 1; i < lines->count && slice_trim(lines->at[i].text).len; i++) {
        Line line = lines->at[i];
        Slice text = slice_trim(line.text);
        line.is_cut = is_truncated(text);
        if (slice_is(text, "Message Body")) {
            in_body = true;
            continue;
        }
        if (in_body && slice_is(text, "eXtensible Markup Language")) {
            GString *xml = g_string_new(NULL);
            i = join_xml(lines, i, xml) - 1;
            line.text = slice_of(arena_adopt(arena, xml));
        } else if (in_body) {
            line.text = body_line(arena, text);
        } else if (line.is_cut && indentation(line.text) <= 1) {
            line.text = slice_of("...");
        } else {
            bool is_header = !indentation(line.text) && log_is_header(text);
            line.text = is_header ? without_line_ends(text) : SLICE_NONE;
        }
        if (line.text.len)
            lines->at[kept++] = line;
    }
    lines->count = kept;
}
