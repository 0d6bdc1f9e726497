/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/keys.h"

#define BLANK '*'

/* In base64 characters. No name of a cipher suite has so long a part, and no key is shorter. */
#define SHORTEST_KEY 16

/* A line of nothing but so much base64 is an encoded body or a folded key. */
#define SHORTEST_ENCODED_LINE 40

#define LONGEST_USER 256

typedef enum {
    SIGN_NONE,
    SIGN_NAME, /* its value is a key */
    SIGN_LINE, /* the line has keys, wherever they stand */
    SIGN_URI,  /* a password may follow the user */
} Sign;

#define SIGN(word, sign)                                                                           \
    {                                                                                              \
        {word, sizeof(word) - 1}, sign                                                             \
    }

static const struct {
    Slice word;
    Sign sign;
} SIGNS[] = {
    SIGN("ck", SIGN_NAME),       SIGN("ik", SIGN_NAME),     SIGN("kc", SIGN_NAME),
    SIGN("op", SIGN_NAME),       SIGN("opc", SIGN_NAME),    SIGN("key", SIGN_NAME),
    SIGN("psk", SIGN_NAME),      SIGN("pwd", SIGN_NAME),    SIGN("secret", SIGN_NAME),
    SIGN("password", SIGN_NAME), SIGN("inline", SIGN_NAME), SIGN("crypto", SIGN_LINE),
    SIGN("mikey", SIGN_LINE),    SIGN("mgmt", SIGN_LINE),   SIGN("sha1", SIGN_LINE),
    SIGN("aead", SIGN_LINE),     SIGN("basic", SIGN_LINE),  SIGN("bearer", SIGN_LINE),
    SIGN("sip", SIGN_URI),       SIGN("sips", SIGN_URI),    SIGN("https", SIGN_URI),
    SIGN("http", SIGN_URI),
};

static bool is_base64(char c)
{
    return g_ascii_isalnum(c) || c == '+' || c == '/';
}

static bool is_among(char c, const char *set)
{
    return c && strchr(set, c);
}

static Sign sign_of(Slice word, const char *end)
{
    /* "k:" is the compact Supported, and "k=" the key of RFC 4566 5.12. */
    if (word.len == 1)
        return (word.ptr[0] | 0x20) == 'k' && word.ptr + 1 < end && word.ptr[1] == '=' ? SIGN_NAME
                                                                                       : SIGN_NONE;
    for (size_t i = 0; i < G_N_ELEMENTS(SIGNS); i++) {
        if (slice_equal_caseless(word, SIGNS[i].word))
            return SIGNS[i].sign;
    }
    return SIGN_NONE;
}

/* Blanks a run of base64 or hex that is long enough to be a key. Returns its end. */
static char *blank_run(char *at, const char *end)
{
    char *run = at;
    while (at < end && is_base64(*at))
        at++;
    if (at - run >= SHORTEST_KEY)
        memset(run, BLANK, (size_t)(at - run));
    return at;
}

/* Takes ck="KEY", ck = KEY and inline:KEY. Returns the end of the value. */
static char *blank_value(char *at, const char *end)
{
    char *value = at;
    while (value < end && is_blank(*value))
        value++;
    if (value == end || !is_among(*value, "=:\"'")) {
        /* "ck is KEY" in a finding, or a name that has lost its '='. */
        value += slice_starts(slice_between(value, end), "is ") ? strlen("is ") : 0;
        blank_run(value + (value < end && !is_base64(*value)), end);
        return at;
    }
    while (value < end && is_among(*value, "=:'\\< \t\r\n"))
        value++;
    bool is_quoted = value < end && *value == '"';
    value += is_quoted;
    for (; value < end && !is_among(*value, is_quoted ? "\"\r\n" : "\",;|>& \t\r\n"); value++)
        *value = BLANK;
    return value;
}

/* Returns the end of the line, with its continuations. */
static char *blank_runs(char *at, const char *end)
{
    while (at < end && (*at != '\n' || (at + 1 < end && is_among(at[1], " \t")))) {
        at = is_base64(*at) ? blank_run(at, end) : at + 1;
    }
    return at;
}

static void blank_password(char *at, const char *end)
{
    char *colon = NULL;
    if (at == end || *at != ':')
        return;
    for (at++; at < end && (g_ascii_isalnum(*at) || !is_among(*at, "@>;,[ \t\r\n")); at++) {
        if (*at == ':' && !colon)
            colon = at;
    }
    if (colon && at < end && *at == '@')
        memset(colon + 1, BLANK, (size_t)(at - colon - 1));
}

static void blank_encoded_lines(char *text, size_t length)
{
    bool follows_one = false;
    for (Slice rest = {text, length}; rest.len;) {
        Slice line = slice_trim(slice_cut_line(&rest));
        size_t count = 0;
        while (count < line.len && is_base64(line.ptr[count]))
            count++;
        follows_one = count && count >= (follows_one ? 1 : SHORTEST_ENCODED_LINE) &&
                      (count == line.len || (line.ptr[count] == '=' && line.len - count <= 2));
        if (follows_one)
            memset(text + (line.ptr - text), BLANK, count);
    }
}

/* A key in a compressed body cannot be told from the rest. */
static void blank_packed_body(char *text, size_t length)
{
    Slice rest = {text, length};
    bool is_packed = false;
    for (Slice line = slice_cut_line(&rest); line.len; line = slice_cut_line(&rest))
        is_packed |= slice_starts(line, "Content-Encoding") || slice_starts(line, "e:");
    if (is_packed && rest.len)
        memset(text + (rest.ptr - text), BLANK, rest.len);
}

void keys_blank(char *text, size_t length)
{
    const char *end = text + length;
    const char *blanked_to = text;
    blank_packed_body(text, length);
    blank_encoded_lines(text, length);
    for (char *at = text; at < end;) {
        const char *word = at;
        while (at < end && g_ascii_isalnum(*at))
            at++;
        if (at == word) {
            at++;
            continue;
        }
        Sign sign = sign_of(slice_between(word, at), end);
        if (sign == SIGN_NAME)
            at = blank_value(at, end);
        else if (sign == SIGN_LINE && at > blanked_to)
            blanked_to = blank_runs(at, end);
        else if (sign == SIGN_URI)
            blank_password(at, at + MIN(end - at, LONGEST_USER));
    }
}
