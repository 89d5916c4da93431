/*
 * Distinguishes a signal sent to the launcher's process group from one sent to the launcher alone.
 *
 * The program is in the same group, so it already has the first kind, and only the second must be
 * forwarded. A duplicate would matter: agents quit on a second Ctrl-C. The kernel does not say
 * which kind a signal is, so the launcher asks an idle process in the group, the witness, whether
 * it got the signal too.
 */
#ifndef AIT_WITNESS_H
#define AIT_WITNESS_H

#include "base.h"

typedef struct {
  pid_t process;
  int socket;
} Witness;

Witness witness_start(void);

/* Whether the group was sent `signal` since the last question. Without a witness, assumes so. */
bool witness_saw(Witness *witness, int signal);

void witness_dismiss(Witness *witness);

#endif
