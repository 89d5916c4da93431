/* The user's terminal, and a pseudo-terminal that the program uses in its place. */
#ifndef AIT_TERMINAL_H
#define AIT_TERMINAL_H

#include "base.h"

#include <termios.h>

typedef struct {
  int master; /* non-blocking; -1 when there is no pseudo-terminal */
  int slave;
  bool raw; /* the user's terminal is raw, and `modes` is what to restore */
  struct termios modes;
} Pty;

#define NO_PTY ((Pty){.master = -1, .slave = -1})

/* The width of the first of stdout, stderr and stdin that is a terminal, or 0. */
int terminal_columns(void);

/* The path of the first standard stream that is a terminal, or NULL. The next call may overwrite it. */
const char *terminal_device(void);

bool terminal_is_controlling(void);

/* Fails unless stdin and stdout are one terminal and the launcher is in its foreground. */
bool pty_open(Pty *pty);

void pty_copy_size(const Pty *pty);

/* Makes the user's terminal raw, if the launcher is in its foreground. */
void pty_take_terminal(Pty *pty);
void pty_give_back_terminal(Pty *pty);

void pty_close(Pty *pty);

#endif
