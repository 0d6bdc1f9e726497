/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "context/settings.h"

#include "base/text.h"
#include "sip/list.h"
#include "sip/uri.h"

const TextSettingInfo TEXT_SETTINGS[TEXT_COUNT] = {
    [TEXT_RULES_FILE] = {"rules_file", "rules", "FILE", "Rules file",
                         "A file that adds rules, changes a severity or switches a rule off", ""},
    [TEXT_TEST_CASES] = {"test_cases", "test-cases", "PATH", "Own test cases",
                         "A file or a folder with your own test cases", ""},
    [TEXT_UE_ADDRESSES] =
        {"ue_addresses", "ue-addresses", "LIST", "UE addresses",
         "Judge only these senders: addresses or prefixes, with commas between them", ""},
    [TEXT_EMERGENCY_NUMBERS] =
        {"emergency_numbers", "emergency-numbers", "LIST", "Emergency numbers",
         "Numbers by which the network marks an emergency call (default: those of TS 22.101)",
         "112,911,000,08,110,999,118,119"},
    [TEXT_TEST_ECALL_URI] = {"test_ecall_uri", "test-ecall-uri", "URI", "Test eCall URI",
                             "The test URI on the USIM, which a test eCall (A25) must call", ""},
    [TEXT_CALLEE_URI] = {"callee_uri", "callee-uri", "URI", "Callee URI",
                         "The URI that an ordinary call must call (px_IMS_CalleeUri)", ""},
    [TEXT_HOME_DOMAIN] = {"home_domain", "home-domain", "NAME", "Home domain",
                          "The UE's home domain (px_IMS_HomeDomainName)", ""},
    [TEXT_EMERGENCY_IDENTITY] = {"emergency_identity", "emergency-identity", "URI",
                                 "Emergency identity",
                                 "The emergency public user identity: the first one on the ISIM",
                                 ""},
    [TEXT_PCSCF_NAME] =
        {"pcscf_name", "pcscf-name", "NAME", "P-CSCF host name",
         "The P-CSCF's name, where the UE writes it into Route in place of its address", ""},
    [TEXT_SERVICE_ROUTE] = {"service_route", "service-route", "URIS", "Service-Route",
                            "The Service-Route, where the capture lacks the registration", ""},
    [TEXT_USIM_K] =
        {"usim_k", "usim-k", "HEX", "Test USIM: K",
         "The test USIM's key, 32 hex digits, to derive the IPsec keys and check the AKA response",
         ""},
    [TEXT_USIM_OP] = {"usim_op", "usim-op", "HEX", "Test USIM: OP",
                      "The test USIM's OP, 32 hex digits; give this or OPc", ""},
    [TEXT_USIM_OPC] = {"usim_opc", "usim-opc", "HEX", "Test USIM: OPc",
                       "The test USIM's OPc, 32 hex digits; give this or OP", ""},
    [TEXT_REPORT_TITLE] = {"report_title", "title", "TEXT", "Report title",
                           "The heading of a report", ""},
};

bool text_setting_is_file(TextSetting which)
{
    return which == TEXT_RULES_FILE || which == TEXT_TEST_CASES;
}

const char *const USIM_VARIABLES[TEXT_COUNT] = {[TEXT_USIM_K] = "IMSCONF_USIM_K",
                                                [TEXT_USIM_OP] = "IMSCONF_USIM_OP",
                                                [TEXT_USIM_OPC] = "IMSCONF_USIM_OPC"};

void settings_read_usim_variables(const char **text)
{
    bool has_any = false;
    for (TextSetting which = TEXT_USIM_K; which <= TEXT_USIM_OPC; which++)
        has_any |= slice_of(g_getenv(USIM_VARIABLES[which])).len > 0;
    for (TextSetting which = TEXT_USIM_K; has_any && which <= TEXT_USIM_OPC; which++)
        text[which] = g_getenv(USIM_VARIABLES[which]);
}

Settings settings_default(void)
{
    Settings settings = {
        .edition = NEWEST_EDITION, .install_keys = true, .declared = declarations_none()};
    for (TextSetting which = 0; which < TEXT_COUNT; which++)
        settings.text[which] = TEXT_SETTINGS[which].initial;
    return settings;
}

static const char *read_ue_addresses(Settings *settings, Arena *arena)
{
    SipValues list = sip_values_in(slice_of(settings->text[TEXT_UE_ADDRESSES]));
    guint count = 0;
    settings->ue_ranges = arena_array(arena, IpRange, sip_count_values(list));
    settings->ue_range_count = 0;
    FOR_EACH_VALUE (item, list) {
        if (!ip_range_parse(item.value, &settings->ue_ranges[count++]))
            return arena_printf(arena, "imsconf.ue_addresses: \"%s\" is no IP address or prefix",
                                text_show(arena, item.value));
    }
    settings->ue_range_count = count;
    return NULL;
}

static void read_emergency_numbers(Settings *settings, Arena *arena)
{
    Slice list = slice_of(settings->text[TEXT_EMERGENCY_NUMBERS]);
    settings->numbers = arena_array(arena, Slice, list.len);
    settings->number_count = 0;
    while (list.len) {
        for (Slice words = slice_trim(slice_cut(&list, ',')); words.len;)
            settings->numbers[settings->number_count++] = slice_cut_word(&words);
    }
}

/* The mistakes never quote a value, since keys stay out of reports. */
static const char *read_usim(Settings *settings)
{
    const char *k = settings->text[TEXT_USIM_K];
    const char *op = settings->text[TEXT_USIM_OP];
    const char *opc = settings->text[TEXT_USIM_OPC];
    Usim *usim = &settings->usim;
    settings->has_usim = false;
    if (!k && !op && !opc)
        return NULL;
    if (!k || !op == !opc)
        return "imsconf.usim_k needs exactly one of imsconf.usim_op and imsconf.usim_opc beside it";
    if (!block_from_hex(slice_of(k), &usim->k))
        return "imsconf.usim_k is not 32 hex digits";
    if (!block_from_hex(slice_of(op ? op : opc), &usim->opc))
        return op ? "imsconf.usim_op is not 32 hex digits"
                  : "imsconf.usim_opc is not 32 hex digits";
    if (op)
        usim->opc = milenage_opc(usim->k, usim->opc);
    settings->has_usim = true;
    return NULL;
}

static const char *check_uri(Settings *settings, Arena *arena, TextSetting which)
{
    const char *text = settings->text[which];
    if (!text || strchr(text, ':'))
        return NULL;
    settings->text[which] = NULL;
    return arena_printf(arena, "imsconf.%s: \"%s\" is no URI; begin it with sip: or tel:",
                        TEXT_SETTINGS[which].name, text_show(arena, slice_of(text)));
}

const char *settings_prepare(Settings *settings, Arena *arena)
{
    for (TextSetting which = 0; which < TEXT_COUNT; which++) {
        Slice text = slice_trim(slice_of(settings->text[which]));
        settings->text[which] = text.len ? arena_copy(arena, text) : NULL;
    }
    /* Older preference files have a description after the id. */
    Slice test_case = slice_of(settings->test_case);
    test_case = slice_cut_word(&test_case);
    settings->test_case =
        test_case.len && !slice_is(test_case, "auto") ? arena_copy(arena, test_case) : NULL;
    read_emergency_numbers(settings, arena);
    const char *mistakes[] = {
        read_ue_addresses(settings, arena),
        read_usim(settings),
        check_uri(settings, arena, TEXT_TEST_ECALL_URI),
        check_uri(settings, arena, TEXT_CALLEE_URI),
        check_uri(settings, arena, TEXT_EMERGENCY_IDENTITY),
        check_uri(settings, arena, TEXT_SERVICE_ROUTE),
    };
    for (size_t i = 0; i < G_N_ELEMENTS(mistakes); i++) {
        if (mistakes[i])
            return mistakes[i];
    }
    return NULL;
}

Truth settings_lists_ue(const Settings *settings, const IpAddress *ip)
{
    for (guint i = 0; i < settings->ue_range_count; i++) {
        if (ip_range_contains(&settings->ue_ranges[i], ip))
            return TRUTH_YES;
    }
    return settings->ue_range_count && ip->length ? TRUTH_NO : TRUTH_UNKNOWN;
}

bool settings_is_emergency_number(const Settings *settings, Slice uri)
{
    SipUri parsed = sip_uri_parse(uri);
    Slice number = sip_uri_number(&parsed);
    for (guint i = 0; number.len && i < settings->number_count; i++) {
        if (sip_number_equal(settings->numbers[i], number))
            return true;
    }
    return false;
}
