/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "base/arena.h"

/* Under AddressSanitizer every allocation gets a block of its own, so that overruns show. */
#ifdef IMSCONF_SANITIZE
#define BLOCK_BYTES 0
#else
#define BLOCK_BYTES 65536
#endif

struct Arena {
    GPtrArray *blocks; /* the first is kept by arena_reset() */
    char *free_space;
    size_t free_bytes;
    size_t block_bytes;
};

static Arena *new_with_blocks_of(size_t block_bytes)
{
    Arena *arena = g_new0(Arena, 1);
    arena->block_bytes = block_bytes;
    arena->blocks = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(arena->blocks, g_malloc(block_bytes));
    arena_reset(arena);
    return arena;
}

Arena *arena_new(void)
{
    return new_with_blocks_of(BLOCK_BYTES);
}

Arena *arena_new_small(void)
{
    return new_with_blocks_of(0);
}

void arena_absorb(Arena *arena, Arena *other)
{
    g_ptr_array_extend_and_steal(arena->blocks, other->blocks);
    g_free(other);
}

void arena_free(Arena *arena)
{
    g_ptr_array_unref(arena->blocks);
    g_free(arena);
}

void arena_reset(Arena *arena)
{
    if (arena->blocks->len > 1)
        g_ptr_array_set_size(arena->blocks, 1);
    arena->free_space = arena->blocks->pdata[0];
    arena->free_bytes = arena->block_bytes;
}

void *arena_alloc(Arena *arena, size_t size)
{
    size_t aligned = (MAX(size, 1) + sizeof(guint64) - 1) & ~(sizeof(guint64) - 1);
    if (aligned > arena->free_bytes) {
        if (aligned > arena->block_bytes / 4) {
            void *own_block = g_malloc0(MAX(size, 1));
            g_ptr_array_add(arena->blocks, own_block);
            return own_block;
        }
        arena->free_space = g_malloc(arena->block_bytes);
        arena->free_bytes = arena->block_bytes;
        g_ptr_array_add(arena->blocks, arena->free_space);
    }
    void *memory = memset(arena->free_space, 0, size);
    arena->free_space += aligned;
    arena->free_bytes -= aligned;
    return memory;
}

char *arena_copy(Arena *arena, Slice text)
{
    char *copy = arena_alloc(arena, text.len + 1);
    return text.len ? memcpy(copy, text.ptr, text.len) : copy;
}

char *arena_vprintf(Arena *arena, const char *format, va_list arguments)
{
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    return arena_copy(arena, slice_of(text));
}

char *arena_printf(Arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    return text;
}

char *arena_adopt(Arena *arena, GString *text)
{
    char *copy = arena_copy(arena, (Slice){text->str, text->len});
    g_string_free(text, TRUE);
    return copy;
}
