/* daemon.log, which receives the daemon's stdout and stderr. */
#ifndef AIT_DAEMON_LOG_H
#define AIT_DAEMON_LOG_H

#include "buffer.h"

typedef struct {
  char *path;
  int fd;
  off_t start; /* its size when it was opened */
} DaemonLog;

/* Opens the log for appending, after rotating a large one to daemon.log.1. Always sets `path`. */
bool daemon_log_open(DaemonLog *log, const char *state);

/* The last lines written since it was opened, each indented and preceded by a newline. */
Buffer daemon_log_news(const DaemonLog *log);

#endif
