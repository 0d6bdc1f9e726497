/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "outcome/summary.h"

#include "outcome/sentence.h"
#include "timeline/media.h"

#define MAX_REFUSALS 5
#define MAX_REMARKS (MAX_REFUSALS + 6)

typedef struct {
    Arena *arena;
    const char **texts;
    guint count;
} Remarks;

G_GNUC_PRINTF(2, 3)
static void remark(Remarks *remarks, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    remarks->texts[remarks->count++] = arena_vprintf(remarks->arena, format, arguments);
    va_end(arguments);
}

static bool is_refused(const Transaction *transaction)
{
    guint status = transaction->final_status;
    return status >= 300 && status != 401 && status != 407 && status != 487 &&
           transaction->method != METHOD_CANCEL;
}

/* The latest few, in the capture's order. */
static void remark_refusals(Remarks *remarks, const Transaction *list, const Transaction *first)
{
    const Transaction *refused[MAX_REFUSALS];
    guint count = 0;
    for (; list && list != first && count < MAX_REFUSALS; list = list->previous) {
        if (is_refused(list) && (list->call || list->is_refresh))
            refused[count++] = list;
    }
    while (count) {
        const Transaction *each = refused[--count];
        const char *name = each->is_reinvite ? "re-INVITE" : sip_method_name(each->method);
        remark(remarks, "The %s refused the %s's %s with %u (frame %u).",
               each->from_ue ? "network" : "UE", each->from_ue ? "UE" : "network",
               each->is_refresh ? "refresh" : name, each->final_status, each->final_frame);
    }
}

static void sum_up_release(Attempt *attempt, Remarks *remarks, const Course *course,
                           const Conclusion *conclusion)
{
    const Transaction *bye = call_release(course->call);
    if (!bye) {
        remark(remarks, "No release is in the capture.");
        return;
    }
    const char *after = "";
    if (conclusion->status_text && bye->frame && attempt->is_timed) {
        attempt->duration = MAX(bye->request.time - conclusion->time, 0);
        after = arena_printf(remarks->arena, " after %s",
                             seconds_text(remarks->arena, attempt->duration));
    }
    const char *cause = course->release_cause;
    attempt->released_by = bye->from_ue ? "ue" : "network";
    attempt->release_reason = cause ? arena_copy(remarks->arena, slice_of(cause)) : NULL;
    remark(remarks, "The %s released it%s (frame %u)%s%s.", bye->from_ue ? "UE" : "network", after,
           bye->frame ? bye->frame : bye->final_frame, cause ? ": " : "", cause ? cause : "");
}

static void sum_up_media(Attempt *attempt, Remarks *remarks, const Media *media)
{
    guint32 up = attempt->packets_up = media ? media->packets_up : 0;
    guint32 down = attempt->packets_down = media ? media->packets_down : 0;
    if (up && down)
        remark(remarks, "RTP packets: %u from the UE, %u to it.", up, down);
    else if (up || down)
        remark(remarks, "Media flows one way only. RTP packets: %u from the UE, %u to it.", up,
               down);
}

static void sum_up_call(Attempt *attempt, Remarks *remarks, const Course *course,
                        const Conclusion *conclusion)
{
    const Call *call = course->call;
    bool succeeded = attempt->ending == ENDING_SUCCEEDED;
    if (call->marked_frame)
        remark(remarks, "The network marked it as an emergency call (frame %u).",
               call->marked_frame);
    if (succeeded && course->cancel_frame)
        remark(remarks, "The answer crossed the UE's attempt to cancel it (frame %u).",
               course->cancel_frame);
    remark_refusals(remarks, call->transactions, call->initial);
    if (!succeeded)
        return;
    const Sending *answer = call->initial ? call->initial->final : NULL;
    if (answer && answer->count > 1 && !call->initial->is_acknowledged)
        remark(remarks, "The answer was sent %u times, and no ACK is in the capture.",
               answer->count);
    if (conclusion->status_text && call->initial && attempt->is_timed)
        attempt->setup_time = MAX(conclusion->time - course->time, 0);
    sum_up_release(attempt, remarks, course, conclusion);
    sum_up_media(attempt, remarks, call->media);
}

static const IpAddress *address_of(const Course *course)
{
    if (course->fragment)
        return &course->fragment->ue;
    return course->call ? &course->call->key.ue : &course->latest->registration->ue;
}

/* As after a handover to another address, or a refresh that was refused. */
static bool is_within_call(const Course *course)
{
    const Call *call = course->fragment ? NULL : course->device->call;
    return call && call->frame < course->frame && call_was_answered(call) &&
           call->transactions->frame > course->frame;
}

Attempt *summarise_course(Arena *arena, const Course *course, Time now)
{
    if (course->fragment && course->fragment->is_whole)
        return NULL;
    Conclusion conclusion = course_conclude(course, now);
    Remarks remarks = {arena, arena_array(arena, const char *, MAX_REMARKS + 1), 0};
    Attempt *attempt = arena_array(arena, Attempt, 1);
    bool is_call = conclusion.decision.kind == ATTEMPT_CALL;
    *attempt = (Attempt){
        .kind = conclusion.decision.kind,
        .ending = conclusion.decision.ending,
        .ue = ip_show(arena, address_of(course)),
        .label = is_call ? "emergency call" : "emergency registration",
        .target = course_target(arena, course),
        .text = sentence_of(arena, &conclusion),
        .remarks = remarks.texts,
        .frame = course->frame,
        .end_frame = conclusion.decision.ending == ENDING_OPEN ? 0 : conclusion.frame,
        .status = conclusion.status_text ? conclusion.status : 0,
        .is_timed = course->is_timed,
        .is_within_call = !is_call && is_within_call(course),
        .device = course->device ? (const void *)course->device : course,
        .setup_time = -1,
        .duration = -1,
    };
    if (course->call) {
        attempt->label = call_kind_label(&course->call->kind);
        sum_up_call(attempt, &remarks, course, &conclusion);
    } else if (attempt->ending == ENDING_SUCCEEDED) {
        remark_refusals(&remarks, course->latest->registration->transactions, course->latest);
    }
    return attempt;
}

void remark_no_call(Arena *arena, Attempt *attempt, const Course *course)
{
    Remarks remarks = {arena, arena_array(arena, const char *, MAX_REMARKS + 1), 0};
    for (const char *const *text = attempt->remarks; *text; text++)
        remarks.texts[remarks.count++] = *text;
    attempt->remarks = remarks.texts;
    const Device *device = course->device;
    const char *obstacle = device && device->obstacle.frame > attempt->end_frame
                               ? obstacle_text(arena, &device->obstacle)
                               : NULL;
    remark(&remarks, "No call follows it in %s%s%s.",
           device && device->hidden_frame ? "what could be read" : "the capture",
           obstacle ? ": " : "", obstacle ? obstacle : "");
}
