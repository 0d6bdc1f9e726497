/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "log/markup.h"

#include "log/escape.h"
#include "log/grammar.h"

#define LONGEST 256

static size_t decode_tag(Slice text, GString *out G_GNUC_UNUSED)
{
    static const char *const NAMES[] = {"a",    "b",   "br",   "code",   "em", "font", "i",
                                        "mark", "o:p", "span", "strong", "u",  "wbr"};
    Slice name = slice_skip(text, slice_starts(text, "</") ? 2 : 1);
    for (size_t i = 0; i < G_N_ELEMENTS(NAMES); i++) {
        size_t length = strlen(NAMES[i]);
        if (name.len > length && slice_starts(name, NAMES[i]) &&
            log_is_one_of(name.ptr[length], " />")) {
            const char *end = slice_find_char(slice_take(text, LONGEST), '>');
            return end ? (size_t)(end + 1 - text.ptr) : 0;
        }
    }
    return 0;
}

static size_t decode_filler(Slice text, GString *out)
{
    size_t length = strlen("&nbsp;");
    bool is_alone =
        (!out->len || out->str[out->len - 1] == '\n') &&
        (text.len == length || (text.len > length && log_is_one_of(text.ptr[length], "\r\n")));
    return is_alone && slice_starts(text, "&nbsp;") ? length : 0;
}

void markup_remove_tags(GString *text)
{
    escape_decode_all(text, '<', decode_tag);
    escape_decode_all(text, '&', decode_filler);
}

/* What follows the scheme of a link, or SLICE_NONE. */
static Slice after_scheme(Slice link)
{
    if (slice_starts(link, "mailto:"))
        return slice_skip(link, strlen("mailto:"));
    return slice_starts(link, "http://") ? slice_skip(link, strlen("http://")) : SLICE_NONE;
}

/* Mail repeats the address in angle brackets. That tells it from a link of the message's own. */
static size_t decode_repetition(Slice text, GString *out)
{
    Slice rest = slice_take(slice_skip(text, 1), LONGEST);
    Slice link = slice_cut(&rest, '>');
    Slice address = after_scheme(link);
    Slice before = {out->str, out->len};
    bool is_apart = log_ends_with(before, " ");
    before.len -= is_apart;
    address.len -= log_ends_with(address, "/");
    if (!rest.ptr || !address.len || !before.len)
        return 0;
    bool is_repeated = before.len >= address.len &&
                       slice_equal(slice_skip(before, before.len - address.len), address);
    /* A mailto may escape some of the address. */
    if (!is_repeated && !(slice_starts(link, "mailto:") && g_ascii_isalnum(slice_end(before)[-1])))
        return 0;
    g_string_truncate(out, before.len);
    return link.len + 2;
}

/* Markdown's [text](link), and a wiki's [text|link]. */
static size_t decode_labelled(Slice text, GString *out)
{
    Slice rest = slice_take(slice_skip(text, 1), LONGEST);
    Slice link = slice_cut(&rest, ']');
    Slice label = slice_cut(&link, '|');
    if (!link.ptr && slice_starts(rest, "(")) {
        rest = slice_skip(rest, 1);
        link = slice_cut(&rest, ')');
    }
    if (!rest.ptr || !after_scheme(link).len || slice_find_char(label, '['))
        return 0;
    g_string_append_len(out, label.ptr, (gssize)label.len);
    return (size_t)(slice_end(link) + 1 - text.ptr);
}

void markup_remove_links(GString *text)
{
    Slice all = {text->str, text->len};
    if (!log_find(all, "mailto:") && !log_find(all, "http://"))
        return;
    escape_decode_all(text, '<', decode_repetition);
    escape_decode_all(text, '[', decode_labelled);
}

static size_t decode_at(Slice text, GString *out)
{
    if (!slice_starts(text, " at "))
        return 0;
    g_string_append_c(out, '@');
    return strlen(" at ");
}

void markup_restore_at_signs(GString *text)
{
    escape_decode_all(text, ' ', decode_at);
}

bool markup_hides_at_signs(Slice text)
{
    const char *uri = log_find(text, "<sip:");
    Slice rest = uri ? slice_between(uri, slice_end(text)) : SLICE_NONE;
    return uri && log_find(slice_cut(&rest, '>'), " at ");
}
