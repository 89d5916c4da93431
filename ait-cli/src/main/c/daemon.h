/* A repository's running daemon: its socket, and the lock that says which process it is. */
#ifndef AIT_DAEMON_H
#define AIT_DAEMON_H

#include "channel.h"

/* A daemon that takes longer to accept a request is unresponsive. */
enum { ACCEPT_LIMIT_MS = 4000 };

typedef enum {
  DAEMON_CONNECTED,
  DAEMON_ABSENT,
  DAEMON_BUSY,   /* its queue of connections is full */
  DAEMON_FOREIGN /* another user's process listens */
} Reach;

/* Never blocks. Sets `channel` only when connected. */
Reach daemon_connect(const char *state, Channel *channel);

/* The process that holds daemon.lock: 0 if none, -1 if it has no id in this namespace. */
pid_t daemon_process(const char *state);

/*
 * What the daemon says that it is doing instead of listening, such as recovering. NULL if it says
 * nothing or is stopped by a signal. The caller frees it.
 */
char *daemon_activity(const char *state);

/*
 * Prints a hint if the daemon is of an older release than this launcher. It makes way only when it
 * has nothing else to do, and until then does not know the newer commands and options.
 */
void daemon_explain_if_older(const char *state);

/* Kills `suspect` if it still holds daemon.lock, and waits for the lock to be released. */
void daemon_kill(const char *state, pid_t suspect);

#endif
