/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "testcase/occurrence.h"

#include "content/control.h"
#include "content/ims_3gpp.h"
#include "content/xml.h"

#define LONGEST_GRANT ((1U << 25) - 1)
#define SERVICE_CATEGORIES (NAS_CATEGORY_MANUAL_ECALL - 1)

static Traits when(bool holds, Traits traits)
{
    return holds ? traits : 0;
}

/* TS 24.229 L.2.2.6.1 maps these five, also with further sub-services, to a CS category. */
static void read_urn(Slice urn, const UrnList *urns, MessageSummary *summary)
{
    static const char *const SERVICES[] = {"police", "ambulance", "fire",
                                           "marine", "mountain",  NULL};
    summary->urn = urn_number(urns, urn);
    slice_cut(&urn, '.');
    summary->traits |= when(urn.len, TRAIT(SUB_SERVICE));
    Slice service = slice_cut(&urn, '.');
    for (const char *const *each = SERVICES; service.len && *each; each++)
        summary->traits |= when(slice_is(service, *each), TRAIT(CATEGORY));
}

static Traits traits_of_invite(const Event *event, const Settings *settings)
{
    const CallKind *kind = &event->call->kind;
    const Call *voice = event->device->ordinary_call;
    Truth location = settings->declared.of[FACT_A8];
    Traits traits = when(kind->emergency || kind->dials_emergency, TRAIT(EMERGENCY)) |
                    when(!kind->emergency && !kind->ecall, TRAIT(ORDINARY)) |
                    when(kind->ecall, TRAIT(ECALL)) |
                    when(kind->ecall == ECALL_MANUAL, TRAIT(A20)) |
                    when(kind->ecall == ECALL_AUTOMATIC, TRAIT(A21)) |
                    when(location == TRUTH_UNKNOWN ? content_has_location(event->content)
                                                   : location == TRUTH_YES,
                         TRAIT(A8)) |
                    when(kind->refusal, TRAIT(AFTER_REFUSAL)) |
                    when(voice && voice->on_hold && call_is_live(voice), TRAIT(BESIDE_HELD_CALL));
    static const Traits OF_SETUP[] = {[SETUP_UNREGISTERED] = TRAIT(A6),
                                      [SETUP_GIBA] = TRAIT(A19),
                                      [SETUP_IPSEC] = TRAIT(A7),
                                      [SETUP_ORDINARY] = 0};
    return traits | when(kind->emergency, OF_SETUP[kind->setup]);
}

static bool has_new_address(const Registration *registration, Time time)
{
    const Registration *earlier = registration->previous;
    while (earlier && !earlier->emergency)
        earlier = earlier->previous;
    return earlier && earlier->granted_seconds && time <= registration_expiry_time(earlier) &&
           !ip_equal(&earlier->ue, &registration->ue);
}

static const Transaction *register_before(const Transaction *transaction)
{
    const Transaction *earlier = transaction->previous;
    while (earlier && earlier->method != METHOD_REGISTER)
        earlier = earlier->previous;
    return earlier;
}

/* True if the capture has the registration's first REGISTER, whose challenge this one answers. */
static bool answers_first_register(const Event *event)
{
    const Transaction *first = register_before(event->transaction);
    return first && first->frame && first->final_status == 401 && !register_before(first) &&
           event->message->headers[HEADER_SECURITY_VERIFY];
}

/* Where the capture lacks the 401, the credentials and Security-Verify show it. */
static bool answers_challenge(const Event *event)
{
    const Transaction *earlier = register_before(event->transaction);
    if (earlier && earlier->final_status == 401)
        return true;
    return register_answers_challenge(event->message) &&
           event->message->headers[HEADER_SECURITY_VERIFY] &&
           (!event->transaction->is_refresh || (earlier && !earlier->final_status));
}

static Traits traits_of_register(const Event *event)
{
    const SipMessage *request = event->message;
    const Registration *registration = event->registration;
    Time half_time = registration->granted_time + SECONDS(registration->granted_seconds) / 2;
    Traits traits = event->transaction->is_refresh ? TRAIT(REFRESH) : TRAIT(INITIAL);
    if (!register_expiry(request, sip_first_value(request->headers[HEADER_CONTACT])))
        traits = TRAIT(DEREGISTRATION);
    else if (answers_challenge(event))
        traits = TRAIT(ANSWER);
    return traits | (registration->emergency ? TRAIT(EMERGENCY) : TRAIT(ORDINARY)) |
           when(!event->is_timed || event->time >= half_time - SECONDS(1), TRAIT(HALF_TIME)) |
           when(!request->headers[HEADER_AUTHORIZATION] &&
                    !request->headers[HEADER_SECURITY_CLIENT],
                TRAIT(GIBA)) |
           when(has_new_address(registration, event->time), TRAIT(NEW_ADDRESS));
}

static bool ends_identity(const Event *event)
{
    const MimePart *part =
        mime_find(content_body(event->content)->parts, "application/reginfo+xml");
    const XmlElement *reginfo =
        part ? xml_parse(event->arena, slice_trim(part->bytes), SLICE_NONE).root : NULL;
    FOR_EACH_CHILD (entry, reginfo) {
        if (slice_is(xml_attribute(entry, "state"), "terminated"))
            return true;
    }
    return false;
}

static Traits traits_of_control(const Event *event)
{
    Control control = control_read(event->arena, content_body(event->content));
    return when(control.has_ack && slice_is(control.ack_received, "true"), TRAIT(MSD_ACK)) |
           when(control.requests_data, TRAIT(DATA_REQUEST)) |
           when(control.requests_msd, TRAIT(MSD_REQUEST)) | when(control.refuses, TRAIT(REFUSAL)) |
           when(content_msd_part(event->content), TRAIT(MSD));
}

static void read_refusal(const Event *event, const UrnList *urns, MessageSummary *summary)
{
    const Redirection *redirection = event->device->redirection;
    const Registration *emergency = device_registration(event->device, true);
    AlternativeService service = ims_3gpp_read(event->content);
    summary->traits |=
        when(emergency && emergency->granted_seconds && event->is_timed &&
                 event->time > registration_expiry_time(emergency),
             TRAIT(AFTER_EXPIRY)) |
        when(slice_is(service.type, "emergency"), TRAIT(ALTERNATIVE_SERVICE)) |
        when(slice_is(service.action, "emergency-registration"), TRAIT(REGISTER_ACTION)) |
        when(slice_is(service.action, "anonymous-emergencycall"), TRAIT(ANONYMOUS_ACTION));
    if (summary->status != 380 || !redirection || redirection->call != event->call)
        return;
    summary->traits |= when(redirection->is_trusted, TRAIT(TRUSTED));
    read_urn(slice_of(redirection->urn), urns, summary);
}

static Traits traits_of_emergency_call(const Device *device)
{
    const Call *call = device->call;
    if (!call || !call_is_live(call))
        return 0;
    return call_was_answered(call) ? TRAIT(CONNECTED) : TRAIT(RINGING);
}

static MessageSummary summarise(const Event *event, const Settings *settings, const UrnList *urns)
{
    static const Traits OF_HOLD[] = {[HOLD_BEGINS] = TRAIT(HOLD), [HOLD_ENDS] = TRAIT(RESUME)};
    const SipMessage *message = event->message;
    const Transaction *transaction = event->transaction;
    const Call *call = event->call;
    MessageSummary summary = {.subject = message->method, .status = (guint16)message->status};
    if (!transaction || event->kind == EVENT_COPY || event->is_repeat)
        return summary;
    if (message->method == METHOD_INVITE && (!call || transaction != call->initial))
        summary.subject = SUBJECT_REINVITE;
    summary.traits =
        traits_of_emergency_call(event->device) | OF_HOLD[transaction->hold_change] |
        when(message->headers[HEADER_RSEQ], TRAIT(RELIABLE)) |
        when(event->marks, TRAIT(EMERGENCY_NUMBER)) |
        when(call && event->dialog && !event->dialog->confirmed && !call->has_unseen_answer,
             TRAIT(EARLY));
    if (event_begins_call(event)) {
        summary.traits |= traits_of_invite(event, settings);
        read_urn(message->request_uri, urns, &summary);
    } else if (event_is_ue_request(event, METHOD_REGISTER) && event->registration) {
        summary.traits |= traits_of_register(event);
    } else if (message->method == METHOD_NOTIFY && !message->status) {
        summary.traits |= when(ends_identity(event), TRAIT(TERMINATED));
    } else if (message->status >= 300) {
        read_refusal(event, urns, &summary);
    } else if (!call && event->registration) {
        summary.traits |= event->registration->emergency ? TRAIT(EMERGENCY) : TRAIT(ORDINARY);
    }
    if (call && call->kind.ecall && message->body.len)
        summary.traits |= event_begins_call(event)
                              ? when(content_msd_part(event->content), TRAIT(MSD))
                              : traits_of_control(event);
    return summary;
}

Occurrence occurrence_of_event(const Event *event, const Settings *settings, const UrnList *urns,
                               const Record *record)
{
    Occurrence occurrence = {.summary.subject = SUBJECT_NONE,
                             .time = event->time,
                             .transaction = event->transaction,
                             .call = event->call,
                             .record = record,
                             .frame = event->frame,
                             .from_ue = event->from_ue,
                             .is_repeat = event->kind == EVENT_COPY || event->is_repeat,
                             .is_timed = event->is_timed,
                             .follows_gap = event->follows_gap,
                             .may_follow_hidden = event->may_be_hidden};
    if (!event->message)
        return occurrence;
    const Registration *registration = event->registration;
    occurrence.summary = summarise(event, settings, urns);
    if (event->message->method == METHOD_REGISTER &&
        sip_status_is_success(event->message->status) && registration &&
        registration->granted_seconds <= LONGEST_GRANT)
        occurrence.granted_seconds = registration->granted_seconds;
    occurrence.answers_first_register =
        occurrence_has(&occurrence, TRAIT(ANSWER)) && answers_first_register(event);
    occurrence.follows_register =
        occurrence_has(&occurrence, TRAIT(ANSWER)) || occurrence_has(&occurrence, TRAIT(REFRESH)) ||
        (event->call &&
         (event->call->kind.unseen_registration ||
          (registration && registration->emergency && registration->granted_seconds)));
    return occurrence;
}

Occurrence occurrence_of_nas(const NasEvent *event)
{
    Traits traits = (event->is_emergency ? TRAIT(EMERGENCY) : TRAIT(ORDINARY)) |
                    when(event->identity == NAS_IDENTITY_EQUIPMENT, TRAIT(IMEI)) |
                    when(event->identity == NAS_IDENTITY_SUBSCRIBER, TRAIT(SUBSCRIBER)) |
                    when(event->emergency_support == TRUTH_YES, TRAIT(EMERGENCY_SUPPORT)) |
                    when(event->category & SERVICE_CATEGORIES, TRAIT(CATEGORY)) |
                    when(event->category & NAS_CATEGORY_MANUAL_ECALL, TRAIT(MANUAL)) |
                    when(event->category & NAS_CATEGORY_AUTOMATIC_ECALL, TRAIT(AUTOMATIC));
    return (Occurrence){.summary = {traits, event->cause, (guint8)(SUBJECT_NAS + event->kind), 0},
                        .time = event->time,
                        .frame = event->frame,
                        .from_ue = event->from_ue};
}

const FlowFinding *next_flow_failure(const Record *record, const FlowFinding *previous)
{
    const FlowFinding *finding = previous ? previous->next : record ? record->flow : NULL;
    while (finding &&
           (finding->outcome != OUTCOME_FAIL || g_str_has_prefix(finding->rule->id, "flow.step.")))
        finding = finding->next;
    return finding;
}
