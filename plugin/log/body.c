/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "log/body.h"

#include "log/rejoin.h"
#include "log/stamp.h"
#include "sip/mime.h"

#define MAX_STRAY_LINES 30

typedef enum { KIND_TEXT, KIND_SDP, KIND_XML, KIND_BINARY, KIND_MULTIPART } Kind;

typedef struct {
    Slice text;
    const char *source;
    Kind kind; /* KIND_MULTIPART: a delimiter, a part's header, or the empty line after those */
    bool had_return;
} BodyLine;

typedef struct {
    GArray *lines;
    Arena *narrowing;      /* set to take each character of a binary part for one byte */
    bool skips_strays;     /* and removes padding */
    bool adds_empty_lines; /* the log has none */
    Kind kind;             /* of the current part */
    bool in_headers;       /* of a part */
    bool is_nested;
    int depth; /* of XML elements */
    bool has_root;
    bool is_damaged; /* something is masked or cut */
    bool has_empty_part;
    bool has_binary;
    bool has_xml;
    bool has_gap_before_xml; /* an empty line, which spoils the declaration */
    bool binary_is_changed;
    bool is_indented;
    bool has_fragment; /* a line fits nowhere, and no logger has written it */
    guint parts;
} Walk;

static Kind kind_of(Slice type)
{
    type = sip_bare_value(type);
    if (slice_starts(type, "multipart/"))
        return KIND_MULTIPART;
    if (slice_is(type, "application/sdp"))
        return KIND_SDP;
    if (log_ends_with(type, "xml"))
        return KIND_XML;
    return slice_starts(type, "application/") ? KIND_BINARY : KIND_TEXT;
}

static void add_line(Walk *walk, Slice text, Kind kind, const Line *from)
{
    BodyLine line = {text, from->source, kind, from->had_return};
    g_array_append_val(walk->lines, line);
}

static void add_empty_line(Walk *walk, Kind kind)
{
    add_line(walk, slice_of(""), kind, &(Line){.had_return = true});
}

static Kind last_kind(const Walk *walk)
{
    guint count = walk->lines->len;
    return count ? g_array_index(walk->lines, BodyLine, count - 1).kind : KIND_MULTIPART;
}

/* Returns the text up to the end of the root element, if that is in it. */
static Slice follow_xml(Walk *walk, Slice text)
{
    for (size_t i = 0; i < text.len; i++) {
        Slice rest = slice_skip(text, i);
        if (rest.ptr[0] == '<' && rest.len > 1 && g_ascii_isalpha(rest.ptr[1])) {
            walk->has_root = true;
            walk->depth++;
        } else if ((slice_starts(rest, "</") || slice_starts(rest, "/>")) && !--walk->depth) {
            const char *end = slice_find_char(rest, '>');
            return end && slice_trim(slice_between(end + 1, slice_end(text))).len
                       ? slice_between(text.ptr, end + 1)
                       : text;
        }
    }
    return text;
}

/* An MSD begins with its version, a control character that a log for reading would not keep. Other
 * logs replace what is not UTF-8. */
static void check_binary(Walk *walk, Slice text)
{
    if (last_kind(walk) != KIND_BINARY) {
        walk->has_binary = true;
        walk->binary_is_changed |= text.len && !g_ascii_iscntrl(text.ptr[0]);
    }
    walk->binary_is_changed |= log_find(text, "\xef\xbf\xbd") || log_find(text, "???");
}

/* A log in Unicode may have written each byte as the Latin-1 character of that number. */
static Slice narrowed(Arena *arena, Slice text)
{
    char *bytes = arena_copy(arena, text);
    size_t length = 0;
    for (size_t i = 0; i < text.len; i++) {
        bool is_pair = (text.ptr[i] & 0xfe) == 0xc2 && i + 1 < text.len;
        bytes[length++] =
            (char)(is_pair ? (text.ptr[i] & 3) << 6 | (text.ptr[i + 1] & 0x3f) : text.ptr[i]);
        i += is_pair;
    }
    return (Slice){bytes, length};
}

/* Returns false if the line is not the body's. */
static bool add_content(Walk *walk, const Line *line)
{
    Slice text = line->text;
    Slice trimmed = slice_trim(text);
    bool is_no_sdp = walk->kind == KIND_SDP && trimmed.len && !log_is_sdp_line(trimmed);
    bool is_gap_before_xml = walk->kind == KIND_XML && last_kind(walk) != KIND_XML && !trimmed.len;
    if (walk->kind == KIND_BINARY) {
        check_binary(walk, text);
        text = walk->narrowing ? narrowed(walk->narrowing, text) : text;
    } else if (walk->skips_strays) {
        if (stamp_leads(trimmed) || is_gap_before_xml)
            return false;
        if (is_no_sdp) {
            walk->has_fragment = true;
            return false;
        }
        if (walk->kind == KIND_SDP && !slice_is(trimmed, "s="))
            text = trimmed;
        else if (walk->kind != KIND_SDP)
            text = trimmed.len ? slice_between(text.ptr, slice_end(trimmed)) : trimmed;
    }
    walk->has_fragment |= is_no_sdp;
    if (walk->kind == KIND_XML) {
        text = follow_xml(walk, text);
        walk->has_xml = true;
        walk->has_gap_before_xml |= is_gap_before_xml;
        walk->has_fragment |= log_has_odd_quotes(text);
        walk->is_indented |= text.len && is_blank(text.ptr[0]);
    }
    if (walk->kind != KIND_BINARY)
        walk->is_damaged |= line->is_cut || head_shows_omission(trimmed);
    add_line(walk, text, walk->kind, line);
    return true;
}

static bool xml_is_closed(const Walk *walk)
{
    return walk->has_root && !walk->depth;
}

static void add_delimiter(Walk *walk, Slice text, const Line *line)
{
    /* A part that has lost all its lines must not pass for an empty one. */
    walk->has_empty_part |= walk->kind == KIND_XML && !walk->has_root;
    if (walk->adds_empty_lines && last_kind(walk) == KIND_SDP)
        add_empty_line(walk, KIND_SDP);
    add_line(walk, text, KIND_MULTIPART, line);
    walk->kind = KIND_TEXT;
    walk->in_headers = true;
    walk->has_root = false;
    walk->depth = 0;
    walk->parts++;
}

/* Returns false at the first line of the content. */
static bool add_part_header(Walk *walk, const Line *line)
{
    Slice text = slice_trim(line->text);
    Slice rest = text;
    SipHeader header;
    bool is_folded = text.len && text.ptr != line->text.ptr && !slice_starts(text, "<");
    if (text.len && !log_is_header(text) && !is_folded) {
        if (walk->skips_strays && stamp_leads(text))
            return true;
        if (walk->adds_empty_lines)
            add_empty_line(walk, KIND_MULTIPART);
        walk->has_fragment |= !walk->adds_empty_lines;
        return walk->in_headers = false;
    }
    if (text.len && sip_header_cut(&rest, &header) && header.id == HEADER_CONTENT_TYPE)
        walk->kind = kind_of(header.value);
    if (slice_mentions(text, "Encoding: base64") || slice_mentions(text, "Encoding: quoted"))
        walk->kind = KIND_TEXT;
    walk->is_nested |= walk->kind == KIND_MULTIPART;
    walk->in_headers = text.len > 0;
    add_line(walk, (walk->skips_strays && !is_folded) || !text.len ? text : line->text,
             KIND_MULTIPART, line);
    return true;
}

/* These return the line after the body, or 0 if the body does not end in the log. */

static size_t walk_multipart(Walk *walk, const Lines *lines, const Head *head)
{
    Slice boundary = sip_param(sip_params_of(head->content_type), "boundary").value;
    walk->kind = KIND_TEXT;
    for (size_t i = head->next; i < lines->count && boundary.len; i++) {
        const Line *line = &lines->at[i];
        Slice text = slice_trim(line->text);
        bool is_dashed = slice_starts(text, "--");
        bool is_own =
            is_dashed && slice_equal(slice_take(slice_skip(text, 2), boundary.len), boundary);
        bool is_last = is_own && slice_starts(slice_skip(text, 2 + boundary.len), "--");
        walk->has_fragment |= !walk->parts && !is_own && slice_starts(text, "-");
        if (is_own || (is_dashed && walk->is_nested))
            add_delimiter(walk, is_last ? slice_take(text, boundary.len + 4) : text, line);
        else if (!walk->parts && walk->skips_strays)
            continue;
        else if (!walk->in_headers || !add_part_header(walk, line))
            add_content(walk, line);
        if (is_last)
            return i + 1;
    }
    return 0;
}

static size_t walk_single(Walk *walk, const Lines *lines, const Head *head)
{
    size_t next = 0;
    size_t length = 0;
    guint strays = 0;
    bool may_be_broken = false;
    for (size_t i = head->next; i < lines->count && strays < MAX_STRAY_LINES; i++) {
        const Line *line = &lines->at[i];
        if (walk->kind == KIND_SDP && !log_is_sdp_line(slice_trim(line->text))) {
            if (!walk->skips_strays || (next && length >= head->length))
                break;
            strays++;
            may_be_broken |=
                next && slice_trim(line->text).len && !stamp_leads(slice_trim(line->text));
        } else if (add_content(walk, line)) {
            next = i + 1;
            walk->has_fragment |= may_be_broken;
            length += g_array_index(walk->lines, BodyLine, walk->lines->len - 1).text.len +
                      (walk->kind == KIND_BINARY ? 1 : 2);
        }
        bool is_by_length = walk->kind != KIND_SDP && walk->kind != KIND_XML;
        if (is_by_length ? length >= head->length : xml_is_closed(walk))
            return next;
    }
    return walk->kind == KIND_SDP ? next : 0;
}

/* Logs lose the difference between CRLF and LF, so these are tried in turn. */
typedef enum { ENDS_AS_LOGGED, ENDS_CRLF, ENDS_LF_IN_XML, ENDS_LF, ENDS_COUNT } Ends;

static const char *line_end(const BodyLine *line, Ends ends)
{
    bool is_inside = line[1].kind == line->kind;
    bool is_bare = ends == ENDS_AS_LOGGED
                       ? !line->had_return
                       : ends == ENDS_LF || (is_inside && line->kind == KIND_BINARY) ||
                             (is_inside && line->kind == KIND_XML && ends == ENDS_LF_IN_XML);
    return is_bare ? "\n" : "\r\n";
}

/* Without the last line's end. Writes nothing if `out` is NULL. Returns the length. */
static size_t write_lines(const GArray *lines, Ends ends, const Draft *out)
{
    size_t length = 0;
    for (guint i = 0; i < lines->len; i++) {
        const BodyLine *line = &g_array_index(lines, BodyLine, i);
        const char *end = i + 1 < lines->len ? line_end(line, ends) : "";
        length += line->text.len + strlen(end);
        if (out)
            draft_add(out, line->text, line->source, end);
    }
    return length;
}

/* Writes the body in the first way that gives the stated length. */
static bool write_exactly(const Walk *walk, const Head *head, const Draft *out)
{
    static const char *const TAILS[] = {"", "\n", "\r\n", NULL, "\r\n\r\n"};
    bool shows_returns = g_array_index(walk->lines, BodyLine, 0).had_return;
    for (Ends ends = shows_returns ? ENDS_AS_LOGGED : ENDS_CRLF; ends < ENDS_COUNT; ends++) {
        size_t tail = head->length - write_lines(walk->lines, ends, NULL);
        bool is_possible = !walk->has_binary || (ends != ENDS_LF && (tail == 0 || tail == 2));
        if (tail < G_N_ELEMENTS(TAILS) && TAILS[tail] && is_possible) {
            write_lines(walk->lines, ends, out);
            g_string_append(out->bytes, TAILS[tail]);
            return true;
        }
    }
    return false;
}

/* The body may end without a line end, and the log's own mark may follow on the same line. */
static void drop_closing_mark(GArray *lines, const Head *head)
{
    Slice *last = &g_array_index(lines, BodyLine, lines->len - 1).text;
    size_t surplus = write_lines(lines, ENDS_CRLF, NULL) - head->length;
    /* The mark may also stand in place of the last line end. */
    for (size_t lost = 0; lost <= 2; lost += 2) {
        size_t mark = surplus + lost;
        if (mark && mark < last->len &&
            log_is_one_of(last->ptr[last->len - mark], LOG_CLOSING_MARKS)) {
            last->len -= mark;
            return;
        }
    }
}

/* A body whose structure is faulty has no end of its own. It is whole if the stated length ends at
 * a delimiter, or where the thread's lines do. */
static bool read_by_length(const Lines *lines, const Head *head, GArray *found, const Draft *out)
{
    Walk walk = {g_array_set_size(found, 0), .kind = KIND_TEXT};
    size_t end = walk_single(&walk, lines, head);
    size_t after = end;
    while (after < lines->count && !slice_trim(lines->at[after].text).len)
        after++;
    return end && head->has_empty_line && !walk.is_damaged &&
           (after == lines->count || slice_starts(lines->at[end - 1].text, "--")) &&
           write_exactly(&walk, head, out);
}

static bool is_well_formed(const BodyLine *first, const BodyLine *end)
{
    static const GMarkupParser NO_CALLBACKS = {0};
    g_autoptr(GMarkupParseContext) parser =
        g_markup_parse_context_new(&NO_CALLBACKS, 0, NULL, NULL);
    for (const BodyLine *line = first; line < end; line++) {
        if (!g_utf8_validate_len(line->text.ptr, line->text.len, NULL) ||
            !g_markup_parse_context_parse(parser, line->text.ptr, (gssize)line->text.len, NULL) ||
            !g_markup_parse_context_parse(parser, "\n", 1, NULL))
            return false;
    }
    return g_markup_parse_context_end_parse(parser, NULL);
}

static bool xml_is_well_formed(const GArray *lines)
{
    const BodyLine *part = &g_array_index(lines, BodyLine, 0);
    const BodyLine *last = part + lines->len;
    for (const BodyLine *end = part; part < last; part = end) {
        while (end < last && end->kind == part->kind)
            end++;
        if (part->kind == KIND_XML && !is_well_formed(part, end))
            return false;
    }
    return true;
}

/* Where the length does not fit, broken XML is likely the log's doing. A body that is too short has
 * lost lines, unless empty lines, XML's indentation or binary bytes can explain it. */
static bool may_be_whole(const Walk *walk, const Head *head)
{
    if (walk->has_fragment || !xml_is_well_formed(walk->lines))
        return false;
    return walk->has_binary || (walk->has_xml && !walk->is_indented) ||
           write_lines(walk->lines, ENDS_CRLF, NULL) + 4 + 2 * (size_t)walk->parts >= head->length;
}

typedef struct {
    BodyState state;
    const char *end; /* in the log */
    bool seems_broken;
} Reading;

/* Only if it `is_wary` does it look for broken lines in a body of the right length. */
static Reading read_lines(Arena *arena, const Lines *lines, const Head *head, const Draft *out,
                          bool is_wary)
{
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(BodyLine));
    Kind kind = head->is_packed ? KIND_BINARY : kind_of(head->content_type);
    Walk walk = {0};
    size_t end = 0;
    const char *log_end = NULL;
    enum { AS_LOGGED, NARROWED, WITHOUT_STRAYS };
    for (int attempt = AS_LOGGED; attempt <= WITHOUT_STRAYS; attempt++) {
        walk = (Walk){g_array_set_size(found, 0), attempt == NARROWED ? arena : NULL,
                      .skips_strays = attempt == WITHOUT_STRAYS,
                      .adds_empty_lines = !head->has_empty_line, .kind = kind};
        end = kind == KIND_MULTIPART ? walk_multipart(&walk, lines, head)
                                     : walk_single(&walk, lines, head);
        log_end = lines->at[(end ? end : head->next) - 1].source_end;
        if (!end || walk.is_damaged || (head->is_packed && walk.binary_is_changed))
            continue;
        /* A gap that the log has added would pass for the last line's end. */
        if (walk.has_gap_before_xml && write_lines(found, ENDS_CRLF, NULL) == head->length)
            continue;
        if (kind == KIND_SDP)
            drop_closing_mark(found, head);
        if (head->has_length && write_exactly(&walk, head, out))
            return (Reading){walk.binary_is_changed ? BODY_INEXACT : BODY_EXACT, log_end,
                             is_wary && (walk.has_fragment || !xml_is_well_formed(found))};
    }
    bool has_own_end = kind != KIND_TEXT && !head->is_packed;
    if (!end && !walk.has_binary && read_by_length(lines, head, found, out))
        return (Reading){BODY_EXACT, log_end, true};
    if (!end || walk.is_damaged || !has_own_end || walk.has_empty_part ||
        !may_be_whole(&walk, head))
        return (Reading){BODY_CUT, log_end, true};
    write_lines(found, ENDS_CRLF, out);
    g_string_append(out->bytes, "\r\n");
    return (Reading){BODY_INEXACT, log_end, true};
}

/* A logger breaks a long text anywhere, and mail at a blank. Only the length proves a repair. A
 * body with one break may seem to have that length too, since the last line end is optional. */
BodyState body_read(Arena *arena, const Lines *lines, const Head *head, const Draft *out,
                    const char **end)
{
    size_t had_bytes = out->bytes->len;
    guint had_origins = out->origins->len;
    Lines joined = rejoin_lines(arena, lines, head->next, false);
    Reading best = read_lines(arena, lines, head, out, joined.count > 0);
    best.seems_broken |= out->bytes->str[out->bytes->len - 1] != '\n';
    for (int at_blanks = false;
         at_blanks <= true && joined.count && (best.state != BODY_EXACT || best.seems_broken);
         at_blanks++) {
        g_autoptr(GString) bytes = g_string_new(NULL);
        g_autoptr(GArray) origins = g_array_new(FALSE, FALSE, sizeof(Origin));
        joined = at_blanks ? rejoin_lines(arena, lines, head->next, true) : joined;
        Reading trial = read_lines(arena, &joined, head, &(Draft){bytes, origins}, true);
        if (trial.state != BODY_EXACT || trial.seems_broken ||
            (best.state == BODY_EXACT &&
             !g_str_has_suffix(bytes->str + bytes->len - MIN(bytes->len, 2), "\r\n")))
            continue;
        g_string_truncate(out->bytes, had_bytes);
        g_array_set_size(out->origins, had_origins);
        best = read_lines(arena, &joined, head, out, false);
    }
    *end = best.end;
    return best.state;
}
