/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "log/lines.h"

#include "log/escape.h"
#include "log/markup.h"
#include "log/stamp.h"

/* These bound the work for one message, so that the time grows with the log's size alone. */
#define MAX_BYTES 300000
#define MAX_FOREIGN_LINES 500
#define MAX_FOREIGN_STARTS 16

typedef struct {
    const Layout *layout;
    size_t width;
    GArray *pieces; /* of Line: the thread's lines of the file, without their prefix */
    Slice trailer;
    bool is_broken; /* the last piece fills the width, and may go on in the next line */
    bool saw_continuation;
} Gatherer;

static Line *last_piece(const Gatherer *gatherer)
{
    return &g_array_index(gatherer->pieces, Line, gatherer->pieces->len - 1);
}

static bool begins_anew(Slice content, Slice last)
{
    if (slice_trim(content).len && log_is_header(last) && log_goes_on_inside(last, content))
        return false;
    return !slice_trim(content).len || log_is_common_header(content) ||
           (log_is_header(content) && g_ascii_isupper(content.ptr[0]) &&
            log_find(slice_take(content, 40), ": ")) ||
           (log_is_sdp_line(content) && log_is_sdp_line(last)) || slice_starts(content, "--") ||
           (log_ends_with(last, ">") && slice_starts(slice_trim(content), "<"));
}

static void add_piece(Gatherer *gatherer, Slice content, const char *source_end)
{
    const Layout *layout = gatherer->layout;
    Slice inside = layout->is_quoted ? layout_unquote(content) : content;
    if (inside.len < content.len && !gatherer->trailer.ptr)
        gatherer->trailer = slice_skip(content, inside.len + 1);
    Line piece = {inside, source_end, source_end, log_ends_with(inside, "\r"), false};
    piece.text = layout_without_returns(inside);
    g_array_append_val(gatherer->pieces, piece);
}

/* Puts a broken line together again. */
static void extend_piece(Gatherer *gatherer, Arena *arena, Slice content, const char *source_end)
{
    Line *piece = last_piece(gatherer);
    content = layout_without_returns(content);
    char *joined = arena_alloc(arena, piece->text.len + content.len + 1);
    memcpy(joined, piece->text.ptr, piece->text.len);
    memcpy(joined + piece->text.len, content.ptr, content.len);
    piece->text = (Slice){joined, piece->text.len + content.len};
    piece->source_end = source_end;
    piece->is_cut = false;
    gatherer->saw_continuation = true;
}

static bool tells_of_loss(Slice line)
{
    return log_find(line, " chatty ") || log_find(line, "uppressed ");
}

/* Returns false if the line is another thread's. */
static bool take_line(Gatherer *gatherer, Arena *arena, Slice line, const char *source_end)
{
    enum { MAX_JOINED = 8192, LEEWAY = 8 };
    const Layout *layout = gatherer->layout;
    Slice content = line;
    bool is_own = prefix_cut(&layout->prefix, &content, NULL);
    bool was_broken = gatherer->is_broken;
    /* A header that is much longer shows that this message was not broken there. */
    if (is_own && line.len > gatherer->width + LEEWAY && log_is_common_header(content))
        gatherer->width = 0;
    gatherer->is_broken = gatherer->width && layout_without_returns(line).len == gatherer->width;
    Slice last = last_piece(gatherer)->text;
    Slice unused = line;
    Prefix any = {layout->prefix.sample, ALL_VARYING, true};
    bool is_foreign =
        was_broken && (stamp_leads(content) || (!is_own && prefix_cut(&any, &unused, NULL)));
    if (was_broken && !is_foreign && last.len < MAX_JOINED && !layout->is_inline &&
        !begins_anew(content, last)) {
        extend_piece(gatherer, arena, content, source_end);
        return true;
    }
    if (was_broken && !is_foreign && layout->is_inline) {
        add_piece(gatherer, content, source_end);
        return true;
    }
    last_piece(gatherer)->is_cut |= was_broken;
    gatherer->is_broken &= is_own;
    if (is_own)
        add_piece(gatherer, content, source_end);
    else if (tells_of_loss(line))
        add_piece(gatherer, slice_of("..."), last_piece(gatherer)->source_end);
    return is_own;
}

static void gather_pieces(Gatherer *gatherer, Arena *arena, Slice text, const Start *start,
                          const Start *starts_end)
{
    const char *end =
        slice_end(slice_take(slice_between(start->start, slice_end(text)), MAX_BYTES));
    const Start *next = start + 1;
    guint foreign_lines = 0;
    for (const char *at = start->start; at < end && foreign_lines < MAX_FOREIGN_LINES;) {
        const char *limit = next < starts_end ? MIN(next->start, end) : end;
        Slice line = slice_between(at, find_or_end(at, limit, '\n'));
        bool has_start = slice_end(line) == limit && limit < end;
        Slice content = line;
        if (at == start->start) {
            add_piece(gatherer, line, slice_end(line));
            gatherer->is_broken =
                (size_t)(slice_end(layout_without_returns(line)) - start->line) == gatherer->width;
        } else if (!has_start) {
            foreign_lines =
                take_line(gatherer, arena, line, slice_end(line)) ? 0 : foreign_lines + 1;
        } else if (!prefix_cut(&gatherer->layout->prefix, &content, NULL)) {
            line = slice_between(at, find_or_end(at, end, '\n'));
            while (next < starts_end && next->start < slice_end(line) &&
                   next - start <= MAX_FOREIGN_STARTS)
                next++;
            has_start = next - start > MAX_FOREIGN_STARTS;
        } else if (slice_trim(content).len) {
            add_piece(gatherer, content, slice_end(line));
        }
        if (has_start)
            break;
        at = slice_end(line) + 1;
    }
}

/* One full line proves nothing, nor does Security-Verify, which is often as long as
 * Security-Client. Where lines go on in the next, none was cut. */
static void weigh_cuts(const Gatherer *gatherer)
{
    guint count = 0;
    for (guint i = 0; i < gatherer->pieces->len; i++) {
        const Line *piece = &g_array_index(gatherer->pieces, Line, i);
        count += piece->is_cut && !slice_starts(piece->text, "Security-Verify");
    }
    for (guint i = 0; i < gatherer->pieces->len; i++)
        g_array_index(gatherer->pieces, Line, i).is_cut &= count > 1 && !gatherer->saw_continuation;
}

static size_t leading_backslashes(Slice text)
{
    size_t count = 0;
    while (count < text.len && text.ptr[count] == '\\')
        count++;
    return count;
}

/* Which escapes a message uses. Its line ends show that, or else its quotes and brackets. */
typedef struct {
    size_t backslashes; /* before each escape; they double with each level of quoting */
    bool octal;
    bool entities;
    bool percents;
    bool doubled_quotes;
    bool at_signs;
} Escapes;

static Escapes find_escapes(const Layout *layout, const GArray *pieces)
{
    enum { PIECES_SEARCHED = 100, BYTES_SEARCHED = 2000 };
    Slice mark = layout->line_end;
    Escapes escapes = {.octal = slice_starts(mark, "#0"), .entities = slice_starts(mark, "&#")};
    if (slice_trim(slice_skip(mark, leading_backslashes(mark))).len)
        escapes.backslashes = leading_backslashes(mark);
    bool has_quotes = false;
    for (guint i = 0; i < MIN(pieces->len, PIECES_SEARCHED); i++) {
        Slice text = slice_take(g_array_index(pieces, Line, i).text, BYTES_SEARCHED);
        escapes.entities |= log_find(text, "&lt;sip:") || log_find(text, "&lt;urn:");
        escapes.percents |= slice_starts(mark, "%0") && log_find(text, "%3Csip");
        escapes.doubled_quotes |= !has_quotes && layout->is_quoted && escape_doubles_quotes(text);
        has_quotes |= slice_find_char(text, '"') != NULL;
        escapes.at_signs |= markup_hides_at_signs(text);
        if (!escapes.backslashes && !layout->is_dissection)
            escapes.backslashes = log_find(text, "\\<sip:") || log_find(text, "\\u003c") ||
                                  log_find(text, "=\\\"") || log_find(text, ": \\\"") ||
                                  log_find(text, "SIP\\/");
    }
    return escapes;
}

static void undo_escapes(GString *text, Escapes escapes)
{
    for (size_t count = MIN(escapes.backslashes, 8); count; count /= 2)
        escape_undo_backslashes(text);
    if (escapes.octal)
        escape_undo_octal(text);
    if (escapes.percents)
        escape_undo_percents(text);
    if (escapes.entities) {
        markup_remove_tags(text);
        escape_undo_entities(text);
    }
    if (escapes.at_signs)
        markup_restore_at_signs(text);
    markup_remove_links(text);
}

static void split_into(GArray *lines, Arena *arena, const GString *text, Line piece)
{
    Slice rest = {arena_copy(arena, (Slice){text->str, text->len}), text->len};
    do {
        Line line = piece;
        line.text = slice_cut(&rest, '\n');
        if (rest.ptr) {
            line.had_return = log_ends_with(line.text, "\r");
            line.text.len -= line.had_return;
        }
        line.is_cut &= !rest.len;
        g_array_append_val(lines, line);
    } while (rest.len);
}

/* Each line begins in the piece where the mark before it ends. `text` is all the pieces. */
static void trace_lines(GArray *lines, const GArray *pieces, Slice text, const char *mark)
{
    Line *first = &g_array_index(lines, Line, 0);
    const Line *piece = &g_array_index(pieces, Line, 0);
    const char *piece_end = text.ptr + piece->text.len;
    for (Line *line = first + 1; line < first + lines->len; line++) {
        const char *found = line[-1].had_return == first->had_return ? log_find(text, mark) : NULL;
        if (found)
            text = slice_between(found + strlen(mark), slice_end(text));
        while (text.len && text.ptr >= piece_end)
            piece_end += (++piece)->text.len;
        line->source = piece->source;
    }
}

static void split_inline(GArray *lines, Arena *arena, const Layout *layout, const GArray *pieces)
{
    Slice mark = layout->line_end;
    Escapes escapes = find_escapes(layout, pieces);
    g_autofree char *wanted = g_strndup(mark.ptr, mark.len);
    g_autoptr(GString) text = g_string_new(NULL);
    Line whole = g_array_index(pieces, Line, 0);
    for (guint i = 0; i < pieces->len && (!i || slice_trim(mark).len); i++) {
        const Line *piece = &g_array_index(pieces, Line, i);
        g_string_append_len(text, piece->text.ptr, (gssize)piece->text.len);
        if (log_find(piece->text, wanted))
            whole.source_end = piece->source_end;
    }
    Slice logged = {arena_copy(arena, (Slice){text->str, text->len}), text->len};
    /* A list of strings ends in a bracket, not in the mark. */
    const char *list_end = log_find((Slice){text->str, text->len}, *wanted == '"' ? "\"]" : "']");
    if (list_end && log_is_one_of(*wanted, "\"'"))
        g_string_append(g_string_truncate(text, (size_t)(list_end - text->str)), wanted);
    bool is_escape =
        (escapes.backslashes && slice_starts(mark, "\\") && !slice_find_char(mark, '"')) ||
        escapes.octal || slice_starts(mark, "&#");
    if (slice_is(mark, " "))
        escape_split_at_names(text);
    else if (!is_escape)
        escape_split_at(text, mark);
    undo_escapes(text, escapes);
    if (escapes.doubled_quotes ||
        (*wanted == '"' && escape_doubles_quotes((Slice){text->str, text->len})))
        escape_undo_doubled_quotes(text);
    whole.is_cut = false;
    split_into(lines, arena, text, whole);
    trace_lines(lines, pieces, logged, wanted);
    /* Nothing shows that the last line is whole, unless the mark follows it. */
    Line *last = &g_array_index(lines, Line, lines->len - 1);
    last->is_cut = !g_str_has_suffix(text->str, "\n") && log_is_header(last->text) &&
                   !slice_starts(last->text, "Content-Length");
}

/* CSV quotes only the cells that need it. */
static bool is_quoted_cell(const Layout *layout, Slice text)
{
    Slice prefix = layout->prefix.sample;
    return !layout_is_bare(layout) && log_is_one_of(slice_end(prefix)[-1], ",;\t") &&
           text.len > 2 && slice_starts(text, "\"") && log_ends_with(text, "\"");
}

static void split_pieces(GArray *lines, Arena *arena, const Layout *layout, const GArray *pieces)
{
    Escapes escapes = find_escapes(layout, pieces);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < pieces->len; i++) {
        Line piece = g_array_index(pieces, Line, i);
        size_t unmatched = 0;
        size_t suffix = suffix_length(layout->line_end, piece.text, &unmatched);
        /* A mark that is one escape has no numbers that vary. */
        if (log_ends_with(piece.text, arena_copy(arena, layout->line_end)) &&
            (layout->line_end.len == 1 || !slice_starts(layout->line_end, " ")))
            suffix = layout->line_end.len;
        if (layout->line_end.len && !slice_trim(slice_take(layout->line_end, unmatched)).len) {
            piece.text.len -= suffix;
            piece.had_return = !is_blank(layout->line_end.ptr[0]);
            piece.is_cut = false;
        }
        bool is_cell = is_quoted_cell(layout, piece.text);
        if (is_cell)
            piece.text = (Slice){piece.text.ptr + 1, piece.text.len - 2};
        g_string_truncate(text, 0);
        g_string_append_len(text, piece.text.ptr, (gssize)piece.text.len);
        undo_escapes(text, escapes);
        if (escapes.doubled_quotes || is_cell)
            escape_undo_doubled_quotes(text);
        split_into(lines, arena, text, piece);
    }
}

static bool is_empty(const Line *line)
{
    return !slice_trim(line->text).len;
}

/* Where CR and LF have each become a line end, an empty line follows every line. */
static size_t copy_single_spaced(Line *to, const Line *from, size_t count)
{
    bool is_doubled = count > 3 && is_empty(&from[1]) && is_empty(&from[3]);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        to[kept++] = from[i];
        i += is_doubled && i + 1 < count && is_empty(&from[i + 1]);
    }
    return kept;
}

/* Where each line is a record with a title above it, only what follows such a title counts. Returns
 * 0 in any other layout. */
static size_t copy_titled(Line *to, const Line *from, size_t count)
{
    if (count < 6 || !is_empty(&from[1]) || !is_empty(&from[4]) || !stamp_leads(from[2].text) ||
        !stamp_leads(from[5].text))
        return 0;
    Prefix title = {from[2].text, 0, false};
    size_t kept = 0;
    to[kept++] = from[0];
    for (size_t i = 3; i < count; i++) {
        Slice above = from[i - 1].text;
        if (prefix_cut(&title, &above, NULL))
            to[kept++] = from[i];
    }
    return kept;
}

Lines lines_gather(Arena *arena, const CleanText *log, const Start *start, const Start *starts_end,
                   const Layout *layout)
{
    g_autoptr(GArray) pieces = g_array_new(FALSE, FALSE, sizeof(Line));
    g_autoptr(GArray) split = g_array_new(FALSE, FALSE, sizeof(Line));
    Gatherer gatherer = {.layout = layout, .width = log->width, .pieces = pieces};
    gather_pieces(&gatherer, arena, log->text, start, starts_end);
    weigh_cuts(&gatherer);
    (layout->is_inline ? split_inline : split_pieces)(split, arena, layout, pieces);
    Lines lines = {arena_array(arena, Line, split->len), 0, gatherer.trailer};
    lines.count = copy_titled(lines.at, &g_array_index(split, Line, 0), split->len);
    if (!lines.count)
        lines.count = copy_single_spaced(lines.at, &g_array_index(split, Line, 0), split->len);
    return lines;
}
