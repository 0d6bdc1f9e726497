/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/sink.h"

#include "report/colour.h"

#define PIECE_BYTES (1 << 16)

Sink sink_for_piece(FILE *file, Spool *spool)
{
    return (Sink){.text = g_string_new(NULL), .file = file, .spool = spool};
}

Sink sink_for_document(FILE *file, bool masked, bool colour)
{
    return (Sink){.text = g_string_new(NULL),
                  .file = file,
                  .numbers = masked ? stand_in_numbers_new() : NULL,
                  .drops_colour = !colour};
}

/* Whoever owns the file asks ferror() at the end. */
static void put(const Sink *sink, Slice text)
{
    if (sink->file)
        (void)fwrite(text.ptr, 1, text.len, sink->file);
    else
        spool_append(sink->spool, text);
}

static void pass_on(Sink *sink, size_t length)
{
    g_autoptr(GString) numbered = sink->numbers ? g_string_new(NULL) : NULL;
    Slice rest = {sink->text->str, length};
    if (numbered) {
        stand_ins_number(sink->numbers, numbered, rest);
        rest = (Slice){numbered->str, numbered->len};
    }
    while (rest.len) {
        const char *code = sink->drops_colour ? slice_find_char(rest, COLOUR_OFF[0]) : NULL;
        Slice plain = code ? slice_between(rest.ptr, code) : rest;
        put(sink, plain);
        rest = slice_skip(rest, plain.len + strlen(COLOUR_OFF));
    }
    g_string_erase(sink->text, 0, (gssize)length);
}

void sink_pause(Sink *sink)
{
    size_t length = sink->text->len;
    if (length < PIECE_BYTES)
        return;
    while (length && sink->text->str[--length] != '\n')
        continue;
    pass_on(sink, length);
}

void sink_flush(Sink *sink)
{
    pass_on(sink, sink->text->len);
    if (sink->file)
        (void)fflush(sink->file);
}

void sink_close(Sink *sink)
{
    sink_flush(sink);
    g_string_free(sink->text, TRUE);
    g_clear_pointer(&sink->numbers, stand_in_numbers_free);
}

void append_markup(GString *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_markup_vprintf_escaped(format, arguments);
    va_end(arguments);
    g_string_append(out, text);
}
