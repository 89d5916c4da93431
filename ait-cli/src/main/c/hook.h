/* `ait hook AGENT`: sends an agent hook's payload to the daemon, or to the spool if that fails. */
#ifndef AIT_HOOK_H
#define AIT_HOOK_H

#include "base.h"

/* Returns the exit status that the daemon chose. Any failure returns 0. */
int hook_main(const char *agent);

#endif
