/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which UE a NAS message belongs to. A modem's log is one UE's. On S1AP and NGAP the ids of a
 * connection say it, and a UE's identities lead from one connection to the next. */
#ifndef IMSCONF_TIMELINE_NAS_DIRECTORY_H
#define IMSCONF_TIMELINE_NAS_DIRECTORY_H

#include "timeline/nas_ue.h"

typedef struct {
    Arena *arena;
    GHashTable *entries;
    NasUe *first_log;
    guint log_count;
} NasDirectory;

typedef enum { NAS_WAY_UNKNOWN, NAS_UPLINK, NAS_DOWNLINK } NasWay;

void nas_directory_init(NasDirectory *directory, Arena *arena);
void nas_directory_clear(NasDirectory *directory);

/* Known on S1AP and NGAP only. */
NasWay nas_way(const NasMessage *message);

/* Makes the UE if it is new. NULL if the message says nothing of a UE, or only passes an earlier
 * one on. */
NasUe *nas_directory_find(NasDirectory *directory, const NasMessage *message);

/* Notes the identities in a message that is known not to be ciphertext. */
void nas_directory_learn(NasDirectory *directory, NasUe *ue, const NasMessage *message);

/* Each may give NULL. The IMEI is without its check digit. */
NasUe *nas_directory_by_imei(const NasDirectory *directory, gint64 imei);
NasUe *nas_directory_log_from(const NasDirectory *directory, const IpAddress *address);

#endif
