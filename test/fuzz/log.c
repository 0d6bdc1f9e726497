/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "fuzz.h"

#include "log/log.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(GString) text = g_string_new_len((const char *)data, (gssize)size);
    g_autoptr(GArray) messages = log_read(arena, text);
    guint32 line = 1;
    for (guint i = 0; i < messages->len; i++) {
        const LogMessage *message = &g_array_index(messages, LogMessage, i);
        g_assert(message->bytes.len && message->envelope.line >= line);
        g_assert(message->envelope.time >= 0);
        line = message->envelope.line;
    }
    return 0;
}
