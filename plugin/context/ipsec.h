/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Opens ESP packets (RFC 4303) with the algorithms and keys of TS 33.203 annexes H and I. */
#ifndef IMSCONF_CONTEXT_IPSEC_H
#define IMSCONF_CONTEXT_IPSEC_H

#include "context/milenage.h"

#define ESP_HEADER_LENGTH 8

typedef enum { CIPHER_NULL, CIPHER_3DES, CIPHER_AES, CIPHER_GCM, CIPHER_UNSUPPORTED } Cipher;

typedef enum {
    INTEGRITY_NULL,
    INTEGRITY_MD5,
    INTEGRITY_SHA1,
    INTEGRITY_SHA256,
    INTEGRITY_GMAC,
    INTEGRITY_UNSUPPORTED,
} Integrity;

typedef struct {
    Cipher cipher; /* CIPHER_UNSUPPORTED also stands for an unknown integrity algorithm */
    Integrity integrity;
    Block ck;
    Block ik;
} IpsecKeys;

/* The parts of a packet. The plain text is the payload, the padding and two bytes of trailer. */
typedef struct {
    guint iv_length;
    guint plain_length;
    guint payload_length;
    guint icv_length;
    guint8 next_header;
    bool is_authentic; /* the ICV is right */
} EspParts;

/* Sets the algorithms from the values of `ealg` and `alg`. */
void ipsec_choose_algorithms(IpsecKeys *keys, Slice ealg, Slice alg);

/* `plain` has room for the whole packet. False if the keys do not give a well-formed trailer. */
bool ipsec_open(const IpsecKeys *keys, Slice packet, guint8 *plain, EspParts *parts);

#endif
