/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Bounds on what is read, far above real use. docs/limits.md lists them for users. */
#ifndef IMSCONF_BASE_LIMITS_H
#define IMSCONF_BASE_LIMITS_H

#define LIMIT_MESSAGE_BYTES 1000000
#define LIMIT_HEADER_BYTES 65536
#define LIMIT_HEADERS 500
#define LIMIT_HEADER_ITEMS 256
#define LIMIT_PARTS 200
#define LIMIT_NESTING 16
#define LIMIT_XML_BYTES 131072
#define LIMIT_XML_DEPTH 64
#define LIMIT_FORKS 64
#define LIMIT_OPEN_TRANSACTIONS 64
#define LIMIT_RESPONSES 256
#define LIMIT_RULES_FILE_BYTES 1000000
#define LIMIT_RULES_PER_TABLE 500
#define LIMIT_EXPRESSION_NODES 128

#endif
