/* Writes JSON. A byte XX that is not part of valid UTF-8 becomes the lone surrogate U+DCXX. */
#ifndef AIT_JSON_WRITE_H
#define AIT_JSON_WRITE_H

#include "buffer.h"

void json_add_bytes(Buffer *json, const char *bytes, size_t size);
void json_add_text(Buffer *json, const char *text);

/* Adds as many whole characters as fit in `room` bytes of JSON. Returns whether all of them fit. */
bool json_add_bytes_within(Buffer *json, const char *bytes, size_t size, size_t room);

/* Adds a NULL-terminated list as an array. */
void json_add_list(Buffer *json, char *const *texts);

/* Adds a NULL-terminated list of "NAME=VALUE" as an object. */
void json_add_environment(Buffer *json, char *const *variables);

const char *json_boolean(bool value);

#endif
