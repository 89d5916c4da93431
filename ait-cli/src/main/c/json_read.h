/* Reads JSON. The lone surrogate U+DCXX becomes the byte XX. Every accessor accepts NULL. */
#ifndef AIT_JSON_READ_H
#define AIT_JSON_READ_H

#include "buffer.h"

typedef enum {
  JSON_NULL,
  JSON_FALSE,
  JSON_TRUE,
  JSON_NUMBER,
  JSON_STRING,
  JSON_ARRAY,
  JSON_OBJECT
} JsonKind;

typedef struct Json {
  JsonKind kind;
  Buffer name; /* set for an object's member */
  Buffer string;
  double number;
  struct Json *first; /* the first element or member */
  struct Json *next;
} Json;

/* NULL if `text` is not one JSON value. */
Json *json_parse(const char *text);
void json_free(Json *value);

/* The text with its escapes decoded and its NULs made spaces, for searching. It may be damaged. */
Buffer json_unescaped(const Buffer *text);

const Json *json_member(const Json *object, const char *name);

/* The member's text, or NULL if it is not a string. */
const char *json_text(const Json *object, const char *name);

/* The member's bytes, which may include NULs; empty if it is not a string. */
Buffer json_bytes(const Json *object, const char *name);

bool json_is_true(const Json *object, const char *name);

/* The member as an exit status, or `fallback` if it is not one. */
int json_status(const Json *object, const char *name, int fallback);

/* The member's strings, NULL-terminated. The caller frees the list, but not the strings. */
char **json_list(const Json *object, const char *name);

#endif
