#include "spool.h"

#include <ctype.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "json_read.h"
#include "os.h"
#include "starter.h"

/*
 * The minimum time between daemon starts. Without it, every hook would launch a JVM if the daemon
 * cannot start.
 */
enum { SUMMON_INTERVAL_S = 30 };

/* The daemon redacts no shorter value. */
enum { MIN_SECRET_SIZE = 8 };

static bool holds_value(const char *text, const char *variable) {
  const char *value = strchr(variable, '=');
  if (!value) return false;
  do value++;
  while (isspace((unsigned char)*value));
  size_t size = strlen(value);
  while (size > 0 && isspace((unsigned char)value[size - 1])) size--;
  if (size < MIN_SECRET_SIZE) return false;
  char *trimmed = formatted("%.*s", (int)size, value);
  bool found = strstr(text, trimmed) != NULL;
  free(trimmed);
  return found;
}

char **spool_variables(const Buffer *payload) {
  size_t count = 0;
  while (environ[count]) count++;
  char **kept = allocate_zeroed(count + 1, sizeof *kept), **end = kept;
  Buffer text = json_unescaped(payload);
  for (char **entry = environ; *entry; entry++) {
    if (strncmp(*entry, "AIT_", 4) == 0 || holds_value(text.data, *entry)) *end++ = *entry;
  }
  buffer_free(&text);
  return kept;
}

void spool_write(const char *state, const char *name, const Buffer *message) {
  char *spool = formatted("%s/spool", state);
  char *draft = formatted("%s/.%s.tmp", spool, name);
  char *published = formatted("%s/%s.json", spool, name);
  mkdir(spool, 0700);
  int fd = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  if (fd >= 0) {
    bool written = write_all(fd, message->data, message->size);
    if (close(fd) != 0 || !written || rename(draft, published) != 0) unlink(draft);
  }
  free(published);
  free(draft);
  free(spool);
}

void spool_summon_daemon(const char *state) {
  int stamp = open_in(state, "start.stamp", O_RDWR | O_CREAT);
  if (stamp < 0) return;
  /* The stamp's mtime is the time of the last try. An empty stamp is new, so there was none. */
  struct stat info;
  bool due = lock_file(stamp, deadline_in(0)) && fstat(stamp, &info) == 0 &&
             (info.st_size == 0 || llabs(time(NULL) - info.st_mtime) >= SUMMON_INTERVAL_S) &&
             write_all(stamp, "\n", 1);
  close(stamp);
  if (due) starter_run_in_background(state);
}
