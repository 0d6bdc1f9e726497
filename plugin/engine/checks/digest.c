/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checks of digest credentials (RFC 2617, RFC 3310). */
#include "engine/check.h"
#include "sip/uri.h"

/* NULL if the capture has none. */
static const Challenge *challenge_of(const Probe *probe)
{
    const Situation *situation = probe->situation;
    const Challenge *challenge =
        situation->call ? &situation->call->challenge : &situation->registration->challenge;
    return challenge->header.text ? challenge : NULL;
}

static const Challenge *require_challenge(Probe *probe)
{
    if (!challenge_of(probe))
        probe_lack(probe, probe->situation->call ? "the 407 is not in the capture"
                                                 : "the 401 is not in the capture");
    return challenge_of(probe);
}

static Slice challenged(const Challenge *challenge, const char *name)
{
    return challenge ? sip_auth_param(slice_of(challenge->header.text), name).value : SLICE_NONE;
}

static Slice credential(const Probe *probe, const char *name)
{
    return sip_auth_param(probe->header->value, name).value;
}

static void fail_credential(Probe *probe, const char *name)
{
    SipParam param = sip_auth_param(probe->header->value, name);
    if (param.whole.ptr)
        probe_fail(probe, param.whole, "%s %s is %s", probe_subject(probe), name,
                   probe_show(probe, param.value));
    else
        probe_fail(probe, probe->header->value, "%s has no %s", probe_subject(probe), name);
}

static void check_credentials(Probe *probe)
{
    Slice scheme = sip_header_value(probe->header);
    if (probe->header && !slice_is(slice_cut_word(&scheme), "Digest"))
        probe_fail(probe, probe->header->value, "%s is not Digest", probe_subject(probe));
    else if (!probe->header && (!probe->situation->call || challenge_of(probe)))
        probe_fail(probe, probe->message->start_line, "%s is missing", probe_subject(probe));
    else if (!probe->header)
        probe_leave_open(probe, "no 407 came before this request, so the UE has no nonce");
}

static void check_credential(Probe *probe)
{
    Slice value = credential(probe, probe->arguments[0]);
    if (probe->arguments[1] ? !slice_is(value, probe->arguments[1]) : !value.len)
        fail_credential(probe, probe->arguments[0]);
}

/* With SIP Digest, a 200 OK may give the nonce for the next refresh (RFC 2617 3.2.3). */
static bool may_use_next_nonce(Probe *probe, const Challenge *challenge)
{
    bool may = probe_holds(probe, FACT_REGISTER_DIGEST_LATER) &&
               probe_holds(probe, FACT_REGISTER_AGAIN) &&
               probe->situation->registration->last_status != 401 &&
               !slice_equal(credential(probe, "nonce"), challenged(challenge, "nonce"));
    if (may)
        probe_leave_open(probe, "the nonce is not the challenge's, and may be a nextnonce");
    return may;
}

static void check_as_challenged(Probe *probe)
{
    const char *name = probe->arguments[0];
    const Challenge *challenge = require_challenge(probe);
    Slice wanted = challenged(challenge, name);
    if (!challenge || !wanted.ptr) {
        probe_stay_silent(probe);
    } else if (!slice_equal(credential(probe, name), wanted) &&
               !(strcmp(name, "nonce") == 0 && may_use_next_nonce(probe, challenge))) {
        fail_credential(probe, name);
        probe_expect(probe, "%s, as in the challenge (frame %u)", probe_show(probe, wanted),
                     challenge->header.frame);
    }
}

/* Against a live network the UE must follow the challenge, even where the table says otherwise. */
static void check_digest_choice(Probe *probe)
{
    const char *name = probe->arguments[0];
    const Challenge *challenge = challenge_of(probe);
    Slice offered = challenged(challenge, name);
    Slice chosen = credential(probe, name);
    if (slice_is(chosen, probe->arguments[1]))
        return;
    bool was_offered = challenge && !offered.len && !chosen.len;
    FOR_EACH_VALUE (item, sip_values_in(offered))
        was_offered |= slice_equal_caseless(item.value, chosen);
    if (was_offered)
        probe_doubt(probe, chosen,
                    "%s %s is %s, which the challenge allows but a test system does not offer",
                    probe_subject(probe), name,
                    chosen.ptr ? probe_show(probe, chosen) : "left out");
    else
        fail_credential(probe, name);
}

/* RFC 2617 3.2.2 forbids cnonce and nc where the challenge has no qop. */
static bool is_without_qop(Probe *probe)
{
    const Challenge *challenge = challenge_of(probe);
    if (challenge && !challenged(challenge, "qop").ptr && !credential(probe, "qop").ptr)
        probe_stay_silent(probe);
    return probe->outcome == OUTCOME_SILENT;
}

static void check_cnonce(Probe *probe)
{
    if (!is_without_qop(probe) && !credential(probe, "cnonce").len)
        fail_credential(probe, "cnonce");
}

/* With IMS AKA only REGISTER uses the nonce, so CSeq shows how many uses can have been missed. */
static guint64 most_uses(const Probe *probe, const Challenge *challenge)
{
    if (probe->situation->call || !probe_holds(probe, FACT_A1))
        return G_MAXUINT64;
    FOR_EACH_RECENT (each, probe->situation->registration->transactions) {
        if (each->final_frame == challenge->header.frame && each->cseq < probe->message->cseq)
            return probe->message->cseq - each->cseq;
    }
    return G_MAXUINT64;
}

static void check_nonce_count(Probe *probe)
{
    guint64 count = 0;
    if (is_without_qop(probe))
        return;
    if (!slice_to_number(credential(probe, "nc"), 16, &count) || !count) {
        fail_credential(probe, "nc");
        return;
    }
    /* The rows of PRACK and BYE count INVITEs, and RFC 2617 all requests, so any count passes. */
    if (probe->situation->call && probe->message->method != METHOD_INVITE)
        return;
    const Challenge *challenge = require_challenge(probe);
    if (!challenge || may_use_next_nonce(probe, challenge))
        return;
    /* An INVITE that is judged late has been counted already. */
    guint32 due =
        challenge->uses + (challenge->last_use_frame != probe->situation->envelope->frame);
    if (due > 1 && count > due && count <= most_uses(probe, challenge)) {
        probe_lack(probe,
                   "other requests that used this nonce are not followed, or not in the capture");
    } else if (count != due) {
        fail_credential(probe, "nc");
        probe_expect(probe, "%08x, the number of uses of the nonce from frame %u", due,
                     challenge->header.frame);
    }
}

/* The Request-URI may have a port or parameters that the home domain's URI has not. */
static bool is_uri_of_domain(Slice text, Slice domain)
{
    SipUri uri = sip_uri_parse(text);
    return sip_uri_is_sip(&uri) && !uri.user.ptr && sip_host_equal(uri.endpoint.host, domain);
}

static void check_digest_home(Probe *probe)
{
    Slice domain = sip_uri_parse(probe->message->request_uri).endpoint.host;
    bool is_realm = slice_is(slice_of(probe->arguments[0]), "realm");
    if (!(is_realm ? sip_host_equal : is_uri_of_domain)(credential(probe, probe->arguments[0]),
                                                        domain)) {
        fail_credential(probe, probe->arguments[0]);
        probe_expect(probe, "the home domain of the Request-URI, %s%s",
                     is_realm ? "" : "sip:", probe_show(probe, domain));
    }
}

static Slice md5_joined(Arena *arena, const Slice *parts, size_t count)
{
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_MD5);
    for (size_t i = 0; i < count; i++) {
        if (i)
            g_checksum_update(sum, (const guchar *)":", 1);
        g_checksum_update(sum, (const guchar *)parts[i].ptr, (gssize)parts[i].len);
    }
    return slice_of(arena_copy(arena, slice_of(g_checksum_get_string(sum))));
}

/* RFC 2617 3.2.2.1, with RES as the password. */
static Slice digest_response(const Probe *probe, Slice password)
{
    Arena *arena = probe->situation->arena;
    Slice qop = credential(probe, "qop");
    Slice nonce = credential(probe, "nonce");
    Slice secret = md5_joined(
        arena, (Slice[]){credential(probe, "username"), credential(probe, "realm"), password}, 3);
    Slice request = md5_joined(arena,
                               (Slice[]){probe->message->method_name, credential(probe, "uri"),
                                         md5_joined(arena, &probe->message->body, 1)},
                               slice_is(qop, "auth-int") ? 3 : 2);
    if (!qop.ptr)
        return md5_joined(arena, (Slice[]){secret, nonce, request}, 3);
    return md5_joined(arena,
                      (Slice[]){secret, nonce, credential(probe, "nc"), credential(probe, "cnonce"),
                                qop, request},
                      6);
}

/* A refresh may repeat the last response, made with another nc (TS 24.229 5.1.1.4.2). */
static void judge_response(Probe *probe, Slice password)
{
    const Challenge *challenge = challenge_of(probe);
    if (slice_equal_caseless(credential(probe, "response"), digest_response(probe, password)))
        return;
    if (probe_holds(probe, FACT_REGISTER_AGAIN) && (!challenge || challenge->uses))
        probe_leave_open(probe,
                         "the response is not newly computed; a refresh may repeat the last");
    else
        fail_credential(probe, "response");
}

/* The right response is not shown: it would let a reader of the report guess at RES. */
static void check_aka_response(Probe *probe)
{
    const Settings *settings = probe->situation->settings;
    Slice algorithm = credential(probe, "algorithm");
    AkaResult aka;
    if (!settings->has_usim)
        probe_leave_open(probe, "the USIM's key is not given; set imsconf.usim_k and "
                                "imsconf.usim_op or imsconf.usim_opc");
    else if (algorithm.ptr && !slice_is(algorithm, "AKAv1-MD5"))
        probe_leave_open(probe, "only AKAv1-MD5 responses are computed");
    else if (!milenage_answer_nonce(&settings->usim, credential(probe, "nonce"), &aka))
        probe_leave_open(probe, "the nonce was not made with the given K and OP or OPc");
    else
        judge_response(probe, (Slice){(const char *)aka.res, RES_LENGTH});
}

const Check DIGEST_CHECKS[] = {
    {"credentials", "", CHECK_ON_HEADER, check_credentials},
    {"credential", "NAME [VALUE]", CHECK_IF_PRESENT, check_credential},
    {"as-challenged", "NAME", CHECK_IF_PRESENT, check_as_challenged},
    {"digest-choice", "NAME VALUE", CHECK_IF_PRESENT, check_digest_choice},
    {"cnonce", "", CHECK_IF_PRESENT, check_cnonce},
    {"nonce-count", "", CHECK_IF_PRESENT, check_nonce_count},
    {"digest-home", "realm|uri", CHECK_IF_PRESENT, check_digest_home},
    {"aka-response", "", CHECK_IF_PRESENT, check_aka_response},
    {NULL, NULL, 0, NULL},
};
