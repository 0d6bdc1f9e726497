/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/nas_evidence.h"

#include "sip/uri.h"
#include "timeline/nas_ue.h"

static const Condition NOT_SHOWN = {.truth = TRUTH_UNKNOWN, .source = SOURCE_NONE};

static Condition announced(NasAnnouncement announcement, const char *where)
{
    return announcement.frame
               ? condition(announcement.holds, SOURCE_SEEN, where, announcement.frame)
               : NOT_SHOWN;
}

Condition nas_voice_support(const NasUe *ue)
{
    return ue ? announced(ue->voice_support, "the EPS network feature support in NAS") : NOT_SHOWN;
}

Condition nas_ecall_support(const NasUe *ue)
{
    return ue && !ue->cells_differ ? announced(ue->ecall_support, "the cell's SIB1") : NOT_SHOWN;
}

Condition nas_limited_service(const NasUe *ue)
{
    if (ue && ue->null_integrity_frame)
        return condition(true, SOURCE_SEEN, "NAS shows that the UE was not authenticated",
                         ue->null_integrity_frame);
    if (ue && ue->emergency_attach_frame)
        return condition(true, SOURCE_SEEN, "NAS shows an emergency attach",
                         ue->emergency_attach_frame);
    return NOT_SHOWN;
}

void nas_confirm_setup(const NasUe *ue, CallKind *kind)
{
    Condition evidence = nas_limited_service(ue);
    if (evidence.source && kind->setup == SETUP_UNREGISTERED &&
        kind->setup_evidence.source == SOURCE_ASSUMED)
        kind->setup_evidence = kind->security_evidence = evidence;
}

guint32 nas_lists_number(const NasUe *ue, Slice uri)
{
    if (!ue || !ue->numbers)
        return 0;
    SipUri parsed = sip_uri_parse(uri);
    Slice number = sip_uri_number(&parsed);
    for (const char *const *listed = ue->numbers; number.len && *listed; listed++)
        if (sip_number_equal(number, slice_of(*listed)))
            return ue->numbers_frame;
    return 0;
}
