/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads a capture with libwiretap, whose calls differ between Wireshark's versions. */
#ifndef IMSCONF_COMMAND_CAPTURE_FILE_H
#define IMSCONF_COMMAND_CAPTURE_FILE_H

#include "base/slice.h"

#define CUT_SHORT_PROBLEM "the capture is cut short in the middle of a packet"

/* The link types that the first pass knows, as pcap numbers them. */
enum {
    LINK_LOOPBACK = 0,
    LINK_ETHERNET = 1,
    LINK_RAW = 101,
    LINK_OPENBSD_LOOPBACK = 108,
    LINK_LINUX_COOKED = 113,
    LINK_IPV4 = 228,
    LINK_IPV6 = 229,
    LINK_LINUX_COOKED_2 = 276,
};

typedef struct {
    Slice bytes;
    guint32 wire_length;
    guint16 link_type;
    guint32 flags; /* as pcapng has them: the direction, and more */
    guint64 nanoseconds;
} Frame;

typedef enum {
    READ_FRAME,
    READ_END,
    READ_CUT_SHORT,
    READ_OTHER, /* damage, decryption secrets, another link type, or no packet with a time */
} ReadResult;

typedef struct CaptureFile CaptureFile;

/* Sets up Wireshark's libraries. Call it before any thread starts. */
void capture_files_init(const char *program);

/* True for a capture in any of Wireshark's formats, even a damaged one. */
bool capture_file_is(const char *path);

/* NULL unless the file is pcap or pcapng, compressed or not. */
CaptureFile *capture_file_open(const char *path);
void capture_file_close(CaptureFile *file);

/* A frame's bytes stay valid during the next call too, so the last frame outlasts the end. */
ReadResult capture_file_read(CaptureFile *file, Frame *frame);

/* How far the reading has come, in bytes on the disk. */
gint64 capture_file_position(CaptureFile *file);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(CaptureFile, capture_file_close)

#endif
