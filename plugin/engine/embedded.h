/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The files under rules/, built into the program by cmake/embed.cmake. */
#ifndef IMSCONF_ENGINE_EMBEDDED_H
#define IMSCONF_ENGINE_EMBEDDED_H

typedef struct {
    const char *name; /* NULL ends a list */
    const char *text;
} EmbeddedFile;

extern const EmbeddedFile EMBEDDED_RULES[];
extern const EmbeddedFile EMBEDDED_TEST_CASES[];
extern const EmbeddedFile EMBEDDED_PROCEDURES[];

#endif
