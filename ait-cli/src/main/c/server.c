#include "server.h"

#include <errno.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "daemon.h"
#include "jvm.h"
#include "platform.h"
#include "report.h"
#include "repository.h"
#include "starter.h"

enum { ONE_OFF_EXIT_LIMIT_MS = 2000, LOOK_INTERVAL_MS = 1000 };

typedef enum { ACCEPTED, REFUSED, DROPPED, IGNORED } Reception;

static Reception offer(Channel *channel, const Buffer *request, Deadline deadline) {
  ChannelStatus status = channel_send(channel, request, deadline);
  while (status == CHANNEL_OK) {
    Json *reply;
    status = channel_receive(channel, &reply, deadline);
    const char *type = json_text(reply, "type"), *error = json_text(reply, "error");
    bool accepted = type && strcmp(type, "accepted") == 0, refused = !type && error;
    if (refused) report(NULL, "the daemon refused the request: %s", error);
    json_free(reply);
    if (accepted || refused) return accepted ? ACCEPTED : REFUSED;
  }
  return status == CHANNEL_CLOSED ? DROPPED : IGNORED;
}

static Submission submit_to_one_off(Server *server, const Buffer *request) {
  int requests[2], replies[2];
  if (!open_pipe(requests) || !open_pipe(replies)) {
    report(NULL, "cannot start Java: %s", strerror(errno));
    return SUBMIT_FAILED;
  }
  JvmLaunch launch = {"dev.ait.cli.OneOffMain", NULL, "/", requests[0], replies[1], STDERR_FILENO};
  *server = (Server){.channel = channel_over(replies[0], requests[1]), .one_off = jvm_start(&launch)};
  close(requests[0]);
  close(replies[1]);
  Reception reception = server->one_off > 0 ? offer(&server->channel, request, NEVER) : REFUSED;
  if (reception == ACCEPTED) return SUBMIT_ACCEPTED;
  server_close(server);
  if (reception != REFUSED) {
    report("ait needs Java 17 or newer; if it has that, run install.sh again",
           "Java ended before it ran the command");
  }
  return SUBMIT_FAILED;
}

static Submission refuse_foreign(const char *what, const char *state) {
  report("run ait as that user, or work in a clone of your own", "%s'%s' belongs to another user",
         what, state);
  return SUBMIT_FAILED;
}

Submission server_submit(Server *server, const char *state, const Buffer *request, bool passive) {
  StateOwner owner = state_owner(state);
  if (owner == STATE_MISSING) return submit_to_one_off(server, request);
  if (owner == STATE_FOREIGN) return refuse_foreign("", state);

  *server = (Server){.state = state};
  Reach reach = daemon_connect(state, &server->channel);
  if (reach == DAEMON_ABSENT || reach == DAEMON_BUSY) {
    if (passive) return submit_to_one_off(server, request);
    if (!starter_run(state)) return SUBMIT_FAILED;
    reach = daemon_connect(state, &server->channel);
  }
  if (reach == DAEMON_FOREIGN) return refuse_foreign("the process listening in ", state);
  if (reach != DAEMON_CONNECTED) return SUBMIT_AGAIN;

  /* Read the pid before waiting: by the timeout, another caller may have replaced the daemon. */
  server->daemon = daemon_process(state);
  Reception reception = offer(&server->channel, request, deadline_in(ACCEPT_LIMIT_MS));
  if (reception == ACCEPTED) return SUBMIT_ACCEPTED;
  if (reception == IGNORED && !passive) daemon_kill(state, server->daemon);
  server_close(server);
  if (reception == REFUSED) return SUBMIT_FAILED;
  return passive ? submit_to_one_off(server, request) : SUBMIT_AGAIN;
}

bool server_receive(Server *server, Json **reply) {
  for (int frozen_ms = 0; frozen_ms < ACCEPT_LIMIT_MS;) {
    ChannelStatus status = channel_receive(&server->channel, reply, deadline_in(LOOK_INTERVAL_MS));
    if (status != CHANNEL_TIMED_OUT) return status == CHANNEL_OK;
    bool frozen = server->daemon > 0 && platform_is_stopped(server->daemon);
    frozen_ms = frozen ? frozen_ms + LOOK_INTERVAL_MS : 0;
  }
  daemon_kill(server->state, server->daemon);
  return false;
}

void server_close(Server *server) {
  channel_close(&server->channel);
  if (server->one_off <= 0) return;
  Deadline deadline = deadline_in(ONE_OFF_EXIT_LIMIT_MS);
  while (waitpid(server->one_off, NULL, WNOHANG) == 0 && !deadline_passed(deadline)) {
    pause_briefly();
  }
}
