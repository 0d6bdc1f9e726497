/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/options.h"

#include "base/text.h"
#include "command/configuration.h"
#include "command/inputs.h"
#include "command/usim.h"

static const char *format_for(const char *output)
{
    static const char *const FORMATS[][2] = {{".json", "json"},
                                             {".xml", "junit"},
                                             {".junit", "junit"},
                                             {".html", "html"},
                                             {".htm", "html"}};
    Slice extension = slice_of(output ? strrchr(output, '.') : NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(FORMATS); i++) {
        if (slice_is(extension, FORMATS[i][0]))
            return FORMATS[i][1];
    }
    return "text";
}

static const char *take_inputs(Options *options)
{
    const Flags *flags = &options->flags;
    guint streams = 0;
    for (char **name = flags->inputs; name && *name; name++) {
        bool is_stream = g_str_equal(*name, STANDARD_STREAM);
        streams += is_stream;
        options->several |=
            name > flags->inputs || (!is_stream && g_file_test(*name, G_FILE_TEST_IS_DIR));
        inputs_add(options->inputs, options->arena, *name);
    }
    if (streams > 1)
        return "standard input can be read only once";
    if (flags->interfaces && flags->inputs)
        return "give either -i or captures";
    if (!flags->interfaces && (flags->capture_filter || flags->save))
        return "--capture-filter and --save need -i";
    return g_strcmp0(flags->save, STANDARD_STREAM) == 0 ? "--save needs the name of a file" : NULL;
}

static void may_be_read(Options *options, Slice path)
{
    path = slice_trim(path);
    if (path.len)
        g_ptr_array_add(options->files_read, arena_copy(options->arena, path));
}

static void take_settings(Options *options)
{
    const Flags *flags = &options->flags;
    Settings *settings = &options->settings;
    /* The command itself writes the entries for files that tshark never read. */
    settings->mask_reports = flags->mask || configuration_masks_reports(flags->preferences);
    may_be_read(options, slice_of(flags->usim_file));
    may_be_read(options, slice_of(flags->tshark));
    for (TextSetting which = 0; which < TEXT_COUNT; which++) {
        settings->text[which] = flags->text[which];
        if (text_setting_is_file(which))
            may_be_read(options, slice_of(flags->text[which]));
    }
    for (char **preference = flags->preferences; preference && *preference; preference++) {
        Slice value = slice_of(*preference);
        if (usim_take_preference(settings, *preference))
            continue;
        slice_cut(&value, ':');
        may_be_read(options, value);
    }
}

const char *options_parse(Options *options, char **arguments)
{
    const Flags *flags = &options->flags;
    *options = (Options){.arena = arena_new(),
                         .inputs = g_ptr_array_new(),
                         .files_read = g_ptr_array_new(),
                         .settings = settings_default(),
                         .preferences = g_ptr_array_new()};
    const char *mistake = flags_read(&options->flags, options->arena, arguments);
    if (mistake)
        return mistake;
    take_settings(options);
    if (!flags->tshark)
        options->flags.tshark = arena_printf(options->arena, "tshark");
    usim_wipe_arguments(&options->settings, arguments);

    options->output = g_strcmp0(flags->output, STANDARD_STREAM) == 0 ? NULL : flags->output;
    options->format =
        report_format_named(slice_of(flags->format ? flags->format : format_for(options->output)));
    if (!options->format)
        return arena_printf(options->arena,
                            "--format: unknown format \"%s\"; choose text, json, junit or html",
                            flags->format);
    return take_inputs(options);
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

static const char *take_choices(Options *options)
{
    const Flags *flags = &options->flags;
    guint edition = flags->edition ? slice_to_uint(slice_of(flags->edition), 0) : NEWEST_EDITION;
    if (edition < 1 || edition > NEWEST_EDITION)
        return arena_printf(options->arena, "--edition: unknown edition \"%s\"; choose 1 to %d",
                            flags->edition, NEWEST_EDITION);
    if (flags->scope && !g_str_equal(flags->scope, "emergency") &&
        !g_str_equal(flags->scope, "all"))
        return arena_printf(options->arena,
                            "--scope: unknown scope \"%s\"; choose emergency or all", flags->scope);
    if (flags->jobs < 1)
        return "--jobs: give a number from 1";
    options->settings.edition = edition;
    pass_on(options, "edition",
            flags->edition ? arena_printf(options->arena, "%u", edition) : NULL);
    pass_on(options, "scope", flags->scope);
    pass_on(options, "test_case", flags->test_case);
    options->settings.test_case = flags->test_case;
    return NULL;
}

static void pass_on_settings(Options *options)
{
    const Flags *flags = &options->flags;
    for (TextSetting which = 0; which < TEXT_COUNT; which++) {
        if (which < TEXT_USIM_K || which > TEXT_USIM_OPC)
            pass_on(options, TEXT_SETTINGS[which].name, flags->text[which]);
    }
    pass_on(options, "report_mask", flags->mask ? "TRUE" : NULL);
    pass_on(options, "install_keys", flags->no_keys ? "FALSE" : NULL);
    options->first_pass =
        !flags->no_first_pass && !flags->filter && !configuration_changes_decoding();
    for (char **preference = flags->preferences; preference && *preference; preference++) {
        if (!usim_take_preference(&options->settings, *preference))
            g_ptr_array_add(options->preferences, *preference);
        options->first_pass &= !preference_changes_decoding(*preference);
    }
}

const char *options_prepare(Options *options)
{
    pass_on_settings(options);
    const char *mistake = take_choices(options);
    if (!mistake)
        mistake = take_declarations(options, options->flags.declarations);
    if (!mistake)
        mistake = usim_complete(&options->settings, options->arena, options->flags.usim_file);
    return mistake ? mistake : settings_prepare(&options->settings, options->arena);
}

void options_clear(Options *options)
{
    g_ptr_array_unref(options->inputs);
    g_ptr_array_unref(options->files_read);
    g_ptr_array_unref(options->preferences);
    arena_free(options->arena);
}
