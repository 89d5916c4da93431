/* The Linux and macOS versions of calls that POSIX does not have. */
#ifndef AIT_PLATFORM_H
#define AIT_PLATFORM_H

#include "base.h"

#ifdef __APPLE__
#define UTF8_LOCALE "en_US.UTF-8"
#else
#define UTF8_LOCALE "C.UTF-8"
#endif

/* The real path of this executable, which the caller frees, or NULL. */
char *platform_executable(void);

/* Whether the other end of a Unix socket runs as this user. */
bool platform_peer_is_self(int socket);

/* Whether a signal or a debugger has stopped the process. */
bool platform_is_stopped(pid_t process);

void platform_close_from(int first);

#endif
