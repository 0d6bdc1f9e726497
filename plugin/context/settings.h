/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the user chose. One table of the text settings serves the preferences and the command. */
#ifndef IMSCONF_CONTEXT_SETTINGS_H
#define IMSCONF_CONTEXT_SETTINGS_H

#include "base/ip.h"
#include "context/condition.h"
#include "context/milenage.h"

#define NEWEST_EDITION 4

typedef enum {
    TEXT_RULES_FILE,
    TEXT_TEST_CASES,
    TEXT_UE_ADDRESSES,
    TEXT_EMERGENCY_NUMBERS,
    TEXT_TEST_ECALL_URI,
    TEXT_CALLEE_URI,
    TEXT_HOME_DOMAIN,
    TEXT_EMERGENCY_IDENTITY,
    TEXT_PCSCF_NAME,
    TEXT_SERVICE_ROUTE,
    TEXT_USIM_K,
    TEXT_USIM_OP,
    TEXT_USIM_OPC,
    TEXT_REPORT_TITLE,
    TEXT_COUNT,
} TextSetting;

typedef struct {
    const char *name; /* after "imsconf." */
    const char *flag; /* after "--" */
    const char *placeholder;
    const char *title;
    const char *description;
    const char *initial;
} TextSettingInfo;

extern const TextSettingInfo TEXT_SETTINGS[TEXT_COUNT];

bool text_setting_is_file(TextSetting which); /* or a folder */

/* The environment variables for TEXT_USIM_K, TEXT_USIM_OP and TEXT_USIM_OPC. */
extern const char *const USIM_VARIABLES[TEXT_COUNT];

/* If the environment has any of these three, it replaces all of them in `text`. */
void settings_read_usim_variables(const char **text);

typedef struct {
    guint edition;
    bool all_calls;
    bool install_keys;
    bool pasted_text;
    bool mask_reports;
    const char *test_case; /* NULL: recognise it */
    Declarations declared;
    const char *text[TEXT_COUNT]; /* NULL: not given */

    /* Set by settings_prepare(). */
    IpRange *ue_ranges;
    guint ue_range_count;
    Slice *numbers; /* the emergency ones */
    guint number_count;
    bool has_usim;
    Usim usim;
} Settings;

Settings settings_default(void);

/* Copies the texts into `arena` and parses them. Returns the first mistake, or NULL. A setting
 * with a mistake counts as not given. */
const char *settings_prepare(Settings *settings, Arena *arena);

/* TRUTH_UNKNOWN if the user gave no list, or the address is not known. */
Truth settings_lists_ue(const Settings *settings, const IpAddress *ip);

/* True for a URI that dials one of the emergency numbers. */
bool settings_is_emergency_number(const Settings *settings, Slice uri);

#endif
