/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "testcase/compile.h"

#define MAX_SECONDS 1000000

static const struct {
    const char *name;
    Access access;
} ACCESSES[] = {
    {"any", ACCESS_UNKNOWN}, {"E-UTRA", ACCESS_EUTRAN}, {"NR", ACCESS_NR}, {"WLAN", ACCESS_WLAN}};

typedef struct {
    Arena *arena;
    UrnList *urns;
    TestCase *test_case;
    const char *call_names[MAX_CALLS];
    const Section *keys;
    Step *step;
    guint8 index;
} Compiler;

static const char *read_pattern(const Compiler *compiler, const char *key, bool names_message,
                                const Pattern **pattern)
{
    const char *text = outline_value(compiler->keys, key);
    const char *mistake =
        text ? pattern_parse(compiler->arena, compiler->urns, text, names_message, pattern) : NULL;
    return mistake ? arena_printf(compiler->arena, "in \"%s\": %s", key, mistake) : NULL;
}

static const char *read_message(Compiler *compiler)
{
    static const char *const SENDERS[] = {[SENT_BY_UE] = "ue",
                                          [SENT_BY_NETWORK] = "network",
                                          [SENT_BY_UE | SENT_BY_NETWORK] = "either"};
    Step *step = compiler->step;
    for (size_t senders = SENT_BY_UE; senders < G_N_ELEMENTS(SENDERS); senders++) {
        if (!outline_value(compiler->keys, SENDERS[senders]))
            continue;
        if (step->senders)
            return "a step has only one of \"ue\", \"network\" and \"either\"";
        step->senders = (guint8)senders;
    }
    const char *mistake =
        step->senders ? read_pattern(compiler, SENDERS[step->senders], true, &step->message) : NULL;
    if (!mistake && step->senders > SENT_BY_NETWORK && !step_is_nas(step))
        return "\"either\" is for NAS; in SIP write two steps, one with \"instead-of\"";
    return mistake;
}

static const char *read_flags(Compiler *compiler)
{
    Step *step = compiler->step;
    const struct {
        const char *key;
        bool *flag;
    } flags[] = {{"optional", &step->is_optional},
                 {"parallel", &step->is_parallel},
                 {"forbidden", &step->is_forbidden},
                 {"choice", &step->is_choice},
                 {"decisive", &step->is_decisive}};
    for (size_t i = 0; i < G_N_ELEMENTS(flags); i++) {
        Slice value = slice_of(outline_value(compiler->keys, flags[i].key));
        *flags[i].flag = slice_is(value, "yes");
        if (value.len && !*flags[i].flag && !slice_is(value, "no"))
            return arena_printf(compiler->arena, "\"%s\" is yes or no", flags[i].key);
    }
    return step->is_optional && step->is_forbidden ? "a step cannot be optional and forbidden"
                                                   : NULL;
}

static const char *read_demands(Compiler *compiler)
{
    Step *step = compiler->step;
    Slice sign = slice_of(outline_value(compiler->keys, "sign"));
    step->is_sign = sign.len && !slice_is(sign, "no");
    step->is_strict_sign = slice_is(sign, "yes");
    const char *mistake = read_pattern(compiler, "must", false, &step->must);
    if (!mistake)
        mistake = read_pattern(compiler, "given", false, &step->given);
    if (!mistake && step->is_sign && !step->is_strict_sign && !slice_is(sign, "seen"))
        mistake = read_pattern(compiler, "sign", false, &step->sign);
    if (mistake)
        return mistake;
    const Pattern *message = step->message;
    if (step->is_sign && message && !message->next && !step->is_forbidden &&
        (step_is_nas(step) || message->lowest_status == message->highest_status))
        compiler->test_case->sign_classes |=
            message_class(message->subject, message->lowest_status);
    if (!message && (step->is_sign || step->given || step->is_forbidden))
        return "the step names no message; give it \"ue\" or \"network\"";
    if ((step->must || step->rows) && (step->senders != SENT_BY_UE || step->is_forbidden))
        return "\"must\" and rows are for a message of the UE; for the network's, write \"given\"";
    return NULL;
}

static const char *read_limit(const Compiler *compiler, const char *key, TimeLimit *limit)
{
    Slice text = slice_of(outline_value(compiler->keys, key));
    if (!text.len)
        return NULL;
    char unit = g_ascii_tolower(text.ptr[text.len - 1]);
    *limit = (TimeLimit){slice_to_uint(slice_trim(slice_take(text, text.len - 1)), 0), unit == '%'};
    if (limit->amount &&
        (unit == '%' ? limit->amount <= 100 : unit == 's' && limit->amount <= MAX_SECONDS))
        return NULL;
    return arena_printf(compiler->arena,
                        "\"%s\" is written as \"15 s\", or as \"50 %%\" of the "
                        "granted expiry",
                        key);
}

static const char *read_limits(Compiler *compiler)
{
    const char *mistake = read_limit(compiler, "not-before", &compiler->step->not_before);
    return mistake ? mistake : read_limit(compiler, "within", &compiler->step->within);
}

static bool is_initial_request(const Step *step, SipMethod method)
{
    return step->senders == SENT_BY_UE && !step->is_forbidden && step->message &&
           step->message->subject == method && !step->message->lowest_status;
}

static const char *read_call(Compiler *compiler)
{
    TestCase *test_case = compiler->test_case;
    Step *step = compiler->step;
    guint subject = step->message ? step->message->subject : SUBJECT_NONE;
    if (test_case->opening == NO_STEP &&
        (is_initial_request(step, METHOD_INVITE) || is_initial_request(step, METHOD_REGISTER)))
        test_case->opening = compiler->index;
    if (subject >= SUBJECT_NONE || subject == METHOD_REGISTER || subject == METHOD_NOTIFY ||
        subject == METHOD_SUBSCRIBE || subject == METHOD_MESSAGE || subject == METHOD_OPTIONS)
        return NULL;

    const char *name = outline_value(compiler->keys, "call");
    name = name ? name : "";
    guint8 call = 0;
    while (call < test_case->call_count &&
           g_ascii_strcasecmp(compiler->call_names[call], name) != 0)
        call++;
    if (call == test_case->call_count && step->is_forbidden)
        return NULL;
    if (call == MAX_CALLS)
        return "a test case has at most " G_STRINGIFY(MAX_CALLS) " calls";
    bool is_new = call == test_case->call_count;
    if (is_new) {
        compiler->call_names[test_case->call_count++] = name;
        test_case->invites[call] = NO_STEP;
    }
    step->call = call;
    if (!is_initial_request(step, METHOD_INVITE))
        return NULL;
    test_case->invites[call] = test_case->last_invite = compiler->index;
    return is_new ? NULL : "an INVITE begins a call; give it a new name with \"call\"";
}

/* True if `step` is a response, ACK or PRACK that can answer `earlier`. */
static bool can_answer(const Step *step, const Step *earlier)
{
    const Pattern *answer = step->message;
    const Pattern *asked = earlier->message;
    if (!asked || earlier->is_forbidden || earlier->call != step->call ||
        earlier->senders == step->senders)
        return false;
    if (answer->lowest_status)
        return !asked->lowest_status && pattern_has_subject(asked, answer->subject);
    return asked->lowest_status > 100 &&
           (asked->lowest_status < 200) == (answer->subject == METHOD_PRACK) &&
           (pattern_has_subject(asked, METHOD_INVITE) ||
            pattern_has_subject(asked, SUBJECT_REINVITE));
}

static const char *find_question(Compiler *compiler)
{
    Step *step = compiler->step;
    const Pattern *message = step->message;
    if (!message || step_is_nas(step) ||
        (!message->lowest_status && message->subject != METHOD_ACK &&
         message->subject != METHOD_PRACK))
        return NULL;
    for (guint8 index = compiler->index; index-- > 0;) {
        const Step *earlier = &compiler->test_case->steps[index];
        if (can_answer(step, earlier)) {
            step->answers = index;
            step->is_choice |= earlier->is_choice;
            return NULL;
        }
    }
    return "no earlier step of the other side has the message that this one answers";
}

static const char *read_references(Compiler *compiler)
{
    const TestCase *test_case = compiler->test_case;
    Step *step = compiler->step;
    Slice other = slice_of(outline_value(compiler->keys, "instead-of"));
    for (guint8 index = 0; index < compiler->index; index++) {
        if (step->message && step_is_in_sequence(&test_case->steps[index]) &&
            slice_is(other, test_case->steps[index].label))
            step->instead_of = index;
    }
    if (other.len && step->instead_of == NO_STEP)
        return "\"instead-of\" names no earlier step that must come";
    step->rule = outline_value(compiler->keys, "rule");
    if (step->rule && !g_str_has_prefix(step->rule, "flow."))
        return "\"rule\" names flow rules, such as flow.ack";

    /* A procedure's purpose is given for all its steps, and only the UE's have a verdict. */
    Slice purpose = slice_of(outline_value(compiler->keys, "purpose"));
    if (!purpose.len || step->senders == SENT_BY_NETWORK)
        return NULL;
    guint32 number = slice_to_uint(purpose, 0);
    step->purpose = (guint8)number;
    return number && number <= test_case->purpose_count ? NULL : "[purposes] has no such number";
}

static const char *compile_step(Compiler *compiler, const OutlineStep *outlined)
{
    static const char *(*const READERS[])(Compiler *) = {read_message,   read_flags, read_demands,
                                                         read_limits,    read_call,  find_question,
                                                         read_references};
    const Section *keys = compiler->keys = &outlined->keys;
    compiler->step = &compiler->test_case->steps[compiler->index];
    *compiler->step = (Step){.label = keys->name,
                             .text = outline_value(keys, "text"),
                             .tells_from = outline_value(keys, "tells-from"),
                             .keys = keys,
                             .rows = outlined->rows,
                             .call = NO_CALL,
                             .answers = NO_STEP,
                             .instead_of = NO_STEP};
    const char *mistake = compiler->step->text ? NULL : "a new step needs a text";
    for (size_t i = 0; !mistake && i < G_N_ELEMENTS(READERS); i++)
        mistake = READERS[i](compiler);
    return mistake ? arena_printf(compiler->arena, "line %u: [step %s]: %s", keys->line, keys->name,
                                  mistake)
                   : NULL;
}

static const char *read_purposes(TestCase *test_case, const Section *purposes)
{
    for (const Entry *entry = purposes->entries; entry; entry = entry->next) {
        if (!entry->value[0])
            continue;
        if (test_case->purpose_count == MAX_PURPOSES ||
            slice_to_uint(slice_of(entry->key), 0) != test_case->purpose_count + 1)
            return "the keys count from 1 to at most " G_STRINGIFY(MAX_PURPOSES);
        test_case->purposes[test_case->purpose_count++] = entry->value;
    }
    return NULL;
}

static const char *read_head(const Compiler *compiler)
{
    TestCase *test_case = compiler->test_case;
    const Section *head = compiler->keys;
    const char *clause = outline_value(head, "clause");
    const char *access = outline_value(head, "access");
    const char *rank = outline_value(head, "rank");
    size_t known = 0;
    test_case->id = outline_value(head, "id");
    test_case->title = outline_value(head, "title");
    test_case->clause = clause ? clause : "the user's test case";
    test_case->note = outline_value(head, "note");
    test_case->lookalikes = outline_value(head, "lookalikes");
    test_case->rank = slice_to_uint(slice_of(rank), 0);
    while (access && known < G_N_ELEMENTS(ACCESSES) &&
           !slice_is(slice_of(access), ACCESSES[known].name))
        known++;
    if (known == G_N_ELEMENTS(ACCESSES))
        return "\"access\" is E-UTRA, NR, WLAN or any";
    test_case->access = ACCESSES[known].access;
    if (!test_case->title)
        return "a test case needs a title";
    if (rank && !test_case->rank)
        return "\"rank\" is a number above 0";
    return read_pattern(compiler, "allows", true, &test_case->allowed);
}

const char *test_case_compile(Arena *arena, UrnList *urns, const Outline *outline,
                              TestCase *test_case)
{
    Compiler compiler = {
        .arena = arena, .urns = urns, .test_case = test_case, .keys = &outline->head};
    *test_case = (TestCase){.urns = urns,
                            .steps = arena_array(arena, Step, outline->count),
                            .step_count = outline->count,
                            .opening = NO_STEP,
                            .last_invite = NO_STEP};
    const char *mistake = read_head(&compiler);
    if (mistake)
        return section_mistake(arena, &outline->head, mistake);
    mistake = read_purposes(test_case, &outline->purposes);
    if (mistake)
        return section_mistake(arena, &outline->purposes, mistake);
    for (; !mistake && compiler.index < outline->count; compiler.index++)
        mistake = compile_step(&compiler, &outline->steps[compiler.index]);
    if (!mistake && test_case->opening == NO_STEP)
        return section_mistake(arena, &outline->head, "no step is the UE's REGISTER or INVITE");
    if (!mistake && test_case->rank && test_case->last_invite == NO_STEP)
        return section_mistake(arena, &outline->head, "without an INVITE it cannot have a rank");
    return mistake;
}

const char *test_case_access_name(const TestCase *test_case)
{
    size_t known = 0;
    while (ACCESSES[known].access != test_case->access)
        known++;
    return ACCESSES[known].name;
}
