/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "sip/list.h"

/* The length of a quoted string or a bracketed URI at the start of the text. */
static size_t enclosed_length(Slice text)
{
    char closing = text.ptr[0] == '<' ? '>' : '"';
    for (Slice rest = slice_skip(text, 1); rest.len;) {
        Slice inside = slice_cut(&rest, closing);
        size_t backslashes = 0;
        while (closing == '"' && backslashes < inside.len &&
               inside.ptr[inside.len - 1 - backslashes] == '\\')
            backslashes++;
        if (rest.ptr && backslashes % 2 == 0)
            return text.len - rest.len;
    }
    return text.len;
}

static Slice cut_item(Slice *rest, char separator)
{
    Slice text = *rest;
    size_t length = 0;
    for (;;) {
        Slice tail = slice_skip(text, length);
        Slice item = slice_cut(&tail, separator);
        const char *quote = tail.ptr ? slice_find_char(item, '"') : NULL;
        const char *bracket =
            tail.ptr ? slice_find_char(quote ? slice_between(item.ptr, quote) : item, '<') : NULL;
        if (!quote && !bracket) {
            length += item.len;
            break;
        }
        length = (size_t)((bracket ? bracket : quote) - text.ptr);
        length += enclosed_length(slice_skip(text, length));
    }
    *rest = slice_skip(text, length + 1);
    return slice_trim(slice_take(text, length));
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
    Slice wanted = slice_of(token);
    FOR_EACH_VALUE (item, sip_values(header)) {
        if (item.value.len >= wanted.len && token_equal(sip_bare_value(item.value), wanted))
            return true;
    }
    return false;
}

bool sip_param_next(SipParam *param, char separator)
{
    while (param->rest.len) {
        param->whole = cut_item(&param->rest, separator);
        if (!param->whole.len)
            continue;
        Slice value = param->whole;
        param->name = slice_trim(slice_cut(&value, '='));
        value = slice_trim(value);
        param->quoted = value.len >= 2 && value.ptr[0] == '"' && value.ptr[value.len - 1] == '"';
        param->value = param->quoted ? (Slice){value.ptr + 1, value.len - 2} : value;
        return true;
    }
    return false;
}

static SipParam find_param(Slice params, char separator, const char *name)
{
    Slice wanted = slice_of(name);
    for (SipParam param = {.rest = params}; sip_param_next(&param, separator);) {
        if (slice_equal_caseless(param.name, wanted))
            return param;
    }
    return (SipParam){0};
}

SipParam sip_param(Slice params, const char *name)
{
    return find_param(params, ';', name);
}

SipParam sip_auth_param(Slice credentials, const char *name)
{
    slice_cut_word(&credentials);
    return find_param(credentials, ',', name);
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
