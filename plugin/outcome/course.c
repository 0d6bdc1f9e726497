/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "outcome/course.h"

#include "outcome/cause.h"
#include "outcome/sentence.h"
#include "timeline/timers.h"

/* An INVITE over UDP is sent so often before its timer fires (RFC 3261 17.1.1.2). */
#define LAST_SENDING 7
/* A UE gets past one or two ICMP errors, by smaller fragments or by TCP. */
#define ERRORS_THAT_DECIDE 3
/* More calls than a network sets up at one time. */
#define FRAGMENTS_IN_REACH 1000

void outcomes_init(Outcomes *outcomes)
{
    *outcomes = (Outcomes){g_ptr_array_new(), g_ptr_array_new()};
}

void outcomes_clear(Outcomes *outcomes)
{
    g_ptr_array_unref(outcomes->courses);
    g_ptr_array_unref(outcomes->of_fragments);
}

static bool is_challenge(guint status)
{
    return status == 401 || status == 407;
}

static Conclusion take_stock(const Course *course, Ending ending, guint32 frame, Time time)
{
    const Transaction *latest = course->latest;
    bool is_call = course->fragment ? course->fragment->method == METHOD_INVITE : !!course->call;
    Conclusion conclusion = {
        .decision = {.describe = sentence_of_decision,
                     .kind = is_call ? ATTEMPT_CALL : ATTEMPT_REGISTRATION,
                     .ending = (guint8)ending},
        .course = course,
        .transaction = latest,
        .time = time,
        .frame = frame,
    };
    if (course->fragment)
        conclusion.sendings = course->fragment->sending.count;
    if (latest) {
        conclusion.sendings = latest->request.count;
        conclusion.provisional_status = latest->provisional_status;
        conclusion.status = latest->final_status;
    }
    if (course->device && course->device->obstacle.frame > course->frame)
        conclusion.obstacle = course->device->obstacle;
    return conclusion;
}

static Conclusion *decide(Course *course, Recorder *recorder, Ending ending)
{
    const Event *event = recorder->event;
    Conclusion *conclusion = arena_array(recorder->store->arena, Conclusion, 1);
    *conclusion = take_stock(course, ending, event->frame, event->time);
    course->conclusion = conclusion;
    if (ending != ENDING_OPEN)
        recorder_add_decision(recorder, &conclusion->decision);
    return conclusion;
}

static Ending ending_of_status(const Course *course, guint status)
{
    if (sip_status_is_success(status))
        return ENDING_SUCCEEDED;
    if (status == 380 && course->call)
        return ENDING_REDIRECTED;
    return status == 487 && course->cancel_frame ? ENDING_CANCELLED : ENDING_REJECTED;
}

static void follow_final_response(Course *course, Recorder *recorder)
{
    const Event *event = recorder->event;
    guint status = event->message->status;
    Ending ending = ending_of_status(course, status);
    /* The UE may have dialled again before the 487 came. */
    if (ending == ENDING_CANCELLED && course->conclusion &&
        course->conclusion->decision.ending == ending)
        return;
    course->conclusion = NULL;
    if (is_challenge(status))
        return;
    Conclusion *conclusion = decide(course, recorder, ending);
    conclusion->status_text =
        store_text(recorder->store, status_text(event->arena, event->message));
    if (ending == ENDING_CANCELLED)
        conclusion->cause = course->release_cause;
    else if (ending != ENDING_SUCCEEDED)
        conclusion->cause = store_text(recorder->store, cause_of(event->content));
}

static bool lacks_final_response(const Transaction *transaction)
{
    return !transaction || (transaction->is_acknowledged && !transaction->final);
}

/* How an attempt without a deciding response has ended, once it is known to be over. */
static Ending ending_of_silence(const Course *course)
{
    const Transaction *latest = course->latest;
    if (lacks_final_response(latest) && !(latest && course->cancel_frame))
        return ENDING_OPEN;
    if (!transaction_has_response(latest))
        return ENDING_UNANSWERED;
    if (course->cancel_frame)
        return ENDING_CANCELLED;
    return latest->final || latest->provisional_status > 100 ? ENDING_ABANDONED : ENDING_UNANSWERED;
}

static void give_up(Course *course, Recorder *recorder)
{
    Ending ending = recorder->event->may_be_hidden ? ENDING_OPEN : ending_of_silence(course);
    Conclusion *conclusion = decide(course, recorder, ending);
    if (ending == ENDING_CANCELLED)
        conclusion->cause = course->release_cause;
}

/* A new attempt ends the one before it. A ringing call outlasts a registration, though, and a
 * call within a registration shows an answer that the capture lacks. */
static void leave_behind(Course *course, Recorder *recorder)
{
    const Event *event = recorder->event;
    const Transaction *latest = course ? course->latest : NULL;
    if (!latest || course->conclusion ||
        (course->call && !event->call && transaction_has_response(latest) && !latest->final &&
         !course->cancel_frame))
        return;
    if (event->call && !course->call && event->registration == latest->registration &&
        !latest->final && latest->request.count <= 1)
        decide(course, recorder, ENDING_OPEN);
    else
        give_up(course, recorder);
}

static Course *add_course(Outcomes *outcomes, Recorder *recorder, guint32 frame, Time time)
{
    Course *course = arena_array(recorder->store->arena, Course, 1);
    *course = (Course){.device = recorder->event->device,
                       .frame = frame,
                       .time = time,
                       .is_timed = recorder->event->is_timed};
    g_ptr_array_add(outcomes->courses, course);
    return course;
}

static Course *begin(Outcomes *outcomes, Recorder *recorder, const Transaction *first)
{
    const Event *event = recorder->event;
    bool is_seen = first && first->frame;
    leave_behind(event->device->course, recorder);
    Course *course = add_course(outcomes, recorder, is_seen ? first->frame : event->frame,
                                is_seen ? first->request.time : event->time);
    course->latest = first;
    return event->device->course = course;
}

/* A capture filter on ports keeps only the first fragment of an INVITE, and all that follows it. */
static Course *take_over_fragment(Outcomes *outcomes, const Event *event)
{
    GPtrArray *courses = outcomes->of_fragments;
    for (guint i = courses->len; i-- > 0 && courses->len - i <= FRAGMENTS_IN_REACH;) {
        Course *course = courses->pdata[i];
        const Fragment *fragment = course->fragment;
        if (fragment->method != METHOD_INVITE || !fragment->is_answered || fragment->is_whole ||
            !ip_equal(&fragment->ue, &event->call->key.ue))
            continue;
        course->fragment = NULL;
        course->conclusion = NULL;
        course->began_as_fragment = true;
        course->device = event->device;
        return event->device->course = g_ptr_array_remove_index(courses, i);
    }
    return NULL;
}

static Course *course_of_call(Outcomes *outcomes, Recorder *recorder)
{
    const Event *event = recorder->event;
    Call *call = event->call;
    if (call->course || !call_is_attempt(call))
        return call->course;
    const Call *previous = call->previous;
    if (previous && previous->course && previous->initial &&
        is_challenge(previous->initial->final_status)) {
        call->course = previous->course;
        call->course->conclusion = NULL;
        call->course->latest = call->initial;
    } else {
        const Registration *sos = device_registration(event->device, true);
        const Course *before = event->device->course;
        call->course = call->has_history ? NULL : take_over_fragment(outcomes, event);
        if (!call->course)
            call->course = begin(outcomes, recorder, call->initial);
        if (call->kind.registration && call->kind.registration->emergency)
            call->course->registration = call->kind.registration->course;
        else if (sos && sos->course == before)
            call->course->registration = before;
    }
    call->course->call = call;
    return call->course;
}

static Course *course_of_registration(Outcomes *outcomes, Recorder *recorder)
{
    const Event *event = recorder->event;
    Registration *registration = event->registration;
    const Transaction *transaction = event->transaction;
    Course *course = registration->course;
    bool is_new = event->kind == EVENT_MESSAGE && transaction == registration->transactions &&
                  transaction->method == METHOD_REGISTER && !(course && transaction->is_refresh) &&
                  (!course || course->latest != transaction);
    if (!is_new)
        return course;
    const Transaction *before = course ? course->latest : NULL;
    bool answers = before && (is_challenge(before->final_status) ||
                              (!before->final && (event->message->status ||
                                                  register_answers_challenge(event->message))));
    if (!answers)
        return registration->course = begin(outcomes, recorder, transaction);
    course->conclusion = NULL;
    course->latest = transaction;
    return course;
}

static void follow_release(Course *course, Recorder *recorder)
{
    const Event *event = recorder->event;
    bool is_early = !call_was_answered(event->call);
    if (event->message->method != METHOD_BYE &&
        (event->message->method != METHOD_CANCEL || !is_early))
        return;
    if (is_early && event->from_ue) {
        course->cancel_frame = event->frame;
        course->cancels_one_fork = event->message->method == METHOD_BYE;
    }
    if (is_early ? event->from_ue : event->transaction == call_release(event->call))
        course->release_cause = store_text(recorder->store, cause_of(event->content));
}

static void follow_message(Course *course, Recorder *recorder)
{
    const Event *event = recorder->event;
    const Conclusion *conclusion = course->conclusion;
    guint status = event->message->status;
    bool is_own = course->latest && event->transaction == course->latest;
    if (course->cancels_one_fork && is_own && status && status < 300 && event->dialog &&
        !event->dialog->bye) {
        course->cancel_frame = 0;
        course->release_cause = NULL;
    }
    if (is_own && event->sending == event->transaction->final) {
        follow_final_response(course, recorder);
    } else if (is_own && status) {
        /* It was answered after all. */
        if (conclusion && conclusion->decision.ending == ENDING_UNANSWERED)
            course->conclusion = NULL;
    } else if (event->call && !status) {
        follow_release(course, recorder);
        /* Without the INVITE, only a request of a confirmed dialog shows that there was a 2xx. */
        SipMethod method = event->message->method;
        bool shows_answer = course->latest ? event->call->has_unseen_answer
                                           : method == METHOD_BYE || method == METHOD_INFO ||
                                                 method == METHOD_INVITE;
        if (shows_answer && !(conclusion && conclusion->decision.ending == ENDING_SUCCEEDED))
            decide(course, recorder, ENDING_SUCCEEDED);
        else if (method == METHOD_ACK && !conclusion && course->latest &&
                 lacks_final_response(course->latest))
            give_up(course, recorder);
    }
}

static bool has_timed_out(const Course *course, const Event *event)
{
    const Transaction *latest = course->latest;
    const Obstacle *obstacle = &event->device->obstacle;
    if (event->kind == EVENT_OBSTACLE)
        return !transaction_has_response(latest) && obstacle->kind != OBSTACLE_TCP_UNANSWERED &&
               obstacle->count >= ERRORS_THAT_DECIDE;
    if (event->transaction != latest)
        return false;
    if (event->kind == EVENT_COPY)
        return !transaction_has_response(latest) && latest->request.count >= LAST_SENDING;
    /* A call may ring for longer. */
    return event->kind == EVENT_TIMER && (latest->provisional_status <= 100 || latest->final) &&
           event_is_after(event, latest->final ? latest->final->time : latest->request.time,
                          SHORTEST_TIMEOUT);
}

Course *outcomes_follow(Outcomes *outcomes, Recorder *recorder)
{
    const Event *event = recorder->event;
    Course *course = NULL;
    if (event->nas)
        leave_behind(event->device->course, recorder); /* for a call in the CS domain */
    if (event->call)
        course = course_of_call(outcomes, recorder);
    else if (event->registration && event->registration->emergency)
        course = course_of_registration(outcomes, recorder);
    if (!course)
        return event->call && !event->call->is_beside ? NULL : event->device->course;
    if (event->kind == EVENT_MESSAGE)
        follow_message(course, recorder);
    else if (!course->conclusion && course->latest && has_timed_out(course, event))
        give_up(course, recorder);
    return course;
}

Course *outcomes_follow_fragment(Outcomes *outcomes, Recorder *recorder, Fragment *fragment)
{
    if (!fragment->course) {
        fragment->course =
            add_course(outcomes, recorder, fragment->sending.frame, fragment->sending.time);
        fragment->course->fragment = fragment;
        g_ptr_array_add(outcomes->of_fragments, fragment->course);
    }
    if (!fragment->course->conclusion && !fragment->is_answered &&
        fragment->sending.count >= ERRORS_THAT_DECIDE)
        decide(fragment->course, recorder, ENDING_UNANSWERED);
    return fragment->course;
}

static Conclusion conclude_fragment(const Course *course)
{
    const Fragment *fragment = course->fragment;
    bool is_lost = !fragment->is_answered && fragment->sending.count > 1;
    return take_stock(course, is_lost ? ENDING_UNANSWERED : ENDING_OPEN,
                      course->conclusion ? course->conclusion->frame : fragment->latest_frame,
                      fragment->sending.latest_time);
}

Conclusion course_conclude(const Course *course, Time now)
{
    const Transaction *latest = course->latest;
    if (course->fragment)
        return conclude_fragment(course);
    if (course->conclusion) {
        Conclusion conclusion = *course->conclusion;
        if (conclusion.decision.ending == ENDING_UNANSWERED)
            conclusion.sendings = latest->request.count;
        return conclusion;
    }
    Conclusion conclusion = take_stock(course, ENDING_OPEN, course->frame, now);
    if (!latest || course->device->hidden_frame)
        return conclusion;
    if (!transaction_has_response(latest) &&
        (latest->request.count > 1 || conclusion.obstacle.kind || course->cancel_frame ||
         now - latest->request.time >= 2 * T1)) {
        conclusion.decision.ending = ENDING_UNANSWERED;
        conclusion.frame = MAX(latest->frame, conclusion.obstacle.frame);
    } else if (course->cancel_frame) {
        conclusion.decision.ending = ENDING_CANCELLED;
        conclusion.frame = course->cancel_frame;
        conclusion.cause = course->release_cause;
    }
    return conclusion;
}
