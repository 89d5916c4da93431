/* Hook messages that wait on disk for a daemon. */
#ifndef AIT_SPOOL_H
#define AIT_SPOOL_H

#include "buffer.h"

/*
 * The variables that may be written to disk with a payload: ait's own, and those whose values the
 * payload holds anyway, which the daemon needs to redact it. The caller frees the list only.
 */
char **spool_variables(const Buffer *payload);

/* Writes `message` atomically to spool/`name`.json. */
void spool_write(const char *state, const char *name, const Buffer *message);

/* Starts a daemon to read the spool, without waiting, unless that was tried a moment ago. */
void spool_summon_daemon(const char *state);

#endif
