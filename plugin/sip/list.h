/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Comma lists and ;parameters. Separators inside quotes or angle brackets do not count. */
#ifndef IMSCONF_SIP_LIST_H
#define IMSCONF_SIP_LIST_H

#include "base/arena.h"
#include "sip/header.h"

/* Walks the values of a header, whether they are on one line or on several. */
typedef struct {
    const SipHeader *next_line;
    Slice rest;
    Slice value;
} SipValues;

static inline SipValues sip_values(const SipHeader *header)
{
    return (SipValues){.next_line = header};
}

/* The same for a comma list that was kept as text. */
static inline SipValues sip_values_in(Slice list)
{
    return (SipValues){.rest = list};
}

bool sip_values_next(SipValues *values);

#define FOR_EACH_VALUE(item, values) for (SipValues item = (values); sip_values_next(&(item));)

Slice sip_first_value(const SipHeader *header);
guint sip_count_values(SipValues values);

/* All values as one comma list, in order or reversed. Empty for a missing header. */
Slice sip_join_values(Arena *arena, const SipHeader *header, bool reversed);

/* What precedes a value's parameters. */
Slice sip_bare_value(Slice value);

/* A value's parameters, from the first ';'. */
Slice sip_params_of(Slice value);

/* True if a value of the header is `token`, in any case and with any parameters. */
bool sip_has_token(const SipHeader *header, const char *token);

typedef struct {
    Slice whole; /* SLICE_NONE: there is no such parameter */
    Slice name;
    Slice value; /* without quotes; SLICE_NONE if there is no '=' */
    bool quoted;
    Slice rest; /* the parameters after this one */
} SipParam;

bool sip_param_next(SipParam *param, char separator);

#define FOR_EACH_PARAM(param, params)                                                              \
    for (SipParam param = {.rest = (params)}; sip_param_next(&(param), ';');)

SipParam sip_param(Slice params, const char *name);

static inline bool sip_has_param(Slice params, const char *name)
{
    return sip_param(params, name).whole.ptr != NULL;
}

/* A parameter of "Digest a=b, c=d". */
SipParam sip_auth_param(Slice credentials, const char *name);

/* True if the parameters assert a feature tag (RFC 3840); with `value`, among its listed values. */
bool sip_has_feature(Slice params, const char *tag, const char *value);

#endif
