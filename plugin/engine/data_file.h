/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The INI files that hold rules and test cases, as sections with lower-case keys. */
#ifndef IMSCONF_ENGINE_DATA_FILE_H
#define IMSCONF_ENGINE_DATA_FILE_H

#include "base/arena.h"

typedef struct Entry {
    const char *key;
    const char *value;
    struct Entry *next;
} Entry;

typedef struct Section {
    const char *name;
    guint line;
    Entry *entries;
    struct Section *next;
} Section;

/* Reads a user's file into `bytes`. Returns why it cannot, or NULL. */
const char *data_file_read(Arena *arena, const char *path, Slice *bytes);

/* Returns NULL and sets `error` for a mistake. A file without sections gives NULL alone. */
Section *data_file_parse(Arena *arena, const char *text, const char **error);

const char *section_get(const Section *section, const char *key);

/* Adds the key, or replaces its value. */
void section_set(Arena *arena, Section *section, const char *key, const char *value);

/* Such as "line 7: [invite.via.branch]: CAUSE". */
const char *section_mistake(Arena *arena, const Section *section, const char *cause);

#endif
