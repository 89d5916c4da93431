#include "supervise.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "child.h"
#include "json_write.h"
#include "os.h"
#include "report.h"
#include "signals.h"
#include "streams.h"
#include "witness.h"

enum {
  /* How long to retry a run's lock. The daemon holds it briefly to test if the run is alive. */
  LOCK_LIMIT_MS = 5000,
  /* After HUP or TERM, how long a stalled reader may hold up the finish. */
  DRAIN_LIMIT_MS = 1000
};

typedef struct {
  Child child;
  Streams streams;
  Witness witness;
  int signals;
  bool told_to_end;
  bool told_to_stop;
} Run;

static bool on_pty(const Run *run) { return run->child.leader > 0; }

static bool reached_program(Run *run, int signal) {
  return getpgid(run->child.process) == getpgrp() && witness_saw(&run->witness, signal);
}

static void handle_signal(Run *run, int signal) {
  pid_t program = run->child.process;
  switch (signal) {
    case SIGCHLD: break;
    case SIGWINCH: pty_copy_size(&run->streams.pty); break;
    case SIGCONT: pty_take_terminal(&run->streams.pty); break;
    case SIGHUP:
    case SIGTERM:
      /*
       * Always forward these. `killall ait` reaches the witness too, so it cannot be trusted here.
       */
      run->told_to_end = true;
      kill(program, signal);
      kill(program, SIGCONT);
      break;
    default:
      if (signal == SIGTSTP) run->told_to_stop = true;
      if (!reached_program(run, signal)) kill(program, signal);
  }
}

/* The shell watches the launcher, so the launcher stops when, and only when, the program does. */
static void stop_with_program(Run *run, int signal) {
  if (on_pty(run)) {
    streams_pump(&run->streams, (int[]){-1, -1}, 0);
    pty_give_back_terminal(&run->streams.pty);
    /* Stop the whole process group, because a raw terminal sent it no signal. */
    signals_stop(0, SIGTSTP);
    pty_take_terminal(&run->streams.pty);
    kill(-run->child.process, SIGCONT);
  } else if (run->told_to_stop || terminal_is_controlling()) {
    /* Without either, there is no job control, and nothing would continue the launcher. */
    signals_stop(getpid(), signal);
    kill(run->child.process, SIGCONT);
  }
  run->told_to_stop = false;
}

static int await_end(Run *run) {
  for (;;) {
    streams_pump(&run->streams, (int[]){run->signals, run->child.news}, -1);
    for (int signal; (signal = signals_next()) != 0;) handle_signal(run, signal);
    int status;
    if (!child_changed(&run->child, &status)) continue;
    if (!WIFSTOPPED(status)) return status;
    stop_with_program(run, WSTOPSIG(status));
  }
}

static void drain(Run *run) {
  streams_start_draining(&run->streams);
  Deadline deadline = deadline_in(DRAIN_LIMIT_MS);
  bool impatient = false;
  for (;;) {
    for (int signal; (signal = signals_next()) != 0;) {
      if (signal == SIGHUP || signal == SIGTERM) run->told_to_end = true;
      if (signal == SIGINT) impatient = true;
    }
    if (streams_are_drained(&run->streams)) return;
    if ((impatient || run->told_to_end) && deadline_passed(deadline)) return;
    streams_pump(&run->streams, (int[]){run->signals, -1}, DRAIN_LIMIT_MS);
  }
}

static bool start(Run *run, const Json *program, Outcome *outcome) {
  Streams *streams = &run->streams;
  if (!streams_open(streams, program_output(program), &outcome->out, &outcome->err)) return false;
  if ((run->signals = signals_catch()) < 0) return false;
  bool pty = streams->pty.master >= 0;
  pty_take_terminal(&streams->pty);
  if (!(pty ? child_start_on_pty : child_start)(&run->child, program, streams->ends)) return false;
  streams_close_ends(streams);
  if (!pty) run->witness = witness_start();
  return true;
}

/* The descriptor is never closed, because that would release the lock. */
static int hold_lock(const char *path) {
  int fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
  if (fd >= 0 && lock_file(fd, deadline_in(LOCK_LIMIT_MS)) && ftruncate(fd, 0) == 0) return fd;
  report("the program was not started, because ait could not protect its worktree",
         "cannot lock '%s': %s", path, strerror(errno));
  return -1;
}

Outcome supervise(const Json *program, const char *lock) {
  Outcome outcome = {.exit_code = EXIT_CANNOT_RUN};
  int lock_fd = lock ? hold_lock(lock) : -1;
  if (lock && lock_fd < 0) return outcome;

  Run run = {.witness = {-1, -1}};
  if (!start(&run, program, &outcome)) {
    int cause = errno;
    streams_close(&run.streams);
    report(NULL, "cannot start the program: %s", strerror(cause));
    return outcome;
  }
  if (lock) dprintf(lock_fd, "%ld\n", (long)run.child.process);
  int status = await_end(&run);
  witness_dismiss(&run.witness);
  drain(&run);
  streams_close(&run.streams);

  outcome.fatal_signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  outcome.exit_code = outcome.fatal_signal ? 128 + outcome.fatal_signal : WEXITSTATUS(status);
  outcome.interrupted = outcome.fatal_signal || run.told_to_end;
  return outcome;
}

Buffer outcome_to_json(Outcome *outcome) {
  Buffer json = {0};
  buffer_format(&json, "{\"exit_code\":%d,\"interrupted\":%s,\"stdout\":", outcome->exit_code,
                json_boolean(outcome->interrupted));
  recording_add_to_json(&outcome->out, &json);
  buffer_add_text(&json, ",\"stderr\":");
  recording_add_to_json(&outcome->err, &json);
  buffer_add_text(&json, "}");
  recording_free(&outcome->out);
  recording_free(&outcome->err);
  return json;
}
