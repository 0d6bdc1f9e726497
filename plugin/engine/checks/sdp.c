/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checks of the UE's SDP (RFC 4566). */
#include "engine/checks/body.h"

static const Sdp *offer_of(Probe *probe)
{
    Content *content = probe->situation->content;
    return probe_has_part(probe, content_sdp_part(content), NULL) ? content_sdp(content) : NULL;
}

static void check_sdp_lines(Probe *probe)
{
    const Sdp *sdp = offer_of(probe);
    Slice span = SLICE_NONE;
    const char *missing = sdp ? sdp_missing_line(sdp, &span) : NULL;
    if (missing)
        probe_fail(probe, span, "the SDP offer has no %s", missing);
}

static void check_sdp_address(Probe *probe)
{
    const Sdp *sdp = offer_of(probe);
    const IpAddress *source = &probe->situation->envelope->source;
    if (!sdp || !probe_trusts_addresses(probe))
        return;
    const Slice hosts[] = {sdp_address(sdp->origin), sdp_address(sdp->connection)};
    for (size_t i = 0; i < G_N_ELEMENTS(hosts); i++) {
        IpAddress ip;
        /* A dual-stack UE may signal over one family and send media over the other. */
        if (ip_parse(hosts[i], &ip) && !probe_is_ue_address(probe, &ip)) {
            (ip.length == source->length ? probe_fail : probe_doubt)(
                probe, hosts[i], "the SDP line %s has the address %s",
                i ? "c=" : "o=", probe_show(probe, hosts[i]));
            probe_expect(probe, "the UE's address %s", ip_show(probe->situation->arena, source));
        }
    }
}

static void check_sdp_codec(Probe *probe)
{
    const Sdp *sdp = offer_of(probe);
    for (const char *const *codec = probe->arguments; sdp && *codec; codec++) {
        if (sdp_offers(sdp, *codec))
            return;
    }
    if (sdp)
        probe_fail(probe, sdp->audio, "m=%s does not offer the codec",
                   probe_show(probe, sdp->audio));
}

static void check_sdp_codec_order(Probe *probe)
{
    const Sdp *sdp = offer_of(probe);
    const char *earlier = NULL;
    guint reached = 0;
    for (const char *const *codec = probe->arguments; sdp && *codec; codec++) {
        SdpFormat format = {0};
        if (!sdp_next_format(sdp, *codec, &format))
            continue;
        if (format.place < reached)
            probe_fail(probe, sdp->audio, "m=%s lists %s before %s", probe_show(probe, sdp->audio),
                       *codec, earlier);
        earlier = *codec;
        reached = format.place;
    }
}

/* `term` is NAME=VALUE, NAME<=NUMBER, or !NAME for a parameter that must be absent. */
static bool meets_term(Slice parameters, Slice term)
{
    bool is_forbidden = slice_starts(term, "!");
    Slice wanted = slice_skip(term, is_forbidden);
    Slice name = slice_cut(&wanted, '=');
    bool is_bound = name.len && slice_end(name)[-1] == '<';
    name = slice_take(name, name.len - is_bound);
    while (parameters.len) {
        Slice value = slice_cut(&parameters, ';');
        if (!slice_equal_caseless(slice_trim(slice_cut(&value, '=')), name))
            continue;
        value = slice_trim(value);
        return !is_forbidden &&
               (is_bound ? slice_to_uint(value, G_MAXUINT32) <= slice_to_uint(wanted, 0)
                         : slice_equal_caseless(value, wanted));
    }
    return is_forbidden;
}

static bool meets_a_choice(Slice parameters, Slice choices)
{
    bool is_met = false;
    while (!is_met && choices.len) {
        is_met = true;
        for (Slice terms = slice_cut(&choices, '|'); terms.len;)
            is_met &= meets_term(parameters, slice_cut(&terms, ';'));
    }
    return is_met;
}

/* One payload type must meet every argument. A missing codec is another rule's to report. */
static void check_sdp_format(Probe *probe)
{
    const Sdp *sdp = offer_of(probe);
    const char *codec = probe->arguments[0];
    SdpFormat format = {0};
    Slice shown = SLICE_NONE;
    while (sdp && sdp_next_format(sdp, codec, &format)) {
        Slice parameters = sdp_format_parameters(sdp, format);
        const char *const *wanted = probe->arguments + 1;
        while (*wanted && meets_a_choice(parameters, slice_of(*wanted)))
            wanted++;
        if (!*wanted)
            return;
        shown = shown.len ? shown : parameters;
    }
    if (shown.len)
        probe_fail(probe, shown, "a=fmtp of %s has %s", codec, probe_show(probe, shown));
    else if (format.place)
        probe_fail(probe, sdp->audio, "%s has no a=fmtp", codec);
    else if (sdp)
        probe_stay_silent(probe);
}

/* The call keeps only a digest of the last o= line, so that line is made again from this one. */
static void check_sdp_next_version(Probe *probe)
{
    const Sdp *sdp = offer_of(probe);
    const Situation *situation = probe->situation;
    if (!sdp)
        return;
    Slice rest = sdp->origin;
    slice_cut_word(&rest);
    slice_cut_word(&rest);
    Slice digits = slice_cut_word(&rest);
    guint64 version = 0;
    if (!situation->call || !situation->call->origin_hash) {
        probe_leave_open(probe, "the capture holds no earlier SDP of the UE");
        return;
    }
    if (!slice_to_number(digits, 10, &version)) {
        probe_fail(probe, sdp->origin, "o=%s has no 64-bit version",
                   probe_show(probe, sdp->origin));
        return;
    }
    const char *before = arena_printf(
        situation->arena, "%.*s%0*" G_GUINT64_FORMAT "%.*s", (int)(digits.ptr - sdp->origin.ptr),
        sdp->origin.ptr, digits.ptr[0] == '0' ? (int)digits.len : 1, version - 1,
        (int)(slice_end(sdp->origin) - slice_end(digits)), slice_end(digits));
    if (call_has_origin(situation->call, slice_of(before)))
        return;
    if (call_has_origin(situation->call, sdp->origin))
        probe_fail(probe, digits, "the SDP's version is still %s", probe_show(probe, digits));
    else if (situation->dialog && situation->dialog->gap_frame)
        probe_leave_open(probe, "the capture lacks a request of the UE");
    else
        probe_fail(probe, sdp->origin, "o=%s does not follow the UE's last SDP",
                   probe_show(probe, sdp->origin));
}

static void check_sdp_order(Probe *probe)
{
    Slice after = SLICE_NONE;
    Slice line = offer_of(probe) ? sdp_misplaced_line(probe->span, &after) : SLICE_NONE;
    if (line.ptr)
        probe_fail(probe, line, "the SDP line %s comes after %s", probe_show(probe, line),
                   probe_show(probe, after));
}

/* Until its resources are reserved, a UE may offer inactive media (TS 24.229 6.1.2). */
static void check_sdp_two_way(Probe *probe)
{
    const Sdp *sdp = offer_of(probe);
    if (sdp && (sdp->holds || sdp->only_receives) &&
        !(sdp_has_line(sdp->audio_lines, slice_of("a=curr:qos local none")) &&
          sdp_has_line(sdp->audio_lines, slice_of("a=inactive"))))
        probe_fail(probe, sdp->audio_lines, "the offered audio is %s",
                   sdp->holds ? "inactive or sendonly" : "recvonly");
}

static void check_sdp_has(Probe *probe)
{
    const Sdp *sdp = offer_of(probe);
    bool in_audio = !slice_is(slice_of(probe->arguments[0]), "session");
    bool in_any = slice_is(slice_of(probe->arguments[0]), "any");
    for (const char *const *wanted = probe->arguments + 1; sdp && *wanted; wanted++) {
        Slice lines = in_audio ? sdp->audio_lines : sdp->session_lines;
        bool found = false;
        for (Slice choices = slice_of(*wanted); choices.len;) {
            Slice line = slice_cut(&choices, '|');
            found |=
                sdp_has_line(lines, line) || (in_any && sdp_has_line(sdp->session_lines, line));
        }
        if (!found)
            probe_fail(
                probe, lines, "the SDP has no %s %s",
                g_strdelimit(arena_copy(probe->situation->arena, slice_of(*wanted)), "_", ' '),
                in_any     ? "for the audio"
                : in_audio ? "under m=audio"
                           : "at session level");
    }
}

const Check SDP_CHECKS[] = {
    {"sdp-lines", "", CHECK_BODY, check_sdp_lines},
    {"sdp-address", "", CHECK_BODY, check_sdp_address},
    {"sdp-codec", "CODEC...", CHECK_BODY, check_sdp_codec},
    {"sdp-codec-order", "CODEC...", CHECK_BODY, check_sdp_codec_order},
    {"sdp-format", "CODEC PARAMETER...", CHECK_BODY, check_sdp_format},
    {"sdp-next-version", "", CHECK_BODY, check_sdp_next_version},
    {"sdp-order", "", CHECK_BODY, check_sdp_order},
    {"sdp-two-way", "", CHECK_BODY, check_sdp_two_way},
    {"sdp-has", "session|audio|any LINE...", CHECK_BODY, check_sdp_has},
    {NULL, NULL, 0, NULL},
};
