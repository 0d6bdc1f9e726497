/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Findings in the HTML report: a faulty message with its text marked, and a flow finding. */
#ifndef IMSCONF_REPORT_HTML_MESSAGE_H
#define IMSCONF_REPORT_HTML_MESSAGE_H

#include "report/format.h"

/* Writes nothing for a message that passes without a warning. */
void html_write_message(const Writer *writer, const Tapped *entry);
void html_write_flow_finding(const Writer *writer, const Record *record,
                             const ShownFinding *finding);

/* " open" for the first few folds of a kind, which keeps a long report short. */
const char *html_fold_state(const Writer *writer, const char *kind);

#endif
