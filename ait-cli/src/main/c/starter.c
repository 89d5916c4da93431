#include "starter.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "daemon.h"
#include "daemon_log.h"
#include "jvm.h"
#include "report.h"
#include "signals.h"

enum {
  START_LIMIT_MS = 60000,
  /*
   * How long a daemon may hold its lock without listening, when the process that started it is no
   * longer waiting.
   */
  SILENCE_LIMIT_MS = 8000,
  TURN_LIMIT_MS = START_LIMIT_MS + 2 * SILENCE_LIMIT_MS,
  NOTICE_INTERVAL_MS = 1500
};

static bool is_listening(const char *state) {
  Channel channel;
  Reach reach = daemon_connect(state, &channel);
  if (reach == DAEMON_CONNECTED) channel_close(&channel);
  return reach == DAEMON_CONNECTED || reach == DAEMON_FOREIGN;
}

/* Starts a time limit again for as long as the daemon says what it is busy with. */
static void extend_while_busy(const char *state, Deadline *deadline, int limit_ms) {
  char *activity = daemon_activity(state);
  if (activity) *deadline = deadline_in(limit_ms);
  free(activity);
}

/* Waits for a daemon that is starting or stopping. Returns whether one listens afterwards. */
static bool await_existing(const char *state) {
  pid_t holder = daemon_process(state);
  Deadline deadline = deadline_in(SILENCE_LIMIT_MS);
  while (!is_listening(state)) {
    if (daemon_process(state) == 0) return false;
    extend_while_busy(state, &deadline, SILENCE_LIMIT_MS);
    if (deadline_passed(deadline)) {
      daemon_kill(state, holder);
      return false;
    }
    pause_briefly();
  }
  return true;
}

static _Noreturn void fail_with_log(const DaemonLog *log, const char *problem) {
  die(formatted("the whole log is in '%s'", log->path), "%s%s", problem,
      daemon_log_news(log).data);
}

static void start_daemon(const char *state) {
  DaemonLog log;
  if (!daemon_log_open(&log, state)) {
    die("check the directory's permissions and the free disk space", "cannot write '%s': %s",
        log.path, strerror(errno));
  }
  pid_t jvm = jvm_start(&(JvmLaunch){"dev.ait.cli.DaemonMain", state, state, -1, log.fd, log.fd});
  if (jvm < 0) _exit(1);
  for (Deadline deadline = deadline_in(START_LIMIT_MS); !is_listening(state); pause_briefly()) {
    int status;
    if (waitpid(jvm, &status, WNOHANG) == jvm) {
      /* It may have lost daemon.lock to a daemon that was started by other means. */
      if (await_existing(state)) return;
      bool killed = WIFSIGNALED(status);
      /* A `daemon stop` that was waiting for the last daemon has ended this one too. Try again. */
      if (killed ? WTERMSIG(status) == SIGTERM : WEXITSTATUS(status) == 128 + SIGTERM) return;
      fail_with_log(&log, formatted("the daemon could not start (%s %d)",
                                    killed ? "signal" : "exit status",
                                    killed ? WTERMSIG(status) : WEXITSTATUS(status)));
    }
    extend_while_busy(state, &deadline, START_LIMIT_MS);
    if (deadline_passed(deadline)) {
      kill(jvm, SIGKILL);
      fail_with_log(&log, formatted("the daemon did not start in %d s", START_LIMIT_MS / 1000));
    }
  }
}

static _Noreturn void ensure_daemon(const char *state) {
  int turn = open_in(state, "start.lock", O_RDWR | O_CREAT);
  if (turn < 0) {
    die("check the directory's permissions and the free disk space",
        "cannot write '%s/start.lock': %s", state, strerror(errno));
  }
  /*
   * After the deadline, continue without the lock. At worst an extra JVM starts, because only one
   * daemon can get daemon.lock.
   */
  lock_file(turn, deadline_in(TURN_LIMIT_MS));
  if (!await_existing(state)) start_daemon(state);
  _exit(0);
}

static void detach(int errors) {
  setsid();
  signals_reset_all();
  signals_survive_broken_pipes();
  keep_only_descriptors(-1, -1, errors);
}

/* Waits for the starter's first words or its end, and says once what a busy daemon is doing. */
static void explain_wait(const char *state, int errors) {
  while (!await_ready(errors, POLLIN, deadline_in(NOTICE_INTERVAL_MS))) {
    char *activity = daemon_activity(state);
    if (!activity) continue;
    char *notice = formatted("waiting: ait is %s\n", activity);
    write_all(STDERR_FILENO, notice, strlen(notice));
    free(notice);
    free(activity);
    return;
  }
}

bool starter_run(const char *state) {
  int errors[2];
  pid_t starter = open_pipe(errors) ? fork() : -1;
  if (starter < 0) {
    report(NULL, "cannot start the daemon: %s", strerror(errno));
    return false;
  }
  if (starter == 0) {
    detach(errors[1]);
    ensure_daemon(state);
  }
  close(errors[1]);
  explain_wait(state, errors[0]);
  Buffer text = {0};
  for (ssize_t count; (count = buffer_read(&text, errors[0])) != 0;) {
    if (count < 0 && errno != EINTR) break;
  }
  close(errors[0]);
  bool started = reap(starter) == 0;
  if (!started && text.size == 0) report("try again", "starting the daemon was interrupted");
  write_all(STDERR_FILENO, text.data, text.size);
  buffer_free(&text);
  return started;
}

static void kill_if_unresponsive(const char *state) {
  pid_t holder = daemon_process(state);
  Channel channel;
  if (daemon_connect(state, &channel) != DAEMON_CONNECTED) return;
  Buffer ping = {0};
  buffer_add_text(&ping, "{\"type\":\"ping\"}\n");
  Json *reply = NULL;
  Deadline deadline = deadline_in(ACCEPT_LIMIT_MS);
  ChannelStatus status = channel_send(&channel, &ping, deadline);
  if (status == CHANNEL_OK) status = channel_receive(&channel, &reply, deadline);
  if (status == CHANNEL_TIMED_OUT) daemon_kill(state, holder);
  json_free(reply);
  buffer_free(&ping);
  channel_close(&channel);
}

void starter_run_in_background(const char *state) {
  int detached[2];
  if (!open_pipe(detached)) return;
  if (fork() == 0) {
    detach(-1);
    kill_if_unresponsive(state);
    ensure_daemon(state);
  }
  /* An agent may kill the hook's process group once we exit, so let the starter leave it first. */
  close(detached[1]);
  char nothing;
  while (read(detached[0], &nothing, 1) < 0 && errno == EINTR) continue;
  close(detached[0]);
}
