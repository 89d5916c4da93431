#include "child.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "os.h"
#include "signals.h"

/* The program's pid. Set in the session leader only. */
static volatile sig_atomic_t job;

bool child_start(Child *child, const Json *program, const int streams[3]) {
  *child = (Child){.process = signals_fork(), .news = -1};
  if (child->process == 0) program_become(program, streams);
  return child->process > 0;
}

static void hang_up_job(int signal) {
  kill(-job, signal);
  kill(-job, SIGCONT);
}

/* Only a session's leader gets SIGHUP when its terminal goes. Like a shell, it forwards that. */
static void pass_on_hangups(void) {
  struct sigaction action = {.sa_handler = hang_up_job, .sa_flags = SA_RESTART};
  sigemptyset(&action.sa_mask);
  sigaction(SIGHUP, &action, NULL);
  sigaddset(&action.sa_mask, SIGHUP);
  sigprocmask(SIG_UNBLOCK, &action.sa_mask, NULL);
}

static void tell(int value) { write_all(STDOUT_FILENO, (const char *)&value, sizeof value); }

/*
 * The kernel ignores Ctrl-Z for a job whose parent is outside its session, so this process acts as
 * the job's shell. It sends the launcher the job's pid, and then each wait status.
 */
static _Noreturn void lead_session(const Json *program, const int streams[3], int news) {
  setsid();
  ioctl(streams[0], TIOCSCTTY, 0);
  job = fork();
  if (job < 0) _exit(1);
  if (job == 0) {
    setpgid(0, 0);
    tcsetpgrp(streams[0], getpid());
    program_become(program, streams);
  }
  setpgid(job, job);
  keep_only_descriptors(streams[0], news, -1);
  pass_on_hangups();
  tell(job);
  int status;
  while (waitpid(job, &status, WUNTRACED) == job && WIFSTOPPED(status)) tell(status);
  /*
   * A leader's exit sends SIGHUP to the foreground group. Move to the foreground first, to spare
   * the job's background children.
   */
  tcsetpgrp(STDIN_FILENO, getpid());
  signal(SIGHUP, SIG_IGN);
  tell(status);
  _exit(0);
}

static bool hear(const Child *child, int *value) {
  ssize_t count;
  while ((count = read(child->news, value, sizeof *value)) < 0 && errno == EINTR) continue;
  return count == sizeof *value;
}

bool child_start_on_pty(Child *child, const Json *program, const int streams[3]) {
  int news[2], process;
  if (!open_pipe(news)) return false;
  *child = (Child){.leader = signals_fork(), .news = news[0]};
  if (child->leader == 0) lead_session(program, streams, news[1]);
  close(news[1]);
  if (!hear(child, &process)) {
    close_if_open(&child->news);
    return false;
  }
  child->process = process;
  return true;
}

bool child_changed(Child *child, int *status) {
  if (child->leader == 0) return waitpid(child->process, status, WNOHANG | WUNTRACED) > 0;
  if (!await_ready(child->news, POLLIN, deadline_in(0))) return false;
  if (!hear(child, status)) *status = reap(child->leader);
  if (!WIFSTOPPED(*status)) close_if_open(&child->news);
  return true;
}
