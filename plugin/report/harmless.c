/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/harmless.h"

#include "base/ip.h"
#include "report/vocabulary.h"

#define SEPARATORS "<>;,=\"'@:/()[]?&|*"
#define JOINERS ".-_+"

#define LONGEST_ADDRESS 45
#define LONGEST_KNOWN_PART 40
#define FEWEST_HEX_GROUPS 3
#define QUANTITY_DIGITS 5
#define FRAME_DIGITS 8
#define SMALL_DIGITS 3
#define LAST_PAYLOAD_TYPE 127
#define MOST_CONSTANTS_IN_A_ROW 3
#define QUANTITY_REACH 4 /* words, as in "port of the UE is 6400" */

typedef struct {
    Slice text;
    Slice hidden; /* the part of it that is not known to be harmless */
    guint kinds;
    bool is_address;
    bool is_personal; /* it stands where a name, an identity or a place belongs */
} Word;

typedef struct {
    Slice line;
    Word *words;
    guint count;
    bool is_sentence;
} Line;

static bool is_among(char c, const char *set)
{
    return c && strchr(set, c);
}

static bool consists_of(Slice text, const char *set)
{
    while (text.len && is_among(text.ptr[0], set))
        text = slice_skip(text, 1);
    return !text.len;
}

static Slice cut_address(Slice text)
{
    IpAddress ip;
    size_t length = 0;
    while (length < MIN(text.len, LONGEST_ADDRESS + 1) &&
           (g_ascii_isxdigit(text.ptr[length]) || is_among(text.ptr[length], ":.")))
        length++;
    if (length < text.len && g_ascii_isalnum(text.ptr[length]))
        return SLICE_NONE;
    while (length && !g_ascii_isxdigit(text.ptr[length - 1]))
        length--;
    Slice rest = slice_take(text, length);
    if (length && ip_parse(rest, &ip))
        return rest;
    Slice before_port = slice_cut(&rest, ':');
    return before_port.len && ip_parse(before_port, &ip) ? before_port : SLICE_NONE;
}

/* Such as a MAC address, whose groups by themselves might pass for words. */
static Slice cut_hex_groups(Slice text)
{
    size_t length = 0;
    guint groups = 0;
    for (size_t start = 0, end = 0; start < text.len; start = ++end) {
        while (end < text.len && g_ascii_isalnum(text.ptr[end]))
            end++;
        if (!slice_is_all((Slice){text.ptr + start, end - start}, G_ASCII_XDIGIT))
            break;
        groups++;
        length = end;
        if (end == text.len || text.ptr[end] != ':')
            break;
    }
    return slice_take(text, groups >= FEWEST_HEX_GROUPS ? length : 0);
}

/* A word's sign goes with it, since it tells the hemisphere. */
static Word cut_word(Slice *rest)
{
    while (rest->len && (is_blank(rest->ptr[0]) || is_among(rest->ptr[0], SEPARATORS JOINERS)) &&
           !(rest->ptr[0] == '-' && rest->len > 1 && g_ascii_isdigit(rest->ptr[1])))
        *rest = slice_skip(*rest, 1);
    Word word = {.text = cut_address(*rest)};
    word.is_address = word.text.len;
    if (!word.is_address) {
        word.text = cut_hex_groups(*rest);
        while (word.text.len < rest->len && !is_blank(rest->ptr[word.text.len]) &&
               !is_among(rest->ptr[word.text.len], SEPARATORS))
            word.text.len++;
        while (word.text.len && is_among(word.text.ptr[word.text.len - 1], JOINERS))
            word.text.len--;
    }
    *rest = slice_skip(*rest, word.text.len);
    word.hidden = word.text;
    word.kinds = vocabulary_kinds(word.text);
    return word;
}

/* What lies before word `i`; for `count`, after the last one. */
static Slice gap_before(const Line *line, guint i)
{
    Slice before = i ? line->words[i - 1].text : slice_take(line->line, 0);
    return slice_between(before.ptr + before.len, i < line->count
                                                      ? line->words[i].text.ptr
                                                      : line->line.ptr + line->line.len);
}

static bool follows(const Line *line, guint i, const char *word)
{
    return i && slice_is(line->words[i - 1].text, word);
}

/* A user part, a telephone number, a display name, or the text of an XML element. */
static void find_personal_places(Line *line)
{
    for (guint end = 1, start = 0; end <= line->count; end++) {
        Slice after = gap_before(line, end);
        if (end < line->count && consists_of(after, " ,.'-"))
            continue;
        Slice before = slice_trim(gap_before(line, start));
        int opening = before.len ? (guchar)before.ptr[before.len - 1] : 0;
        bool is_name = opening == '"' ? slice_find_char(after, '<') && !slice_find_char(after, '>')
                                      : opening == ':' && start == 1 && !line->is_sentence &&
                                            slice_starts(slice_trim(after), "<");
        bool is_element = opening == '>' && slice_starts(slice_trim(after), "</");
        for (guint i = start; i < end; i++) {
            /* A finding quotes a name without its quotes. */
            is_name |= follows(line, i, "is") && follows(line, i - 1, "name");
            line->words[i].is_personal = is_name || is_element;
        }
        line->words[end - 1].is_personal |= slice_starts(after, "@");
        line->words[start].is_personal |= opening == ':' && follows(line, start, "tel");
        start = end;
    }
}

static bool is_number(const Word *word)
{
    Slice digits = slice_skip(word->text, word->text.ptr[0] == '-');
    return !word->is_address && digits.len && g_ascii_isdigit(digits.ptr[0]) &&
           consists_of(digits, "0123456789.-");
}

static bool is_integer(Slice text, size_t digits)
{
    return text.len <= digits && slice_is_all(text, G_ASCII_DIGIT);
}

static bool is_amount(Slice text)
{
    Slice whole = slice_cut(&text, '.');
    return is_integer(whole, QUANTITY_DIGITS) && (!text.ptr || is_integer(text, SMALL_DIGITS));
}

static bool is_known(const Line *line, const Word *word)
{
    return word->kinds & (line->is_sentence ? WORD_PROTOCOL | WORD_PROSE : WORD_PROTOCOL);
}

/* What code makes of its words: a plural, a capital, or a condition's name such as A17. */
static bool is_derived_prose(const Line *line, guint i)
{
    Slice text = line->words[i].text;
    size_t prefix = slice_starts(text, "imsconf.a") ? strlen("imsconf.a") : text.ptr[0] == 'A';
    if (prefix && is_integer(slice_skip(text, prefix), 2))
        return true;
    if (text.ptr[text.len - 1] == 's' && g_ascii_islower(text.ptr[0]))
        return vocabulary_kinds(slice_take(text, text.len - 1)) & WORD_PROSE;
    g_autofree char *lower = i ? NULL : g_ascii_strdown(text.ptr, (gssize)text.len);
    return vocabulary_kinds(slice_of(lower)) & WORD_PROSE;
}

/* The length of the longest protocol word that is a whole part at one end of `text`. */
static size_t known_end(Slice text, bool at_start)
{
    for (size_t length = MIN(text.len, LONGEST_KNOWN_PART); length; length--) {
        Slice part = at_start ? slice_take(text, length) : slice_skip(text, text.len - length);
        bool is_whole =
            length == text.len || is_among(*(at_start ? slice_end(part) : part.ptr - 1), JOINERS);
        bool may_be_digits =
            length <= 2 ? slice_is_all(part, G_ASCII_XDIGIT) : consists_of(part, "0123456789.-");
        if (is_whole && !may_be_digits && vocabulary_kinds(part) & WORD_PROTOCOL)
            return length;
    }
    return 0;
}

/* Leaves "mnc001.mcc001" of "ims.mnc001.mcc001.3gppnetwork.org". */
static Slice unknown_part(Slice text)
{
    if (slice_starts(text, "z9hG4bK"))
        return slice_skip(text, strlen("z9hG4bK"));
    for (size_t length = 0; (length = known_end(text, true));)
        text = slice_skip(text, length + 1);
    for (size_t length = 0; (length = known_end(text, false));)
        text.len -= MIN(text.len, length + 1);
    return text;
}

static bool is_spelled_with_escapes(Slice text)
{
    if (!slice_find_char(text, '%') || slice_find_char(text, '\0'))
        return false;
    g_autofree char *plain = g_uri_unescape_segment(text.ptr, slice_end(text), NULL);
    Slice rest = slice_of(plain);
    while (rest.len) {
        if (unknown_part(slice_cut(&rest, ':')).len)
            return false;
    }
    return plain;
}

static void judge_word(Line *line, guint i)
{
    Word *word = &line->words[i];
    if (word->is_personal) {
        word->hidden.len *= !(word->kinds & WORD_NOBODY);
    } else if (!word->is_address && !is_number(word)) {
        /* A line of SDP, or a compact header. */
        bool is_line_name = !i && word->text.len == 1 && g_ascii_isalpha(word->text.ptr[0]);
        if (is_known(line, word) || is_line_name || is_spelled_with_escapes(word->text) ||
            vocabulary_is_misspelling(word->text) ||
            (line->is_sentence && is_derived_prose(line, i)))
            word->hidden.len = 0;
        else
            word->hidden = unknown_part(word->text);
    }
}

static bool is_port(const Line *line, guint i)
{
    const Word *host = i ? &line->words[i - 1] : NULL;
    Slice gap = gap_before(line, i);
    return host && (slice_is(gap, ":") || slice_is(gap, "]:")) &&
           is_integer(line->words[i].text, QUANTITY_DIGITS) &&
           (host->is_address || (!is_number(host) && slice_find_char(host->text, '.')));
}

static bool follows_quantity(const Line *line, guint i)
{
    for (guint back = 1; back <= MIN(i, line->is_sentence ? QUANTITY_REACH : 1); back++) {
        const Word *word = &line->words[i - back];
        if (word->hidden.len)
            return false;
        if (word->kinds & WORD_QUANTITY)
            return true;
    }
    return i == 1 && follows(line, i, "l");
}

static bool is_harmless_in_prose(const Line *line, guint i)
{
    Slice text = line->words[i].text;
    const Word *next = i + 1 < line->count ? &line->words[i + 1] : NULL;
    bool has_next = next && slice_is(gap_before(line, i + 1), " ");
    if (follows(line, i, "frame") && slice_is(gap_before(line, i), " "))
        return is_integer(text, FRAME_DIGITS);
    if (has_next && next->kinds & WORD_UNIT)
        return is_amount(text);
    bool stands_alone =
        (!i || (!line->words[i - 1].hidden.len && slice_find_char(gap_before(line, i), ' '))) &&
        !(has_next && next->hidden.len);
    return stands_alone && (is_integer(text, SMALL_DIGITS) || is_known(line, &line->words[i]));
}

static bool precedes_compass_point(const Line *line, guint i)
{
    return i + 1 < line->count && line->words[i + 1].text.len == 1 &&
           is_among(line->words[i + 1].text.ptr[0], "NSEW");
}

/* The words from `start` to `end` are numbers in a row, which may be one number in groups. */
static bool are_harmless_numbers(const Line *line, guint start, guint end)
{
    bool are_constants = end - start <= MOST_CONSTANTS_IN_A_ROW;
    bool is_citation = follows(line, start, "TS");
    bool are_payload_types = follows(line, start, "AVP") || follows(line, start, "SAVP") ||
                             follows(line, start, "AVPF") || follows(line, start, "SAVPF");
    for (const Word *word = line->words + start; word < line->words + end; word++) {
        if (word->is_personal)
            return false;
        are_constants &= word->kinds & WORD_PROTOCOL || (is_citation && is_known(line, word));
        are_payload_types &= slice_to_uint(word->text, G_MAXUINT32) <= LAST_PAYLOAD_TYPE;
    }
    if (precedes_compass_point(line, end - 1))
        return false;
    Slice text = line->words[start].text;
    bool is_quantity = is_integer(text, QUANTITY_DIGITS) || text.len <= SMALL_DIGITS ||
                       is_known(line, &line->words[start]);
    return are_constants || are_payload_types ||
           (end == start + 1 &&
            (is_port(line, start) || (is_quantity && follows_quantity(line, start)) ||
             (line->is_sentence && is_harmless_in_prose(line, start))));
}

/* True if nothing but the separators within a number or a name lies before word `i`. */
static bool continues(const Line *line, guint i)
{
    Slice gap = gap_before(line, i);
    if (line->words[i].is_address || line->words[i - 1].is_address)
        return false;
    return consists_of(gap, " \t()/.-+") || slice_is(gap, ",") ||
           (slice_is(gap, ":") && !is_port(line, i));
}

/* As in "sent its 200 4 times". */
static bool begins_anew(const Line *line, guint i)
{
    bool has_unit = i + 1 < line->count && line->words[i + 1].kinds & WORD_UNIT;
    return line->is_sentence && has_unit && line->words[i - 1].kinds & WORD_PROTOCOL;
}

static void judge_numbers(Line *line)
{
    for (guint start = 0, end = 1; start < line->count; start = end++) {
        if (!is_number(&line->words[start]))
            continue;
        while (end < line->count && is_number(&line->words[end]) && continues(line, end) &&
               !begins_anew(line, end))
            end++;
        bool harmless = are_harmless_numbers(line, start, end);
        for (guint i = start; harmless && i < end; i++)
            line->words[i].hidden.len = 0;
    }
}

static void cover_line(GArray *covers, Slice text, bool is_sentence)
{
    g_autoptr(GArray) words = g_array_new(FALSE, FALSE, sizeof(Word));
    Slice rest = text;
    for (Word word = cut_word(&rest); word.text.len; word = cut_word(&rest))
        g_array_append_val(words, word);
    Line line = {text, (Word *)(void *)words->data, words->len, is_sentence};
    find_personal_places(&line);
    for (guint i = 0; i < line.count; i++)
        judge_word(&line, i);
    judge_numbers(&line);

    for (guint i = 0; i < line.count; i++) {
        const Word *word = &line.words[i];
        if (!word->hidden.len)
            continue;
        Cover cover = {word->hidden, word->is_address ? STAND_IN_ADDRESS : STAND_IN_TEXT};
        if (i && word[-1].hidden.len && continues(&line, i)) {
            Cover *last = &g_array_index(covers, Cover, covers->len - 1);
            last->span = slice_between(last->span.ptr, slice_end(word->hidden));
        } else {
            g_array_append_val(covers, cover);
        }
    }
}

void cover_sentence(GArray *covers, Slice sentence)
{
    cover_line(covers, sentence, true);
}

static bool is_binary(Slice line)
{
    Slice rest = line;
    Slice name = slice_cut(&rest, ':');
    for (size_t i = 0; i < name.len; i++) {
        if (g_ascii_iscntrl(name.ptr[i]) && !is_blank(name.ptr[i]))
            return true;
    }
    return false;
}

void cover_message(GArray *covers, Slice message)
{
    for (Slice rest = message; rest.len;) {
        Slice line = slice_cut_line(&rest);
        if (!is_binary(line)) {
            cover_line(covers, line, false);
            continue;
        }
        /* In an MSD even what looks like punctuation is data. It ends at the next boundary. */
        while (rest.len && !slice_starts(rest, "--"))
            line = slice_between(line.ptr, slice_end(slice_cut_line(&rest)));
        Cover cover = {line, STAND_IN_TEXT};
        g_array_append_val(covers, cover);
    }
}
