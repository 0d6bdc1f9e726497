/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wireshark/fields.h"

Fields hf;
Subtrees ett;
Experts ei = {EI_INIT, EI_INIT, EI_INIT, EI_INIT, EI_INIT, EI_INIT, EI_INIT};

void fields_add(int protocol, hf_register_info *fields, size_t field_count, int *const *subtrees,
                size_t subtree_count)
{
    for (size_t i = 0; i < field_count; i++)
        *fields[i].p_id = -1;
    for (size_t i = 0; i < subtree_count; i++)
        *subtrees[i] = -1;
    proto_register_field_array(protocol, fields, (int)field_count);
    proto_register_subtree_array(subtrees, (int)subtree_count);
}

void fields_register(int protocol)
{
    static hf_register_info fields[] = {
        STRING_FIELD(hf.verdict, "Verdict", "verdict",
                     "pass, fail or inconclusive, once for each judged message"),
        STRING_FIELD(hf.results[RESULT_FAIL], "Failed", "fail",
                     "The id of a rule that the message breaks, or that this frame proves broken"),
        STRING_FIELD(hf.results[RESULT_WARN], "Warning", "warn", "The id of a rule that warns"),
        STRING_FIELD(hf.results[RESULT_UNCHECKED], "Unchecked", "unchecked",
                     "The id of a rule that the capture cannot decide"),
        STRING_FIELD(hf.results[RESULT_PASS], "Passed", "pass",
                     "The id of a rule that the message meets"),
        STRING_FIELD(hf.seen, "Seen", "seen", "What the message has, for a failure or warning"),
        STRING_FIELD(hf.expected, "Expected", "expected", "What the rule expects"),
        STRING_FIELD(hf.clause, "Clause", "clause", "Where the rule comes from"),
        STRING_FIELD(hf.applies, "Applies", "applies",
                     "The condition under which the rule applies"),
        FIELD(hf.rules_off, "Rules switched off", "rules_off", FT_UINT32, BASE_DEC, NULL,
              "How many rules for this message the rules file switches off"),
        STRING_FIELD(hf.cond, "Condition", "cond",
                     "A condition of the message's own table that holds"),
        STRING_FIELD(hf.cond_false, "Does not hold", "cond_false", "Conditions that do not hold"),
        STRING_FIELD(hf.cond_unknown, "Not known", "cond_unknown",
                     "Conditions that the capture does not decide"),
        FRAME_FIELD(hf.evidence, "Evidence in frame", "evidence",
                    "The frame that shows a condition"),
        STRING_FIELD(hf.skipped, "Skipped", "skipped", "Why an emergency message is not judged"),
        FIELD(hf.line, "Line of the log", "line", FT_UINT32, BASE_DEC, NULL,
              "Where the message starts in a text log"),
        FRAME_FIELD(hf.copy_of, "Copy of frame", "copy_of",
                    "The original of a retransmission or capture duplicate"),
        FRAME_FIELD(hf.earlier, "Earlier message", "earlier",
                    "An earlier message that this frame brings into scope; its failures and "
                    "warnings are shown here"),
        STRING_FIELD(hf.earlier_verdict, "Verdict", "earlier.verdict",
                     "The verdict on that earlier message"),
        FRAME_FIELD(hf.judged_in, "Judged in frame", "judged_in",
                    "The later frame that shows this message's result (needs two passes)"),
        STRING_FIELD(hf.tc_id, "Test case", "tc.id", "The test case that the message is a step of"),
        STRING_FIELD(hf.tc_step, "Step", "tc.step", "The step that the message is"),
        STRING_FIELD(hf.tc_verdict, "Test case verdict", "tc.verdict",
                     "The test case's verdict, on the frame that decides it"),
        STRING_FIELD(hf.tc_purpose, "Test purpose", "tc.purpose",
                     "The verdict on each test purpose, on the frame that decides the test case"),
        FRAME_FIELD(hf.tc_frame, "Step in frame", "tc.frame",
                    "The frame of another step (later steps need two passes)"),
        STRING_FIELD(hf.outcome, "Outcome", "outcome",
                     "How an attempt ended, on the frame that decides it"),
        STRING_FIELD(hf.attempt, "Attempt", "outcome.kind", "bearer, registration or call"),
        STRING_FIELD(hf.note, "Note", "note", "An event in the call"),
        FRAME_FIELD(hf.refers_to, "Answers frame", "refers_to",
                    "The MSD, request or emergency indication that this message answers"),
        FRAME_FIELD(hf.answered_in, "Answered in frame", "answered_in",
                    "The frame that answers this one (needs two passes)"),
        STRING_FIELD(hf.msd_ack, "MSD acknowledgement", "ecall.ack",
                     "On the final response to an MSD: received, not-received or none"),
        STRING_FIELD(hf.hidden, "Not decoded", "hidden",
                     "Why SIP in this frame cannot be seen, and the setting that helps"),
        STRING_FIELD(hf.error, "Error", "error",
                     "A mistake in the preferences or in the rules file"),
    };
    static int *const subtrees[] = {&ett.message,    &ett.finding,   &ett.unchecked, &ett.passed,
                                    &ett.conditions, &ett.condition, &ett.test_case, &ett.note,
                                    &ett.earlier,    &ett.outcome};
    static ei_register_info experts[] = {
        {&ei.failure,
         {"imsconf.expert.fail", PI_PROTOCOL, PI_ERROR, "A rule of TS 34.229 is broken", EXPFILL}},
        {&ei.warning,
         {"imsconf.expert.warn", PI_PROTOCOL, PI_WARN, "A requirement beyond the tables is not met",
          EXPFILL}},
        {&ei.test_case_failed,
         {"imsconf.expert.test_case", PI_SEQUENCE, PI_ERROR,
          "The UE skipped a step of the test case", EXPFILL}},
        {&ei.hidden,
         {"imsconf.expert.hidden", PI_UNDECODED, PI_WARN, "SIP is hidden from imsconf", EXPFILL}},
        {&ei.unanswered,
         {"imsconf.expert.unanswered", PI_SEQUENCE, PI_NOTE, "Not acknowledged", EXPFILL}},
        {&ei.outcome,
         {"imsconf.expert.outcome", PI_RESPONSE_CODE, PI_NOTE, "An attempt did not succeed",
          EXPFILL}},
        {&ei.error,
         {"imsconf.expert.error", PI_UNDECODED, PI_WARN,
          "A mistake in the preferences or the rules file", EXPFILL}},
    };
    fields_add(protocol, fields, G_N_ELEMENTS(fields), subtrees, G_N_ELEMENTS(subtrees));
    expert_register_field_array(expert_register_protocol(protocol), experts, G_N_ELEMENTS(experts));
}
