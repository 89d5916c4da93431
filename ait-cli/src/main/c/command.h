/* Sends one `ait` command to the daemon, acts on the replies and returns the exit status. */
#ifndef AIT_COMMAND_H
#define AIT_COMMAND_H

#include "base.h"

/* `argv` is without the program name. Does not return if the command ends by exec or a signal. */
int command_main(char *const *argv);

#endif
