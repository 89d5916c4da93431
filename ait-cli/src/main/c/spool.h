/* Hook messages that wait on disk for a daemon. */
#ifndef AIT_SPOOL_H
#define AIT_SPOOL_H

#include "buffer.h"

/* Writes `message` atomically to spool/`name`.json. */
void spool_write(const char *state, const char *name, const Buffer *message);

/* Starts a daemon to read the spool, without waiting, unless that was tried a moment ago. */
void spool_summon_daemon(const char *state);

#endif
