/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A message as it is put together, and where in the log each of its lines came from. */
#ifndef IMSCONF_LOG_DRAFT_H
#define IMSCONF_LOG_DRAFT_H

#include "base/slice.h"

typedef struct {
    size_t offset;
    const char *source;
} Origin;

typedef struct {
    GString *bytes;
    GArray *origins; /* of Origin */
} Draft;

/* `source` is NULL for a line that the log does not have. */
static inline void draft_add(const Draft *draft, Slice text, const char *source, const char *end)
{
    Origin origin = {draft->bytes->len, source};
    if (source)
        g_array_append_val(draft->origins, origin);
    g_string_append(g_string_append_len(draft->bytes, text.ptr, (gssize)text.len), end);
}

#endif
