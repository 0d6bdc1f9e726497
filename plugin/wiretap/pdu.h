/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A message of a log as an exported PDU, which any Wireshark can dissect and save. */
#ifndef IMSCONF_WIRETAP_PDU_H
#define IMSCONF_WIRETAP_PDU_H

#include "wiretap/compat.h"

#include "log/log.h"

void pdu_fill_record(const LogMessage *message, wtap_rec *rec, Buffer *buffer);

#endif
