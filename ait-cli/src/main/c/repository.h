/* Finds a repository's state directory without running git. */
#ifndef AIT_REPOSITORY_H
#define AIT_REPOSITORY_H

#include "base.h"

typedef enum { STATE_MISSING, STATE_OURS, STATE_FOREIGN } StateOwner;

/* Resolves `path` against `directory`. The caller frees the result. */
char *path_from(const char *directory, const char *path);

/*
 * Returns the path of `ait` in the common directory of the repository that contains `directory`,
 * whether it exists or not. Returns NULL outside a repository. The caller frees the result.
 */
char *repository_state(const char *directory);

/* Accepts NULL. */
StateOwner state_owner(const char *state);

#endif
