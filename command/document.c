/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/document.h"

static Slice read_body(Arena *arena, const char *path)
{
    g_autofree char *text = NULL;
    if (!path || !g_file_get_contents(path, &text, NULL, NULL))
        return SLICE_NONE;
    return slice_of(strstr(arena_copy(arena, slice_of(text)), REPORT_BODY_MARK));
}

Verdict report_document_write(FILE *out, const ReportFormat *format, const ReportInput *inputs,
                              guint count, const DocumentOptions *options)
{
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(GString) text = g_string_new(NULL);
    const char **bodies = arena_array(arena, const char *, count);
    Verdict worst = VERDICT_PASS;
    guint reported = 0;
    for (guint i = 0; i < count; i++) {
        Slice body = read_body(arena, inputs[i].body_path);
        Slice name = slice_skip(slice_cut_line(&body), strlen(REPORT_BODY_MARK));
        if (slice_is(name, verdict_name(VERDICT_FAIL)))
            worst = VERDICT_FAIL;
        else if (inputs[i].problem || !slice_is(name, verdict_name(VERDICT_PASS)))
            worst = MAX(worst, VERDICT_INCONCLUSIVE);
        if (inputs[i].body_path)
            bodies[reported++] = body.ptr;
    }
    report_format_join(format, text, bodies, reported, options->several, worst);
    (void)fputs(text->str, out);
    return worst;
}

bool report_body_is_whole(const char *body_path)
{
    g_autoptr(Arena) arena = arena_new();
    return read_body(arena, body_path).ptr != NULL;
}

void report_live_line(GString *out, Slice line, bool colour G_GNUC_UNUSED)
{
    g_string_append_printf(out, "%.*s\n", (int)line.len, line.ptr);
}
