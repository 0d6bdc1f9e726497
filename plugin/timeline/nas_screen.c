/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/nas_screen.h"

/* No NAS timer is this short, so the same message within it was captured twice. */
#define COPY_WITHIN SECONDS(1)

/* Security header types (TS 24.301 9.3.1, TS 24.501 9.3.1). */
enum { HEADER_CIPHERED = 2, HEADER_CIPHERED_NEW_CONTEXT = 4 };
enum { FORM_PLAIN = 1, FORM_PROTECTED = 2, FORM_IN_RRC = 4 };

static bool has_ciphered_header(const NasMessage *message)
{
    gint64 header = message->values[NAS_SECURITY_HEADER];
    return header == HEADER_CIPHERED || header == HEADER_CIPHERED_NEW_CONTEXT;
}

static bool is_bearer_request(const NasMessage *message)
{
    gint64 mobility = message->values[NAS_MOBILITY_TYPE];
    gint64 session = message->values[NAS_SESSION_TYPE];
    return message->system == NAS_EPS
               ? mobility == NAS_ABSENT && session == ESM_PDN_REQUEST
               : mobility == MM5_UPLINK_TRANSPORT && session == SM5_ESTABLISHMENT_REQUEST;
}

static bool is_service_request(const NasMessage *message)
{
    gint64 type = message->values[NAS_MOBILITY_TYPE];
    return (message->system == NAS_EPS && type == EMM_EXTENDED_SERVICE_REQUEST) ||
           (message->system == NAS_5GS && type == MM5_SERVICE_REQUEST);
}

static bool answers(const NasMessage *message, const NasMessage *request)
{
    gint64 mobility = message->values[NAS_MOBILITY_TYPE];
    gint64 session = message->values[NAS_SESSION_TYPE];
    if (message->system != request->system)
        return false;
    if (is_service_request(request))
        return nas_orders_fallback(message) ||
               (message->system == NAS_EPS
                    ? mobility == EMM_SERVICE_REJECT
                    : mobility == MM5_SERVICE_REJECT || mobility == MM5_SERVICE_ACCEPT);
    if (message->system == NAS_EPS)
        return (session == ESM_ACTIVATE_REQUEST || session == ESM_PDN_REJECT) &&
               message->values[NAS_PTI] == request->values[NAS_PTI];
    return mobility == MM5_DOWNLINK_TRANSPORT &&
           message->values[NAS_BEARER_ID] == request->values[NAS_BEARER_ID];
}

const NasMessage *nas_screen_confirm(NasUe *ue, const NasMessage *message)
{
    if (!ue->doubtful || ue->cipher[message->system] != NAS_CIPHER_UNKNOWN ||
        !answers(message, ue->doubtful))
        return NULL;
    ue->cipher[message->system] = NAS_CIPHER_NULL;
    return g_steal_pointer(&ue->doubtful);
}

static void doubt(Arena *arena, NasUe *ue, const NasMessage *message)
{
    if (!is_bearer_request(message) && !is_service_request(message))
        return;
    if (!ue->doubtful)
        ue->doubtful = arena_array(arena, NasMessage, 1);
    *ue->doubtful = *message;
    ue->doubtful->number_count = 0;
}

static guint form_of(const NasMessage *message)
{
    return message->is_in_rrc                         ? FORM_IN_RRC
           : message->values[NAS_SECURITY_HEADER] > 0 ? FORM_PROTECTED
                                                      : FORM_PLAIN;
}

/* The same bytes in the same form are a new message. */
static bool is_logged_again(NasUe *ue, const NasMessage *message)
{
    for (guint i = 0; ue->recent && i < NAS_RECENT_MESSAGES; i++) {
        NasRecent *recent = &ue->recent[i];
        if (recent->digest != message->digest)
            continue;
        bool is_other_form = !(recent->forms & form_of(message));
        recent->forms |= form_of(message);
        return is_other_form;
    }
    return false;
}

static void remember(NasUe *ue, const NasMessage *message)
{
    ue->last_digest = message->digest;
    ue->last_time = message->envelope.time;
    if (ue->recent) {
        memmove(ue->recent + 1, ue->recent, (NAS_RECENT_MESSAGES - 1) * sizeof(NasRecent));
        ue->recent[0] = (NasRecent){message->digest, form_of(message)};
    }
}

bool nas_screen_admits(Arena *arena, NasUe *ue, const NasMessage *message)
{
    NasCipher cipher = ue->cipher[message->system];
    bool is_decoded = nas_has(message, NAS_MOBILITY_TYPE) || nas_has(message, NAS_SESSION_TYPE);
    if (!message->length)
        return true;
    if (is_logged_again(ue, message) || (message->digest == ue->last_digest &&
                                         ABS(message->envelope.time - ue->last_time) < COPY_WITHIN))
        return false;
    if (has_ciphered_header(message) && (cipher != NAS_CIPHER_NULL || !is_decoded)) {
        /* A log with plain messages has this one plain too. */
        if (!ue->recent || !(ue->recent[0].forms & FORM_PLAIN))
            ue->unreadable_frame = message->envelope.frame;
        if (cipher == NAS_CIPHER_UNKNOWN)
            doubt(arena, ue, message);
        return false;
    }
    remember(ue, message);
    return true;
}
