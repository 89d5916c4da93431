/* Memory and growing byte strings. Running out of memory is fatal. */
#ifndef AIT_BUFFER_H
#define AIT_BUFFER_H

#include "base.h"

/* A zeroed struct is an empty buffer. After any append, a NUL follows the last byte. */
typedef struct {
  char *data;
  size_t size;
  size_t capacity;
} Buffer;

void *allocate_zeroed(size_t count, size_t size);

/* A new string, which the caller frees. */
char *formatted(const char *pattern, ...) PRINTF_LIKE(1, 2);

void buffer_add(Buffer *buffer, const char *bytes, size_t size);
void buffer_add_text(Buffer *buffer, const char *text);
void buffer_format(Buffer *buffer, const char *pattern, ...) PRINTF_LIKE(2, 3);

/* Appends the result of one read(2) and returns what that returned. */
ssize_t buffer_read(Buffer *buffer, int fd);

void buffer_drop_front(Buffer *buffer, size_t size);
void buffer_free(Buffer *buffer);

#endif
