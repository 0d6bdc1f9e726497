/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/first_pass/pcapng.h"

#include <glib/gstdio.h>

/* libwiretap's writer would need three spellings for Wireshark 4.0 to 4.6, and more lines. */

enum { BLOCK_INTERFACE = 1, BLOCK_PACKET = 6, BLOCK_SECTION = 0x0A0D0D0A };
enum { OPTION_FLAGS = 2, OPTION_PACKET_ID = 5, OPTION_TIME_RESOLUTION = 9 };

/* Two 16-bit fields as one word, since the file is little-endian. */
#define PAIR(first, second) ((guint32)(first) | (guint32)(second) << 16)

#define WRITE_WORDS(writer, ...)                                                                   \
    write_words(writer, (guint32[]){__VA_ARGS__}, G_N_ELEMENTS(((guint32[]){__VA_ARGS__})))

static void write_words(PcapngWriter *writer, guint32 *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        words[i] = GUINT32_TO_LE(words[i]);
    (void)fwrite(words, sizeof *words, count, writer->file);
}

bool pcapng_open(PcapngWriter *writer, const char *path)
{
    *writer = (PcapngWriter){.file = g_fopen(path, "wb")};
    if (!writer->file)
        return false;
    writer->link_types = g_array_new(FALSE, FALSE, sizeof(guint16));
    WRITE_WORDS(writer, BLOCK_SECTION, 28, 0x1A2B3C4D, PAIR(1, 0), G_MAXUINT32, G_MAXUINT32, 28);
    return true;
}

static guint interface_for(PcapngWriter *writer, guint16 link_type)
{
    for (guint i = 0; i < writer->link_types->len; i++) {
        if (g_array_index(writer->link_types, guint16, i) == link_type)
            return i;
    }
    WRITE_WORDS(writer, BLOCK_INTERFACE, 32, link_type, 0, PAIR(OPTION_TIME_RESOLUTION, 1), 9, 0,
                32);
    return g_array_append_val(writer->link_types, link_type)->len - 1;
}

void pcapng_write(PcapngWriter *writer, const Frame *frame, guint32 number)
{
    guint interface_id = interface_for(writer, frame->link_type);
    guint32 length = (guint32)frame->bytes.len;
    guint32 padding = (4 - length % 4) % 4;
    guint32 total = 56 + length + padding;
    WRITE_WORDS(writer, BLOCK_PACKET, total, interface_id, (guint32)(frame->nanoseconds >> 32),
                (guint32)frame->nanoseconds, length, frame->wire_length);
    (void)fwrite(frame->bytes.ptr, 1, length, writer->file);
    (void)fwrite("\0\0", 1, padding, writer->file);
    WRITE_WORDS(writer, PAIR(OPTION_FLAGS, 4), frame->flags, PAIR(OPTION_PACKET_ID, 8), number, 0,
                0, total);
    writer->frame_bytes += length;
}

bool pcapng_close(PcapngWriter *writer)
{
    bool failed = ferror(writer->file);
    g_array_unref(writer->link_types);
    return fclose(writer->file) == 0 && !failed;
}
