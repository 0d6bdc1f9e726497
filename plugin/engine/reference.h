/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Values that a rule compares with and that come from the capture or from a preference. */
#ifndef IMSCONF_ENGINE_REFERENCE_H
#define IMSCONF_ENGINE_REFERENCE_H

#include "engine/check.h"

typedef struct {
    Slice text; /* SLICE_NONE: not known */
    guint32 frame;
} Value;

typedef struct Reference {
    const char *name;
    const char *description;
    const char *missing; /* why it may not be known; NULL where another rule reports that */
    bool is_lab_value;   /* its absence does not make the message inconclusive */
    Value (*resolve)(const Situation *situation);
} Reference;

const Reference *reference_named(Slice name);

/* The value of the rule's reference. Where it is not known, the rule is left unchecked. */
Value probe_resolve(Probe *probe);

/* Words the expectation as "the dialog's remote tag abc (frame 7)". */
void probe_expect_value(Probe *probe, Value value);

#endif
