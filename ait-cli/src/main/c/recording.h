/* The first and last 512 KiB of a stream. */
#ifndef AIT_RECORDING_H
#define AIT_RECORDING_H

#include "buffer.h"

/* A zeroed struct is an empty recording. */
typedef struct {
  Buffer head;
  Buffer tail;
  uint64_t omitted;
} Recording;

void recording_add(Recording *recording, const char *bytes, size_t size);
void recording_add_to_json(Recording *recording, Buffer *json);
void recording_free(Recording *recording);

#endif
