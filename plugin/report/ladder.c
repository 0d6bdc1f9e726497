/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/ladder.h"

#include "report/format.h"

enum { WIDTH = 640, UE_X = 150, NETWORK_X = 490, TOP = 46, ROW = 28, HEAD = 8 };

static void write_arrow(GString *out, const Report *report, const Record *record, guint y)
{
    bool judged = record->kind == RECORD_JUDGED;
    bool from_ue = record->traits & TRAIT_UE;
    int tip = from_ue ? NETWORK_X : UE_X;
    int back = from_ue ? -HEAD : HEAD;
    const char *verdict = judged ? verdict_name(record->judgement.verdict) : "";
    append_markup(out, "<g class=\"%s\"><path d=\"M%d %uH%d\"/><path d=\"M%d %ul%d -4v8z\"/>",
                  judged ? verdict : "plain", UE_X, y, NETWORK_X, tip, y, back);
    append_markup(out, "<text x=\"%d\" y=\"%u\" text-anchor=\"middle\">%s%s%s</text>", WIDTH / 2,
                  y - 5, record->traits & TRAIT_REINVITE && !record->status ? "re-" : "",
                  record_title(report->scratch, record),
                  record->traits & TRAIT_VOICE ? ", voice call" : "");
    append_markup(out, "<text x=\"%d\" y=\"%u\" text-anchor=\"end\">frame %u</text>", UE_X - 10,
                  y + 4, record->frame);
    append_markup(out, "<text x=\"%d\" y=\"%u\">%s</text></g>\n", NETWORK_X + 10, y + 4, verdict);
}

void ladder_write(GString *out, const Report *report, const Run *run)
{
    guint height = TOP + ROW * run->count;
    append_markup(
        out,
        "<svg role=\"img\" aria-label=\"Ladder diagram\" viewBox=\"0 0 %d %u\" width=\"%d\">\n",
        WIDTH, height, WIDTH);
    append_markup(out,
                  "<g class=\"plain\"><text x=\"%d\" y=\"16\" text-anchor=\"middle\">UE "
                  "%s</text><text x=\"%d\" y=\"16\" text-anchor=\"middle\">Network</text>",
                  UE_X, ip_show(report->scratch, &run->ue), NETWORK_X);
    append_markup(out, "<path d=\"M%d 24V%uM%d 24V%u\"/></g>\n", UE_X, height, NETWORK_X, height);
    for (guint i = 0; i < run->count; i++)
        write_arrow(out, report, run->records[i], TOP + ROW * i + HEAD);
    g_string_append(out, "</svg>\n");
}
