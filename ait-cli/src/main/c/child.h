/* The process of a running program. */
#ifndef AIT_CHILD_H
#define AIT_CHILD_H

#include "program.h"

typedef struct {
  pid_t process;
  pid_t leader; /* the session leader on a pseudo-terminal, or 0 */
  int news;     /* the pipe on which the leader sends wait statuses, or -1 */
} Child;

/* Starts the program in the launcher's process group, where the terminal's signals reach it. */
bool child_start(Child *child, const Json *program, const int streams[3]);

/* Starts the program as the foreground job of the pseudo-terminal `streams[0]`. */
bool child_start_on_pty(Child *child, const Json *program, const int streams[3]);

/* If the program has stopped or ended since the last call, sets `status` and returns true. */
bool child_changed(Child *child, int *status);

#endif
