#include "jvm.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "archive.h"
#include "buffer.h"
#include "install.h"
#include "os.h"
#include "platform.h"
#include "report.h"
#include "signals.h"

enum { OLDEST_JAVA = 17 };

static const char VERSION_KEY[] = "JAVA_VERSION=\"";
static const char JAVA_HINT[] = "install Java 17 or newer, and put it on PATH or set JAVA_HOME";

/* Frees `candidate`. The result is absolute, because the JVM starts in another directory. */
static char *executable_at(char *candidate) {
  struct stat info;
  bool usable = candidate && stat(candidate, &info) == 0 && S_ISREG(info.st_mode) &&
                access(candidate, X_OK) == 0;
  char *path = !usable ? NULL
               : candidate[0] == '/' ? formatted("%s", candidate)
                                     : realpath(candidate, NULL);
  free(candidate);
  return path;
}

/* Frees `java` and returns NULL if its `release` file shows that it is too old. */
static char *unless_too_old(char *java) {
  char *real = java ? realpath(java, NULL) : NULL;
  if (!real) return java;
  *strrchr(real, '/') = '\0';
  int release = open_in(real, "../release", O_RDONLY);
  Buffer text = {0};
  bool readable = release >= 0 && buffer_read(&text, release) > 0;
  const char *version = readable ? strstr(text.data, VERSION_KEY) : NULL;
  bool old = version && atoi(version + strlen(VERSION_KEY)) < OLDEST_JAVA;
  close_if_open(&release);
  buffer_free(&text);
  free(real);
  if (old) free(java);
  return old ? NULL : java;
}

/* On macOS, /usr/bin/java only asks this program for a JVM, and fails if it knows none. */
static const char MAC_JAVA_HOME[] = "/usr/libexec/java_home";

static bool is_mac(void) { return access(MAC_JAVA_HOME, X_OK) == 0; }

/* A JVM that macOS knows, or else one of Homebrew's, which it does not put on PATH. */
static char *find_mac_java(void) {
  char *command = formatted("%s -v %d+ 2>/dev/null", MAC_JAVA_HOME, OLDEST_JAVA);
  FILE *answer = popen(command, "r");
  free(command);
  char home[4096], *java = NULL;
  if (answer && fgets(home, sizeof home, answer)) {
    home[strcspn(home, "\n")] = '\0';
    java = unless_too_old(executable_at(formatted("%s/bin/java", home)));
  }
  if (answer) pclose(answer);
  glob_t found = {0};
  glob("/opt/homebrew/opt/openjdk*/bin/java", 0, NULL, &found);
  glob("/usr/local/opt/openjdk*/bin/java", GLOB_APPEND, NULL, &found);
  for (size_t i = 0; !java && i < found.gl_pathc; i++) {
    java = unless_too_old(executable_at(formatted("%s", found.gl_pathv[i])));
  }
  globfree(&found);
  return java;
}

/* The JVM seen at install time comes first: a project's JAVA_HOME may be too old for ait. */
static char *find_java(void) {
  char *java = executable_at(read_first_line(install()->library, "java"));
  const char *home = getenv("JAVA_HOME");
  if (!java && home && *home) java = unless_too_old(executable_at(formatted("%s/bin/java", home)));
  for (const char *entry = getenv("PATH"); !java && entry && *entry;) {
    size_t length = strcspn(entry, ":");
    bool is_stub = length == 8 && strncmp(entry, "/usr/bin", length) == 0 && is_mac();
    if (entry[0] == '/' && !is_stub) {
      java = unless_too_old(executable_at(formatted("%.*s/java", (int)length, entry)));
    }
    entry += length + (entry[length] == ':');
  }
  return !java && is_mac() ? find_mac_java() : java;
}

static void prepare_environment(void) {
  /* The locale decides how Java decodes file names. */
  setenv("LC_ALL", UTF8_LOCALE, 1);
  /* These are meant for the user's own programs, and can contradict jvm.options. */
  unsetenv("JAVA_TOOL_OPTIONS");
  unsetenv("JDK_JAVA_OPTIONS");
  unsetenv("_JAVA_OPTIONS");
}

static _Noreturn void become_jvm(const char *java, const JvmLaunch *launch) {
  const char *library = install()->library;
  const char *argv[8] = {java, formatted("@%s/jvm.options", library)}, **end = argv + 2;
  char *archive = archive_for(java);
  if (archive) *end++ = formatted("-XX:SharedArchiveFile=%s", archive);
  *end++ = "-cp";
  *end++ = formatted("%s/ait.jar", library);
  *end++ = launch->main_class;
  *end = launch->argument;

  setsid();
  signals_reset_all();
  keep_only_descriptors(launch->in, launch->out, launch->err);
  prepare_environment();
  if (chdir(launch->directory) == 0) execv(java, (char *const *)argv);
  report(JAVA_HINT, "cannot run '%s': %s", java, strerror(errno));
  _exit(127);
}

pid_t jvm_start(const JvmLaunch *launch) {
  char *java = find_java();
  if (!java) {
    report(JAVA_HINT, "cannot find Java 17 or newer");
    return -1;
  }
  pid_t child = fork();
  if (child == 0) become_jvm(java, launch);
  if (child < 0) report(NULL, "cannot start Java: %s", strerror(errno));
  free(java);
  return child;
}
