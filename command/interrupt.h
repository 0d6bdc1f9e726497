/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Ctrl-C, and the other signals that ask a program to end. */
#ifndef IMSCONF_COMMAND_INTERRUPT_H
#define IMSCONF_COMMAND_INTERRUPT_H

/* From now on these signals are only counted, so that the command can tidy up first. */
void interrupts_catch(void);

int interrupts_count(void);

/* Ends the process by the signal that was caught, as a shell expects. Returns if there was none. */
void interrupts_obey(void);

#endif
