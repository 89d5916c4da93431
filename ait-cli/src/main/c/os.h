/* Clocks, descriptors and locks. Every descriptor opened here closes on exec. */
#ifndef AIT_OS_H
#define AIT_OS_H

#include "base.h"

struct pollfd;

/* An instant on the monotonic clock, in milliseconds. */
typedef int64_t Deadline;
#define NEVER INT64_MAX

Deadline deadline_in(int milliseconds);
bool deadline_passed(Deadline deadline);
int64_t wall_clock_ms(void);

/* Sleeps for one polling interval. */
void pause_briefly(void);

/* poll(2), also for the devices that it refuses on macOS, such as /dev/tty. */
int poll_any(struct pollfd *watched, size_t count, int timeout_ms);

/* Polls once even if the deadline has passed, so that being suspended does not cause a timeout. */
bool await_ready(int fd, short events, Deadline deadline);

bool write_all(int fd, const char *bytes, size_t size);
bool open_pipe(int ends[2]);
void set_close_on_exec(int fd);
void set_nonblocking(int fd);
void close_if_open(int *fd);
bool same_file(int fd, int other);

/* Opens `directory`/`name`; a new file gets mode 0600. */
int open_in(const char *directory, const char *name, int flags);

/* The first line of `directory`/`name`, which the caller frees; NULL if missing or empty. */
char *read_first_line(const char *directory, const char *name);

/*
 * Fills any closed descriptor among 0 to 2 with /dev/null, so that later files do not get those
 * numbers. The placeholders close on exec, so programs still find them closed.
 */
void occupy_standard_descriptors(void);

/* Makes these the only descriptors of the process, as 0, 1 and 2. -1 means /dev/null. */
void keep_only_descriptors(int in, int out, int err);

/* Takes a POSIX lock on the whole file. Closing any descriptor of that file releases it. */
bool lock_file(int fd, Deadline deadline);

/* Waits for a child and returns its wait status. */
int reap(pid_t child);

#endif
