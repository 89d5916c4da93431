#include "streams.h"

#include <fcntl.h>
#include <unistd.h>

#include "os.h"

/* How often to check for being in the foreground: `fg` sends no signal to a running job. */
enum { TICK_MS = 200 };

static int duplicate(int fd) { return fcntl(fd, F_DUPFD_CLOEXEC, 3); }

static bool through_pipe(Streams *streams, int fd, int destination, Recording *recording) {
  int ends[2];
  if (!open_pipe(ends)) return false;
  set_nonblocking(ends[0]);
  streams->relays[fd] = relay_between(ends[0], destination, recording);
  streams->ends[fd] = ends[1];
  return true;
}

static bool through_pty(Streams *streams, Recording *recording) {
  const Pty *pty = &streams->pty;
  streams->relays[0] = relay_between(duplicate(STDIN_FILENO), pty->master, NULL);
  streams->relays[1] = relay_between(duplicate(pty->master), STDOUT_FILENO, recording);
  streams->ends[0] = duplicate(pty->slave);
  streams->ends[1] = duplicate(pty->slave);
  return streams->ends[1] >= 0;
}

/* A close-on-exec descriptor is only a placeholder for one that was closed at start-up. */
static bool is_relayed(int fd) { return !isatty(fd) && !(fcntl(fd, F_GETFD) & FD_CLOEXEC); }

bool streams_open(Streams *streams, Output output, Recording *out, Recording *err) {
  *streams = (Streams){{-1, -1, -1}, {NO_RELAY, NO_RELAY, NO_RELAY}, NO_PTY};
  if (output == OUTPUT_INHERIT) return true;
  if (output == OUTPUT_CAPTURE) {
    return through_pipe(streams, 1, -1, out) && through_pipe(streams, 2, -1, err);
  }
  if (output == OUTPUT_PTY && pty_open(&streams->pty)) {
    if (!through_pty(streams, out)) return false;
  } else if (is_relayed(STDOUT_FILENO) && !through_pipe(streams, 1, STDOUT_FILENO, out)) {
    return false;
  }
  /* Share one pipe if both go to one destination, because two would lose the order of writes. */
  if (streams->ends[1] >= 0 && same_file(STDOUT_FILENO, STDERR_FILENO)) {
    return (streams->ends[2] = duplicate(streams->ends[1])) >= 0;
  }
  return !is_relayed(STDERR_FILENO) || through_pipe(streams, 2, STDERR_FILENO, err);
}

void streams_close_ends(Streams *streams) {
  for (int fd = 0; fd <= 2; fd++) close_if_open(&streams->ends[fd]);
  close_if_open(&streams->pty.slave);
}

/* If the user's terminal is gone, closes every copy of the master to hang up the program's too. */
static void pass_on_lost_terminal(Streams *streams) {
  if (streams->pty.master < 0 || isatty(STDIN_FILENO)) return;
  relay_close(&streams->relays[0]);
  relay_close(&streams->relays[1]);
  pty_close(&streams->pty);
}

void streams_pump(Streams *streams, const int others[2], int timeout_ms) {
  struct pollfd watched[8] = {[6] = {others[0], POLLIN, 0}, [7] = {others[1], POLLIN, 0}};
  if (!streams->pty.raw) pty_take_terminal(&streams->pty);
  for (int fd = 0; fd <= 2; fd++) relay_watch(&streams->relays[fd], &watched[2 * fd]);
  /* Reading the terminal from the background would stop the launcher. */
  bool in_background = streams->pty.master >= 0 && !streams->pty.raw;
  if (in_background) watched[0].fd = -1;
  if (poll_any(watched, COUNT(watched), in_background ? TICK_MS : timeout_ms) < 0) return;
  for (int fd = 0; fd <= 2; fd++) relay_step(&streams->relays[fd], &watched[2 * fd]);
  pass_on_lost_terminal(streams);
}

void streams_start_draining(Streams *streams) {
  relay_close(&streams->relays[0]);
  relay_start_draining(&streams->relays[1]);
  relay_start_draining(&streams->relays[2]);
}

bool streams_are_drained(const Streams *streams) {
  return relay_is_drained(&streams->relays[1]) && relay_is_drained(&streams->relays[2]);
}

void streams_close(Streams *streams) {
  streams_close_ends(streams);
  relay_close(&streams->relays[0]);
  pty_close(&streams->pty);
  relay_hand_over(&streams->relays[1]);
  relay_hand_over(&streams->relays[2]);
}
