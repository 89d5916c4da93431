#include "daemon.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "install.h"
#include "platform.h"

enum { DEATH_LIMIT_MS = 3000 };

/* Returns 0 or an errno. */
static int connect_to(int fd, const char *directory) {
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  int length = snprintf(address.sun_path, sizeof address.sun_path, "%s/daemon.sock", directory);
  if (length >= (int)sizeof address.sun_path) return ENAMETOOLONG;
  return connect(fd, (const struct sockaddr *)&address, sizeof address) == 0 ? 0 : errno;
}

/* An address holds about 100 bytes, so a deep socket is reached from its own directory. */
static int connect_from_inside(int fd, const char *state) {
  int previous = open(".", O_RDONLY | O_CLOEXEC);
  int failure = chdir(state) == 0 ? connect_to(fd, ".") : errno;
  if (previous >= 0 && fchdir(previous) != 0 && failure == 0) failure = errno;
  close_if_open(&previous);
  return failure;
}

Reach daemon_connect(const char *state, Channel *channel) {
  int fd = socket(AF_UNIX, SOCK_STREAM, 0);
  if (fd < 0) return DAEMON_ABSENT;
  set_close_on_exec(fd);
  Channel opened = channel_over(fd, fd);
  int failure = connect_to(fd, state);
  if (failure == ENAMETOOLONG) failure = connect_from_inside(fd, state);
  if (failure == 0 && platform_peer_is_self(fd)) {
    *channel = opened;
    return DAEMON_CONNECTED;
  }
  channel_close(&opened);
  return failure == 0 ? DAEMON_FOREIGN : failure == EAGAIN ? DAEMON_BUSY : DAEMON_ABSENT;
}

pid_t daemon_process(const char *state) {
  int fd = open_in(state, "daemon.lock", O_RDONLY);
  if (fd < 0) return 0;
  /* Test for a read lock, to ignore processes that briefly hold one only to probe the lock. */
  struct flock lock = {.l_type = F_RDLCK, .l_whence = SEEK_SET};
  bool held = fcntl(fd, F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
  close(fd);
  return !held ? 0 : lock.l_pid > 0 ? lock.l_pid : -1;
}

char *daemon_activity(const char *state) {
  char *note = read_first_line(state, "daemon.busy"), *text = NULL;
  pid_t author = note ? (pid_t)strtol(note, &text, 10) : 0;
  bool current = author > 0 && *text == ' ' && author == daemon_process(state) &&
                 !platform_is_stopped(author);
  char *activity = current ? formatted("%s", text + 1) : NULL;
  free(note);
  return activity;
}

void daemon_kill(const char *state, pid_t suspect) {
  /* A stopped or hung JVM would not act on TERM, and the store is designed to survive KILL. */
  if (suspect <= 0 || daemon_process(state) != suspect || kill(suspect, SIGKILL) != 0) return;
  Deadline deadline = deadline_in(DEATH_LIMIT_MS);
  while (daemon_process(state) == suspect && !deadline_passed(deadline)) pause_briefly();
}

/* A number that orders releases, or 0 for text that is no build. */
static long release_number(const char *build) {
  int major, minor, patch;
  if (!build || sscanf(build, "%3d.%3d.%3d", &major, &minor, &patch) != 3) return 0;
  return (major * 1000L + minor) * 1000 + patch;
}

void daemon_explain_if_older(const char *state) {
  Channel channel;
  if (daemon_connect(state, &channel) != DAEMON_CONNECTED) return;
  Buffer ping = {0};
  buffer_add_text(&ping, "{\"type\":\"ping\"}\n");
  Deadline deadline = deadline_in(ACCEPT_LIMIT_MS);
  Json *pong = NULL;
  if (channel_send(&channel, &ping, deadline) == CHANNEL_OK) {
    channel_receive(&channel, &pong, deadline);
  }
  const char *build = json_text(pong, "build");
  if (release_number(build) > 0 && release_number(build) < release_number(install()->build)) {
    fprintf(stderr,
            "hint: ait %.*s answered; its daemon stays until its swarms and harnesses have ended\n",
            (int)strcspn(build, "+"), build);
  }
  json_free(pong);
  buffer_free(&ping);
  channel_close(&channel);
}
