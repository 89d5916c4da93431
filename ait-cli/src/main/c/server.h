/* Gets a request accepted: by the repository's daemon, started if need be, or a one-off JVM. */
#ifndef AIT_SERVER_H
#define AIT_SERVER_H

#include "channel.h"

typedef struct {
  Channel channel;
  pid_t one_off; /* or 0 for the daemon */
  pid_t daemon;
  const char *state; /* the daemon's */
} Server;

typedef enum {
  SUBMIT_ACCEPTED,
  SUBMIT_AGAIN, /* nothing was done, and another try may work */
  SUBMIT_FAILED /* and reported */
} Submission;

/*
 * `state` is NULL outside a repository. A `passive` request goes to a one-off JVM rather than
 * start or replace a daemon. Only an accepted request leaves `server` to be closed.
 */
Submission server_submit(Server *server, const char *state, const Buffer *request, bool passive);

/* The next reply, however long the work takes. False if the server is gone, or froze and was killed. */
bool server_receive(Server *server, Json **reply);

void server_close(Server *server);

#endif
