/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "outcome/bearer_course.h"

#include "outcome/sentence.h"

#define MAX_REMARKS 3

const char *nas_cause_text(Arena *arena, const NasEvent *event)
{
    if (!event->cause)
        return event->cause_text;
    return event->cause_text ? arena_printf(arena, "%s (cause %u)", event->cause_text, event->cause)
                             : arena_printf(arena, "cause %u", event->cause);
}

/* With a colon before it, or empty. An ATTACH REJECT may have the real cause in the message inside.
 */
static const char *because(Arena *arena, const NasEvent *event)
{
    const char *cause = nas_cause_text(arena, event);
    const NasEvent *inner = event->kind == NAS_ATTACH_REJECT ? event->next : NULL;
    if (cause && inner && inner->kind == NAS_BEARER_REJECT && inner->frame == event->frame &&
        inner->cause)
        return arena_printf(arena, ": %s; %s", cause, nas_cause_text(arena, inner));
    return cause ? arena_printf(arena, ": %s", cause) : "";
}

static const char *label_of(const NasEvent *first)
{
    if (first->system == NAS_CS) {
        if (first->category & NAS_CATEGORY_AUTOMATIC_ECALL)
            return "automatic eCall in the CS domain";
        return first->category & NAS_CATEGORY_MANUAL_ECALL ? "manual eCall in the CS domain"
                                                           : "emergency call in the CS domain";
    }
    if (first->kind == NAS_SERVICE_REQUEST)
        return "service request for an emergency";
    if (first->kind == NAS_ATTACH_REQUEST)
        return first->system == NAS_EPS ? "emergency attach" : "5GS emergency registration";
    return first->system == NAS_EPS ? "emergency PDN connection" : "emergency PDU session";
}

/* Nothing for an instant, or where the log's clock has run backwards. */
static const char *after(Arena *arena, const NasEvent *from, const NasEvent *to)
{
    Time span = to->time - from->time;
    return span >= SECONDS(1) / 100 ? arena_printf(arena, " after %s", seconds_text(arena, span))
                                    : "";
}

static const char *tell_open(Arena *arena, const BearerCourse *course)
{
    const char *why = "the capture has no answer to it";
    if (course->is_hidden)
        why = "its outcome is not observed, since NAS is ciphered";
    else if (course->accept && !course->request)
        why = "it was accepted, and the capture has no request for its PDU session";
    else if (course->first->system == NAS_CS)
        why = "the capture has neither its CONNECT nor its release";
    return arena_printf(arena, "(frame %u) is open: %s", course->first->frame, why);
}

static const char *tell_silence(Arena *arena, const BearerCourse *course)
{
    const NasEvent *request = course->request ? course->request : course->first;
    const char *times =
        request->repeats ? arena_printf(arena, "%u times", request->repeats + 1U) : "once";
    return arena_printf(arena,
                        "was neither accepted nor refused: its request (frame %u) was sent %s",
                        request->frame, times);
}

static const char *verb_of(const BearerCourse *course)
{
    if (course->end->kind == NAS_DETACH)
        return course->end->from_ue ? "ended with the UE's detach"
                                    : "ended with the network's detach";
    switch (course->decision.ending) {
    case ENDING_SUCCEEDED:
        if (course->first->system == NAS_CS)
            return "was answered";
        return course->first == course->request ? "was set up" : "got its bearer";
    case ENDING_CANCELLED:
        return "was cancelled by the UE";
    case ENDING_ABANDONED:
        return "was granted, and declined by the UE";
    default:
        return "was refused";
    }
}

const char *bearer_sentence(Arena *arena, const Decision *decision)
{
    const BearerCourse *course = (const BearerCourse *)decision;
    const char *what;
    if (decision->ending == ENDING_OPEN)
        what = tell_open(arena, course);
    else if (decision->ending == ENDING_UNANSWERED)
        what = tell_silence(arena, course);
    else
        what = arena_printf(arena, "%s%s (frame %u)%s", verb_of(course),
                            after(arena, course->first, course->end), course->end->frame,
                            because(arena, course->end));
    return arena_printf(arena, "The %s %s.", label_of(course->first), what);
}

static const char *name_ue(Arena *arena, const BearerCourse *course)
{
    const NasUe *ue = course->ue;
    if (course->address.length)
        return ip_show(arena, &course->address);
    if (ue->sip_address.length)
        return ip_show(arena, &ue->sip_address);
    if (ue->carrier == NAS_IN_LOG)
        return "in the log";
    return arena_printf(arena, "%" G_GINT64_FORMAT " on %s", ue->ran_id,
                        ue->carrier == NAS_IN_S1AP ? "S1AP" : "NGAP");
}

static const char *tell_category(Arena *arena, guint category)
{
    static const char *const NAMES[] = {"police",         "ambulance",       "fire brigade",
                                        "marine guard",   "mountain rescue", "manual eCall",
                                        "automatic eCall"};
    GString *text = g_string_new(NULL);
    for (guint bit = 0; bit < G_N_ELEMENTS(NAMES); bit++)
        if (category >> bit & 1)
            g_string_append_printf(text, "%s%s",
                                   text->len ? ", " : "Its service category: ", NAMES[bit]);
    return arena_adopt(arena, g_string_append_c(text, '.'));
}

static const char *const *remarks_on(Arena *arena, const BearerCourse *course)
{
    const char **remarks = arena_array(arena, const char *, MAX_REMARKS + 1);
    const char **next = remarks;
    const NasEvent *release = course->release;
    if (course->no_support_frame)
        *next++ = arena_printf(arena, "The network had announced no emergency support (frame %u).",
                               course->no_support_frame);
    if (course->first->category)
        *next++ = tell_category(arena, course->first->category);
    if (release && course->end)
        *next = arena_printf(
            arena, "The %s released it%s (frame %u)%s.", release->from_ue ? "UE" : "network",
            after(arena, course->end, release), release->frame, because(arena, release));
    return remarks;
}

static const char *title_of(const NasEvent *event)
{
    static const char *const TITLES[][NAS_CS + 1] = {
        [NAS_ATTACH_REQUEST] = {"ATTACH REQUEST", "REGISTRATION REQUEST"},
        [NAS_ATTACH_ACCEPT] = {"ATTACH ACCEPT", "REGISTRATION ACCEPT"},
        [NAS_ATTACH_REJECT] = {"ATTACH REJECT", "REGISTRATION REJECT"},
        [NAS_DETACH] = {"DETACH REQUEST", "DEREGISTRATION REQUEST"},
        [NAS_SERVICE_REQUEST] = {"SERVICE REQUEST", "SERVICE REQUEST", "CM SERVICE REQUEST"},
        [NAS_SERVICE_REJECT] = {"SERVICE REJECT", "SERVICE REJECT", "CM SERVICE REJECT"},
        [NAS_BEARER_REQUEST] = {"PDN request", "PDU session request"},
        [NAS_BEARER_ACCEPT] = {"Bearer activation", "PDU session accept"},
        [NAS_BEARER_REJECT] = {"PDN reject", "PDU session reject"},
        [NAS_BEARER_DECLINE] = {"Bearer reject"},
        [NAS_BEARER_RELEASE] = {"Bearer release", "PDU session release"},
        [NAS_CS_SETUP] = {[NAS_CS] = "EMERGENCY SETUP"},
        [NAS_CS_CONNECT] = {[NAS_CS] = "CONNECT"},
        [NAS_CS_RELEASE] = {[NAS_CS] = "Call clearing"},
    };
    return TITLES[event->kind][event->system];
}

static void add_rows(Arena *arena, Attempt *attempt, const BearerCourse *course)
{
    bool is_answered = course->decision.ending != ENDING_UNANSWERED;
    const NasEvent *events[] = {course->first, course->accept, course->request,
                                is_answered ? course->end : NULL, course->release};
    guint32 frame = 0;
    attempt->rows = arena_array(arena, AttemptRow, G_N_ELEMENTS(events));
    for (size_t i = 0; i < G_N_ELEMENTS(events); i++) {
        const NasEvent *event = events[i];
        /* A message inside another gets no row. */
        if (!event || event->frame <= frame)
            continue;
        frame = event->frame;
        attempt->rows[attempt->row_count++] = (AttemptRow){.title = title_of(event),
                                                           .time = event->time,
                                                           .frame = frame,
                                                           .from_ue = event->from_ue};
    }
}

static void sum_up_call(Arena *arena, Attempt *attempt, const BearerCourse *course)
{
    const NasEvent *release = course->release;
    attempt->setup_time = MAX(course->end->time - course->first->time, -1);
    if (!release)
        return;
    attempt->duration = MAX(release->time - course->end->time, -1);
    attempt->released_by = release->from_ue ? "ue" : "network";
    attempt->release_reason = nas_cause_text(arena, release);
}

Attempt *bearer_summary(Arena *arena, const BearerCourse *course)
{
    Ending ending = course->decision.ending;
    const NasEvent *end = course->end ? course->end : course->first;
    Attempt *attempt = arena_array(arena, Attempt, 1);
    *attempt = (Attempt){
        .kind = course->decision.kind,
        .ending = ending,
        .ue = name_ue(arena, course),
        .label = label_of(course->first),
        .text = bearer_sentence(arena, &course->decision),
        .remarks = remarks_on(arena, course),
        .frame = course->first->frame,
        .end_frame = ending == ENDING_OPEN ? 0 : end->frame,
        .status = ending == ENDING_UNANSWERED ? 0 : end->cause,
        .is_timed = true,
        .is_within_call = course->request && course->request->is_handover,
        .is_unobserved = course->is_hidden && !course->ue->device,
        .device = course->ue->device ? (const void *)course->ue->device : course->ue,
        .setup_time = -1,
        .duration = -1,
    };
    if (attempt->kind == ATTEMPT_CALL && ending == ENDING_SUCCEEDED && course->end)
        sum_up_call(arena, attempt, course);
    add_rows(arena, attempt, course);
    return attempt;
}
