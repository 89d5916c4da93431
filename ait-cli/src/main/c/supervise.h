/* Runs a program transparently: its streams, signals and job control work as if run directly. */
#ifndef AIT_SUPERVISE_H
#define AIT_SUPERVISE_H

#include "json_read.h"
#include "recording.h"

typedef struct {
  int exit_code;
  int fatal_signal; /* or 0 */
  bool interrupted;
  Recording out, err;
} Outcome;

/*
 * Runs the program to its end. Unless `lock` is NULL, that file stays locked until the launcher
 * exits, and the program's pid is written to it.
 *
 * Signals are still caught on return, so that a late one cannot lose the outcome. Release them once
 * the outcome is delivered.
 */
Outcome supervise(const Json *program, const char *lock);

/* The protocol's RESULT. Frees the recordings. */
Buffer outcome_to_json(Outcome *outcome);

#endif
