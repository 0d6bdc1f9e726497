/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "outcome/bearer.h"

#include "outcome/course.h"
#include "timeline/bearer.h"

/* The UE waits so long for the answer to an attach (T3410, T3510), and about so long for others. */
#define ANSWER_WITHIN SECONDS(15)

void bearer_outcomes_init(BearerOutcomes *outcomes)
{
    *outcomes = (BearerOutcomes){g_ptr_array_new(), g_hash_table_new(NULL, NULL),
                                 g_hash_table_new(NULL, NULL)};
}

void bearer_outcomes_clear(BearerOutcomes *outcomes)
{
    g_ptr_array_unref(outcomes->courses);
    g_hash_table_unref(outcomes->by_request);
    g_hash_table_unref(outcomes->latest);
}

static gpointer as_key(gconstpointer pointer)
{
    return GSIZE_TO_POINTER(GPOINTER_TO_SIZE(pointer));
}

static bool is_open(const BearerCourse *course)
{
    return course && course->decision.ending == ENDING_OPEN && !course->is_hidden;
}

/* SIP that follows the request shows a bearer whose accept the capture lacks. */
static bool may_have_missed_answer(const BearerCourse *course)
{
    const Device *device = course->ue->device;
    return course->accept ||
           (device && device->course && device->course->frame > course->first->frame);
}

static bool is_hidden(const BearerCourse *course)
{
    return course->first->system != NAS_CS && course->ue->unreadable_frame >= course->first->frame;
}

static void decide(BearerCourse *course, Recorder *recorder, Ending ending)
{
    course->decision.ending = (guint8)ending;
    course->end = recorder->event->nas;
    course->is_hidden = false;
    /* A copy, so that the frame keeps its sentence if a later one decides otherwise. */
    BearerCourse *then = arena_array(recorder->store->arena, BearerCourse, 1);
    *then = *course;
    recorder_add_decision(recorder, &then->decision);
}

/* The UE or the network goes on to something else. */
static void leave_behind(BearerCourse *course, Recorder *recorder)
{
    const NasEvent *event = recorder->event->nas;
    if (!is_open(course))
        return;
    course->is_hidden = is_hidden(course);
    if (event->kind == NAS_DETACH && !course->is_hidden)
        decide(course, recorder, event->from_ue ? ENDING_ABANDONED : ENDING_REJECTED);
    else if (!course->is_hidden && !may_have_missed_answer(course))
        decide(course, recorder, ENDING_UNANSWERED);
}

static BearerCourse *begin(BearerOutcomes *outcomes, Recorder *recorder, const NasUe *ue,
                           const NasEvent *first)
{
    BearerCourse *course = arena_array(recorder->store->arena, BearerCourse, 1);
    *course = (BearerCourse){
        .decision = {.describe = bearer_sentence,
                     .kind = first->system == NAS_CS ? ATTEMPT_CALL : ATTEMPT_BEARER},
        .ue = ue,
        .first = first,
        .request = first->kind == NAS_BEARER_REQUEST ? first : NULL,
    };
    if (first->system != NAS_CS && !ue->emergency_support.holds)
        course->no_support_frame = ue->emergency_support.frame;
    leave_behind(g_hash_table_lookup(outcomes->latest, ue), recorder);
    g_ptr_array_add(outcomes->courses, course);
    g_hash_table_insert(outcomes->by_request, as_key(first), course);
    g_hash_table_insert(outcomes->latest, as_key(ue), course);
    return course;
}

/* An emergency attach counts once with the bearer that it asks for. */
static void request_bearer(BearerOutcomes *outcomes, Recorder *recorder, const NasUe *ue)
{
    const NasEvent *event = recorder->event->nas;
    BearerCourse *attach = g_hash_table_lookup(outcomes->latest, ue);
    if (is_open(attach) && attach->first->kind == NAS_ATTACH_REQUEST && !attach->request &&
        attach->first->system == event->system) {
        attach->request = event;
        g_hash_table_insert(outcomes->by_request, as_key(event), attach);
    } else {
        begin(outcomes, recorder, ue, event);
    }
}

static void take_address(BearerCourse *course)
{
    for (const Bearer *bearer = course->ue->bearers; bearer; bearer = bearer->next)
        if (bearer->request == course->request)
            course->address = bearer->ipv4;
}

static void follow_answer(BearerCourse *course, Recorder *recorder)
{
    const NasEvent *event = recorder->event->nas;
    Ending ending = course->decision.ending;
    bool is_undecided = ending == ENDING_OPEN || ending == ENDING_UNANSWERED;
    switch (event->kind) {
    case NAS_ATTACH_ACCEPT:
        course->accept = event;
        break;
    case NAS_BEARER_ACCEPT:
        take_address(course);
        decide(course, recorder, ENDING_SUCCEEDED);
        break;
    case NAS_CS_CONNECT:
        decide(course, recorder, ENDING_SUCCEEDED);
        break;
    case NAS_ATTACH_REJECT:
    case NAS_BEARER_REJECT:
        if (is_undecided)
            decide(course, recorder, ENDING_REJECTED);
        break;
    case NAS_BEARER_DECLINE:
        decide(course, recorder, ENDING_ABANDONED);
        break;
    case NAS_BEARER_RELEASE:
    case NAS_CS_RELEASE:
        if (is_undecided)
            decide(course, recorder, event->from_ue ? ENDING_CANCELLED : ENDING_REJECTED);
        else
            course->release = event;
        break;
    default:
        break;
    }
}

void bearer_outcomes_follow(BearerOutcomes *outcomes, Recorder *recorder, const NasUe *ue)
{
    const NasEvent *event = recorder->event->nas;
    if (event->kind == NAS_DETACH) {
        BearerCourse *course = g_hash_table_lookup(outcomes->latest, ue);
        if (course && course->first->system == event->system)
            leave_behind(course, recorder);
    } else if (!event->is_emergency) {
        return;
    } else if (event->kind == NAS_ATTACH_REQUEST || event->kind == NAS_CS_SETUP) {
        begin(outcomes, recorder, ue, event);
    } else if (event->kind == NAS_BEARER_REQUEST) {
        request_bearer(outcomes, recorder, ue);
    } else if (event->kind == NAS_SERVICE_REJECT && event->request->kind == NAS_SERVICE_REQUEST) {
        decide(begin(outcomes, recorder, ue, event->request), recorder, ENDING_REJECTED);
    } else {
        BearerCourse *course = g_hash_table_lookup(outcomes->by_request, event->request);
        if (course)
            follow_answer(course, recorder);
    }
}

/* A CS call may ring for longer, and no event says so. */
static bool has_timed_out(const BearerCourse *course, Time now)
{
    const NasEvent *request = course->request ? course->request : course->first;
    return request->system != NAS_CS && !may_have_missed_answer(course) &&
           (request->repeats || now - request->time >= ANSWER_WITHIN);
}

void bearer_outcomes_list(const BearerOutcomes *outcomes, Arena *arena, Time now,
                          GPtrArray *attempts)
{
    for (guint i = 0; i < outcomes->courses->len; i++) {
        BearerCourse course = *(const BearerCourse *)outcomes->courses->pdata[i];
        if (is_open(&course))
            course.is_hidden = is_hidden(&course);
        if (is_open(&course) && has_timed_out(&course, now))
            course.decision.ending = ENDING_UNANSWERED;
        g_ptr_array_add(attempts, bearer_summary(arena, &course));
    }
}
