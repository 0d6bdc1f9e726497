/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The mechanism lists of Security-Client, Security-Server and Security-Verify (RFC 3329). */
#ifndef IMSCONF_SIP_SECURITY_H
#define IMSCONF_SIP_SECURITY_H

#include "sip/list.h"

/* A numeric parameter of one mechanism; 0 if it is missing. */
guint32 security_number(Slice mechanism, const char *name);

/* The port `name` ("port-c" or "port-s") of a kept list: `preferred` if some mechanism has it,
 * else the first that is given, else 0. */
guint security_port(const char *list, const char *name, guint preferred);

/* The same mechanism with the same parameters, in any order. */
bool security_mechanism_equal(Slice a, Slice b);

/* The same mechanisms in the same order. */
bool security_lists_equal(SipValues a, SipValues b);

/* The encryption algorithm of a mechanism; "null" where none is named. */
Slice security_cipher(Slice mechanism);

/* The server's most preferred mechanism that the client offered too (TS 33.203 7.2). */
bool security_agree(const char *client_list, const char *server_list, Slice *client, Slice *server);

#endif
