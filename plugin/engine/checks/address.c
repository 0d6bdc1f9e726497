/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checks of who is called and who calls: the Request-URI, From, To and P-Preferred-Identity. */
#include "engine/reference.h"
#include "sip/uri.h"

/* These checks fit the Request-URI too, so the engine cannot demand a header for them. Where
 * there is none, the rule that asks for its presence reports it. */
static bool has_subject(Probe *probe)
{
    if (probe->rule->header_name && !probe->header)
        probe_stay_silent(probe);
    return probe->outcome != OUTCOME_SILENT;
}

static void fail_uri(Probe *probe, Slice uri)
{
    probe_fail(probe, uri, "%s is %s", probe_subject(probe), probe_show(probe, uri));
}

static void check_uri_is(Probe *probe)
{
    if (has_subject(probe) && !sip_uri_equal(probe_uri(probe), slice_of(probe->arguments[0])))
        fail_uri(probe, probe_uri(probe));
}

/* RFC 3261 lets a URI without `gr` equal a GRUU, which is not what the tables mean. */
static bool is_same_uri(Slice uri, Slice wanted)
{
    return slice_equal(uri, wanted) ||
           (sip_uri_equal(uri, wanted) && sip_has_param(sip_uri_parse(uri).params, "gr") ==
                                              sip_has_param(sip_uri_parse(wanted).params, "gr"));
}

static void check_uri_equals(Probe *probe)
{
    Value wanted = has_subject(probe) ? probe_resolve(probe) : (Value){0};
    if (wanted.text.ptr && !is_same_uri(probe_uri(probe), wanted.text)) {
        fail_uri(probe, probe_uri(probe));
        probe_expect_value(probe, wanted);
    }
}

/* The tables take any Contact that the peer has sent in the dialog, not only the remote target. */
static void check_peer_contact(Probe *probe)
{
    const Dialog *dialog = probe->situation->dialog;
    Slice uri = probe_uri(probe);
    if (!dialog || !dialog->target.text) {
        probe_lack(probe, "the response that set up the dialog is not in the capture");
        return;
    }
    bool known = is_same_uri(uri, slice_of(dialog->target.text));
    FOR_EACH_VALUE (item, sip_values_in(slice_of(dialog->earlier_targets)))
        known |= is_same_uri(uri, sip_name_addr(item.value).uri);
    if (!known) {
        fail_uri(probe, uri);
        probe_expect(probe, "the remote party's Contact %s (frame %u)",
                     probe_show(probe, slice_of(dialog->target.text)), dialog->target.frame);
    }
}

static void check_emergency_urn(Probe *probe)
{
    if (has_subject(probe) && !urn_is_emergency(probe_uri(probe)))
        fail_uri(probe, probe_uri(probe));
}

/* Silent unless both are URNs: otherwise a row of the table has failed already. */
static void check_same_urn(Probe *probe)
{
    Slice target = probe->message->request_uri;
    if (!urn_is_emergency(probe_uri(probe)) || !urn_is_emergency(target)) {
        probe_stay_silent(probe);
    } else if (!slice_equal_caseless(probe_uri(probe), target)) {
        fail_uri(probe, probe_uri(probe));
        probe_expect(probe, "the URN of the Request-URI, %s", probe_show(probe, target));
    }
}

static void check_uri_param(Probe *probe)
{
    const char *name = probe->arguments[0];
    Slice uri = probe_uri(probe);
    SipParam misplaced = sip_param(probe_address(probe).params, name);
    if (sip_has_param(sip_uri_parse(uri).params, name))
        return;
    if (misplaced.whole.ptr)
        probe_fail(probe, misplaced.whole, "%s follows the URI, as a parameter of the %s header",
                   name, probe_subject(probe));
    else
        probe_fail(probe, uri, "the %s URI has no %s", probe_subject(probe), name);
}

static void check_no_uri_param(Probe *probe)
{
    SipParam param = sip_param(sip_uri_parse(probe_uri(probe)).params, probe->arguments[0]);
    if (param.whole.ptr)
        probe_fail(probe, param.whole, "the %s URI has %s", probe_subject(probe),
                   probe_show(probe, param.whole));
}

static Slice home_domain(const Situation *situation)
{
    const char *given = situation->settings->text[TEXT_HOME_DOMAIN];
    if (given || !situation->registration)
        return slice_of(given);
    return sip_uri_parse(slice_of(situation->registration->request_uri.text)).endpoint.host;
}

static bool is_dial_string(Slice number)
{
    for (size_t i = 0; i < number.len; i++) {
        if (!number.ptr[i] || !strchr("0123456789+*#%-.()", number.ptr[i]))
            return false;
    }
    return number.len > 0;
}

static bool dials_number(const SipUri *uri)
{
    Slice user = sip_param(uri->params, "user").value;
    return uri->scheme == URI_TEL || slice_is(user, "phone") || slice_is(user, "dialstring");
}

static SipParam phone_context(const SipUri *uri)
{
    SipParam in_user = sip_param(sip_params_of(uri->user), "phone-context");
    return in_user.whole.ptr ? in_user : sip_param(uri->params, "phone-context");
}

static void check_dialstring(Probe *probe)
{
    Slice text = probe_uri(probe);
    SipUri uri = sip_uri_parse(text);
    if (uri.scheme != URI_TEL && !sip_uri_is_sip(&uri))
        fail_uri(probe, text);
    else if (!dials_number(&uri) && phone_context(&uri).whole.ptr)
        probe_fail(probe, text, "%s has a dial string without user=phone or user=dialstring",
                   probe_subject(probe));
    else if (!dials_number(&uri) && is_dial_string(sip_uri_number(&uri)) &&
             !sip_uri_equal(text, slice_of(probe->situation->settings->text[TEXT_CALLEE_URI])))
        probe_doubt(probe, text,
                    "%s has no user=phone, which is wrong if %s was dialled as a number",
                    probe_subject(probe), probe_show(probe, sip_uri_number(&uri)));
}

/* TS 24.229 7.2A.10 puts "geo-local" or an access prefix, such as "216.01.eps", before the domain.
 */
static bool is_local_prefix(Slice prefix)
{
    static const char *const ENDINGS[] = {"geo-local", "gprs",  "eps",     "5gs",
                                          "i-wlan",    "xdsl",  "docsis",  "3gpp2",
                                          "ethernet",  "fiber", "dvb-rcs2"};
    Slice label = SLICE_NONE;
    while (prefix.len)
        label = slice_cut(&prefix, '.');
    for (size_t i = 0; i < G_N_ELEMENTS(ENDINGS); i++) {
        if (slice_is(label, ENDINGS[i]))
            return true;
    }
    return false;
}

static void check_phone_context(Probe *probe)
{
    SipUri uri = sip_uri_parse(probe_uri(probe));
    SipParam context = phone_context(&uri);
    Slice home = home_domain(probe->situation);
    size_t prefix_length = context.value.len - MIN(context.value.len, home.len);
    Slice prefix = slice_take(context.value, prefix_length);
    if (!dials_number(&uri) || slice_starts(uri.user, "+") || slice_starts(uri.user, "%2B")) {
        probe_stay_silent(probe);
    } else if (!context.value.len) {
        probe_fail(probe, uri.user, "the local number %s has no phone-context",
                   probe_show(probe, sip_uri_number(&uri)));
    } else if (!home.len) {
        probe_leave_open(probe, "the home domain is not known; set imsconf.home_domain");
    } else if (!slice_equal_caseless(slice_skip(context.value, prefix_length), home) ||
               (prefix.len && (prefix.ptr[prefix.len - 1] != '.' || !is_local_prefix(prefix)))) {
        probe_fail(probe, context.whole, "phone-context is %s", probe_show(probe, context.value));
        probe_expect(probe, "the home domain %s, alone or after geo-local or an access prefix",
                     probe_show(probe, home));
    }
}

/* The home domain is not known, but it cannot change within a registration. */
static void judge_domain_as_first(Probe *probe, const SipUri *uri)
{
    Slice first = home_domain(probe->situation);
    IpAddress ip;
    if (probe_holds(probe, FACT_REGISTER_PROTECTED) && first.len && !ip_parse(first, &ip) &&
        !sip_host_equal(uri->endpoint.host, first)) {
        fail_uri(probe, probe_uri(probe));
        probe_expect(probe, "the home domain of the first REGISTER, sip:%s (frame %u)",
                     probe_show(probe, first), probe->situation->registration->request_uri.frame);
    } else {
        probe_leave_open(probe, "the home domain is on the ISIM; set imsconf.home_domain");
    }
}

static void check_home_domain(Probe *probe)
{
    Slice text = probe_uri(probe);
    SipUri uri = sip_uri_parse(text);
    Slice home = slice_of(probe->situation->settings->text[TEXT_HOME_DOMAIN]);
    IpAddress ip;
    if (!sip_uri_is_sip(&uri) || uri.user.ptr || (!home.len && ip_parse(uri.endpoint.host, &ip))) {
        fail_uri(probe, text);
    } else if (!home.len) {
        judge_domain_as_first(probe, &uri);
    } else if (!sip_host_equal(uri.endpoint.host, home)) {
        fail_uri(probe, text);
        probe_expect(probe, "the home domain, sip:%s", probe_show(probe, home));
    }
}

static void check_anonymous(Probe *probe)
{
    NameAddr from = probe_address(probe);
    SipUri uri = sip_uri_parse(from.uri);
    bool named = slice_equal(from.display, slice_of("Anonymous")) ||
                 (probe_has_argument(probe, "any-case") && slice_is(from.display, "anonymous"));
    if (!from.display.len)
        probe_fail(probe, probe->header->value, "%s has no display name", probe_subject(probe));
    else if (!named)
        probe_fail(probe, from.display, "the %s display name is %s", probe_subject(probe),
                   probe_show(probe, from.display));
    else if (!sip_uri_is_sip(&uri))
        fail_uri(probe, from.uri);
}

/* From has one value, in which a comma is no separator. */
static SipValues identities(const Probe *probe)
{
    return probe->rule->header == HEADER_FROM ? sip_values_in(probe->message->from.uri)
                                              : sip_values(probe->header);
}

static void check_sip_uri(Probe *probe)
{
    FOR_EACH_VALUE (item, identities(probe)) {
        SipUri uri = sip_uri_parse(sip_identity_uri(item.value));
        if (sip_uri_is_sip(&uri))
            return;
    }
    fail_uri(probe, probe_uri(probe));
}

/* The temporary identity of TS 23.003 13.4B: the IMSI, in the domain made from it. */
static bool is_derived_from_imsi(Slice identity)
{
    SipUri uri = sip_uri_parse(identity);
    Slice mcc = slice_skip(uri.endpoint.host, strlen("ims.mnc000.mcc"));
    return slice_is_all(uri.user, G_ASCII_DIGIT) && slice_starts(uri.endpoint.host, "ims.mnc") &&
           slice_is(slice_skip(mcc, 3), ".3gppnetwork.org") &&
           slice_equal(slice_take(uri.user, 3), slice_take(mcc, 3));
}

/* True if the URI is not the emergency identity, and the check has dealt with it all the same. */
static bool judge_other_identity(Probe *probe, Slice uri, Value identity)
{
    const Registration *registration = probe->situation->registration;
    SipValues associated =
        sip_values_in(slice_of(registration ? registration->associated_uris.text : NULL));
    if (sip_uri_parse(uri).scheme == URI_TEL) {
        if (!sip_list_has_uri(associated, uri))
            probe_leave_open(
                probe,
                "P-Associated-URI does not show whether the tel URI belongs to the identity");
        return true;
    }
    /* A UE without an ISIM registers its temporary identity, and then uses a real one. */
    if (registration && identity.frame && is_derived_from_imsi(identity.text)) {
        if (!registration->associated_uris.frame)
            probe_lack(probe, "the 200 OK with the registered identities is not in the capture");
        return !registration->associated_uris.frame || sip_list_has_uri(associated, uri);
    }
    /* A test system lists the emergency identity there; a live network may list another. */
    bool is_default = identity.frame && sip_values_next(&associated) &&
                      sip_uri_equal(uri, sip_identity_uri(associated.value));
    if (is_default)
        probe_doubt(probe, uri, "%s is the default identity %s, not the one that the UE registered",
                    probe_subject(probe), probe_show(probe, uri));
    return is_default;
}

static void check_emergency_identity(Probe *probe)
{
    const Registration *registration = probe->situation->registration;
    Value identity = {slice_of(probe->situation->settings->text[TEXT_EMERGENCY_IDENTITY]), 0};
    if (!identity.text.ptr && registration)
        identity = (Value){slice_of(registration->identity.text), registration->identity.frame};
    if (!identity.text.ptr) {
        probe_lack(probe,
                   "the emergency REGISTER is not in the capture; set imsconf.emergency_identity");
        return;
    }
    FOR_EACH_VALUE (item, identities(probe)) {
        Slice uri = sip_identity_uri(item.value);
        if (sip_uri_equal(uri, identity.text) || judge_other_identity(probe, uri, identity))
            continue;
        fail_uri(probe, uri);
        if (identity.frame)
            probe_expect(probe, "the emergency public user identity %s (REGISTER, frame %u)",
                         probe_show(probe, identity.text), identity.frame);
        else
            probe_expect(probe, "the emergency public user identity %s",
                         probe_show(probe, identity.text));
    }
}

static void check_registered_identity(Probe *probe)
{
    const Registration *registration = probe->situation->registration;
    if (!registration ||
        (!registration->notified_uris.text && !registration->associated_uris.text)) {
        probe_leave_open(probe,
                         "neither a reg-event NOTIFY nor P-Associated-URI is in the capture");
        return;
    }
    bool notified = registration->notified_uris.text;
    const Learned *list = notified ? &registration->notified_uris : &registration->associated_uris;
    if (!sip_list_has_uri(sip_values_in(slice_of(list->text)), probe_uri(probe))) {
        fail_uri(probe, probe_uri(probe));
        probe_expect(probe, "one of the registered identities %s (%s, frame %u)",
                     probe_show(probe, slice_of(list->text)),
                     notified ? "NOTIFY" : "P-Associated-URI", list->frame);
    }
}

static void check_preferred_identity(Probe *probe)
{
    const SipHeader *preferred = probe->message->headers[HEADER_P_PREFERRED_IDENTITY];
    if (!preferred) {
        probe_stay_silent(probe);
    } else if (!sip_list_has_uri(sip_values(preferred), probe_uri(probe))) {
        fail_uri(probe, probe_uri(probe));
        probe_expect(probe, "the URI of P-Preferred-Identity, %s",
                     probe_show(probe, preferred->value));
    }
}

static void check_at_most(Probe *probe)
{
    guint count = sip_count_values(sip_values(probe->header));
    if (count > slice_to_uint(slice_of(probe->arguments[0]), 0))
        probe_fail(probe, probe->header->line, "%s has %u values", probe_subject(probe), count);
}

static void check_emergency_registration(Probe *probe)
{
    const Call *call = probe->situation->call;
    if (call && call->kind.setup == SETUP_ORDINARY)
        probe_fail(probe, probe->message->start_line,
                   "the call is made within an ordinary registration");
}

const Check ADDRESS_CHECKS[] = {
    {"uri-is", "URI", 0, check_uri_is},
    {"uri-equals", "REFERENCE", 0, check_uri_equals},
    {"peer-contact", "", 0, check_peer_contact},
    {"uri-param", "NAME", CHECK_NEEDS_HEADER, check_uri_param},
    {"no-uri-param", "NAME", CHECK_IF_PRESENT, check_no_uri_param},
    {"emergency-urn", "", 0, check_emergency_urn},
    {"same-urn", "", CHECK_IF_PRESENT, check_same_urn},
    {"dialstring", "", 0, check_dialstring},
    {"phone-context", "", 0, check_phone_context},
    {"home-domain", "", 0, check_home_domain},
    {"anonymous", "[any-case]", CHECK_NEEDS_HEADER, check_anonymous},
    {"sip-uri", "", CHECK_NEEDS_HEADER, check_sip_uri},
    {"emergency-identity", "", CHECK_NEEDS_HEADER, check_emergency_identity},
    {"registered-identity", "", CHECK_NEEDS_HEADER, check_registered_identity},
    {"preferred-identity", "", CHECK_NEEDS_HEADER | CHECK_ALL_LINES, check_preferred_identity},
    {"at-most", "COUNT", CHECK_NEEDS_HEADER, check_at_most},
    {"emergency-registration", "", 0, check_emergency_registration},
    {NULL, NULL, 0, NULL},
};
