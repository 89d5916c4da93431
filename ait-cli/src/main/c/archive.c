#include "archive.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#include "buffer.h"
#include "install.h"
#include "os.h"
#include "signals.h"

enum { RETRY_SECONDS = 24 * 60 * 60, NICENESS = 5 };

/* Returns the file's mtime, or 0 if it is missing. */
static long long modified(const char *path) {
  struct stat info;
  return stat(path, &info) == 0 ? (long long)info.st_mtime : 0;
}

/* assemble.sh writes the library's path to `prepared`, and gives that file the JVM's mtime. */
static bool is_prepared_for(const char *java) {
  const char *library = install()->library;
  char *place = read_first_line(library, "prepared");
  char *stamp = formatted("%s/prepared", library);
  bool fits = place && strcmp(place, library) == 0 && modified(stamp) == modified(java);
  free(place);
  free(stamp);
  return fits;
}

/* An FNV-1a hash of everything that an archive depends on. */
static uint64_t fingerprint(const char *java) {
  char *jar = formatted("%s/ait.jar", install()->library);
  char *real = realpath(java, NULL);
  char *facts = formatted("%s %lld %s %lld %s", real ? real : java, modified(java), jar,
                          modified(jar), install()->build);
  uint64_t hash = UINT64_C(14695981039346656037);
  for (const char *at = facts; *at; at++) {
    hash = (hash ^ (unsigned char)*at) * UINT64_C(1099511628211);
  }
  free(facts);
  free(real);
  free(jar);
  return hash;
}

/* The JVM runs an archive's contents as code, and under sudo HOME may be another user's. */
static bool is_ours(const char *path) {
  struct stat info;
  return stat(path, &info) == 0 && info.st_uid == geteuid();
}

/* Returns the user's cache directory, or NULL if there is none. */
static char *cache_root(void) {
  const char *named = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
  if (named && named[0] == '/') return formatted("%s", named);
  return home && home[0] == '/' && is_ours(home) ? formatted("%s/.cache", home) : NULL;
}

/*
 * Only the process that creates the directory builds the archive. A build that failed or was
 * interrupted is retried after a day.
 */
static bool claim(const char *root, const char *directory) {
  mkdir(root, 0700);
  if (!is_ours(root)) return false;
  char *parent = formatted("%s/ait", root);
  mkdir(parent, 0700);
  free(parent);
  if (mkdir(directory, 0700) == 0) return true;
  return is_ours(directory) && modified(directory) + RETRY_SECONDS < (long long)time(NULL) &&
         utimes(directory, NULL) == 0;
}

static void make_in_background(const char *java, const char *directory) {
  pid_t child = fork();
  if (child > 0) reap(child);
  if (child != 0) return;
  setsid();
  if (fork() != 0) _exit(0);
  signals_reset_all();
  keep_only_descriptors(-1, -1, -1);
  setpriority(PRIO_PROCESS, 0, NICENESS);
  char *script = formatted("%s/prepare.sh", install()->library);
  if (chdir("/") == 0) execl("/bin/sh", "sh", script, java, directory, "--cache", (char *)NULL);
  _exit(127);
}

/* Returns NULL if it is missing: naming a missing archive would disable the JDK's default one. */
static char *archive_in(const char *directory) {
  char *archive = formatted("%s/ait.jsa", directory);
  if (access(archive, R_OK) == 0) return archive;
  free(archive);
  return NULL;
}

char *archive_for(const char *java) {
  if (is_prepared_for(java)) return archive_in(install()->library);
  char *root = cache_root();
  if (!root) return NULL;
  char *directory = formatted("%s/ait/%016" PRIx64, root, fingerprint(java));
  char *archive = is_ours(directory) ? archive_in(directory) : NULL;
  const char *warm_up = getenv("AIT_WARM_UP");
  if (!archive && !(warm_up && strcmp(warm_up, "0") == 0) && claim(root, directory)) {
    make_in_background(java, directory);
  }
  free(directory);
  free(root);
  return archive;
}
