/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "log/log.h"

#include "log/banner.h"
#include "log/body.h"
#include "log/dissection.h"
#include "log/parties.h"
#include "log/stamp.h"

/* How far before a message the logger may have said something about it. */
#define BANNER_LINES 14
#define DISSECTION_BANNER_LINES 150
#define DIRECTION_LINES 3
#define HEAD_BYTES 400

typedef struct {
    const char *counted; /* the lines before this are counted */
    guint32 line;
    guint joins;
} Counter;

typedef struct {
    CleanText log;
    Arena *scratch;
    const Start *starts_end;
    const char *last_end; /* of the previous message */
    Time last_time;
    Counter counter;
} Reader;

typedef struct {
    Slice bytes;
    const Origin *origins;
    guint origin_count;
    const char *end;
    Slice trailer;
    bool has_whole_head;
    BodyState body;
} Found;

/* A cut message is told by its bytes: its headers lack the empty line, or its body is missing. */
static Found assemble(const Reader *reader, const Start *start, const Layout *layout)
{
    Lines lines = lines_gather(reader->scratch, &reader->log, start, reader->starts_end, layout);
    if (layout->is_dissection)
        dissection_restore(reader->scratch, &lines);
    g_autoptr(GString) bytes = g_string_new(NULL);
    g_autoptr(GArray) origins = g_array_new(FALSE, FALSE, sizeof(Origin));
    Draft draft = {bytes, origins};
    Head head = head_read(reader->scratch, &lines, &draft);
    /* SIPp's scenarios hold templates of messages. */
    if (head.count < 2 || strstr(bytes->str, "[call_id]"))
        return (Found){0};

    Found found = {.trailer = lines.trailer, .has_whole_head = head.is_whole, .body = BODY_CUT};
    found.end = lines.at[head.next - 1].source_end;
    if (head.is_whole) {
        g_string_append(bytes, "\r\n");
        bool has_body = head.has_length ? head.length > 0 : head.content_type.len > 0;
        found.body =
            has_body ? body_read(reader->scratch, &lines, &head, &draft, &found.end) : BODY_EXACT;
    } else if (head.has_length) {
        /* The last line of a cut message is not believed, so this one stands for what is lost. */
        g_string_append(bytes, "...");
    }
    found.bytes = (Slice){arena_copy(reader->scratch, (Slice){bytes->str, bytes->len}), bytes->len};
    found.origins = memcpy(arena_array(reader->scratch, Origin, origins->len), origins->data,
                           origins->len * sizeof(Origin));
    found.origin_count = origins->len;
    return found;
}

/* A prefix may vary in more than its first two lines show, so it is matched ever more loosely. */
static Found find_message(const Reader *reader, const Start *start, Layout *layout)
{
    Found best = assemble(reader, start, layout);
    Layout looser = *layout;
    for (int words = 0; words < 2 && best.body != BODY_EXACT && !layout_is_bare(layout); words++) {
        looser.prefix = (Prefix){layout->prefix.sample, ALL_VARYING, words};
        Found found = assemble(reader, start, &looser);
        if (found.has_whole_head && (!best.has_whole_head || found.body > best.body)) {
            best = found;
            layout->prefix = looser.prefix;
        }
    }
    return best;
}

typedef struct {
    LogMessage *message;
    Stamp stamp;
    guint stamp_distance; /* counted from 1; 0: there is no stamp yet */
    guint distance;
    guint32 nanoseconds; /* of a time that has them in a field of their own */
} Surroundings;

/* The nearest time counts, unless the line next to it has a finer one. */
static void read_surrounding(Surroundings *around, Slice text)
{
    Stamp stamp;
    around->distance++;
    bool may_be_finer =
        !around->stamp.has_fraction && around->distance == around->stamp_distance + 1;
    if ((!around->stamp_distance || may_be_finer) && stamp_find(text, &stamp) &&
        (!around->stamp_distance ||
         (stamp.has_fraction &&
          stamp.time / G_USEC_PER_SEC % 60 == around->stamp.time / G_USEC_PER_SEC % 60))) {
        around->stamp = stamp;
        around->stamp_distance = around->distance;
    }
    const char *nanos = around->stamp_distance ? NULL : log_find(text, "\"nanos\":");
    if (nanos)
        around->nanoseconds = slice_to_uint(
            slice_trim(slice_between(nanos + strlen("\"nanos\":"), slice_end(text))), 0);
    banner_read(text, around->message);
    if (!around->message->direction && around->distance <= DIRECTION_LINES + 1)
        around->message->direction = banner_direction(text);
}

/* In JSON, what lies beyond a closing brace belongs to another record, unless a key or another
 * closing brace follows it. `below` is the next line. */
static bool cut_at_record_start(Slice *text, Slice below)
{
    bool goes_on = slice_starts(slice_trim(below), "\"") || slice_starts(slice_trim(below), "}");
    for (size_t at = text->len; at; at--) {
        Slice after = slice_trim(slice_skip(*text, at));
        if (text->ptr[at - 1] == '}' &&
            (((!after.len || slice_is(after, ",")) && !goes_on) || slice_starts(after, ",{") ||
             slice_starts(after, ", {") || slice_starts(after, "{"))) {
            *text = after;
            return true;
        }
    }
    return false;
}

static bool is_field_or_empty(Slice line)
{
    Slice rest = slice_trim(line);
    Slice name = slice_cut(&rest, '=');
    return !name.len || (rest.ptr && !slice_find_char(name, ':'));
}

static void read_lines_before(const Reader *reader, const Start *start, const Layout *layout,
                              Surroundings *around)
{
    enum { BYTES_SEARCHED = 16384 };
    bool is_interleaved = reader->last_end > start->start;
    const char *floor = is_interleaved ? reader->log.text.ptr : reader->last_end;
    floor = start->line - floor > BYTES_SEARCHED ? start->line - BYTES_SEARCHED : floor;
    guint room = layout->is_dissection ? DISSECTION_BANNER_LINES : BANNER_LINES;
    bool is_last = false;
    Slice below = slice_take(slice_between(start->line, start->start), HEAD_BYTES);
    for (const char *end = start->line - 1; end > floor && room && !is_last;) {
        const char *begin = end;
        while (begin > floor && begin[-1] != '\n')
            begin--;
        Slice line = slice_take(slice_between(begin, end), HEAD_BYTES);
        Slice content = line;
        end = begin - 1;
        /* One record may have many fields. */
        room -= is_interleaved || !is_field_or_empty(line);
        if (!prefix_cut(&layout->prefix, &content, NULL) && is_interleaved)
            continue;
        /* These are left from a message that was cut, or close the one before. */
        if (log_is_sdp_line(content) || slice_starts(content, "Via:") ||
            (slice_starts(line, "]") && begin <= floor + 4))
            break;
        is_last = (layout->is_quoted && cut_at_record_start(&line, below)) ||
                  slice_starts(line, "Frame ");
        if (slice_trim(line).len)
            read_surrounding(around, line);
        below = line;
    }
}

/* A record's other fields follow the message on its line, or on the next lines up to the brace. */
static void read_fields_after(const Reader *reader, const Layout *layout, Slice trailer,
                              Surroundings *around)
{
    Slice fields = slice_take(trailer, HEAD_BYTES);
    if (layout->is_inline && slice_is(slice_trim(trailer), ","))
        fields = slice_take(slice_between(trailer.ptr, slice_end(reader->log.text)), HEAD_BYTES);
    size_t length = 0;
    for (int depth = 0; length < fields.len && depth >= 0; length++)
        depth += (fields.ptr[length] == '{') - (fields.ptr[length] == '}');
    read_surrounding(around, slice_take(fields, length));
}

static void describe(Reader *reader, const Start *start, const Layout *layout, Slice trailer,
                     LogMessage *message)
{
    Surroundings around = {.message = message};
    Slice head = slice_between(start->line, start->start);
    head = slice_skip(head, head.len > HEAD_BYTES ? head.len - HEAD_BYTES : 0);
    bool starts_record = layout->is_quoted && cut_at_record_start(&head, SLICE_NONE);
    read_surrounding(&around, head);
    if (trailer.ptr)
        read_fields_after(reader, layout, trailer, &around);
    if (!starts_record && start->line > reader->log.text.ptr)
        read_lines_before(reader, start, layout, &around);

    if (!around.stamp.has_fraction)
        around.stamp.time += around.nanoseconds / 1000 % G_USEC_PER_SEC;

    /* Without a time, the order at least is kept. */
    enum { UNTIMED_STEP = 1000 };
    message->envelope.is_untimed = !around.stamp_distance;
    reader->last_time = around.stamp_distance ? stamp_after(&around.stamp, reader->last_time)
                                              : reader->last_time + UNTIMED_STEP;
    message->envelope.time = reader->last_time;
}

static guint32 line_number(const CleanText *log, Counter *counter, const char *place)
{
    while ((counter->counted = find_or_end(counter->counted, place, '\n')) < place) {
        counter->counted++;
        counter->line++;
    }
    const GArray *joins = log->joins;
    while (counter->joins < joins->len &&
           g_array_index(joins, guint32, counter->joins) < counter->line)
        counter->joins++;
    return counter->line + counter->joins;
}

static const LineMark *marks_of(Arena *arena, const Reader *reader, const Found *found,
                                guint32 line)
{
    Counter counter = reader->counter;
    LineMark *marks = arena_array(reader->scratch, LineMark, found->origin_count + 1);
    size_t count = 0;
    for (guint i = 0; i < found->origin_count; i++) {
        const Origin *origin = &found->origins[i];
        guint32 next = line_number(&reader->log, &counter, MAX(origin->source, counter.counted));
        if (next != line)
            marks[count++] = (LineMark){(guint32)origin->offset, next};
        line = next;
    }
    return count ? memcpy(arena_array(arena, LineMark, count + 1), marks, count * sizeof *marks)
                 : NULL;
}

GArray *log_read(Arena *arena, GString *text)
{
    CleanText log = log_clean(text);
    g_autoptr(GArray) starts = log_find_starts(log.text);
    g_autoptr(Arena) scratch = arena_new();
    GArray *messages = g_array_new(FALSE, FALSE, sizeof(LogMessage));
    Reader reader = {log, scratch, .last_end = log.text.ptr, .counter = {log.text.ptr, 1, 0}};
    for (guint i = 0; i < starts->len; i++) {
        const Start *start = &g_array_index(starts, Start, i);
        Layout layout;
        reader.starts_end = start + (starts->len - i);
        arena_reset(scratch);
        Found found = layout_learn(log.text, start, &layout) ? find_message(&reader, start, &layout)
                                                             : (Found){0};
        if (!found.bytes.len)
            continue;
        LogMessage message = {
            .bytes = {arena_copy(arena, found.bytes), found.bytes.len},
            .envelope.line = line_number(&log, &reader.counter, start->start),
            .envelope.framing = found.body == BODY_CUT ? FRAMING_CUT : FRAMING_WHOLE,
            .envelope.is_inexact = found.body == BODY_INEXACT,
        };
        message.envelope.marks = marks_of(arena, &reader, &found, message.envelope.line);
        describe(&reader, start, &layout, found.trailer, &message);
        reader.last_end = MAX(reader.last_end, found.end);
        g_array_append_val(messages, message);
    }
    g_array_unref(log.joins);
    parties_assign(messages);
    return messages;
}
