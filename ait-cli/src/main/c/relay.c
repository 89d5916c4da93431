#include "relay.h"

#include <errno.h>
#include <limits.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "os.h"
#include "signals.h"

/* More than a pseudo-terminal can buffer. Unlike a pipe, it cannot report how much it holds. */
enum { TERMINAL_BACKLOG = 128 * 1024 };

Relay relay_between(int from, int to, Recording *recording) {
  struct stat info;
  bool to_pipe = to >= 0 && fstat(to, &info) == 0 && S_ISFIFO(info.st_mode);
  return (Relay){from, to, recording, to_pipe, .budget = SIZE_MAX};
}

static bool has_pending(const Relay *relay) { return relay->written < relay->pending.size; }

static bool wants_input(const Relay *relay) {
  return relay->from >= 0 && relay->budget > 0 && !has_pending(relay);
}

void relay_watch(const Relay *relay, struct pollfd watched[2]) {
  /* Watch an idle pipe for its reader closing it, so that the program's next write fails. */
  bool watch_output = has_pending(relay) || (relay->to_pipe && relay->from >= 0);
  watched[0] = (struct pollfd){.fd = wants_input(relay) ? relay->from : -1, .events = POLLIN};
  watched[1] = (struct pollfd){.fd = watch_output ? relay->to : -1,
                               .events = has_pending(relay) ? POLLOUT : 0};
}

static void take_input(Relay *relay) {
  relay->pending.size = relay->written = 0;
  ssize_t count = buffer_read(&relay->pending, relay->from);
  if (count > 0) {
    size_t size = (size_t)count;
    if (relay->recording) recording_add(relay->recording, relay->pending.data, size);
    if (relay->to < 0) relay->written = size;
    if (relay->draining) relay->budget -= size < relay->budget ? size : relay->budget;
  } else if (count < 0 && errno == EAGAIN) {
    if (relay->draining) relay->budget = 0;
  } else if (count == 0 || errno != EINTR) {
    close_if_open(&relay->from);
  }
}

static void give_output(Relay *relay) {
  size_t size = relay->pending.size - relay->written;
  /* The descriptor is shared and must stay blocking. A write of PIPE_BUF bytes will not block. */
  if (relay->to_pipe && size > PIPE_BUF) size = PIPE_BUF;
  ssize_t count = write(relay->to, relay->pending.data + relay->written, size);
  if (count >= 0) {
    relay->written += (size_t)count;
  } else if (errno != EAGAIN && errno != EINTR) {
    relay_close(relay);
  }
}

/* A draining relay does not wait for input: nothing to read means that it is done. */
static void drain(Relay *relay) {
  while (relay->draining && wants_input(relay)) take_input(relay);
}

void relay_step(Relay *relay, const struct pollfd watched[2]) {
  if (watched[1].revents && has_pending(relay)) {
    give_output(relay);
  } else if (watched[0].revents && wants_input(relay)) {
    take_input(relay);
  } else if (watched[1].revents) {
    relay_close(relay);
  }
  drain(relay);
}

void relay_start_draining(Relay *relay) {
  if (relay->from < 0) return;
  int waiting = 0;
  if (isatty(relay->from) || ioctl(relay->from, FIONREAD, &waiting) != 0) {
    waiting = TERMINAL_BACKLOG;
  }
  /* One extra byte, so that a read reaches the end of the stream. */
  relay->budget = (size_t)waiting + 1;
  relay->draining = true;
  drain(relay);
}

bool relay_is_drained(const Relay *relay) { return !wants_input(relay) && !has_pending(relay); }

/* Every signal is blocked here, so the copier ends only when its writers or its reader do. */
static _Noreturn void copy_to_the_end(const Relay *relay) {
  keep_only_descriptors(relay->from, relay->to, -1);
  Relay rest = relay_between(STDIN_FILENO, STDOUT_FILENO, NULL);
  rest.pending = relay->pending;
  rest.written = relay->written;
  while (!relay_is_drained(&rest)) {
    struct pollfd watched[2];
    relay_watch(&rest, watched);
    if (poll_any(watched, COUNT(watched), -1) > 0) relay_step(&rest, watched);
  }
  _exit(0);
}

void relay_hand_over(Relay *relay) {
  if ((relay->from >= 0 || has_pending(relay)) && signals_fork() == 0) copy_to_the_end(relay);
  relay_close(relay);
}

void relay_close(Relay *relay) {
  close_if_open(&relay->from);
  buffer_free(&relay->pending);
  relay->written = 0;
}
