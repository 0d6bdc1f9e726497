/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/options.h"

#include "base/text.h"

#include <stdio.h>

/* As GOption leaves them. */
typedef struct {
    char *test_case, *edition, *scope, *format, *output, *filter, *tshark, *explain;
    char **declarations, **preferences;
    char *text[TEXT_COUNT];
    gboolean mask, no_keys, version, list_rules;
    int jobs;
} Flags;

void complain(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autoptr(GString) line = g_string_new("imsconf: ");
    text_append_escaped(line, slice_of(text));
    (void)fprintf(stderr, "%s\n", line->str);
}

/* G_OPTION_ARG_FILENAME takes the bytes as they are, in any locale. */
static const char *read_flags(Options *options, char **arguments, Flags *flags)
{
    const GOptionEntry entries[] = {
        {"test-case", 't', 0, G_OPTION_ARG_FILENAME, &flags->test_case,
         "Judge by this test case, such as 19.4.1 (default: auto)", "ID"},
        {"declare", 'd', 0, G_OPTION_ARG_FILENAME_ARRAY, &flags->declarations,
         "Conditions of A.2.1 that hold, or with - do not, such as A8,-A15", "LIST"},
        {"edition", 'e', 0, G_OPTION_ARG_FILENAME, &flags->edition,
         "Edition of table A.2.1: 3 (default), 2 or 1", "N"},
        {"scope", 0, 0, G_OPTION_ARG_FILENAME, &flags->scope,
         "emergency (default), or all to judge ordinary calls too", "SCOPE"},
        {"format", 'f', 0, G_OPTION_ARG_FILENAME, &flags->format,
         "text (default), json, junit or html", "FORMAT"},
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &flags->output, "Write the report to this file",
         "FILE"},
        {"filter", 'Y', 0, G_OPTION_ARG_FILENAME, &flags->filter,
         "Report only the frames that match this display filter", "FILTER"},
        {"mask", 0, 0, G_OPTION_ARG_NONE, &flags->mask,
         "Mask IMSI, IMEI, numbers, VIN, cell and position", NULL},
        {"no-keys", 0, 0, G_OPTION_ARG_NONE, &flags->no_keys,
         "Do not decode ESP with keys from the capture or the USIM", NULL},
        {"set", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &flags->preferences,
         "Any other Wireshark preference", "NAME:VALUE"},
        {"jobs", 'j', 0, G_OPTION_ARG_INT, &flags->jobs,
         "Captures to read at a time (default: one for each processor)", "N"},
        {"tshark", 0, 0, G_OPTION_ARG_FILENAME, &flags->tshark, "The tshark to run", "PATH"},
        {"explain", 0, 0, G_OPTION_ARG_FILENAME, &flags->explain,
         "Print a rule, or all whose id begins like this", "RULE"},
        {"list-rules", 0, 0, G_OPTION_ARG_NONE, &flags->list_rules,
         "Print the id and severity of every rule", NULL},
        {"version", 0, 0, G_OPTION_ARG_NONE, &flags->version, "Print the version", NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->inputs, NULL,
         "CAPTURE..."},
        {NULL, 0, 0, 0, NULL, NULL, NULL},
    };
    GOptionEntry text_entries[TEXT_COUNT + 1] = {{NULL, 0, 0, 0, NULL, NULL, NULL}};
    for (TextSetting which = 0; which < TEXT_COUNT; which++) {
        const TextSettingInfo *info = &TEXT_SETTINGS[which];
        text_entries[which] = (GOptionEntry){
            info->flag,       0, 0, G_OPTION_ARG_FILENAME, &flags->text[which], info->description,
            info->placeholder};
    }

    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) remaining = g_strdupv(arguments);
    g_option_context_set_summary(
        context, "Judges the SIP of IMS emergency calls against 3GPP TS 34.229.\nA CAPTURE is a "
                 "file that Wireshark reads, or SIP messages saved as text.");
    g_option_context_set_description(context,
                                     "Exit status: 0 passed, 1 a failure, 2 bad call or unreadable "
                                     "file,\n3 nothing judged or inconclusive.");
    g_option_context_add_main_entries(context, entries, NULL);
    g_option_context_add_main_entries(context, text_entries, NULL);
    return g_option_context_parse_strv(context, &remaining, &error)
               ? NULL
               : arena_printf(options->arena, "%s; see imsconf --help", error->message);
}

static const char *adopt(Options *options, char *text)
{
    const char *copy = text ? arena_copy(options->arena, slice_of(text)) : NULL;
    g_free(text);
    return copy;
}

static void pass_on(Options *options, const char *name, const char *value)
{
    if (value)
        g_ptr_array_add(options->preferences,
                        arena_printf(options->arena, "imsconf.%s:%s", name, value));
}

static const char *take_declarations(Options *options, char **lists)
{
    Declarations *declared = &options->settings.declared;
    for (; lists && *lists; lists++) {
        Slice wrong = declarations_add(declared, slice_of(*lists));
        if (wrong.ptr)
            return arena_printf(options->arena,
                                "--declare: \"%s\" is none of A1 to A31 (A4 and A5 cannot be "
                                "declared); write A8,-A15",
                                text_show(options->arena, wrong));
    }
    for (Fact fact = FACT_A1; fact <= FACT_A32; fact++) {
        if (declared->of[fact] != TRUTH_UNKNOWN)
            pass_on(options, arena_printf(options->arena, "a%u", fact),
                    declared->of[fact] == TRUTH_YES ? "yes" : "no");
    }
    return NULL;
}

static const char *check_test_case(Options *options, const char *id)
{
    const TestCase *known = test_cases_load(options->arena);
    if (!id || g_str_equal(id, "auto") || test_case_named(known, id))
        return NULL;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "--test-case: unknown test case \"%s\"; choose auto", id);
    for (; known; known = known->next)
        g_string_append_printf(text, ", %s", known->id);
    return arena_adopt(options->arena, text);
}

static const char *take_choices(Options *options, Flags *flags)
{
    const char *format = adopt(options, flags->format);
    const char *edition = adopt(options, flags->edition);
    const char *scope = adopt(options, flags->scope);
    const char *test_case = adopt(options, flags->test_case);
    options->format = report_format_named(slice_of(format ? format : "text"));
    options->settings.edition = edition ? slice_to_uint(slice_of(edition), 0) : NEWEST_EDITION;
    pass_on(options, "edition",
            edition ? arena_printf(options->arena, "%u", options->settings.edition) : NULL);
    pass_on(options, "scope", scope);
    pass_on(options, "test_case", test_case);
    if (!options->format)
        return arena_printf(options->arena,
                            "--format: unknown format \"%s\"; choose text, json, junit or html",
                            format);
    if (options->settings.edition < 1 || options->settings.edition > NEWEST_EDITION)
        return arena_printf(options->arena, "--edition: unknown edition \"%s\"; choose 3, 2 or 1",
                            edition);
    if (scope && !g_str_equal(scope, "emergency") && !g_str_equal(scope, "all"))
        return arena_printf(options->arena,
                            "--scope: unknown scope \"%s\"; choose emergency or all", scope);
    if (flags->jobs < 1)
        return "--jobs: give a number from 1";
    return check_test_case(options, test_case);
}

const char *options_parse(Options *options, char **arguments)
{
    Flags flags = {.jobs = (int)g_get_num_processors()};
    *options = (Options){
        .arena = arena_new(), .settings = settings_default(), .preferences = g_ptr_array_new()};
    const char *mistake = read_flags(options, arguments, &flags);
    if (mistake)
        return mistake;
    g_auto(GStrv) declarations = flags.declarations;
    g_auto(GStrv) preferences = flags.preferences;

    options->output = adopt(options, flags.output);
    options->filter = adopt(options, flags.filter);
    options->tshark = flags.tshark ? adopt(options, flags.tshark) : "tshark";
    options->explain = adopt(options, flags.explain);
    options->version = flags.version;
    options->list_rules = flags.list_rules;
    options->jobs = (guint)flags.jobs;
    for (TextSetting which = 0; which < TEXT_COUNT; which++) {
        options->settings.text[which] = adopt(options, flags.text[which]);
        pass_on(options, TEXT_SETTINGS[which].name, options->settings.text[which]);
    }
    pass_on(options, "report_mask", flags.mask ? "TRUE" : NULL);
    pass_on(options, "install_keys", flags.no_keys ? "FALSE" : NULL);
    for (char **preference = preferences; preference && *preference; preference++)
        g_ptr_array_add(options->preferences, arena_copy(options->arena, slice_of(*preference)));

    mistake = take_choices(options, &flags);
    if (!mistake)
        mistake = take_declarations(options, declarations);
    return mistake ? mistake : settings_prepare(&options->settings, options->arena);
}

void options_clear(Options *options)
{
    g_strfreev(options->inputs);
    g_ptr_array_unref(options->preferences);
    arena_free(options->arena);
}
