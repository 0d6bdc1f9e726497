/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checks of the MSD and of how it is sent (RFC 8147, EN 15722). */
#include "content/control.h"
#include "engine/checks/body.h"

/* Beyond the PIDF-LO's own uncertainty. Two fixes of a moving car differ by less. */
#define FAR_METRES 1000

static void check_msd_purpose(Probe *probe)
{
    if (!probe_call_info(probe, MSD_PACKAGE).ptr)
        probe_fail(probe, probe->header->value, "Call-Info is %s",
                   probe_show(probe, probe->header->value));
}

static void check_msd_url(Probe *probe)
{
    Slice value =
        probe_call_info(probe, probe_holds(probe, FACT_MSD_REFUSAL) ? CONTROL_NAME : MSD_PACKAGE);
    Slice url = sip_name_addr(value).uri;
    if (!value.ptr)
        probe_stay_silent(probe);
    else if (!slice_starts(url, "cid:"))
        probe_fail(probe, url, "Call-Info has %s", probe_show(probe, url));
    else if (!slice_starts(value, "<"))
        probe_fail(probe, url, "%s is not in angle brackets", probe_show(probe, url));
}

static void check_msd(Probe *probe)
{
    Content *content = probe->situation->content;
    const MimePart *part = content_msd_part(content);
    if (!probe_has_part(probe, part, MSD_TYPE " part"))
        return;
    const char *error = content_msd(content)->error;
    if (!mime_type_is(part->content_type, MSD_TYPE))
        probe_fail(probe, part->content_type, "the MSD's Content-Type is %s",
                   probe_show(probe, part->content_type));
    else if (probe->situation->envelope->is_inexact)
        probe_lack(probe, "the log does not keep the MSD's exact bytes");
    else if (error)
        probe_fail(probe, part->bytes, "the MSD cannot be decoded: %s", error);
    const MimePart *more = mime_find(part->next, MSD_TYPE);
    if (more)
        probe_fail(probe, more->bytes, "the body has a second MSD");
}

static void check_msd_named(Probe *probe)
{
    const MimePart *part = content_msd_part(probe->situation->content);
    if (!probe_has_part(probe, part, NULL))
        return;
    /* Only under A25 does no row of Call-Info report this. */
    if (!probe_call_info(probe, MSD_PACKAGE).ptr && probe->situation->creates_dialog &&
        probe->situation->call->kind.ecall != ECALL_TEST) {
        probe_stay_silent(probe);
        return;
    }
    probe_demand_named(probe, part, "MSD", MSD_PACKAGE);
}

/* The decoded MSD; without one the rule is silent. */
static const Msd *msd_of(Probe *probe)
{
    const Msd *msd = content_msd(probe->situation->content);
    bool usable = msd && !msd->error && !probe->situation->envelope->is_inexact;
    return probe_has_part(probe, usable ? content_msd_part(probe->situation->content) : NULL, NULL)
               ? msd
               : NULL;
}

static void check_msd_size(Probe *probe)
{
    if (msd_of(probe) && probe->span.len > MSD_MAX_BYTES)
        probe_fail(probe, probe->span, "the MSD has %zu bytes", probe->span.len);
}

static void check_msd_trailing(Probe *probe)
{
    const Msd *msd = msd_of(probe);
    if (msd && msd->trailing.len)
        probe_fail(probe, msd->trailing, "%zu byte%s the MSD", msd->trailing.len,
                   msd->trailing.len == 1 ? " follows" : "s follow");
}

static void check_msd_range(Probe *probe)
{
    const Msd *msd = msd_of(probe);
    const char *problem = msd ? msd_range_problem(probe->situation->arena, msd) : NULL;
    if (problem)
        probe_fail(probe, probe->span, "in the MSD, %s", problem);
}

static EcallKind ecall_kind(const Probe *probe)
{
    return probe->situation->call ? probe->situation->call->kind.ecall : ECALL_NONE;
}

static void check_msd_activation(Probe *probe)
{
    const Msd *msd = msd_of(probe);
    EcallKind kind = ecall_kind(probe);
    if (kind != ECALL_MANUAL && kind != ECALL_AUTOMATIC)
        probe_stay_silent(probe);
    else if (msd && msd->automatic != (kind == ECALL_AUTOMATIC))
        probe_fail(probe, msd->spans[MSD_CONTROL], "the MSD says %s, and the URN says %s",
                   msd->automatic ? "automatic" : "manual",
                   msd->automatic ? "manual" : "automatic");
}

static void check_msd_test_flag(Probe *probe)
{
    const Msd *msd = msd_of(probe);
    if (msd && msd->test_call != (ecall_kind(probe) == ECALL_TEST))
        probe_fail(probe, msd->spans[MSD_CONTROL],
                   msd->test_call ? "the MSD says test call, in a real eCall"
                                  : "the MSD says real emergency, in a test eCall");
}

static void check_msd_identifier(Probe *probe)
{
    const Msd *msd = msd_of(probe);
    const Call *call = probe->situation->call;
    if (!msd || !call)
        return;
    guint wanted = probe->situation->creates_dialog ? 1 : (call->msd_identifier + 1) % 256;
    if (!probe->situation->creates_dialog && !call->msd_frame) {
        probe_lack(probe, "the previous MSD is not in the capture");
    } else if (msd->identifier != wanted) {
        probe_fail(probe, msd->spans[MSD_IDENTIFIER], "the MSD's message identifier is %u",
                   msd->identifier);
        if (!probe->situation->creates_dialog)
            probe_expect(probe, "%u, one more than in frame %u", wanted, call->msd_frame);
    }
}

static void check_msd_position(Probe *probe)
{
    const Msd *msd = msd_of(probe);
    Position position;
    bool compared = false;
    for (const LocationPart *item = msd && msd_position(msd, &position)
                                        ? content_locations(probe->situation->content)
                                        : NULL;
         item; item = item->next) {
        for (const Location *location = item->pidf->locations; location;
             location = location->next) {
            const Shape *shape = location->shape;
            if (!shape || !shape->has_position)
                continue;
            double distance = position_distance(position, shape->position);
            compared = true;
            if (distance > FAR_METRES + shape_reach(shape))
                probe_fail(probe, msd->spans[MSD_LATITUDE],
                           "the MSD's position %s is %.0f km from the PIDF-LO's %s",
                           position_show(probe->situation->arena, position), distance / 1000,
                           position_show(probe->situation->arena, shape->position));
        }
    }
    if (!compared)
        probe_stay_silent(probe);
}

/* The MSD keeps the time of the incident, so later ones of a long call are older. */
static void check_msd_time(Probe *probe)
{
    enum { HOUR = 3600, DAY = 24 * HOUR, YEAR_2001 = 978307200 };
    const Msd *msd = msd_of(probe);
    const Envelope *envelope = probe->situation->envelope;
    if (!msd || !msd->timestamp) {
        probe_stay_silent(probe);
        return;
    }
    gint64 now = envelope->time / G_USEC_PER_SEC;
    gint64 age = now - msd->timestamp;
    gint64 hours = ABS(age) / HOUR;
    /* A text log may be in any time zone. */
    gint64 allowed = probe->situation->creates_dialog && !envelope->line ? HOUR : DAY;
    if (envelope->is_untimed || now < YEAR_2001)
        probe_leave_open(probe, "the capture does not give the date");
    else if (ABS(age) >= allowed)
        probe_fail(probe, msd->spans[MSD_TIMESTAMP],
                   "the MSD's timestamp is %" G_GINT64_FORMAT " %s%s %s the capture's clock",
                   hours < 48 ? hours : hours / 24, hours < 48 ? "hour" : "day",
                   hours == 1 ? "" : "s", age > 0 ? "behind" : "ahead of");
}

static void check_msd_trust(Probe *probe)
{
    const Msd *msd = msd_of(probe);
    if (!msd || !msd->position_trusted)
        return;
    if (msd->latitude == MSD_UNKNOWN_POSITION || msd->longitude == MSD_UNKNOWN_POSITION)
        probe_fail(probe, msd->spans[MSD_LATITUDE], "the MSD trusts an unknown position");
    else if (!msd->latitude && !msd->longitude)
        probe_fail(probe, msd->spans[MSD_LATITUDE], "the MSD trusts the position 0, 0");
}

static const char *vehicle_change(const Msd *msd, const Msd *before)
{
    if (strcmp(msd->vin, before->vin) != 0)
        return "VIN";
    if (msd->vehicle_type != before->vehicle_type)
        return "vehicle type";
    if (memcmp(msd->propulsion, before->propulsion, sizeof msd->propulsion) != 0)
        return "propulsion";
    return msd->version != before->version ? "format version" : NULL;
}

/* NULL, and the rule silent or unchecked, unless both MSDs can be read. */
static const Msd *previous_msd(Probe *probe)
{
    const Call *call = probe->situation->call;
    if (!msd_of(probe) || probe->situation->creates_dialog) {
        probe_stay_silent(probe);
    } else if (!call || !call->msd) {
        probe_lack(probe, "the previous MSD is not in the capture");
    } else {
        gsize length = 0;
        const char *bytes = g_bytes_get_data(call->msd, &length);
        return msd_decode(probe->situation->arena, (Slice){bytes, length});
    }
    return NULL;
}

static void check_msd_vehicle(Probe *probe)
{
    const Msd *before = previous_msd(probe);
    const char *change =
        before ? vehicle_change(content_msd(probe->situation->content), before) : NULL;
    if (change)
        probe_fail(probe, probe->span, "the MSD has another %s than that in frame %u", change,
                   probe->situation->call->msd_frame);
}

static void check_msd_requested(Probe *probe)
{
    const Call *call = probe->situation->call;
    if (!call || !call->has_history)
        probe_lack(probe, "the start of the call is not in the capture");
    else if (!call->msd_request_frame)
        probe_fail(probe, probe->message->start_line,
                   "no request for a new MSD came before this INFO");
    else if (probe_holds(probe, FACT_MSD) &&
             !slice_is(slice_of(call->msd_request_datatype), "eCall.MSD"))
        probe_fail(probe, probe->message->start_line,
                   "the request in frame %u was for the datatype %s", call->msd_request_frame,
                   probe_show(probe, slice_of(call->msd_request_datatype)));
}

static void check_msd_request_answered(Probe *probe)
{
    const Call *call = probe->situation->call;
    if (!call || !call->kind.ecall)
        probe_stay_silent(probe);
    else if (call->msd_request_frame)
        probe_fail(probe, probe->message->start_line,
                   "the request for a new MSD in frame %u got no INFO in answer",
                   call->msd_request_frame);
}

const Check ECALL_CHECKS[] = {
    {"msd-purpose", "", CHECK_NEEDS_HEADER | CHECK_ALL_LINES, check_msd_purpose},
    {"msd-url", "", CHECK_NEEDS_HEADER | CHECK_ALL_LINES, check_msd_url},
    {"msd", "", CHECK_BODY, check_msd},
    {"msd-named", "", CHECK_BODY, check_msd_named},
    {"msd-size", "", CHECK_BODY, check_msd_size},
    {"msd-trailing", "", CHECK_BODY, check_msd_trailing},
    {"msd-range", "", CHECK_BODY, check_msd_range},
    {"msd-activation", "", CHECK_BODY, check_msd_activation},
    {"msd-test-flag", "", CHECK_BODY, check_msd_test_flag},
    {"msd-identifier", "", CHECK_BODY, check_msd_identifier},
    {"msd-position", "", CHECK_BODY, check_msd_position},
    {"msd-time", "", CHECK_BODY, check_msd_time},
    {"msd-trust", "", CHECK_BODY, check_msd_trust},
    {"msd-vehicle", "", CHECK_BODY, check_msd_vehicle},
    {"msd-requested", "", 0, check_msd_requested},
    {"msd-request-answered", "", 0, check_msd_request_answered},
    {NULL, NULL, 0, NULL},
};
