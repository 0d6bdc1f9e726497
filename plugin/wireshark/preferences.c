/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wireshark/preferences.h"

#include <wsutil/report_message.h>

static const enum_val_t EDITIONS[] = {
    {"4", "4 (V17.0.0)", 4}, {"3", "3", 3}, {"2", "2", 2}, {"1", "1 (oldest)", 1}, {NULL, NULL, 0}};
static const enum_val_t SCOPES[] = {
    {"emergency", "Emergency calls", false}, {"all", "All calls", true}, {NULL, NULL, 0}};
static const enum_val_t TRUTHS[] = {{"auto", "auto", TRUTH_UNKNOWN},
                                    {"yes", "yes", TRUTH_YES},
                                    {"no", "no", TRUTH_NO},
                                    {NULL, NULL, 0}};

/* The conditions in the groups in which a tester knows them. */
static const struct {
    const char *name;
    const char *heading;
    Fact facts[20];
} GROUPS[] = {
    {"heading_call",
     "THE CALL (auto reads it from the capture)",
     {FACT_A6, FACT_A7, FACT_A19, FACT_A8, FACT_A20, FACT_A21, FACT_A25, FACT_A11, FACT_A13}},
    {"heading_network",
     "SECURITY AND ACCESS (auto reads them from the capture)",
     {FACT_A1, FACT_A2, FACT_A17, FACT_A27, FACT_A28, FACT_A23, FACT_A24}},
    {"heading_capabilities",
     "WHAT THE UE SUPPORTS (auto takes hints from its REGISTER)",
     {FACT_A3, FACT_A15, FACT_A22, FACT_A10, FACT_A16, FACT_A26, FACT_A12, FACT_A18, FACT_A14,
      FACT_A29, FACT_A30, FACT_A31, FACT_A9}},
};

static struct {
    int edition;
    int all_calls;
    const char *test_case;
    PrefBool install_keys;
    PrefBool pasted_text;
    PrefBool mask_reports;
    int declared[FACT_A32 + 1];
    const char *text[TEXT_COUNT];
} chosen;

Settings preferences_read(void)
{
    Settings settings = settings_default();
    settings.edition = (guint)chosen.edition;
    settings.all_calls = chosen.all_calls;
    settings.test_case = chosen.test_case;
    settings.install_keys = chosen.install_keys;
    settings.pasted_text = chosen.pasted_text;
    settings.mask_reports = chosen.mask_reports;
    for (Fact fact = FACT_A1; fact <= FACT_A32; fact++) {
        if (condition_is_declarable(fact))
            settings.declared.of[fact] = (Truth)chosen.declared[fact];
    }
    memcpy(settings.text, chosen.text, sizeof settings.text);
    settings_read_usim_variables(settings.text);
    return settings;
}

/* Wireshark dissects the capture again after this, which makes a new session. */
static void report_mistake(void)
{
    Settings settings = preferences_read();
    Session *trial = session_new(&settings, NULL, NULL);
    if (session_mistake(trial))
        report_failure("imsconf: %s", session_mistake(trial));
    session_free(trial);
}

static void register_conditions(module_t *module)
{
    wmem_allocator_t *scope = wmem_epan_scope();
    for (size_t group = 0; group < G_N_ELEMENTS(GROUPS); group++) {
        prefs_register_static_text_preference(module, GROUPS[group].name, GROUPS[group].heading,
                                              "Conditions of TS 34.229-1 table A.2.1");
        for (const Fact *fact = GROUPS[group].facts; *fact; fact++) {
            const char *meaning = condition_meaning(*fact, NEWEST_EDITION);
            chosen.declared[*fact] = TRUTH_UNKNOWN;
            prefs_register_enum_preference(
                module, wmem_strdup_printf(scope, "a%u", *fact),
                wmem_strdup_printf(scope, "A%u: %s", *fact, meaning),
                wmem_strdup_printf(
                    scope,
                    "Condition A%u of table A.2.1: %s. Yes or no wins over what the capture shows.",
                    *fact, meaning),
                &chosen.declared[*fact], TRUTHS, false);
        }
    }
}

static void register_texts(module_t *module, TextSetting first, TextSetting last)
{
    for (TextSetting which = first; which <= last; which++) {
        const TextSettingInfo *info = &TEXT_SETTINGS[which];
        chosen.text[which] = info->initial;
        if (text_setting_is_file(which))
            prefs_register_filename_preference(module, info->name, info->title, info->description,
                                               &chosen.text[which], false);
        else
            prefs_register_string_preference(module, info->name, info->title, info->description,
                                             &chosen.text[which]);
    }
}

void preferences_register(int protocol)
{
    module_t *module = prefs_register_protocol(protocol, report_mistake);
    chosen.edition = NEWEST_EDITION;
    chosen.install_keys = true;
    chosen.test_case = "auto";
    prefs_register_string_preference(
        module, "test_case", "Test case",
        "An id such as 19.4.1, which sets the conditions that the test case prescribes, or auto, "
        "which recognises the one that fits. imsconf --list-test-cases has the ids.",
        &chosen.test_case);
    prefs_register_enum_preference(module, "scope", "Judge",
                                   "Whether ordinary calls are judged too", &chosen.all_calls,
                                   SCOPES, false);
    prefs_register_enum_preference(module, "edition", "Edition of table A.2.1",
                                   "Which text of TS 34.229-1 A.2.1 applies", &chosen.edition,
                                   EDITIONS, false);
    register_texts(module, TEXT_RULES_FILE, TEXT_EMERGENCY_NUMBERS);
    register_conditions(module);

    prefs_register_static_text_preference(module, "heading_lab",
                                          "LAB VALUES (a row that needs an empty one is unchecked)",
                                          "Values that the capture may not show");
    register_texts(module, TEXT_TEST_ECALL_URI, TEXT_SERVICE_ROUTE);
    prefs_register_static_text_preference(module, "heading_keys", "IPSEC KEYS", "For decoding ESP");
    prefs_register_bool_preference(
        module, "install_keys", "Decode ESP with the keys of a 401 or of the test USIM",
        "Adds the security associations, and turns ESP decryption on while the capture is open",
        &chosen.install_keys);
    register_texts(module, TEXT_USIM_K, TEXT_USIM_OPC);
    prefs_register_static_text_preference(module, "heading_reports", "REPORTS AND INPUT",
                                          "For tshark -z imsconf and the imsconf command");
    register_texts(module, TEXT_REPORT_TITLE, TEXT_REPORT_TITLE);
    prefs_register_bool_preference(module, "report_mask", "Mask personal data in reports",
                                   "Masks IMSI, IMEI, numbers, VIN, cell and position",
                                   &chosen.mask_reports);
    prefs_register_bool_preference(module, "pasted_text", "The capture was made from pasted text",
                                   "Leaves Content-Length and the MSD's bytes unchecked",
                                   &chosen.pasted_text);
}
