/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/stand_in.h"

#include "base/ip.h"

#define DIGEST_DIGITS 32

static const char *const NAMES[STAND_IN_KINDS] = {"id", "ip", "file"};

struct StandInNumbers {
    GHashTable *by_digest[STAND_IN_KINDS];
};

static Slice without_spelling(Arena *arena, Slice text)
{
    char *plain = arena_alloc(arena, text.len + 1);
    size_t length = 0;
    for (size_t i = 0; i < text.len; i++) {
        char c = text.ptr[i];
        guint64 escaped = 0;
        if (c == '%' && i + 2 < text.len &&
            slice_to_number((Slice){text.ptr + i + 1, 2}, 16, &escaped)) {
            c = (char)escaped;
            i += 2;
        }
        if (!g_ascii_ispunct(c) && !is_blank(c))
            plain[length++] = g_ascii_tolower(c);
    }
    return (Slice){plain, length};
}

const char *stand_in_for(Arena *arena, StandInKind kind, Slice hidden)
{
    IpAddress ip;
    if (kind == STAND_IN_TEXT)
        hidden = without_spelling(arena, hidden);
    else if (kind == STAND_IN_ADDRESS && ip_parse(hidden, &ip))
        hidden = ip_bytes(&ip);
    g_autofree char *digest =
        g_compute_checksum_for_data(G_CHECKSUM_SHA256, (const guchar *)hidden.ptr, hidden.len);
    return arena_printf(arena, "{%s:%.*s}", NAMES[kind], DIGEST_DIGITS, digest);
}

StandInNumbers *stand_in_numbers_new(void)
{
    StandInNumbers *numbers = g_new(StandInNumbers, 1);
    for (StandInKind kind = 0; kind < STAND_IN_KINDS; kind++)
        numbers->by_digest[kind] = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    return numbers;
}

void stand_in_numbers_free(StandInNumbers *numbers)
{
    for (StandInKind kind = 0; kind < STAND_IN_KINDS; kind++)
        g_hash_table_unref(numbers->by_digest[kind]);
    g_free(numbers);
}

static guint number_of(GHashTable *by_digest, Slice digest)
{
    g_autofree char *key = g_strndup(digest.ptr, digest.len);
    guint number = GPOINTER_TO_UINT(g_hash_table_lookup(by_digest, key));
    if (!number) {
        number = g_hash_table_size(by_digest) + 1;
        g_hash_table_insert(by_digest, g_steal_pointer(&key), GUINT_TO_POINTER(number));
    }
    return number;
}

/* `rest` begins after a '{'. */
static void take_stand_in(StandInNumbers *numbers, GString *out, Slice *rest)
{
    for (StandInKind kind = 0; kind < STAND_IN_KINDS; kind++) {
        Slice tail = slice_skip(*rest, strlen(NAMES[kind]));
        if (!slice_starts(*rest, NAMES[kind]) || !slice_starts(tail, ":") ||
            !slice_starts(slice_skip(tail, 1 + DIGEST_DIGITS), "}"))
            continue;
        Slice digest = slice_take(slice_skip(tail, 1), DIGEST_DIGITS);
        g_string_append_printf(out, "%s%u", NAMES[kind],
                               number_of(numbers->by_digest[kind], digest));
        *rest = slice_skip(tail, 1 + DIGEST_DIGITS);
        return;
    }
}

void stand_ins_number(StandInNumbers *numbers, GString *out, Slice text)
{
    while (text.len) {
        const char *brace = slice_find_char(text, '{');
        size_t length = brace ? (size_t)(brace - text.ptr) + 1 : text.len;
        g_string_append_len(out, text.ptr, (gssize)length);
        text = slice_skip(text, length);
        take_stand_in(numbers, out, &text);
    }
}
