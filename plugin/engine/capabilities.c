/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "engine/capabilities.h"

#include "timeline/device.h"

#define MMTEL_ICSI "urn%3Aurn-7%3A3gpp-service.ims.icsi.mmtel"

/* A device repeats its capabilities in every registration, so its latest few are enough. */
#define MAX_REGISTRATIONS 4

static Condition by_contact(const Registration *registration, bool holds)
{
    return condition(holds, SOURCE_SEEN,
                     registration->emergency ? "the Contact of the emergency REGISTER"
                                             : "the Contact of the ordinary REGISTER",
                     registration->contact.frame);
}

/* The first registration to show a capability is the evidence for it. */
static void affirm(Condition *fact, Condition evidence)
{
    if (fact->truth != TRUTH_YES)
        *fact = evidence;
}

/* A UE registers the audio tag only where the network indicated IMS voice. */
static void infer_voice_support(const Registration *registration, Condition *facts)
{
    Fact fact = registration->access == ACCESS_EUTRAN ? FACT_A23 : FACT_A24;
    bool is_indicated = registration->access == ACCESS_EUTRAN ||
                        registration->access == ACCESS_UTRAN ||
                        registration->access == ACCESS_GERAN;
    if (is_indicated && facts[fact].truth == TRUTH_UNKNOWN && facts[FACT_A27].source)
        facts[fact] = by_contact(registration, true);
}

static void learn_from(const Situation *situation, const Registration *registration,
                       Condition *facts)
{
    static const struct {
        Fact fact;
        const char *tag;
        const char *value;
    } TAGS[] = {
        {FACT_A3, "+g.3gpp.icsi-ref", MMTEL_ICSI},
        {FACT_A12, "+g.3gpp.srvcc-alerting", NULL},
        {FACT_A14, "+g.3gpp.cs2ps-srvcc-alerting", NULL},
        {FACT_A18, "+g.3gpp.ps2cs-srvcc-orig-pre-alerting", NULL},
        {FACT_A22, "audio", NULL},
        {FACT_ACCESS_TYPE_TAG, "+g.3gpp.accesstype", NULL},
        {FACT_PS_DATA_OFF, "+g.3gpp.ps-data-off", NULL},
    };
    if (!registration || !registration->contact.frame)
        return;
    Slice params = registration_features(registration);
    for (size_t i = 0; i < G_N_ELEMENTS(TAGS); i++) {
        if (sip_has_feature(params, TAGS[i].tag, TAGS[i].value))
            affirm(&facts[TAGS[i].fact], by_contact(registration, true));
    }
    /* Without a registration the UE may be in limited service, where nothing is indicated. */
    if (situation->registration && sip_has_feature(params, "audio", NULL))
        infer_voice_support(registration, facts);

    Condition supported =
        condition(true, SOURCE_SEEN, "Supported of the REGISTER", registration->contact.frame);
    if (registration->supports_timer)
        affirm(&facts[FACT_A26], supported);
    if (registration->supports_gruu && !situation->call)
        affirm(&facts[FACT_A15], supported);
}

/* Table A.1.1 demands MTSI and video in the REGISTER of a UE that supports them, so their absence
 * from an ordinary one counts. In an emergency one it may be the UE's choice, or the fault. */
static bool shows_absence(const Registration *registration)
{
    return registration && !registration->emergency && registration->contact.frame &&
           !registration->deregisters;
}

static void infer_video(const Registration *own, const Registration *ordinary, Condition *facts)
{
    if (own && sip_has_feature(registration_features(own), "video", NULL))
        facts[FACT_A10] = by_contact(own, true);
    else if (shows_absence(ordinary) &&
             !sip_has_feature(registration_features(ordinary), "video", NULL))
        facts[FACT_A10] = by_contact(ordinary, false);
}

/* A registrar may give a GRUU to a UE that has no use for it. */
static void infer_gruu(const Situation *situation, const Registration *registration,
                       Condition *facts)
{
    const Learned *gruu = &registration->public_gruu;
    if (!gruu->frame)
        return;
    if (!gruu->text)
        facts[FACT_A15] =
            condition(false, SOURCE_SEEN, "the registrar gave no pub-gruu", gruu->frame);
    else if (registration->supports_gruu ||
             sip_has_param(sip_uri_parse(situation->message->contact.uri).params, "gr"))
        facts[FACT_A15] =
            condition(true, SOURCE_SEEN, "the registrar gave a pub-gruu", gruu->frame);
    else
        facts[FACT_A15] = condition(false, SOURCE_SEEN, "the REGISTER lacks Supported: gruu",
                                    registration->contact.frame);
}

void capabilities_infer(const Situation *situation, Condition *facts)
{
    const Registration *own = situation->registration;
    const Registration *ordinary = own && !own->emergency ? own : situation->ordinary;
    const Registration *other = situation->device ? situation->device->registrations : NULL;
    facts[FACT_ACCESS_TYPE_TAG].truth = facts[FACT_PS_DATA_OFF].truth = TRUTH_UNKNOWN;
    if (shows_absence(ordinary))
        facts[FACT_A3] = by_contact(ordinary, false);
    learn_from(situation, own, facts);
    if (ordinary != own)
        learn_from(situation, ordinary, facts);
    for (guint i = 0; other && i < MAX_REGISTRATIONS; i++, other = other->previous) {
        if (other != own && other != ordinary)
            learn_from(situation, other, facts);
    }

    infer_video(situation->call ? own : NULL, ordinary, facts);
    if (!situation->call && sip_has_token(situation->message->headers[HEADER_SUPPORTED], "gruu"))
        facts[FACT_A15] = condition(true, SOURCE_SEEN, "Supported of the REGISTER", 0);
    if (situation->call && own) {
        infer_gruu(situation, own, facts);
        facts[FACT_A9] = condition(own->session_id, SOURCE_SEEN, "Session-ID of the REGISTER",
                                   own->contact.frame);
    }
}
