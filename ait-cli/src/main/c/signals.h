/* The launcher's signal handling, and the inherited state that its programs must get back. */
#ifndef AIT_SIGNALS_H
#define AIT_SIGNALS_H

#include "base.h"

/* Remembers the inherited state. Call it first. */
void signals_init(void);

/* Makes a write to a closed pipe fail instead of ending the process. */
void signals_survive_broken_pipes(void);

/*
 * Queues the signals that concern a running program instead of acting on them, except those that
 * were inherited as ignored. Returns a descriptor that is readable while any is queued, or -1.
 */
int signals_catch(void);

/* The next queued signal, or 0. */
int signals_next(void);

/* Undoes `signals_catch`. */
void signals_release(void);

/* Restores every signal but HUP, so that the user can suspend or end the launcher again. */
void signals_release_but_hangup(void);

/* Forks with every signal blocked in the child, so that none reaches the parent's handlers. */
pid_t signals_fork(void);

/* For a program: the dispositions and mask that the launcher inherited. */
void signals_restore_inherited(void);

/* For a JVM: default dispositions and an empty mask. */
void signals_reset_all(void);

/* Sends `target` a stop signal that also stops this process. Returns when it is continued. */
void signals_stop(pid_t target, int signal);

/* Ends this process by `signal`, without a core dump. */
_Noreturn void signals_die_by(int signal);

#endif
