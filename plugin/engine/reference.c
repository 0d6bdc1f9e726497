/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "engine/reference.h"

#define UNKNOWN ((Value){SLICE_NONE, 0})
#define NO_INVITE "the INVITE is not in the capture"
#define NO_DIALOG "the response that set up the dialog is not in the capture"
#define NO_FIRST_REGISTER "the first REGISTER is not in the capture"

static Value learned(const Learned *source)
{
    return source ? (Value){slice_of(source->text), source->frame} : UNKNOWN;
}

static Value setting(const Situation *situation, TextSetting which)
{
    return (Value){slice_of(situation->settings->text[which]), 0};
}

static Value callee_uri(const Situation *situation)
{
    return setting(situation, TEXT_CALLEE_URI);
}

static Value test_ecall_uri(const Situation *situation)
{
    return setting(situation, TEXT_TEST_ECALL_URI);
}

static Value given_identity(const Situation *situation)
{
    return setting(situation, TEXT_EMERGENCY_IDENTITY);
}

static Value request_uri(const Situation *situation)
{
    return (Value){situation->message->request_uri, 0};
}

static Value to_uri(const Situation *situation)
{
    return (Value){situation->message->to.uri, 0};
}

/* A call that began before the capture knows its identifiers only from its first message. */
static const Call *earlier_call(const Situation *situation)
{
    static const Call NO_CALL;
    const Call *call = situation->call;
    return call && (call->has_history || call->dialogs) ? call : &NO_CALL;
}

static Value of_call(const Situation *situation, const char *text)
{
    return (Value){slice_of(text), earlier_call(situation)->frame};
}

static Value local_uri(const Situation *situation)
{
    return of_call(situation, earlier_call(situation)->local_uri);
}

static Value remote_uri(const Situation *situation)
{
    return of_call(situation, earlier_call(situation)->remote_uri);
}

static Value local_tag(const Situation *situation)
{
    return of_call(situation, earlier_call(situation)->local_tag);
}

static Value call_id(const Situation *situation)
{
    return of_call(situation, earlier_call(situation)->call_id);
}

static Value session_id(const Situation *situation)
{
    return of_call(situation, earlier_call(situation)->session_id);
}

/* The refusal that an ACK answers: that of its dialog, else the first. NULL without one. */
static const Sending *acknowledged_refusal(const Situation *situation)
{
    if (!situation->call || situation->message->method != METHOD_ACK)
        return NULL;
    const Transaction *invite = situation_invite(situation);
    for (const Sending *each = invite->responses; each; each = each->previous) {
        if (each->status >= 300 && each->dialog == situation->dialog)
            return each;
    }
    return invite->final_status >= 300 ? invite->final : NULL;
}

static Value remote_tag(const Situation *situation)
{
    const Dialog *dialog = situation->dialog;
    /* A refusal may come from a proxy, with another tag than that of the early dialog. */
    const Sending *refusal = acknowledged_refusal(situation);
    if (refusal && refusal->dialog)
        return (Value){slice_of(refusal->dialog->remote_tag), refusal->frame};
    return dialog ? (Value){slice_of(dialog->remote_tag), dialog->route_set.frame} : UNKNOWN;
}

/* The UE may not have received yet a request that changes the target and that it has not answered.
 */
static bool crosses_target_refresh(const Situation *situation)
{
    const Dialog *dialog = situation->dialog;
    FOR_EACH_RECENT (each, situation->call->transactions) {
        if (!each->from_ue && each->dialog == dialog && each->cseq == dialog->remote_cseq &&
            each->method != METHOD_CANCEL)
            return !transaction_has_response(each);
    }
    return false;
}

static Value remote_target(const Situation *situation)
{
    const Dialog *dialog = situation->dialog;
    if (dialog && dialog->former_target.text && crosses_target_refresh(situation) &&
        sip_uri_equal(situation->message->request_uri, slice_of(dialog->former_target.text)))
        return learned(&dialog->former_target);
    /* Another URI in an early dialog may come from a 2xx that the capture missed. */
    bool is_known =
        dialog && (!dialog_lacks_answer(dialog, situation->message) ||
                   sip_uri_equal(situation->message->request_uri, slice_of(dialog->target.text)));
    return learned(is_known ? &dialog->target : NULL);
}

static const Transaction *earlier_invite(const Situation *situation)
{
    const Call *call = earlier_call(situation);
    return call == situation->call ? situation_invite(situation) : call_invite(call);
}

static Value of_invite(const Situation *situation, const char *text)
{
    guint32 frame = earlier_invite(situation)->frame;
    return (Value){slice_of(frame ? text : NULL), frame};
}

static Value invite_uri(const Situation *situation)
{
    return of_invite(situation, earlier_invite(situation)->uri);
}

static Value invite_branch(const Situation *situation)
{
    return of_invite(situation, earlier_invite(situation)->branch);
}

static Value public_gruu(const Situation *situation)
{
    return learned(situation->registration ? &situation->registration->public_gruu : NULL);
}

static Value first_register_identity(const Situation *situation)
{
    return learned(situation->registration ? &situation->registration->identity : NULL);
}

static Value first_register_username(const Situation *situation)
{
    return learned(situation->registration ? &situation->registration->username : NULL);
}

static const Reference REFERENCES[] = {
    {"callee-uri", "the callee's URI", "the callee's URI is not given; set imsconf.callee_uri",
     true, callee_uri},
    {"test-ecall-uri", "the test eCall URI",
     "the test URI is on the USIM; set imsconf.test_ecall_uri", true, test_ecall_uri},
    {"emergency-identity", "the emergency public user identity",
     "the identity is on the ISIM; set imsconf.emergency_identity", true, given_identity},
    {"request-uri", "the Request-URI", NULL, false, request_uri},
    {"to-uri", "the URI in To", NULL, false, to_uri},
    {"local-uri", "the dialog's local URI", NO_INVITE, false, local_uri},
    {"remote-uri", "the dialog's remote URI", NO_INVITE, false, remote_uri},
    {"local-tag", "the dialog's local tag", NO_INVITE, false, local_tag},
    {"remote-tag", "the dialog's remote tag", NO_DIALOG, false, remote_tag},
    {"remote-target", "the remote party's Contact", NO_DIALOG, false, remote_target},
    {"call-id", "the dialog's Call-ID", NO_INVITE, false, call_id},
    {"session-id", "the dialog's Session-ID",
     "no earlier request of the dialog with a Session-ID is in the capture", false, session_id},
    {"invite-uri", "the INVITE's Request-URI", NO_INVITE, false, invite_uri},
    {"invite-branch", "the INVITE's branch", NO_INVITE, false, invite_branch},
    {"public-gruu", "the public GRUU", "no 200 OK to REGISTER with a pub-gruu is in the capture",
     false, public_gruu},
    {"first-register-identity", "the first REGISTER's identity", NO_FIRST_REGISTER, false,
     first_register_identity},
    {"first-register-username", "the first REGISTER's username", NO_FIRST_REGISTER, false,
     first_register_username},
};

const Reference *reference_named(Slice name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(REFERENCES); i++) {
        if (slice_is(name, REFERENCES[i].name))
            return &REFERENCES[i];
    }
    return NULL;
}

Value probe_resolve(Probe *probe)
{
    const Reference *reference = probe->rule->reference;
    Value value = reference->resolve(probe->situation);
    if (value.text.ptr)
        return value;
    if (!reference->missing)
        probe_stay_silent(probe);
    else
        (reference->is_lab_value ? probe_leave_open : probe_lack)(probe, reference->missing);
    return value;
}

void probe_expect_value(Probe *probe, Value value)
{
    const char *description = probe->rule->reference->description;
    if (value.frame)
        probe_expect(probe, "%s %s (frame %u)", description, probe_show(probe, value.text),
                     value.frame);
    else
        probe_expect(probe, "%s %s", description, probe_show(probe, value.text));
}
