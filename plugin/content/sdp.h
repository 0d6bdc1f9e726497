/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the tables ask of an SDP offer (RFC 4566). */
#ifndef IMSCONF_CONTENT_SDP_H
#define IMSCONF_CONTENT_SDP_H

#include "base/slice.h"

#define SDP_TYPE "application/sdp"

typedef struct {
    Slice version; /* the values of the lines; SLICE_NONE for a missing one */
    Slice origin;
    Slice name;
    Slice timing;
    Slice session_lines;      /* all lines before the first m= */
    Slice audio;              /* the first m=audio */
    Slice audio_lines;        /* the lines below it */
    Slice connection;         /* the one that holds for the audio */
    bool audio_has_bandwidth; /* b=AS at media level */
    bool has_video;
    bool only_receives;
    bool holds; /* the audio is sendonly or inactive */
} Sdp;

Sdp sdp_parse(Slice text);

/* True if the audio flows in both directions. */
bool sdp_is_two_way(const Sdp *sdp);

/* The first required line that is missing or malformed, or NULL. `span` gets the line, if any. */
const char *sdp_missing_line(const Sdp *sdp, Slice *span);

/* The first line that comes later than RFC 4566 section 5 allows, or SLICE_NONE. `after` gets the
 * line that it must precede. */
Slice sdp_misplaced_line(Slice text, Slice *after);

/* True if one of `lines` begins with `prefix`, in which an underscore stands for a blank. */
bool sdp_has_line(Slice lines, Slice prefix);

typedef struct {
    guint place; /* among the words of the m= line */
    guint32 type;
} SdpFormat;

/* Moves `format`, which starts as zero, to the audio's next payload type that is `codec`, such as
 * "AMR-WB/16000", with one channel. False if there is none. */
bool sdp_next_format(const Sdp *sdp, const char *codec, SdpFormat *format);

static inline bool sdp_offers(const Sdp *sdp, const char *codec)
{
    return sdp_next_format(sdp, codec, &(SdpFormat){0});
}

/* What its a=fmtp line says, or SLICE_NONE. */
Slice sdp_format_parameters(const Sdp *sdp, SdpFormat format);

/* The address that ends an o= or c= value. */
Slice sdp_address(Slice value);

#endif
