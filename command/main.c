/* SPDX-License-Identifier: GPL-2.0-or-later */
/* imsconf [OPTIONS] CAPTURE...: judges captures side by side and prints one report. */
#include "command/capture_file.h"
#include "command/explain.h"
#include "command/judge.h"
#include "command/output.h"
#include "command/terminal.h"
#include "testcase/catalog.h"
#include "testcase/explain.h"

#include <locale.h>

static int print(const Options *options, const GString *text)
{
    Output output;
    if (!output_open(&output, options->output))
        return EXIT_BAD_CALL;
    (void)fputs(text->str, output.file);
    return output_close(&output, true) ? EXIT_PASSED : EXIT_BAD_CALL;
}

static int refuse(const char *mistake)
{
    complain("%s", mistake);
    return EXIT_BAD_CALL;
}

typedef struct {
    const Ruleset *ruleset;
    const Catalog *catalog;
} Definitions;

/* The plugin loads these too, but a mistake is best found before any capture is read. */
static const char *load(Definitions *loaded, const Settings *settings, Arena *arena)
{
    loaded->ruleset = ruleset_load(arena, settings->edition, settings->text[TEXT_RULES_FILE]);
    if (loaded->ruleset->mistake)
        return loaded->ruleset->mistake;
    loaded->catalog = catalog_load(arena, loaded->ruleset, settings->text[TEXT_TEST_CASES]);
    if (loaded->catalog->mistake)
        return loaded->catalog->mistake;
    if (settings->test_case && !catalog_find(loaded->catalog, settings->test_case))
        return arena_printf(arena, "--test-case: %s", catalog_unknown(arena, settings->test_case));
    return NULL;
}

static const char *explain(GString *out, Arena *arena, Definitions loaded, const char *id)
{
    const TestCase *test_case = catalog_find(loaded.catalog, id);
    if (test_case)
        test_case_explain(out, test_case);
    else if (!explain_rules(out, arena, loaded.ruleset, id))
        return arena_printf(arena,
                            "edition %u has no rule or test case \"%s\"; see imsconf --list-rules "
                            "and --list-test-cases",
                            loaded.ruleset->edition, id);
    return NULL;
}

static int act(Options *options)
{
    const Flags *flags = &options->flags;
    Definitions loaded;
    if (!output_check(options))
        return EXIT_BAD_CALL;
    const char *mistake = options_prepare(options);
    if (!mistake)
        mistake = load(&loaded, &options->settings, options->arena);
    if (mistake) {
        judge_report_mistake(options, mistake);
        return refuse(mistake);
    }

    g_autoptr(GString) out = g_string_new(NULL);
    if (flags->version)
        g_string_append(out, "imsconf " IMSCONF_VERSION " (for Wireshark " IMSCONF_WIRESHARK ")\n");
    else if (flags->list_rules)
        list_rules(out, loaded.ruleset);
    else if (flags->list_test_cases)
        catalog_list(out, loaded.catalog);
    else if (flags->explain)
        mistake = explain(out, options->arena, loaded, flags->explain);
    else if (options->inputs->len || flags->interfaces)
        return judge_inputs(options);
    else
        mistake = "no capture given; see imsconf --help";
    return mistake ? refuse(mistake) : print(options, out);
}

int main(int argc G_GNUC_UNUSED, char **argv)
{
    Options options;
    (void)setlocale(LC_CTYPE, "");
    capture_files_init(argv[0]);
    const char *mistake = options_parse(&options, argv);
    int status = mistake ? refuse(mistake) : act(&options);
    options_clear(&options);
    return status;
}
