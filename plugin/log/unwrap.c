/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "log/unwrap.h"

#include "log/grammar.h"
#include "log/stamp.h"

static Slice without_quote_marks(Slice line)
{
    while (line.len && log_is_one_of(line.ptr[0], "> "))
        line = slice_skip(line, 1);
    return line;
}

static bool is_logged(Slice line)
{
    enum { PREFIX_BYTES = 40 };
    return stamp_leads(slice_take(line, PREFIX_BYTES));
}

/* True if, from this Via on, headers have a logger's time, and a piece of one follows without. */
static bool has_wrapped_header(Slice rest, size_t width)
{
    enum { LINES_SEARCHED = 30 };
    bool follows_header = false;
    for (guint i = 0; i < LINES_SEARCHED && rest.len; i++) {
        Slice whole = slice_cut_line(&rest);
        Slice line = without_quote_marks(whole);
        if (!is_logged(line) && (!i || follows_header)) {
            Slice word = slice_cut_word(&line);
            return i && !log_find(line, ": ") &&
                   (slice_find_char(word, ';') || slice_starts(word, "<sip:") ||
                    slice_starts(word, "SIP/2.0/"));
        }
        follows_header = whole.len != width && is_logged(line) && log_find_common_header(line);
    }
    return false;
}

bool unwrap_is_needed(Slice text, size_t width)
{
    enum { VIAS_TRIED = 8, WIDEST = 200, BYTES_SEARCHED = 8192 };
    const char *via = text.ptr;
    for (guint i = 0;
         i < VIAS_TRIED && (via = log_find(slice_between(via, slice_end(text)), "Via:"));
         i++, via++) {
        const char *begin = via;
        while (begin > text.ptr && begin[-1] != '\n' && via - begin < WIDEST)
            begin--;
        if (has_wrapped_header(slice_take(slice_between(begin, slice_end(text)), BYTES_SEARCHED),
                               width))
            return true;
    }
    return false;
}

void unwrap_log(GString *text, GArray *joins)
{
    enum { NARROWEST = 60 };
    size_t kept = 0;
    size_t above = 0; /* the length of the line before, if that is the logger's */
    guint32 number = 0;
    for (Slice rest = {text->str, text->len}; rest.ptr && rest.len;) {
        Slice line = slice_cut_line(&rest);
        Slice content = without_quote_marks(line);
        Slice words = content;
        bool has_time = is_logged(content);
        bool is_joined =
            !has_time && content.len && above && above + slice_cut_word(&words).len >= NARROWEST;
        above = has_time || is_joined ? line.len : 0;
        if (is_joined) {
            g_array_append_val(joins, number);
            kept -= kept > 1 && text->str[kept - 2] == ' ';
            text->str[kept - 1] = ' ';
            line = content;
        } else {
            number++;
        }
        memmove(text->str + kept, line.ptr, line.len);
        kept += line.len;
        if (rest.ptr)
            text->str[kept++] = '\n';
    }
    g_string_truncate(text, kept);
}
