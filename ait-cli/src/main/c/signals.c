#include "signals.h"

#include <errno.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

#include "os.h"

/* These are queued even if inherited as ignored, because only the launcher acts on them. */
static const int NEEDED[] = {SIGCHLD, SIGCONT, SIGWINCH};
static const int PASSED_ON[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGUSR1, SIGUSR2};

static sigset_t inherited_mask, inherited_ignored, changed;
static int queue[2] = {-1, -1};

static void enqueue(int signal) {
  int saved = errno;
  unsigned char number = (unsigned char)signal;
  ssize_t written = write(queue[1], &number, 1);
  (void)written; /* A full queue wakes the reader anyway. */
  errno = saved;
}

/* Without SA_RESTART, so that a signal ends a blocked write. Returns the previous handler. */
static struct sigaction set_handler(int signal, void (*handler)(int)) {
  struct sigaction action = {.sa_handler = handler}, previous = {.sa_handler = SIG_DFL};
  sigemptyset(&action.sa_mask);
  sigaction(signal, &action, &previous);
  return previous;
}

static void change(int signal, void (*handler)(int)) {
  bool was_ignored = set_handler(signal, handler).sa_handler == SIG_IGN;
  if (was_ignored && !sigismember(&changed, signal)) sigaddset(&inherited_ignored, signal);
  sigaddset(&changed, signal);
}

static void restore(int signal) {
  if (sigismember(&changed, signal) != 1) return;
  set_handler(signal, sigismember(&inherited_ignored, signal) ? SIG_IGN : SIG_DFL);
}

static void unblock(int signal) {
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, signal);
  sigprocmask(SIG_UNBLOCK, &only, NULL);
}

void signals_init(void) {
  sigemptyset(&inherited_ignored);
  sigemptyset(&changed);
  sigprocmask(SIG_BLOCK, NULL, &inherited_mask);
  /* While CHLD is ignored, children leave no status to wait for. */
  change(SIGCHLD, SIG_DFL);
  signals_survive_broken_pipes();
}

void signals_survive_broken_pipes(void) { change(SIGPIPE, SIG_IGN); }

int signals_catch(void) {
  if (queue[0] < 0) {
    if (!open_pipe(queue)) return -1;
    set_nonblocking(queue[0]);
    set_nonblocking(queue[1]);
  }
  while (signals_next() != 0) continue;
  for (size_t i = 0; i < COUNT(NEEDED); i++) {
    change(NEEDED[i], enqueue);
    unblock(NEEDED[i]);
  }
  for (size_t i = 0; i < COUNT(PASSED_ON); i++) {
    struct sigaction current;
    sigaction(PASSED_ON[i], NULL, &current);
    if (current.sa_handler == SIG_IGN) continue;
    change(PASSED_ON[i], enqueue);
    unblock(PASSED_ON[i]);
  }
  return queue[0];
}

int signals_next(void) {
  unsigned char number;
  return read(queue[0], &number, 1) == 1 ? number : 0;
}

void signals_release_but_hangup(void) {
  for (size_t i = 0; i < COUNT(PASSED_ON); i++) {
    if (PASSED_ON[i] != SIGHUP) restore(PASSED_ON[i]);
  }
}

void signals_release(void) {
  signals_release_but_hangup();
  restore(SIGHUP);
}

pid_t signals_fork(void) {
  sigset_t all, previous;
  sigfillset(&all);
  sigprocmask(SIG_SETMASK, &all, &previous);
  pid_t child = fork();
  if (child != 0) sigprocmask(SIG_SETMASK, &previous, NULL);
  return child;
}

void signals_restore_inherited(void) {
  for (int signal = 1; signal < NSIG; signal++) restore(signal);
  sigprocmask(SIG_SETMASK, &inherited_mask, NULL);
}

void signals_reset_all(void) {
  for (int signal = 1; signal < NSIG; signal++) set_handler(signal, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, NULL);
}

void signals_stop(pid_t target, int signal) {
  struct sigaction previous = set_handler(signal, SIG_DFL);
  kill(target, signal);
  sigaction(signal, &previous, NULL);
}

void signals_die_by(int signal) {
  setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
  set_handler(signal, SIG_DFL);
  unblock(signal);
  raise(signal);
  _exit(128 + signal);
}
