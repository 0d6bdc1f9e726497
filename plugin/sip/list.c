/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "sip/list.h"

/* Where a quoted string or a bracketed URI ends. */
static const char *skip_enclosed(const char *opening, const char *end)
{
    char closing = *opening == '<' ? '>' : '"';
    for (const char *at = opening; (at = find_or_end(at + 1, end, closing)) < end;) {
        size_t backslashes = 0;
        while (closing == '"' && *(at - 1 - backslashes) == '\\')
            backslashes++;
        if (backslashes % 2 == 0)
            return at + 1;
    }
    return end;
}

static Slice cut_item(Slice *rest, char separator)
{
    const char *start = rest->ptr;
    const char *end = slice_end(*rest);
    const char *stop = find_or_end(start, end, separator);
    for (const char *at = start; at < stop && stop < end;) {
        at = *at == '<' ? at : find_or_end(at, find_or_end(at, stop, '"'), '<');
        if (at < stop)
            at = skip_enclosed(at, end);
        if (at > stop)
            stop = find_or_end(at, end, separator);
    }
    *rest = slice_between(stop < end ? stop + 1 : end, end);
    return slice_trim(slice_between(start, stop));
}

bool sip_values_next(SipValues *values)
{
    while (values->rest.len || values->next_line) {
        if (!values->rest.len) {
            values->rest = values->next_line->value;
            values->next_line = values->next_line->next;
        }
        values->value = cut_item(&values->rest, ',');
        if (values->value.len)
            return true;
    }
    values->value = SLICE_NONE;
    return false;
}

Slice sip_first_value(const SipHeader *header)
{
    SipValues values = sip_values(header);
    sip_values_next(&values);
    return values.value;
}

guint sip_count_values(SipValues values)
{
    guint count = 0;
    while (sip_values_next(&values))
        count++;
    return count;
}

Slice sip_join_values(Arena *arena, const SipHeader *header, bool reversed)
{
    size_t length = 0;
    FOR_EACH_VALUE (item, sip_values(header))
        length += item.value.len + 2;
    if (!length)
        return slice_of("");

    char *joined = arena_alloc(arena, length);
    size_t used = 0;
    FOR_EACH_VALUE (item, sip_values(header)) {
        char *place = joined + (reversed ? length - used - item.value.len - 2 : used);
        memcpy(place, item.value.ptr, item.value.len);
        place[item.value.len] = ',';
        place[item.value.len + 1] = ' ';
        used += item.value.len + 2;
    }
    return (Slice){joined, length - 2};
}

Slice sip_bare_value(Slice value)
{
    return cut_item(&value, ';');
}

Slice sip_params_of(Slice value)
{
    cut_item(&value, ';');
    return value;
}

/* A media type may have blanks around its slash. */
static bool token_equal(Slice text, Slice token)
{
    if (text.len <= token.len)
        return slice_equal_caseless(text, token);
    return slice_equal_caseless(slice_trim(slice_cut(&text, '/')), slice_cut(&token, '/')) &&
           slice_equal_caseless(slice_trim(text), token);
}

bool sip_has_token(const SipHeader *header, const char *token)
{
    Slice wanted = header ? slice_of(token) : SLICE_NONE;
    FOR_EACH_VALUE (item, sip_values(header)) {
        if (item.value.len >= wanted.len && token_equal(sip_bare_value(item.value), wanted))
            return true;
    }
    return false;
}

/* Takes `whole` apart at its '=', which is the end if there is none. */
static void split_param(SipParam *param, const char *equals)
{
    const char *end = slice_end(param->whole);
    Slice value = equals < end ? slice_trim(slice_between(equals + 1, end)) : SLICE_NONE;
    param->name = slice_trim(slice_between(param->whole.ptr, equals));
    param->quoted = value.len >= 2 && value.ptr[0] == '"' && value.ptr[value.len - 1] == '"';
    param->value = param->quoted ? (Slice){value.ptr + 1, value.len - 2} : value;
}

static bool cut_param(SipParam *param, char separator)
{
    if (param->rest.len && param->rest.ptr[0] == separator)
        param->rest = slice_skip(param->rest, 1);
    while (param->rest.len) {
        param->whole = cut_item(&param->rest, separator);
        if (param->whole.len)
            return true;
    }
    return false;
}

bool sip_param_next(SipParam *param, char separator)
{
    if (!cut_param(param, separator))
        return false;
    split_param(param, find_or_end(param->whole.ptr, slice_end(param->whole), '='));
    return true;
}

static SipParam find_param(Slice params, char separator, Slice name)
{
    for (SipParam param = {.rest = params}; cut_param(&param, separator);) {
        if (!slice_equal_caseless(slice_take(param.whole, name.len), name))
            continue;
        Slice tail = slice_trim(slice_skip(param.whole, name.len));
        if (!tail.len || tail.ptr[0] == '=') {
            split_param(&param, tail.ptr);
            return param;
        }
    }
    return (SipParam){0};
}

SipParam sip_param(Slice params, const char *name)
{
    return params.len ? find_param(params, ';', slice_of(name)) : (SipParam){0};
}

SipParam sip_auth_param(Slice credentials, const char *name)
{
    slice_cut_word(&credentials);
    return find_param(credentials, ',', slice_of(name));
}

bool sip_has_feature(Slice params, const char *tag, const char *value)
{
    FOR_EACH_PARAM (param, params) {
        if (!slice_is(param.name, tag))
            continue;
        if (!value)
            return !slice_is(param.value, "FALSE");
        FOR_EACH_VALUE (item, sip_values_in(param.value)) {
            if (param.quoted && slice_is(item.value, value))
                return true;
        }
    }
    return false;
}
