/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The USIM's side of AKA with the Milenage functions (TS 35.206, RFC 3310). */
#ifndef IMSCONF_CONTEXT_MILENAGE_H
#define IMSCONF_CONTEXT_MILENAGE_H

#include "base/slice.h"

#define BLOCK_LENGTH 16
#define RES_LENGTH 8

typedef struct {
    guint8 bytes[BLOCK_LENGTH];
} Block;

typedef struct {
    Block k;
    Block opc;
} Usim;

typedef struct {
    guint8 res[RES_LENGTH];
    Block ck;
    Block ik;
} AkaResult;

/* 32 hex digits, with an optional 0x, blanks or colons. */
bool block_from_hex(Slice text, Block *block);

Block milenage_opc(Block k, Block op);

/* False if the MAC in `autn` shows that the challenge is for another USIM. */
bool milenage_answer(const Usim *usim, Block rand, Block autn, AkaResult *result);

/* The same for a digest nonce, which is RAND and AUTN in base64. */
bool milenage_answer_nonce(const Usim *usim, Slice nonce, AkaResult *result);

#endif
