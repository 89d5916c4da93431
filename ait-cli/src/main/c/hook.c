#include "hook.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon.h"
#include "json_write.h"
#include "platform.h"
#include "report.h"
#include "repository.h"
#include "spool.h"

enum {
  LINE_LIMIT = 16 * 1024 * 1024,
  REPLY_LIMIT_MS = 10000,
  /* For a daemon that is stopped or takes no connections. */
  HOPELESS_LIMIT_MS = 1000,
  /* For an agent that leaves the hook's stdin open. */
  INPUT_SILENCE_LIMIT_MS = 5000
};

typedef struct {
  char id[33];
  const char *agent;
  int64_t at_ms;
  char *cwd;
  Buffer payload;
} Hook;

static void make_id(Hook *hook) {
  /* Fall back on the pid and the time if /dev/urandom cannot be read. */
  uint64_t bits[2] = {(uint64_t)getpid(), (uint64_t)hook->at_ms};
  int source = open("/dev/urandom", O_RDONLY | O_CLOEXEC);
  while (source >= 0 && read(source, bits, sizeof bits) < 0 && errno == EINTR) continue;
  close_if_open(&source);
  snprintf(hook->id, sizeof hook->id, "%016" PRIx64 "%016" PRIx64, bits[0], bits[1]);
}

/* Reads to the end, so that the agent's write succeeds, but keeps at most LINE_LIMIT bytes. */
static void read_payload(Buffer *payload) {
  while (await_ready(STDIN_FILENO, POLLIN, deadline_in(INPUT_SILENCE_LIMIT_MS))) {
    ssize_t count = buffer_read(payload, STDIN_FILENO);
    if (count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN)) return;
    if (payload->size > LINE_LIMIT) payload->size = LINE_LIMIT;
  }
}

/* Falls back on $PWD, because the worktree may have been removed while the agent ran. */
static char *current_directory(void) {
  char *cwd = getcwd(NULL, 0);
  const char *remembered = getenv("PWD");
  return cwd ? cwd : formatted("%s", remembered && remembered[0] == '/' ? remembered : "/");
}

static Buffer build_message(const Hook *hook, char *const *variables) {
  Buffer json = {0};
  buffer_format(&json, "{\"type\":\"hook\",\"id\":\"%s\",\"agent\":", hook->id);
  json_add_text(&json, hook->agent);
  buffer_format(&json, ",\"at_ms\":%" PRId64 ",\"cwd\":", hook->at_ms);
  json_add_text(&json, hook->cwd);
  buffer_add_text(&json, ",\"env\":");
  json_add_environment(&json, variables);
  buffer_add_text(&json, ",\"payload\":");
  size_t taken = json.size + sizeof ",\"truncated\":false}\n";
  size_t room = taken < LINE_LIMIT ? LINE_LIMIT - taken : 0;
  bool whole = json_add_bytes_within(&json, hook->payload.data, hook->payload.size, room);
  buffer_format(&json, ",\"truncated\":%s}\n", json_boolean(!whole));
  return json;
}

static Reach connect_patiently(const char *state, Channel *channel) {
  Deadline deadline = deadline_in(HOPELESS_LIMIT_MS);
  Reach reach;
  while ((reach = daemon_connect(state, channel)) == DAEMON_BUSY && !deadline_passed(deadline)) {
    pause_briefly();
  }
  return reach;
}

/* The daemon's reply, or NULL. */
static Json *ask_daemon(const char *state, const Hook *hook) {
  Channel channel;
  if (connect_patiently(state, &channel) != DAEMON_CONNECTED) return NULL;
  Buffer message = build_message(hook, environ);
  Deadline limit = deadline_in(REPLY_LIMIT_MS);
  Json *reply = NULL;
  bool sent = false;
  ChannelStatus status;
  do {
    Deadline next_look = deadline_in(HOPELESS_LIMIT_MS);
    if (!sent) sent = (status = channel_send(&channel, &message, next_look)) == CHANNEL_OK;
    if (sent) status = channel_receive(&channel, &reply, next_look);
  } while (status == CHANNEL_TIMED_OUT && !deadline_passed(limit) &&
           !platform_is_stopped(daemon_process(state)));
  buffer_free(&message);
  channel_close(&channel);
  return reply;
}

static void spool(const char *state, const Hook *hook) {
  char **variables = spool_variables(&hook->payload);
  Buffer message = build_message(hook, variables);
  free(variables);
  char *name = formatted("%" PRId64 "-%s", hook->at_ms, hook->id);
  spool_write(state, name, &message);
  free(name);
  buffer_free(&message);
  spool_summon_daemon(state);
}

static int deliver(const char *state, const Hook *hook) {
  Json *reply = ask_daemon(state, hook);
  int status = 0;
  if (json_is_true(reply, "ok")) {
    Buffer out = json_bytes(reply, "stdout"), err = json_bytes(reply, "stderr");
    write_all(STDOUT_FILENO, out.data, out.size);
    write_all(STDERR_FILENO, err.data, err.size);
    status = json_status(reply, "status", 0);
  } else {
    spool(state, hook);
  }
  json_free(reply);
  return status;
}

int hook_main(const char *agent) {
  report_nothing();
  Hook hook = {.agent = agent, .at_ms = wall_clock_ms(), .cwd = current_directory()};
  make_id(&hook);
  read_payload(&hook.payload);
  const char *named = getenv("AIT_STATE_DIR");
  char *state = named && *named ? path_from(hook.cwd, named) : repository_state(hook.cwd);
  int status = state_owner(state) == STATE_OURS ? deliver(state, &hook) : 0;
  free(state);
  free(hook.cwd);
  buffer_free(&hook.payload);
  return status;
}
