#include "terminal.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "os.h"

int terminal_columns(void) {
  static const int STREAMS[] = {STDOUT_FILENO, STDERR_FILENO, STDIN_FILENO};
  for (size_t i = 0; i < COUNT(STREAMS); i++) {
    struct winsize size;
    if (ioctl(STREAMS[i], TIOCGWINSZ, &size) == 0) return size.ws_col;
  }
  return 0;
}

const char *terminal_device(void) {
  for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++) {
    if (isatty(fd)) return ttyname(fd);
  }
  return NULL;
}

bool terminal_is_controlling(void) {
  int fd = open("/dev/tty", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (fd >= 0) close(fd);
  return fd >= 0;
}

static bool in_foreground(int fd) { return tcgetpgrp(fd) == getpgrp(); }

bool pty_open(Pty *pty) {
  *pty = NO_PTY;
  if (!in_foreground(STDIN_FILENO) || !in_foreground(STDOUT_FILENO)) return false;
  pty->master = posix_openpt(O_RDWR | O_NOCTTY);
  bool unlocked = pty->master >= 0 && grantpt(pty->master) == 0 && unlockpt(pty->master) == 0;
  const char *name = unlocked ? ptsname(pty->master) : NULL;
  if (name) pty->slave = open(name, O_RDWR | O_NOCTTY | O_CLOEXEC);
  if (pty->slave < 0 || tcgetattr(STDIN_FILENO, &pty->modes) != 0) {
    pty_close(pty);
    return false;
  }
  set_close_on_exec(pty->master);
  set_nonblocking(pty->master);
  tcsetattr(pty->slave, TCSANOW, &pty->modes);
  pty_copy_size(pty);
  return true;
}

void pty_copy_size(const Pty *pty) {
  struct winsize size;
  if (pty->master >= 0 && ioctl(STDIN_FILENO, TIOCGWINSZ, &size) == 0) {
    ioctl(pty->master, TIOCSWINSZ, &size);
  }
}

void pty_take_terminal(Pty *pty) {
  if (pty->master < 0 || !in_foreground(STDIN_FILENO)) return;
  if (!pty->raw && tcgetattr(STDIN_FILENO, &pty->modes) != 0) return;
  struct termios raw = pty->modes;
  cfmakeraw(&raw);
  pty->raw = tcsetattr(STDIN_FILENO, TCSANOW, &raw) == 0;
  pty_copy_size(pty);
}

void pty_give_back_terminal(Pty *pty) {
  if (pty->raw && in_foreground(STDIN_FILENO)) tcsetattr(STDIN_FILENO, TCSANOW, &pty->modes);
  pty->raw = false;
}

void pty_close(Pty *pty) {
  pty_give_back_terminal(pty);
  close_if_open(&pty->slave);
  close_if_open(&pty->master);
}
