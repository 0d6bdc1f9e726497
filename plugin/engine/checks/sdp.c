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
    {"sdp-order", "", CHECK_BODY, check_sdp_order},
    {"sdp-two-way", "", CHECK_BODY, check_sdp_two_way},
    {"sdp-has", "session|audio|any LINE...", CHECK_BODY, check_sdp_has},
    {NULL, NULL, 0, NULL},
};
