/* Submits a request to the repository's daemon, starting it if necessary, or to a one-off JVM. */
#ifndef AIT_SERVER_H
#define AIT_SERVER_H

#include "channel.h"

typedef struct {
  Channel channel;
  pid_t one_off; /* the one-off JVM's pid, or 0 for the daemon */
  pid_t daemon;
  const char *state; /* the daemon's state directory */
} Server;

typedef enum {
  SUBMIT_ACCEPTED,
  SUBMIT_AGAIN, /* nothing was done, and another try may work */
  SUBMIT_FAILED /* the error is already printed */
} Submission;

/*
 * `state` is NULL outside a repository. A `passive` request never starts or replaces a daemon, and
 * goes to a one-off JVM instead. The caller closes `server` only if the request was accepted.
 */
Submission server_submit(Server *server, const char *state, const Buffer *request, bool passive);

/*
 * Waits for the next reply with no time limit. Returns false if the server is gone, or stayed
 * suspended and was killed.
 */
bool server_receive(Server *server, Json **reply);

void server_close(Server *server);

#endif
