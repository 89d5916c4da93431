#include "os.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "buffer.h"
#include "platform.h"

static int64_t clock_ms(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

Deadline deadline_in(int milliseconds) { return clock_ms(CLOCK_MONOTONIC) + milliseconds; }

bool deadline_passed(Deadline deadline) { return clock_ms(CLOCK_MONOTONIC) >= deadline; }

int64_t wall_clock_ms(void) { return clock_ms(CLOCK_REALTIME); }

void pause_briefly(void) { poll(NULL, 0, 5); }

static bool is_refused(const struct pollfd *entry) {
  return (entry->revents & POLLNVAL) && entry->fd < FD_SETSIZE && fcntl(entry->fd, F_GETFD) >= 0;
}

static bool is_selectable(const struct pollfd *entry) {
  return entry->fd >= 0 && entry->fd < FD_SETSIZE && !(entry->revents & POLLNVAL);
}

/* Adds to the events that poll(2) has found, and waits only if there are none. */
static int poll_by_select(struct pollfd *watched, size_t count, int timeout_ms) {
  fd_set readable, writable;
  FD_ZERO(&readable);
  FD_ZERO(&writable);
  for (struct pollfd *entry = watched; entry < watched + count; entry++) {
    if (entry->revents) timeout_ms = 0;
    if (is_selectable(entry) && (entry->events & POLLIN)) FD_SET(entry->fd, &readable);
    if (is_selectable(entry) && (entry->events & POLLOUT)) FD_SET(entry->fd, &writable);
  }
  struct timeval limit = {timeout_ms / 1000, timeout_ms % 1000 * 1000};
  if (select(FD_SETSIZE, &readable, &writable, NULL, timeout_ms < 0 ? NULL : &limit) < 0) return -1;
  int ready = 0;
  for (struct pollfd *entry = watched; entry < watched + count; entry++) {
    if (is_selectable(entry)) {
      int found = (FD_ISSET(entry->fd, &readable) ? POLLIN : 0) |
                  (FD_ISSET(entry->fd, &writable) ? POLLOUT : 0);
      entry->revents |= entry->events & found;
    }
    ready += entry->revents != 0;
  }
  return ready;
}

int poll_any(struct pollfd *watched, size_t count, int timeout_ms) {
  int ready = poll(watched, (nfds_t)count, timeout_ms);
  bool refused = false;
  for (size_t i = 0; ready > 0 && i < count; i++) {
    if (!is_refused(&watched[i])) continue;
    watched[i].revents = 0;
    refused = true;
  }
  return refused ? poll_by_select(watched, count, timeout_ms) : ready;
}

bool await_ready(int fd, short events, Deadline deadline) {
  for (;;) {
    int64_t left = deadline - clock_ms(CLOCK_MONOTONIC);
    struct pollfd watched = {.fd = fd, .events = events};
    int ready = poll_any(&watched, 1, deadline == NEVER ? -1 : left > 0 ? (int)left : 0);
    if (ready >= 0 || errno != EINTR) return ready > 0;
  }
}

bool write_all(int fd, const char *bytes, size_t size) {
  while (size > 0) {
    ssize_t count = write(fd, bytes, size);
    if (count >= 0) {
      bytes += count;
      size -= (size_t)count;
    } else if (errno == EAGAIN) {
      await_ready(fd, POLLOUT, NEVER);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

bool open_pipe(int ends[2]) {
  if (pipe(ends) != 0) return false;
  set_close_on_exec(ends[0]);
  set_close_on_exec(ends[1]);
  return true;
}

void set_close_on_exec(int fd) { fcntl(fd, F_SETFD, FD_CLOEXEC); }

void set_nonblocking(int fd) { fcntl(fd, F_SETFL, fcntl(fd, F_GETFL) | O_NONBLOCK); }

void close_if_open(int *fd) {
  if (*fd >= 0) close(*fd);
  *fd = -1;
}

bool same_file(int fd, int other) {
  struct stat first, second;
  return fstat(fd, &first) == 0 && fstat(other, &second) == 0 && first.st_dev == second.st_dev &&
         first.st_ino == second.st_ino;
}

int open_in(const char *directory, const char *name, int flags) {
  char *path = formatted("%s/%s", directory, name);
  int fd = open(path, flags | O_CLOEXEC, 0600);
  int cause = errno;
  free(path);
  errno = cause;
  return fd;
}

char *read_first_line(const char *directory, const char *name) {
  int fd = open_in(directory, name, O_RDONLY | O_NONBLOCK);
  if (fd < 0) return NULL;
  char text[8192];
  ssize_t count = read(fd, text, sizeof text - 1);
  close(fd);
  text[count > 0 ? count : 0] = '\0';
  text[strcspn(text, "\r\n")] = '\0';
  return text[0] ? formatted("%s", text) : NULL;
}

void occupy_standard_descriptors(void) {
  for (int fd = 0; fd <= 2; fd++) {
    if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDWR | O_CLOEXEC) < 0) return;
  }
}

void keep_only_descriptors(int in, int out, int err) {
  /* Duplicate the sources above 2 first, because one may be the target of another. */
  int sources[] = {in, out, err};
  for (int fd = 0; fd <= 2; fd++) {
    sources[fd] = sources[fd] < 0 ? open("/dev/null", O_RDWR) : fcntl(sources[fd], F_DUPFD, 3);
  }
  for (int fd = 0; fd <= 2; fd++) dup2(sources[fd], fd);
  platform_close_from(3);
}

bool lock_file(int fd, Deadline deadline) {
  struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
  while (fcntl(fd, F_SETLK, &whole) != 0) {
    if ((errno != EAGAIN && errno != EACCES) || deadline_passed(deadline)) return false;
    pause_briefly();
  }
  return true;
}

int reap(pid_t child) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  return status;
}
