/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Puts what a message has changed in a run on its record: findings, its step, and the verdict. */
#ifndef IMSCONF_TESTCASE_ANNOUNCE_H
#define IMSCONF_TESTCASE_ANNOUNCE_H

#include "engine/recorder.h"
#include "testcase/history.h"

void run_announce(Run *run, const Match *match, const Ruleset *ruleset, Recorder *recorder);

#endif
