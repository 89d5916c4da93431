#include "repository.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "buffer.h"
#include "os.h"

char *path_from(const char *directory, const char *path) {
  return path[0] == '/' ? formatted("%s", path) : formatted("%s/%s", directory, path);
}

static bool has(const char *directory, const char *name) {
  char *path = path_from(directory, name);
  struct stat info;
  bool found = lstat(path, &info) == 0;
  free(path);
  return found;
}

/* The real path of the common directory, or NULL if this is not a git directory. */
static char *common_directory(const char *git_directory) {
  if (!has(git_directory, "HEAD")) return NULL;
  char *pointer = read_first_line(git_directory, "commondir");
  char *common = path_from(git_directory, pointer ? pointer : ".");
  char *real = realpath(common, NULL);
  free(common);
  free(pointer);
  return real;
}

/* Resolves `directory`/.git, which is either the git directory or a file that names it. */
static char *follow_dot_git(const char *directory, bool *is_file) {
  static const char PREFIX[] = "gitdir: ";
  char *line = read_first_line(directory, ".git");
  *is_file = line != NULL;
  bool points = line && strncmp(line, PREFIX, strlen(PREFIX)) == 0;
  char *git_directory = path_from(directory, points ? line + strlen(PREFIX) : ".git");
  free(line);
  return git_directory;
}

char *repository_state(const char *directory) {
  char *here = realpath(directory, NULL);
  char *common = NULL;
  while (here) {
    bool is_file;
    char *git_directory = follow_dot_git(here, &is_file);
    common = common_directory(git_directory);
    free(git_directory);
    /* As in git, a broken .git file ends the search: any repository above is a different one. */
    if (common || is_file) break;
    if (has(here, "objects") && has(here, "refs")) common = common_directory(here);
    char *slash = strrchr(here, '/');
    if (common || !slash) break;
    *slash = '\0';
  }
  char *state = common ? path_from(common, "ait") : NULL;
  free(common);
  free(here);
  return state;
}

StateOwner state_owner(const char *state) {
  struct stat info;
  if (!state || stat(state, &info) != 0 || !S_ISDIR(info.st_mode)) return STATE_MISSING;
  return info.st_uid == geteuid() ? STATE_OURS : STATE_FOREIGN;
}
