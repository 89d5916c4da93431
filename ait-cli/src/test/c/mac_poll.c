/* Preloaded, this makes poll(2) refuse terminals, as that of macOS does for /dev/tty. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <poll.h>
#include <unistd.h>

int poll(struct pollfd *watched, nfds_t count, int timeout_ms) {
  int (*real)(struct pollfd *, nfds_t, int) = dlsym(RTLD_NEXT, "poll");
  for (nfds_t i = 0; i < count; i++) {
    if (watched[i].events && isatty(watched[i].fd)) timeout_ms = 0;
  }
  int ready = real(watched, count, timeout_ms);
  for (nfds_t i = 0; ready >= 0 && i < count; i++) {
    if (!watched[i].events || !isatty(watched[i].fd)) continue;
    ready += watched[i].revents == 0;
    watched[i].revents = POLLNVAL;
  }
  return ready;
}
