/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/flags.h"

/* G_OPTION_ARG_FILENAME takes the bytes as they are, in any locale. */
#define TEXT G_OPTION_ARG_FILENAME
#define TEXTS G_OPTION_ARG_FILENAME_ARRAY
#define SWITCH G_OPTION_ARG_NONE

static GArray *list_entries(Flags *flags)
{
    const GOptionEntry entries[] = {
        {"test-case", 't', 0, TEXT, &flags->test_case,
         "Judge by this test case, such as 19.4.1 (default: auto)", "ID"},
        {"declare", 'd', 0, TEXTS, &flags->declarations,
         "Conditions of A.2.1 that hold, or with - do not, such as A8,-A15", "LIST"},
        {"edition", 'e', 0, TEXT, &flags->edition,
         "Edition of the tables, from 1 to " G_STRINGIFY(NEWEST_EDITION) " (default: the newest)",
         "N"},
        {"scope", 0, 0, TEXT, &flags->scope,
         "emergency (default), or all to judge ordinary calls too", "SCOPE"},
        {"format", 'f', 0, TEXT, &flags->format,
         "text, json, junit or html (default: by the extension of -o, else text)", "FORMAT"},
        {"output", 'o', 0, TEXT, &flags->output,
         "Write the report to this file; - is standard output", "FILE"},
        {"filter", 'Y', 0, TEXT, &flags->filter,
         "Report only the frames that match this display filter", "FILTER"},
        {"mask", 0, 0, SWITCH, &flags->mask,
         "Hide identities, numbers, cell, position, addresses, VIN and IMEI", NULL},
        {"interface", 'i', 0, TEXTS, &flags->interfaces,
         "Judge the live traffic of this interface, until Ctrl-C", "INTERFACE"},
        {"capture-filter", 0, 0, TEXT, &flags->capture_filter,
         "With -i, capture only what matches this filter, as for tcpdump", "FILTER"},
        {"save", 0, 0, TEXT, &flags->save, "With -i, keep the packets in this new file", "FILE"},
        {"usim-file", 0, 0, TEXT, &flags->usim_file,
         "A file with the test USIM's keys: lines K = HEX, and OP = HEX or OPc = HEX", "FILE"},
        {"no-keys", 0, 0, SWITCH, &flags->no_keys,
         "Do not decode ESP with keys from the capture or the USIM", NULL},
        {"no-first-pass", 0, 0, SWITCH, &flags->no_first_pass,
         "Give tshark every frame, and not only those that can matter", NULL},
        {"set", 0, 0, TEXTS, &flags->preferences, "Any other Wireshark preference", "NAME:VALUE"},
        {"jobs", 'j', 0, G_OPTION_ARG_INT, &flags->jobs,
         "Captures to read at a time (default: one for each processor)", "N"},
        {"tshark", 0, 0, TEXT, &flags->tshark, "The tshark to run", "PATH"},
        {"explain", 0, 0, TEXT, &flags->explain,
         "Print a test case's script, a rule, or all rules whose id begins like this", "ID"},
        {"list-rules", 0, 0, SWITCH, &flags->list_rules, "Print the id and severity of every rule",
         NULL},
        {"list-test-cases", 0, 0, SWITCH, &flags->list_test_cases,
         "Print the id and title of every test case", NULL},
        {"version", 0, 0, SWITCH, &flags->version, "Print the version", NULL},
        {G_OPTION_REMAINING, 0, 0, TEXTS, &flags->inputs, NULL, "CAPTURE..."},
    };
    GArray *list = g_array_new(TRUE, TRUE, sizeof(GOptionEntry));
    g_array_append_vals(list, entries, G_N_ELEMENTS(entries));
    for (TextSetting which = 0; which < TEXT_COUNT; which++) {
        const TextSettingInfo *info = &TEXT_SETTINGS[which];
        GOptionEntry entry = {info->flag,       0, 0, TEXT, &flags->text[which], info->description,
                              info->placeholder};
        g_array_append_val(list, entry);
    }
    return list;
}

/* True for -X, -XVALUE and --NAME, if that option takes a value. */
static bool takes_value(const GOptionEntry *entries, const char *word)
{
    for (const GOptionEntry *entry = entries; word[0] == '-' && word[1] && entry->long_name;
         entry++) {
        if (word[1] == '-' ? g_str_equal(word + 2, entry->long_name) : word[1] == entry->short_name)
            return entry->arg != SWITCH;
    }
    return false;
}

/* GOption takes -j2 for the two options -j and -2. */
static char **detach_values(const GOptionEntry *entries, char **words)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (bool is_value = true; *words && (is_value || !g_str_equal(*words, "--")); words++) {
        const char *word = *words;
        is_value = !is_value && takes_value(entries, word);
        if (is_value && word[1] != '-' && word[2]) {
            g_strv_builder_add(builder, (char[]){'-', word[1], '\0'});
            word += 2;
            is_value = false;
        }
        g_strv_builder_add(builder, word);
    }
    for (; *words; words++)
        g_strv_builder_add(builder, *words);
    return g_strv_builder_end(builder);
}

static void move_text(Arena *arena, char **text)
{
    g_autofree char *given = *text;
    *text = given ? arena_copy(arena, slice_of(given)) : NULL;
}

static void move_texts(Arena *arena, char ***texts)
{
    g_autofree char **given = *texts;
    *texts = given ? arena_array(arena, char *, g_strv_length(given) + 1) : NULL;
    for (guint i = 0; given && given[i]; i++) {
        (*texts)[i] = given[i];
        move_text(arena, &(*texts)[i]);
    }
}

const char *flags_read(Flags *flags, Arena *arena, char **arguments)
{
    *flags = (Flags){.jobs = (int)g_get_num_processors()};
    g_autoptr(GArray) list = list_entries(flags);
    const GOptionEntry *entries = &g_array_index(list, GOptionEntry, 0);
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) words = detach_values(entries, arguments);
    g_option_context_set_summary(
        context, "Judges IMS emergency calls against 3GPP TS 34.229.\nA CAPTURE is a file that "
                 "Wireshark reads, a log with SIP messages, a folder of such files,\nor - for "
                 "standard input.");
    g_option_context_set_description(
        context, "Exit status: 0 passed, 1 a failure, 2 bad call or unreadable "
                 "file,\n3 nothing judged, inconclusive, or no call connected.");
    g_option_context_add_main_entries(context, entries, NULL);
    if (!g_option_context_parse_strv(context, &words, &error))
        return arena_printf(arena, "%s; see imsconf --help", error->message);
    for (const GOptionEntry *entry = entries; entry->long_name; entry++) {
        if (entry->arg == TEXT)
            move_text(arena, entry->arg_data);
        else if (entry->arg == TEXTS)
            move_texts(arena, entry->arg_data);
    }
    return NULL;
}
