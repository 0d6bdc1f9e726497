/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "log/layout.h"

#define MAX_PREFIX_LENGTH 1024
#define MAX_MARK_LENGTH 24
#define MAX_REASON_LENGTH 100
/* How many lines of other threads may come before the first header. */
#define LINES_SEARCHED 40

/* Not every log escapes the message's own quotation marks, but those come in pairs. */
Slice layout_unquote(Slice text)
{
    bool is_inside = false;
    for (size_t i = 0; i < text.len; i++) {
        if (text.ptr[i] == '\\')
            i++;
        else if (text.ptr[i] != '"')
            continue;
        else if (!is_inside && (i + 1 == text.len || log_is_one_of(text.ptr[i + 1], ",;}]) \t\r")))
            return slice_take(text, i);
        else
            is_inside = !is_inside;
    }
    return text;
}

Slice layout_without_returns(Slice line)
{
    for (int i = 0; i < 2 && log_ends_with(line, "\r"); i++)
        line.len--;
    return line;
}

/* A string that holds a message opens just before it, or before a few words of its own. */
static bool ends_in_open_quote(Slice head)
{
    size_t at = head.len;
    while (at && (head.ptr[at - 1] != '"' || (at > 1 && head.ptr[at - 2] == '\\')))
        at--;
    if (!at)
        return false;
    Slice before = slice_trim(slice_take(head, at - 1));
    return !before.len || log_is_one_of(before.ptr[before.len - 1], ":=,;([") ||
           (at == head.len && is_blank(head.ptr[at - 2]));
}

/* A reason phrase has letters, digits, blanks and little else. */
static Slice after_reason(Slice text)
{
    size_t length = 0;
    while (length < text.len &&
           (g_ascii_isalnum(text.ptr[length]) || log_is_one_of(text.ptr[length], " -'/")))
        length++;
    while (length && text.ptr[length - 1] == ' ')
        length--;
    return slice_skip(text, length);
}

/* An XML name has a colon too, as in <o:p>. */
static bool is_in_tag(Slice before)
{
    return log_ends_with(before, "<") || log_ends_with(before, "</");
}

/* `rest` follows the start line's known part. What stands before the next header is the mark. */
static bool learn_inline(Slice rest, bool is_response, Layout *layout)
{
    static const char *const LETTERED[] = {"\\r", "\\n", "\\x0a", "\\x0d", "\\u000a", "\\u000d",
                                           "^M",  "^J",  "%0a",   "#012",  "\\012"};
    Slice window = slice_take(rest, MAX_REASON_LENGTH);
    for (size_t i = 1; i < window.len; i++) {
        Slice before = slice_take(window, i);
        bool is_after_mark = !g_ascii_isalnum(window.ptr[i - 1]) && window.ptr[i - 1] != '-';
        for (size_t j = 0; !is_after_mark && j < G_N_ELEMENTS(LETTERED); j++)
            is_after_mark = log_ends_with(before, LETTERED[j]);
        /* The letter of an escape is no part of a name. */
        if (log_is_one_of(window.ptr[i - 1], "\\^%") || !is_after_mark ||
            !log_is_header(slice_skip(rest, i)) || is_in_tag(before))
            continue;
        layout->line_end = is_response ? after_reason(before) : before;
        bool is_tags = slice_starts(layout->line_end, "<") && log_ends_with(before, ">");
        return layout->line_end.len && (is_tags || layout->line_end.len <= MAX_MARK_LENGTH) &&
               (slice_trim(layout->line_end).len || log_is_common_header(slice_skip(rest, i)));
    }
    return false;
}

/* The mark is what the start line and a header both end in. */
static Slice learn_suffix(Slice rest, Slice header, const Layout *layout)
{
    size_t unmatched = 0;
    rest = layout_without_returns(layout->is_quoted ? layout_unquote(rest) : rest);
    header = layout_without_returns(layout->is_quoted ? layout_unquote(header) : header);
    suffix_length(rest, header, &unmatched);
    while (unmatched < rest.len && g_ascii_isalnum(rest.ptr[unmatched]))
        unmatched++;
    rest = slice_skip(rest, unmatched);
    return rest.len ? rest : SLICE_NONE;
}

static guint count_bits(guint64 bits)
{
    guint count = 0;
    for (; bits; bits &= bits - 1)
        count++;
    return count;
}

/* Of the next lines with a header, the message's own has the prefix most like the start line's. */
static Slice learn_prefix(Slice head, Slice following, Prefix *best)
{
    enum { UNLIKE = 65 };
    Slice best_header = SLICE_NONE;
    guint least = UNLIKE + 1;
    for (guint i = 0; i < LINES_SEARCHED && following.len && least; i++) {
        Slice line = slice_cut(&following, '\n');
        const char *name = log_find_common_header(line);
        if (!name)
            continue;
        Prefix prefix = {slice_between(line.ptr, name), ALL_VARYING, false};
        Slice compared = head;
        guint distance = UNLIKE;
        if (!slice_trim(prefix.sample).len)
            distance = best_header.ptr ? UNLIKE : 0;
        else if (prefix_cut(&prefix, &compared, &prefix.varying))
            distance = count_bits(prefix.varying);
        if (distance < least) {
            least = distance;
            *best = prefix;
            best_header = slice_between(name, slice_end(line));
        }
    }
    return best_header;
}

bool layout_learn(Slice text, const Start *start, Layout *layout)
{
    /* The search for the line's end is bounded, as one line may hold the whole log. */
    enum { LOOKAHEAD = 16384 };
    Slice head = slice_between(start->line, start->start);
    head = slice_skip(head, head.len > MAX_PREFIX_LENGTH ? head.len - MAX_PREFIX_LENGTH : 0);
    Slice following = slice_take(slice_between(start->known, slice_end(text)), LOOKAHEAD);
    Slice rest = slice_cut(&following, '\n');
    *layout = (Layout){
        .prefix = {head, 0, false},
        .is_quoted = ends_in_open_quote(head),
        .is_dissection =
            log_ends_with(head, "Request-Line: ") || log_ends_with(head, "Status-Line: "),
    };
    layout->is_inline = learn_inline(rest, start->is_response, layout);
    if (layout->is_inline) {
        /* In a list of strings, the quotation marks are part of each line end. */
        layout->is_quoted &= !slice_find_char(layout->line_end, '"');
        return true;
    }
    Slice header = learn_prefix(head, following, &layout->prefix);
    layout->line_end = header.ptr ? learn_suffix(rest, header, layout) : SLICE_NONE;
    return header.ptr != NULL;
}
