/* SPDX-License-Identifier: GPL-2.0-or-later */
/* imsconf [OPTIONS] CAPTURE...: judges captures side by side and prints one report. */
#include "command/capture_file.h"
#include "command/explain.h"
#include "command/judge.h"
#include "command/output.h"
#include "command/terminal.h"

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

static int act(Options *options)
{
    if (!output_check(options))
        return EXIT_BAD_CALL;
    const char *mistake = options_prepare(options);
    const Ruleset *ruleset = mistake ? NULL
                                     : ruleset_load(options->arena, options->settings.edition,
                                                    options->settings.text[TEXT_RULES_FILE]);
    mistake = mistake ? mistake : ruleset->mistake;
    if (mistake) {
        judge_report_mistake(options, mistake);
        return refuse(mistake);
    }

    g_autoptr(GString) out = g_string_new(NULL);
    if (options->flags.version) {
        g_string_append(out, "imsconf " IMSCONF_VERSION " (for Wireshark " IMSCONF_WIRESHARK ")\n");
    } else if (options->flags.list_rules) {
        list_rules(out, ruleset);
    } else if (options->flags.explain) {
        if (!explain_rules(out, options->arena, ruleset, options->flags.explain))
            return refuse(arena_printf(options->arena,
                                       "edition %u has no rule \"%s\"; see imsconf --list-rules",
                                       ruleset->edition, options->flags.explain));
    } else {
        return options->inputs->len || options->flags.interfaces
                   ? judge_inputs(options)
                   : refuse("no capture given; see imsconf --help");
    }
    return print(options, out);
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
