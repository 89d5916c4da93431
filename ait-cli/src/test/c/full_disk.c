/* For LD_PRELOAD: while the file $FULL_WHILE exists, nothing below $FULL_BELOW can grow. */
#define _GNU_SOURCE 1
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

static bool is_full(void) {
  const char *flag = getenv("FULL_WHILE");
  int before = errno;
  bool full = flag && access(flag, F_OK) == 0;
  errno = before;
  return full;
}

static bool refuses(const char *path) {
  const char *root = getenv("FULL_BELOW");
  if (!root || strncmp(path, root, strlen(root)) != 0) return false;
  errno = ENOSPC;
  return true;
}

/* A negative offset stands for the descriptor's own. */
static bool cannot_grow(int fd, off64_t offset, size_t size) {
  struct stat info;
  if (!is_full() || fstat(fd, &info) != 0 || !S_ISREG(info.st_mode)) return false;
  if (offset < 0) offset = fcntl(fd, F_GETFL) & O_APPEND ? info.st_size : lseek(fd, 0, SEEK_CUR);
  char link[32], path[PATH_MAX] = {0};
  snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
  return offset + (off64_t)size > info.st_size && readlink(link, path, sizeof path - 1) > 0 && refuses(path);
}

ssize_t write(int fd, const void *bytes, size_t size) {
  return cannot_grow(fd, -1, size) ? -1 : REAL(write)(fd, bytes, size);
}

ssize_t pwrite(int fd, const void *bytes, size_t size, off_t offset) {
  return cannot_grow(fd, offset, size) ? -1 : REAL(pwrite)(fd, bytes, size, offset);
}

ssize_t pwrite64(int fd, const void *bytes, size_t size, off64_t offset) {
  return cannot_grow(fd, offset, size) ? -1 : REAL(pwrite64)(fd, bytes, size, offset);
}

int mkdir(const char *path, mode_t mode) {
  return is_full() && access(path, F_OK) != 0 && refuses(path) ? -1 : REAL(mkdir)(path, mode);
}
