/* Starts the installed jar. */
#ifndef AIT_JVM_H
#define AIT_JVM_H

#include "base.h"

typedef struct {
  const char *main_class;
  const char *argument; /* or NULL */
  const char *directory;
  int in, out, err; /* -1 for /dev/null */
} JvmLaunch;

/*
 * Starts a JVM as a child in a new session. It inherits only the environment and the three
 * descriptors. On failure, prints an error and returns -1.
 */
pid_t jvm_start(const JvmLaunch *launch);

#endif
