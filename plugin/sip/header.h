/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Header fields, and the names that the code asks for (RFC 3261 7.3). */
#ifndef IMSCONF_SIP_HEADER_H
#define IMSCONF_SIP_HEADER_H

#include "base/slice.h"

typedef enum {
    HEADER_OTHER,
    HEADER_ACCEPT,
    HEADER_ACCEPT_CONTACT,
    HEADER_AUTHORIZATION,
    HEADER_CALL_ID,
    HEADER_CALL_INFO,
    HEADER_CONTACT,
    HEADER_CONTENT_DISPOSITION,
    HEADER_CONTENT_ENCODING,
    HEADER_CONTENT_ID,
    HEADER_CONTENT_LENGTH,
    HEADER_CONTENT_TYPE,
    HEADER_CSEQ,
    HEADER_EVENT,
    HEADER_EXPIRES,
    HEADER_FROM,
    HEADER_GEOLOCATION,
    HEADER_GEOLOCATION_ROUTING,
    HEADER_INFO_PACKAGE,
    HEADER_MAX_FORWARDS,
    HEADER_MIN_EXPIRES,
    HEADER_P_ACCESS_NETWORK_INFO,
    HEADER_P_ASSERTED_IDENTITY,
    HEADER_P_ASSOCIATED_URI,
    HEADER_P_CALLED_PARTY_ID,
    HEADER_P_CHARGING_FUNCTION_ADDRESSES,
    HEADER_P_CHARGING_VECTOR,
    HEADER_P_EARLY_MEDIA,
    HEADER_P_PREFERRED_IDENTITY,
    HEADER_P_PREFERRED_SERVICE,
    HEADER_PATH,
    HEADER_PROXY_AUTHENTICATE,
    HEADER_PROXY_AUTHORIZATION,
    HEADER_PROXY_REQUIRE,
    HEADER_RACK,
    HEADER_REASON,
    HEADER_RECORD_ROUTE,
    HEADER_RECV_INFO,
    HEADER_REQUIRE,
    HEADER_RETRY_AFTER,
    HEADER_ROUTE,
    HEADER_RSEQ,
    HEADER_SECURITY_CLIENT,
    HEADER_SECURITY_SERVER,
    HEADER_SECURITY_VERIFY,
    HEADER_SERVICE_ROUTE,
    HEADER_SESSION_ID,
    HEADER_SUPPORTED,
    HEADER_TO,
    HEADER_VIA,
    HEADER_WARNING,
    HEADER_WWW_AUTHENTICATE,
    HEADER_COUNT,
} HeaderId;

typedef struct SipHeader {
    HeaderId id;
    Slice name;
    Slice value;
    Slice line;             /* name to value, with any folding */
    struct SipHeader *next; /* the next line of the same header */
} SipHeader;

/* Takes full and compact names in any case. */
HeaderId sip_header_id(Slice name);

/* The usual spelling; NULL for HEADER_OTHER. */
const char *sip_header_name(HeaderId id);

/* The full name for a compact one; any other name as it is. */
Slice sip_header_full_name(Slice name);

/* Takes one logical line off `rest`. Returns false if it is not "name: value"; `line` is set
 * either way, and is empty for the line that ends the headers. */
bool sip_header_cut(Slice *rest, SipHeader *header);

/* The header's first line's value, or SLICE_NONE. */
static inline Slice sip_header_value(const SipHeader *header)
{
    return header ? header->value : SLICE_NONE;
}

#endif
