/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Memory that is released all at once. The core cannot use wmem, which is part of Wireshark. */
#ifndef IMSCONF_BASE_ARENA_H
#define IMSCONF_BASE_ARENA_H

#include "base/slice.h"

typedef struct Arena Arena;

Arena *arena_new(void);
/* For a few allocations: it sets no memory aside. */
Arena *arena_new_small(void);
void arena_free(Arena *arena);

/* Frees `other`. What was allocated there lives on as long as `arena`. */
void arena_absorb(Arena *arena, Arena *other);

/* Releases everything allocated so far, and keeps the arena for reuse. */
void arena_reset(Arena *arena);

/* Zeroed memory. */
void *arena_alloc(Arena *arena, size_t size);
#define arena_array(arena, Type, count) ((Type *)arena_alloc(arena, sizeof(Type) * (count)))

/* A terminated copy. */
char *arena_copy(Arena *arena, Slice text);

char *arena_printf(Arena *arena, const char *format, ...) G_GNUC_PRINTF(2, 3);
char *arena_vprintf(Arena *arena, const char *format, va_list arguments) G_GNUC_PRINTF(2, 0);

/* Moves a GString's text into the arena and frees the GString. */
char *arena_adopt(Arena *arena, GString *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Arena, arena_free)

#endif
