/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "log/grammar.h"

#include "sip/message.h"

#define MAX_URI_LENGTH 1024
#define MAX_NAME_LENGTH 48
#define MAX_PREFIX_LENGTH 512

const char *log_find(Slice text, const char *wanted)
{
    size_t length = strlen(wanted);
    const char *end = slice_end(text);
    for (const char *at = text.ptr; (at = find_or_end(at, end, wanted[0])) < end; at++) {
        if ((size_t)(end - at) >= length && memcmp(at, wanted, length) == 0)
            return at;
    }
    return NULL;
}

/* Mail and archives put blanks into an address. Returns the length of what precedes such a URI. */
static size_t before_spaced_uri(Slice before)
{
    const char *last = NULL;
    for (const char *at = before.ptr;
         (at = log_find(slice_between(at, slice_end(before)), " sip:")); at++)
        last = at;
    Slice uri = last ? slice_between(last, slice_end(before)) : SLICE_NONE;
    return last && (log_find(uri, " at ") || log_find(uri, "mailto:") || log_find(uri, " <http://"))
               ? (size_t)(last + 1 - before.ptr)
               : 0;
}

/* `before` ends where the version begins. A binary prefix may run into the method. */
static const char *find_method(Slice before)
{
    before = slice_skip(before, before.len > MAX_URI_LENGTH ? before.len - MAX_URI_LENGTH : 0);
    if (!log_ends_with(before, " "))
        return NULL;
    size_t length = before.len - 1;
    while (length && before.ptr[length - 1] != ' ')
        length--;
    size_t spaced = before_spaced_uri(before);
    if (!spaced && (!length || !slice_find_char(slice_skip(before, length), ':')))
        return NULL;
    length = spaced ? spaced : length;
    before.len = length - 1;
    /* The longest name counts, since PRACK ends in ACK. */
    size_t longest = 0;
    for (SipMethod method = METHOD_OTHER + 1; method < METHOD_COUNT; method++) {
        if (log_ends_with(before, sip_method_name(method)))
            longest = MAX(longest, strlen(sip_method_name(method)));
    }
    return longest ? slice_end(before) - longest : NULL;
}

static bool begins_with_status(Slice text)
{
    return text.len >= 4 && text.ptr[0] == ' ' && log_is_one_of(text.ptr[1], "123456") &&
           slice_is_all(slice_take(slice_skip(text, 1), 3), G_ASCII_DIGIT) &&
           (text.len == 4 || !g_ascii_isalnum(text.ptr[4]));
}

GArray *log_find_starts(Slice text)
{
    GArray *starts = g_array_new(FALSE, FALSE, sizeof(Start));
    const char *end = slice_end(text);
    const char *line = text.ptr;
    const char *passed = text.ptr;
    for (const char *at = text.ptr; (at = log_find(slice_between(at, end), "SIP"));) {
        const char *version = at;
        /* JSON may escape the slash. */
        for (at += strlen("SIP"); at < end && *at == '\\';)
            at++;
        if (!slice_starts(slice_between(at, end), "/2.0"))
            continue;
        at += strlen("/2.0");
        for (const char *back = version; back > passed && line <= passed; back--) {
            if (back[-1] == '\n')
                line = back;
        }
        Start start = {line, find_method(slice_between(MAX(line, passed), version)), at, false};
        if (!start.start && begins_with_status(slice_between(at, end)))
            start = (Start){line, version, at + strlen(" 200"), true};
        if (start.start && !slice_starts(slice_between(at, end), "/"))
            g_array_append_val(starts, start);
        passed = at;
    }
    return starts;
}

/* The name before the colon, or SLICE_NONE. Two dots are ngrep's line end. */
static Slice header_name(Slice line)
{
    size_t length = 0;
    line = slice_take(line, MAX_NAME_LENGTH);
    while (length < line.len && !slice_starts(slice_skip(line, length), "..") &&
           (g_ascii_isalnum(line.ptr[length]) || log_is_one_of(line.ptr[length], "-_.")))
        length++;
    bool has_colon = slice_starts(slice_trim(slice_skip(line, length)), ":");
    return length && g_ascii_isalpha(line.ptr[0]) && has_colon ? slice_take(line, length)
                                                               : SLICE_NONE;
}

/* A URI's scheme is no name, though a colon follows it. */
bool log_is_header(Slice line)
{
    Slice name = header_name(line);
    return name.len &&
           (name.len == 1 || g_ascii_isupper(name.ptr[0]) || slice_find_char(name, '-') ||
            sip_header_id(name) != HEADER_OTHER || slice_starts(slice_skip(line, name.len), ": "));
}

bool log_is_common_header(Slice line)
{
    Slice name = header_name(line);
    HeaderId id = sip_header_id(name);
    return id != HEADER_OTHER && id != HEADER_WARNING && id != HEADER_EVENT && id != HEADER_REASON;
}

/* Within a prefix, a letter or a lower-case word before a colon is likely the logger's. */
const char *log_find_common_header(Slice line)
{
    for (size_t i = 0; i < MIN(line.len, MAX_PREFIX_LENGTH); i++) {
        Slice rest = slice_skip(line, i);
        bool is_in_word =
            i && (g_ascii_isalnum(line.ptr[i - 1]) ||
                  (i > 1 && line.ptr[i - 1] == '-' && g_ascii_isalpha(line.ptr[i - 2])));
        if (!g_ascii_isalpha(rest.ptr[0]) || is_in_word || !log_is_common_header(rest))
            continue;
        Slice name = header_name(rest);
        Slice value = slice_trim(slice_skip(slice_take(rest, MAX_NAME_LENGTH), name.len + 1));
        if ((name.len > 1 && g_ascii_isupper(name.ptr[0])) || slice_starts(value, "SIP") ||
            slice_starts(value, "<"))
            return rest.ptr;
    }
    return NULL;
}

bool log_is_balanced(Slice value)
{
    bool in_quotes = false;
    bool in_brackets = false;
    for (size_t i = 0; i < value.len; i++) {
        if (value.ptr[i] == '\\')
            i++;
        else if (value.ptr[i] == '"')
            in_quotes = !in_quotes;
        else if (!in_quotes && (value.ptr[i] == '<' || value.ptr[i] == '>'))
            in_brackets = value.ptr[i] == '<';
    }
    return !in_quotes && !in_brackets;
}

bool log_goes_on_inside(Slice above, Slice line)
{
    return !log_is_balanced(above) && !log_find(line, ": ") &&
           !(log_is_common_header(line) && header_name(line).len > 1);
}
