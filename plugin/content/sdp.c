/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "content/sdp.h"

typedef enum { IN_SESSION, IN_AUDIO, IN_OTHER_MEDIA } Section;

static Section enter_media(Sdp *sdp, Slice value, Slice following)
{
    Slice words = value;
    Slice media = slice_cut_word(&words);
    sdp->has_video |= slice_is(media, "video") && !slice_is(slice_cut_word(&words), "0");
    if (!slice_is(media, "audio") || sdp->audio.ptr)
        return IN_OTHER_MEDIA;
    sdp->audio = value;
    sdp->audio_lines = slice_take(following, 0);
    return IN_AUDIO;
}

static void read_direction(Sdp *sdp, Slice attribute)
{
    bool holds = slice_is(attribute, "sendonly") || slice_is(attribute, "inactive");
    bool only_receives = slice_is(attribute, "recvonly");
    if (holds || only_receives || slice_is(attribute, "sendrecv")) {
        sdp->holds = holds;
        sdp->only_receives = only_receives;
    }
}

/* Media-level lines come after those of the session, and so replace them. */
static void read_line(Sdp *sdp, Section section, char type, Slice value)
{
    if (type == 'c')
        sdp->connection = value;
    else if (type == 'a')
        read_direction(sdp, value);
    else if (section == IN_AUDIO)
        sdp->audio_has_bandwidth |= type == 'b' && slice_starts(value, "AS:") &&
                                    slice_is_all(slice_trim(slice_skip(value, 3)), G_ASCII_DIGIT);
    else if (type == 'v')
        sdp->version = value;
    else if (type == 'o')
        sdp->origin = value;
    else if (type == 's')
        sdp->name = value;
    else if (type == 't')
        sdp->timing = value;
}

Sdp sdp_parse(Slice text)
{
    Sdp sdp = {.session_lines = slice_take(text, 0)};
    Section section = IN_SESSION;
    while (text.len) {
        Slice line = slice_cut_line(&text);
        if (line.len < 2 || line.ptr[1] != '=')
            continue;
        Slice value = slice_trim(slice_skip(line, 2));
        if (line.ptr[0] == 'm') {
            section = enter_media(&sdp, value, text);
        } else if (section != IN_OTHER_MEDIA) {
            read_line(&sdp, section, line.ptr[0], value);
            Slice *lines = section == IN_AUDIO ? &sdp.audio_lines : &sdp.session_lines;
            *lines = slice_between(lines->ptr, slice_end(line));
        }
    }
    return sdp;
}

static Slice word_at(Slice text, guint index)
{
    while (index--)
        slice_cut_word(&text);
    return slice_cut_word(&text);
}

/* "IN IP4 address" from the word at `index` to the end. */
static bool ends_in_address(Slice value, guint index)
{
    while (index--)
        slice_cut_word(&value);
    Slice network = slice_cut_word(&value);
    Slice type = slice_cut_word(&value);
    Slice host = slice_cut_word(&value);
    bool is_ipv6 = slice_find_char(host, ':') != NULL;
    bool is_ipv4 = !is_ipv6 && slice_is_all(slice_skip(host, host.len - 1), G_ASCII_DIGIT);
    return slice_is(network, "IN") && host.len && !value.len &&
           ((slice_is(type, "IP4") && !is_ipv6) || (slice_is(type, "IP6") && !is_ipv4));
}

static bool has_audio_port(const Sdp *sdp)
{
    Slice port = word_at(sdp->audio, 1);
    guint32 number = slice_to_uint(slice_cut(&port, '/'), 0);
    return number > 0 && number <= G_MAXUINT16;
}

bool sdp_is_two_way(const Sdp *sdp)
{
    return has_audio_port(sdp) && !sdp->holds && !sdp->only_receives;
}

const char *sdp_missing_line(const Sdp *sdp, Slice *span)
{
    const struct {
        Slice value;
        bool good;
        const char *name;
    } lines[] = {
        {sdp->version, slice_is(sdp->version, "0"), "v=0"},
        {sdp->origin, ends_in_address(sdp->origin, 3),
         "o= with user, session id, version and address"},
        {sdp->name, sdp->name.ptr != NULL, "s="},
        {sdp->timing, word_at(sdp->timing, 1).len > 0, "t= with start and stop"},
        {sdp->audio, has_audio_port(sdp), "m=audio with a port"},
        {sdp->connection, ends_in_address(sdp->connection, 0), "c= with an address"},
        {sdp->audio, sdp->audio_has_bandwidth, "b=AS under m=audio"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++) {
        *span = lines[i].value;
        if (!lines[i].good)
            return lines[i].name;
    }
    return NULL;
}

Slice sdp_misplaced_line(Slice text, Slice *after)
{
    static const char SESSION_ORDER[] = "vosiuepcbtrzka";
    static const char MEDIA_ORDER[] = "micbka";
    const char *order = SESSION_ORDER;
    const char *reached = order;
    while (text.len) {
        Slice line = slice_cut_line(&text);
        if (line.len < 2 || line.ptr[1] != '=' || !line.ptr[0])
            continue;
        if (line.ptr[0] == 'm')
            order = reached = MEDIA_ORDER;
        if (!strchr(SESSION_ORDER, line.ptr[0]) && line.ptr[0] != 'm')
            continue;
        /* Each t= may have its own r= lines. */
        const char *place = strchr(order, line.ptr[0]);
        if (!place || (place < reached && !(*place == 't' && *reached == 'r')))
            return line;
        if (place != reached || place == order)
            *after = line;
        reached = place;
    }
    return SLICE_NONE;
}

bool sdp_has_line(Slice lines, Slice prefix)
{
    g_autofree char *wanted = g_strdelimit(g_strndup(prefix.ptr, prefix.len), "_", ' ');
    while (lines.len) {
        if (slice_starts(slice_cut_line(&lines), wanted))
            return true;
    }
    return false;
}

/* The value of the audio's attribute `name` for a payload type, or SLICE_NONE. */
static Slice attribute_of(const Sdp *sdp, const char *name, guint32 type)
{
    for (Slice rest = sdp->audio_lines; rest.len;) {
        Slice line = slice_cut_line(&rest);
        if (slice_is(slice_cut(&line, ':'), name) &&
            slice_to_uint(slice_cut_word(&line), G_MAXUINT32) == type)
            return slice_trim(line);
    }
    return SLICE_NONE;
}

bool sdp_next_format(const Sdp *sdp, const char *codec, SdpFormat *format)
{
    enum { FIRST_FORMAT = 3, PAYLOAD_TYPES = 128 };
    Slice words = sdp->audio;
    for (guint place = 0; words.len && place < FIRST_FORMAT + PAYLOAD_TYPES; place++) {
        guint32 type = slice_to_uint(slice_cut_word(&words), G_MAXUINT32);
        if (place < FIRST_FORMAT || place <= format->place || type >= PAYLOAD_TYPES)
            continue;
        Slice encoding = attribute_of(sdp, "a=rtpmap", type);
        Slice channels = slice_skip(encoding, strlen(codec));
        if (slice_starts(encoding, codec) && (!channels.len || slice_is(channels, "/1"))) {
            *format = (SdpFormat){place, type};
            return true;
        }
    }
    return false;
}

Slice sdp_format_parameters(const Sdp *sdp, SdpFormat format)
{
    return attribute_of(sdp, "a=fmtp", format.type);
}

Slice sdp_address(Slice value)
{
    value = slice_trim(value);
    size_t start = value.len;
    while (start && !is_blank(value.ptr[start - 1]))
        start--;
    return slice_skip(value, start);
}
