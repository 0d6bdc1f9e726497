/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checks that fit any header: its presence, tokens and parameters. */
#include "engine/reference.h"

/* The engine has found the header already. */
static void check_present(Probe *probe)
{
    if (!probe->header->value.len && probe->rule->header != HEADER_SUPPORTED &&
        probe->rule->header != HEADER_ACCEPT)
        probe_fail(probe, probe->header->line, "%s is empty", probe_subject(probe));
}

static void fail_value(Probe *probe)
{
    Slice values = sip_join_values(probe->situation->arena, probe->header, false);
    probe_fail(probe, probe->header->value, "%s is %s", probe_subject(probe),
               probe_show(probe, values));
}

static void check_absent(Probe *probe)
{
    if (probe->header)
        probe_fail(probe, probe->header->line, "%s is present: %s", probe_subject(probe),
                   probe_show(probe, probe->header->value));
}

static void check_lacks_token(Probe *probe)
{
    for (const char *const *token = probe->arguments; *token; token++) {
        if (sip_has_token(probe->header, *token))
            probe_fail(probe, probe->header->value, "%s has %s", probe_subject(probe), *token);
    }
}

/* In a dialog the header may have other uses, such as a session timer. */
static void check_absent_at_first(Probe *probe)
{
    (probe->situation->creates_dialog ? check_absent : check_lacks_token)(probe);
}

static void check_value_is(Probe *probe)
{
    if (sip_count_values(sip_values(probe->header)) != 1 ||
        !sip_has_token(probe->header, probe->arguments[0]))
        fail_value(probe);
}

static void check_value_equals(Probe *probe)
{
    Value wanted = probe_resolve(probe);
    Slice value = probe->rule->header == HEADER_CALL_ID ? probe->header->value
                                                        : sip_bare_value(probe->header->value);
    if (wanted.text.ptr && !slice_equal(value, wanted.text)) {
        fail_value(probe);
        probe_expect_value(probe, wanted);
    }
}

static void check_non_zero(Probe *probe)
{
    if (!slice_to_uint(probe->header->value, 0))
        fail_value(probe);
}

static void check_has_token(Probe *probe)
{
    for (const char *const *token = probe->arguments; *token; token++) {
        if (!sip_has_token(probe->header, *token))
            probe_fail(
                probe, probe->header->value, "%s lacks %s; it is %s", probe_subject(probe), *token,
                probe_show(probe, sip_join_values(probe->situation->arena, probe->header, false)));
    }
}

/* If the other header lists its token, this one must list its own. */
static void check_paired_token(Probe *probe)
{
    const char *other_name = probe->arguments[1];
    HeaderId id = sip_header_id(slice_of(other_name));
    const SipHeader *other =
        id ? probe->message->headers[id]
           : sip_message_header_named(probe->situation->arena, probe->message, other_name);
    if (!sip_has_token(other, probe->arguments[2]))
        probe_stay_silent(probe);
    else if (!sip_has_token(probe->header, probe->arguments[0]))
        probe_fail(probe, probe->header ? probe->header->value : other->line,
                   "%s lists %s, but %s lacks %s", other_name, probe->arguments[2],
                   probe_subject(probe), probe->arguments[0]);
}

static SipParam named_param(const Probe *probe)
{
    HeaderId id = probe->rule->header;
    if (id == HEADER_AUTHORIZATION || id == HEADER_PROXY_AUTHORIZATION)
        return sip_auth_param(probe->header->value, probe->arguments[0]);
    return sip_param(probe_address(probe).params, probe->arguments[0]);
}

/* Fails if the parameter is missing, or else if it is not `good`. */
static void settle_param(Probe *probe, const SipParam *param, bool good)
{
    if (!param->whole.ptr)
        probe_fail(probe, probe->header->value, "%s has no %s", probe_subject(probe),
                   probe->arguments[0]);
    else if (!good)
        probe_fail(probe, param->whole, "%s %s is %s", probe_subject(probe), probe->arguments[0],
                   probe_show(probe, param->value));
    else
        probe->span = param->whole;
}

static void check_has_param(Probe *probe)
{
    SipParam param = named_param(probe);
    settle_param(probe, &param, !probe->arguments[1] || slice_is(param.value, probe->arguments[1]));
}

static void check_param_has_value(Probe *probe)
{
    SipParam param = named_param(probe);
    settle_param(probe, &param, param.value.len > 0);
}

static void check_param_is_empty(Probe *probe)
{
    SipParam param = named_param(probe);
    settle_param(probe, &param, !param.value.len);
}

static void check_optional_flag(Probe *probe)
{
    if (named_param(probe).whole.ptr)
        check_param_is_empty(probe);
    else
        probe_leave_open(probe, "the parameter is absent, and the capture does not show whether "
                                "the UE may leave it out");
}

static void check_param_prefix(Probe *probe)
{
    SipParam param = named_param(probe);
    Slice prefix = slice_of(probe->arguments[1]);
    settle_param(probe, &param, slice_equal(slice_take(param.value, prefix.len), prefix));
}

static void check_param_equals(Probe *probe)
{
    SipParam param = named_param(probe);
    Value wanted = probe_resolve(probe);
    if (wanted.text.ptr || !param.whole.ptr)
        settle_param(probe, &param,
                     param.quoted ? slice_equal(param.value, wanted.text)
                                  : slice_equal_caseless(param.value, wanted.text));
    if (wanted.text.ptr && probe->outcome == OUTCOME_FAIL)
        probe_expect_value(probe, wanted);
}

static void check_no_param(Probe *probe)
{
    SipParam param = named_param(probe);
    if (param.whole.ptr)
        probe_fail(probe, param.whole, "%s has %s", probe_subject(probe),
                   probe_show(probe, param.whole));
}

static void check_feature_tag(Probe *probe)
{
    const char *tag = probe->arguments[0];
    FOR_EACH_VALUE (item, sip_values(probe->header)) {
        Slice choices = slice_of(probe->arguments[1]);
        do {
            Slice value = slice_cut(&choices, '|');
            if (sip_has_feature(sip_params_of(item.value), tag,
                                value.ptr ? arena_copy(probe->situation->arena, value) : NULL))
                return;
        } while (choices.len);
    }
    SipParam param = named_param(probe);
    settle_param(probe, &param, false);
}

const Check HEADER_CHECKS[] = {
    {"present", "", CHECK_NEEDS_HEADER, check_present},
    {"absent", "", CHECK_ON_HEADER, check_absent},
    {"absent-at-first", "TOKEN...", CHECK_ON_HEADER | CHECK_ALL_LINES, check_absent_at_first},
    {"value-is", "VALUE", CHECK_NEEDS_HEADER, check_value_is},
    {"value-equals", "REFERENCE", CHECK_NEEDS_HEADER, check_value_equals},
    {"non-zero", "", CHECK_NEEDS_HEADER, check_non_zero},
    {"has-token", "TOKEN...", CHECK_NEEDS_HEADER | CHECK_ALL_LINES, check_has_token},
    {"lacks-token", "TOKEN...", CHECK_ON_HEADER | CHECK_ALL_LINES, check_lacks_token},
    {"paired-token", "TOKEN HEADER TOKEN", CHECK_ON_HEADER | CHECK_ALL_LINES, check_paired_token},
    {"has-param", "NAME [VALUE]", CHECK_NEEDS_HEADER, check_has_param},
    {"param-has-value", "NAME", CHECK_NEEDS_HEADER, check_param_has_value},
    {"param-is-empty", "NAME", CHECK_NEEDS_HEADER, check_param_is_empty},
    {"optional-flag", "NAME", CHECK_IF_PRESENT, check_optional_flag},
    {"param-prefix", "NAME PREFIX", CHECK_NEEDS_HEADER, check_param_prefix},
    {"param-equals", "NAME REFERENCE", CHECK_NEEDS_HEADER, check_param_equals},
    {"no-param", "NAME", CHECK_IF_PRESENT, check_no_param},
    {"feature-tag", "TAG [VALUE]", CHECK_NEEDS_HEADER, check_feature_tag},
    {NULL, NULL, 0, NULL},
};
