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

static bool is_balanced(Slice value)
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
    if (is_next_header(reader, text, is_indented)) {
        Field *field = &reader->fields[reader->count];
        set_field(field, text, line->is_cut);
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
    } else if (last && last->parsed.id == HEADER_CONTENT_LENGTH) {
        return (stamp_leads(text) || !slice_is(last->parsed.value, "0")) &&
               ++reader->strays < MAX_STRAY_LINES;
    } else if (last && banner_has_both_ends(text)) {
        /* A packet sniffer has come to the next segment. */
        last->is_cut = true;
        return false;
    } else if (last && !is_logged && is_indented) {
        extend_field(reader, "\r\n ", line, text);
    } else if (last && !is_logged && is_wrapped(last->parsed.line, text)) {
        extend_field(reader, " ", line, text);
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

static void write_fields(Reader *reader, Head *head, const Draft *out)
{
    bool is_lost[HEADER_COUNT] = {false};
    for (Field *field = reader->fields; field < reader->fields + reader->count; field++) {
        Slice value = field->parsed.value;
        HeaderId id = field->parsed.id;
        field->is_cut |= !is_balanced(value) || (head_shows_omission(value) && !is_needed(id));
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
