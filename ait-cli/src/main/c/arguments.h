/* The minimal parsing of the command line that the launcher needs. `argv` has no program name. */
#ifndef AIT_ARGUMENTS_H
#define AIT_ARGUMENTS_H

#include "base.h"

/*
 * Applies the `-C DIR` options to `cwd`. The caller frees the result. It is only a guess, which the
 * daemon corrects if it is wrong.
 */
char *arguments_directory(char *const *argv, const char *cwd);

/* Whether the command must neither start nor replace the daemon. */
bool arguments_are_passive(char *const *argv);

/*
 * Whether the command is a plain `statusline`. That prints nothing without a state directory, and a
 * shell's prompt must not wait for a JVM to find that out.
 */
bool arguments_are_for_a_prompt(char *const *argv);

#endif
