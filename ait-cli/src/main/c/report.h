/* The launcher's own errors, in the same shape as the daemon's. */
#ifndef AIT_REPORT_H
#define AIT_REPORT_H

#include "base.h"

/* Writes "error: ..." and, unless `hint` is NULL, "hint: ..." to stderr. */
void report(const char *hint, const char *message, ...) PRINTF_LIKE(2, 3);

/* Reports and exits with status 1. */
_Noreturn void die(const char *hint, const char *message, ...) PRINTF_LIKE(2, 3);

/* Silences all later reports and makes `die` exit with 0: a hook must not fail its agent. */
void report_nothing(void);

#endif
