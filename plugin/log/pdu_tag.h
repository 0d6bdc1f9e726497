/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the log reader tells the dissector about a message, in a private tag of an exported PDU. */
#ifndef IMSCONF_LOG_PDU_TAG_H
#define IMSCONF_LOG_PDU_TAG_H

/* Its value is the line's number, then the flags, as two 32-bit numbers in network order. It is
 * the record's first tag. */
#define PDU_TAG_LOG 0x494d
#define PDU_TAG_LOG_LENGTH 8

/* It follows the first if the message has several lines in the log. Its value is two such numbers
 * for each LineMark. */
#define PDU_TAG_LINES 0x494e
#define PDU_MAX_MARKS 4096

enum { LOG_UNTIMED = 1, LOG_MADE_UP = 2, LOG_INEXACT = 4 };

#endif
