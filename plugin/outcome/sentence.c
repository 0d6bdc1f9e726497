/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "outcome/sentence.h"

#include "base/text.h"

const char *seconds_text(Arena *arena, Time span)
{
    int decimals = span < SECONDS(1) / 10 ? 2 : 1;
    return arena_printf(
        arena, "%s s",
        text_number(arena, (double)span / G_USEC_PER_SEC, span < SECONDS(100) ? decimals : 0));
}

const char *obstacle_text(Arena *arena, const Obstacle *obstacle)
{
    const char *text = NULL;
    switch ((ObstacleKind)obstacle->kind) {
    case OBSTACLE_NONE:
        return NULL;
    case OBSTACLE_TOO_BIG:
        text = obstacle->detail
                   ? arena_printf(arena, "ICMP says that the packet is too big for an MTU of %u",
                                  obstacle->detail)
                   : "ICMP says that the packet is too big";
        break;
    case OBSTACLE_PORT_UNREACHABLE:
        text = "ICMP says that the port is unreachable";
        break;
    case OBSTACLE_UNREACHABLE:
        text = "ICMP says that the destination is unreachable";
        break;
    case OBSTACLE_FRAGMENT_EXPIRED:
        text = "ICMP says that a fragment is missing";
        break;
    case OBSTACLE_TCP_UNANSWERED:
        text = arena_printf(arena, "the TCP connection to port %u got no answer", obstacle->detail);
        break;
    case OBSTACLE_TCP_REFUSED:
    case OBSTACLE_TCP_RESET:
        text = arena_printf(arena, "the TCP connection to port %u was %s", obstacle->detail,
                            obstacle->kind == OBSTACLE_TCP_REFUSED ? "refused" : "reset");
        break;
    }
    return arena_printf(arena, "%s (frame %u)", text, obstacle->frame);
}

const char *course_target(Arena *arena, const Course *course)
{
    if (course->fragment && course->fragment->method == METHOD_INVITE)
        return text_show(arena, slice_of(course->fragment->uri));
    const Call *call = course->call;
    if (!call)
        return NULL;
    return text_show(arena, slice_of(call->initial && call->initial->uri ? call->initial->uri
                                                                         : call->remote_uri));
}

static const char *subject_of(Arena *arena, const Course *course)
{
    const char *target = course_target(arena, course);
    const CallKind *kind = course->call ? &course->call->kind : NULL;
    if (!target)
        return "The emergency registration";
    bool is_plain = !kind || (kind->emergency && !kind->ecall);
    return arena_printf(arena, "The %s to %s", is_plain ? "call" : call_kind_label(kind), target);
}

/* Nothing where a log has no times, or the capture lacks the start. */
static const char *when_of(Arena *arena, const Conclusion *conclusion)
{
    Time span = conclusion->time - conclusion->course->time;
    if (span <= 0)
        return arena_printf(arena, "(frame %u)", conclusion->frame);
    return arena_printf(arena, "after %s (frame %u)", seconds_text(arena, span), conclusion->frame);
}

static const char *sendings_of(Arena *arena, const Conclusion *conclusion)
{
    return conclusion->sendings > 1 ? arena_printf(arena, "%u times", conclusion->sendings)
                                    : "once";
}

static const char *tell_fragment(Arena *arena, const Conclusion *conclusion)
{
    const Fragment *fragment = conclusion->course->fragment;
    const char *method = sip_method_name(fragment->method);
    if (conclusion->decision.ending == ENDING_OPEN)
        return arena_printf(arena,
                            "cannot be followed: the capture has only the first IP fragment of its "
                            "%s (frame %u)",
                            method, fragment->sending.frame);
    return arena_printf(arena,
                        "got no answer: its %s was sent %s, and only the first IP fragment came "
                        "(frame %u)",
                        method, sendings_of(arena, conclusion), fragment->sending.frame);
}

static const char *tell_silence(Arena *arena, const Conclusion *conclusion)
{
    const Transaction *transaction = conclusion->transaction;
    if (conclusion->provisional_status)
        return arena_printf(arena, "got no answer but 100 Trying to its %s (frame %u)",
                            sip_method_name(transaction->method), transaction->frame);
    return arena_printf(arena, "got no answer: its %s (frame %u) was sent %s",
                        sip_method_name(transaction->method), transaction->frame,
                        sendings_of(arena, conclusion));
}

/* The responses to an INVITE are followed only if the capture has that. */
static const char *tell_lack(const Conclusion *conclusion, const char *lacking_response)
{
    if (conclusion->course->began_as_fragment)
        return "the capture has only the first IP fragment of its INVITE";
    return conclusion->transaction ? lacking_response : "the capture lacks its INVITE";
}

static const char *tell_open(Arena *arena, const Conclusion *conclusion)
{
    const Course *course = conclusion->course;
    const char *why = "the capture ends before its outcome";
    if (course->device->hidden_frame)
        why = "part of the UE's traffic could not be read";
    else if (course->conclusion || !conclusion->transaction)
        why = tell_lack(conclusion, "the capture lacks its final response");
    else if (conclusion->status)
        why = arena_printf(arena, "the capture ends after the %u challenge", conclusion->status);
    else if (conclusion->provisional_status)
        why = arena_printf(arena, "the capture ends after the provisional response %u",
                           conclusion->provisional_status);
    return arena_printf(arena, "(frame %u) is open: %s", course->frame, why);
}

static const char *tell_success(Arena *arena, const Conclusion *conclusion)
{
    if (conclusion->status_text)
        return arena_printf(arena, "was %s %s", conclusion->course->call ? "answered" : "accepted",
                            when_of(arena, conclusion));
    return arena_printf(arena, "was answered, as frame %u shows: %s", conclusion->frame,
                        tell_lack(conclusion, "the capture lacks the 2xx"));
}

static const char *tell(Arena *arena, const Conclusion *conclusion)
{
    Ending ending = conclusion->decision.ending;
    if (conclusion->course->fragment)
        return tell_fragment(arena, conclusion);
    switch (ending) {
    case ENDING_SUCCEEDED:
        return tell_success(arena, conclusion);
    case ENDING_REJECTED:
    case ENDING_REDIRECTED:
        return arena_printf(arena, "was %s with %s %s",
                            ending == ENDING_REJECTED ? "refused" : "redirected",
                            conclusion->status_text, when_of(arena, conclusion));
    case ENDING_CANCELLED:
        return conclusion->status_text
                   ? arena_printf(arena, "was cancelled by the UE %s", when_of(arena, conclusion))
                   : arena_printf(arena, "was cancelled by the UE (frame %u)",
                                  conclusion->course->cancel_frame);
    case ENDING_UNANSWERED:
        return tell_silence(arena, conclusion);
    case ENDING_ABANDONED:
        return conclusion->status
                   ? arena_printf(arena,
                                  "was given up: no answer to the %u (frame %u) is in the capture",
                                  conclusion->status, conclusion->transaction->final_frame)
                   : arena_printf(arena, "was given up %s, with no final response",
                                  when_of(arena, conclusion));
    default:
        return tell_open(arena, conclusion);
    }
}

const char *sentence_of(Arena *arena, const Conclusion *conclusion)
{
    const char *obstacle =
        conclusion->status_text || conclusion->decision.ending == ENDING_SUCCEEDED
            ? NULL
            : obstacle_text(arena, &conclusion->obstacle);
    const char *cause = conclusion->cause ? conclusion->cause : "";
    return arena_printf(arena, "%s %s%s%s%s%s%s", subject_of(arena, conclusion->course),
                        tell(arena, conclusion), obstacle ? ", and " : "", obstacle ? obstacle : "",
                        *cause ? ": " : "", cause, g_str_has_suffix(cause, ".") ? "" : ".");
}

const char *sentence_of_decision(Arena *arena, const Decision *decision)
{
    return sentence_of(arena, (const Conclusion *)decision);
}
