/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "log/head.h"

#include "log/banner.h"
#include "log/stamp.h"
#include "sip/header.h"

#define MAX_STRAY_LINES 30
#define MAX_HEADERS 1000

typedef struct {
    SipHeader parsed;
    const char *source;
    bool is_cut;
} Field;

typedef struct {
    Arena *arena;
    Field *fields;
    guint count;
    guint strays; /* lines that are no headers */
    bool has_gap;
    bool seen[HEADER_COUNT];
} Reader;

bool head_shows_omission(Slice text)
{
    static const char *const SIGNS[] = {"***",        "[REDACTED",  "<redacted",  "[redacted",
                                        "truncated]", "truncated>", "truncated)", "[...]",
                                        "[snip",      "<snip",      "xxxxx",      "XXXXX"};
    for (size_t i = 0; i < G_N_ELEMENTS(SIGNS); i++) {
        if (log_find(text, SIGNS[i]))
            return true;
    }
    return log_ends_with(text, "...") || log_ends_with(text, "\xe2\x80\xa6");
}

static void set_field(Field *field, Slice text, bool is_cut)
{
    sip_header_cut(&text, &field->parsed);
    field->is_cut = is_cut;
}

static void extend_field(Reader *reader, const char *joint, const Line *line, Slice text)
{
    enum { MAX_LENGTH = 16384 };
    Field *field = &reader->fields[reader->count - 1];
    Slice old = field->parsed.line;
    if (old.len > MAX_LENGTH) {
        field->is_cut = true;
        return;
    }
    set_field(field,
              slice_of(arena_printf(reader->arena, "%.*s%s%.*s", (int)old.len, old.ptr, joint,
                                    (int)text.len, text.ptr)),
              line->is_cut);
}

/* Mail breaks a long line at a blank. What follows then begins with a piece of SIP. */
static bool is_wrapped(Slice last, Slice text)
{
    enum { NARROWEST = 60 };
    Slice word = slice_cut_word(&text);
    if (log_ends_with(last, ":") || log_ends_with(last, ",") || log_ends_with(last, ";"))
        return true;
    bool is_sip = false;
    for (size_t i = 0; i < word.len; i++)
        is_sip |= log_is_one_of(word.ptr[i], ";=<>@\"");
    return is_sip && last.len + word.len >= NARROWEST && word.ptr[0] != '[' &&
           !log_ends_with(word, ":");
}

/* Mail drops the blank at which it breaks a line, but a logger breaks anywhere. SIP needs a blank
 * in few places, and a wrong one spoils a value. */
static const char *joint_of(const SipHeader *last, Slice text)
{
    Slice value = last->value;
    bool is_after_word = !slice_find_char(value, ' ') &&
                         (slice_is(value, "Digest") ||
                          (last->id == HEADER_VIA && value.len == strlen("SIP/2.0/UDP")));
    bool is_between = log_ends_with(value, ",") || slice_starts(text, "<");
    return !value.len || is_after_word || (is_between && log_is_balanced(value)) ? " " : "";
}

/* One word, a list or parameters may be the end of a header or the start of a name. */
static bool may_be_fragment(Slice text)
{
    Slice rest = text;
    Slice word = slice_cut(&rest, ' ');
    return (!rest.ptr || log_ends_with(word, ",") || slice_find_char(rest, ';')) &&
           (g_ascii_isalnum(text.ptr[0]) || g_ascii_isalnum(slice_end(text)[-1]));
}

/* Without a reader's remark after an arrow, and without the mark that closes a quotation. */
static Slice without_additions(Slice text)
{
    static const char *const ARROWS[] = {" <--", " <==", " <<", " <- ", " \xe2\x86\x90"};
    for (size_t i = 0; i < G_N_ELEMENTS(ARROWS); i++) {
        const char *arrow = log_find(text, ARROWS[i]);
        Slice before = slice_take(text, arrow ? (size_t)(arrow - text.ptr) : 0);
        if (before.len && log_is_balanced(before) && !log_ends_with(text, ">"))
            text = slice_trim(before);
    }
    ASSERT_SLICE(text);
    size_t length = strlen("Content-Length:");
    if (!slice_starts(text, "Content-Length:"))
        return text;
    while (length < text.len && (is_blank(text.ptr[length]) || g_ascii_isdigit(text.ptr[length])))
        length++;
    return length < text.len && log_is_one_of(text.ptr[length], LOG_CLOSING_MARKS)
               ? slice_trim(slice_take(text, length))
               : text;
}

static bool begins_body(Slice text)
{
    return slice_is(text, "v=0") || slice_starts(text, "<?xml") ||
           (slice_starts(text, "--") && !slice_starts(text, "--end") &&
            !slice_find_char(text, ' '));
}

/* After other lines or Content-Length, only a name that looks like one of SIP's is believed. */
static bool is_next_header(const Reader *reader, Slice text, bool is_indented)
{
    Slice name = text;
    name = slice_cut(&name, ':');
    /* Where others have a blank after the colon, this is the rest of a broken URN. */
    if (reader->count && log_find(reader->fields[0].parsed.line, ": ") && name.len &&
        g_ascii_islower(name.ptr[0]) && !log_find(text, ": ") &&
        sip_header_id(name) == HEADER_OTHER)
        return false;
    if (log_is_common_header(text))
        return true;
    bool is_doubtful = is_indented || reader->seen[HEADER_CONTENT_LENGTH];
    return log_is_header(text) &&
           (!is_doubtful || slice_find_char(name, '-') || slice_is(name, "Allow") ||
            slice_is(name, "Server") || sip_header_id(name) != HEADER_OTHER);
}

/* Returns false at a line that is not the message's and ends it. */
static bool take_line(Reader *reader, const Line *line)
{
    Slice text = slice_trim(line->text);
    bool is_indented = text.ptr != line->text.ptr;
    /* A header's value hardly ever has a colon and a blank, and a logger's line mostly has. */
    bool is_logged = stamp_leads(text) || log_find(text, ": ");
    Field *last = reader->count ? &reader->fields[reader->count - 1] : NULL;
    if (last && !is_logged && !is_indented && log_goes_on_inside(last->parsed.value, text)) {
        extend_field(reader, "", line, text);
    } else if (is_next_header(reader, text, is_indented)) {
        Field *field = &reader->fields[reader->count];
        set_field(field, without_additions(text), line->is_cut);
        field->source = line->source;
        HeaderId id = field->parsed.id;
        bool is_single = id == HEADER_CALL_ID || id == HEADER_CSEQ || id == HEADER_FROM ||
                         id == HEADER_TO || id == HEADER_CONTENT_LENGTH;
        if (is_single && reader->seen[id] && reader->strays)
            return false;
        reader->seen[id] = true;
        reader->count++;
    } else if (text.len < strlen("[... 100 lines truncated ...]") && head_shows_omission(text)) {
        reader->has_gap = true;
    } else if (last && last->parsed.id == HEADER_CONTENT_LENGTH && last->parsed.value.len) {
        return (stamp_leads(text) || !slice_is(last->parsed.value, "0")) &&
               ++reader->strays < MAX_STRAY_LINES;
    } else if (last && banner_has_both_ends(text)) {
        /* A packet sniffer has come to the next segment. */
        last->is_cut = true;
        return false;
    } else if (last && !is_logged && is_indented) {
        extend_field(reader, "\r\n ", line, text);
    } else if (last && !is_logged && is_wrapped(last->parsed.line, text)) {
        extend_field(reader, joint_of(&last->parsed, text), line, text);
    } else if (last && !is_logged && may_be_fragment(text)) {
        last->is_cut = true;
        return ++reader->strays < MAX_STRAY_LINES;
    } else {
        /* Someone may have marked a header, as with an arrow before it. */
        reader->has_gap |= last && !stamp_leads(text) && log_find_common_header(text);
        return ++reader->strays < MAX_STRAY_LINES;
    }
    return true;
}

/* Without these a message cannot be placed, so a masked one is better than none. */
static bool is_needed(HeaderId id)
{
    return id == HEADER_CALL_ID || id == HEADER_FROM || id == HEADER_TO || id == HEADER_VIA;
}

static bool needs_brackets(const SipHeader *header)
{
    HeaderId id = header->id;
    return id == HEADER_ROUTE || id == HEADER_RECORD_ROUTE || id == HEADER_SERVICE_ROUTE ||
           id == HEADER_PATH || id == HEADER_P_ASSOCIATED_URI || id == HEADER_GEOLOCATION ||
           id == HEADER_CALL_INFO ||
           (id == HEADER_CONTACT && log_find(header->value, "+sip.instance"));
}

/* For a header with one URI, which only a tag may follow. */
static void restore_brackets(Arena *arena, Field *field)
{
    Slice line = field->parsed.line;
    Slice value = field->parsed.value;
    const char *tag = log_find(value, ";tag=");
    const char *end = tag ? tag : slice_end(value);
    const char *uri = end;
    while (uri > value.ptr && !log_is_one_of(uri[-1], " \""))
        uri--;
    set_field(field,
              slice_of(arena_printf(arena, "%.*s<%.*s>%.*s", (int)(uri - line.ptr), line.ptr,
                                    (int)(end - uri), uri, (int)(slice_end(line) - end), end)),
              field->is_cut || uri == end);
}

/* A web page takes angle brackets for a link or a tag, and drops them or all between them. A phone
 * may forget some, but not every one. */
static void weigh_brackets(Reader *reader)
{
    Field *end = reader->fields + reader->count;
    bool are_missed = false;
    for (const Field *field = reader->fields; field < end; field++) {
        if (slice_find_char(field->parsed.value, '<'))
            return;
        are_missed |= needs_brackets(&field->parsed);
    }
    for (Field *field = reader->fields; are_missed && field < end; field++) {
        HeaderId id = field->parsed.id;
        bool is_single =
            needs_brackets(&field->parsed) && !slice_find_char(field->parsed.value, ',');
        if (id == HEADER_FROM || id == HEADER_TO ||
            (is_single && (id == HEADER_ROUTE || id == HEADER_GEOLOCATION)))
            restore_brackets(reader->arena, field);
        else
            field->is_cut |= needs_brackets(&field->parsed) || id == HEADER_CONTACT ||
                             id == HEADER_P_PREFERRED_IDENTITY || !field->parsed.value.len;
    }
}

static void write_fields(Reader *reader, Head *head, const Draft *out)
{
    bool is_lost[HEADER_COUNT] = {false};
    for (Field *field = reader->fields; field < reader->fields + reader->count; field++) {
        Slice value = field->parsed.value;
        HeaderId id = field->parsed.id;
        field->is_cut |= !log_is_balanced(value) || (head_shows_omission(value) && !is_needed(id));
        /* The other lines of a list would seem to be all of it. */
        is_lost[id] |= field->is_cut && id != HEADER_OTHER;
        reader->has_gap |= field->is_cut;
    }
    for (const Field *field = reader->fields; field < reader->fields + reader->count; field++) {
        const SipHeader *header = &field->parsed;
        if (field->is_cut || is_lost[header->id])
            continue;
        draft_add(out, header->line, field->source, "\r\n");
        head->count++;
        head->is_packed |= header->id == HEADER_CONTENT_ENCODING;
        if (header->id == HEADER_CONTENT_TYPE)
            head->content_type = header->value;
        if (header->id == HEADER_CONTENT_LENGTH) {
            head->has_length = true;
            head->length = slice_to_uint(header->value, 0);
        }
    }
}

/* A request line ends with its version, whatever the logger adds. */
static Slice start_line(Slice text)
{
    const char *version = log_find(text, " SIP/2.0");
    return version && !slice_starts(text, "SIP/")
               ? slice_between(text.ptr, version + strlen(" SIP/2.0"))
               : slice_trim(text);
}

Head head_read(Arena *arena, const Lines *lines, const Draft *out)
{
    size_t room = MIN(lines->count, MAX_HEADERS);
    Reader reader = {.arena = arena, .fields = arena_array(arena, Field, room)};
    Head head = {.next = 1};
    bool is_at_body = false;
    for (size_t i = 1; i < room; i++) {
        Slice text = slice_trim(lines->at[i].text);
        guint count = reader.count;
        head.has_empty_line = !text.len && count;
        is_at_body = reader.seen[HEADER_CONTENT_TYPE] && begins_body(text);
        if (head.has_empty_line || is_at_body)
            head.next = i + head.has_empty_line;
        if (head.has_empty_line || is_at_body || (text.len && !take_line(&reader, &lines->at[i])))
            break;
        if (reader.count > count)
            head.next = i + 1;
    }

    draft_add(out, start_line(lines->at[0].text), NULL, "\r\n");
    weigh_brackets(&reader);
    write_fields(&reader, &head, out);
    /* An empty line also follows an excerpt, so Content-Length or a body must confirm the end. */
    HeaderId last = reader.count ? reader.fields[reader.count - 1].parsed.id : HEADER_OTHER;
    is_at_body |= head.next < lines->count && head.content_type.len &&
                  begins_body(slice_trim(lines->at[head.next].text));
    bool is_ended =
        head.has_empty_line || last == HEADER_CONTENT_LENGTH || last == HEADER_CONTENT_TYPE;
    head.is_whole = !reader.has_gap && (is_at_body || (head.has_length && is_ended));
    return head;
}
