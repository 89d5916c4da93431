/*
 * Starts a repository's daemon. Concurrent callers start only one.
 *
 * A detached process does the work, so Ctrl-C or Ctrl-Z cannot leave a start half done or
 * start.lock held, and the daemon is never a child of the launcher or of a program that it execs.
 */
#ifndef AIT_STARTER_H
#define AIT_STARTER_H

#include "base.h"

/* Returns once a daemon listens. Otherwise reports why and returns false. */
bool starter_run(const char *state);

/* Returns at once. The starter also replaces a daemon that does not answer a ping. */
void starter_run_in_background(const char *state);

#endif
