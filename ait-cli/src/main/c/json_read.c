#include "json_read.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DEPTH = 200 };

static bool parse_value(const char **at, Json *value, int depth);

static bool take(const char **at, const char *token) {
  *at += strspn(*at, " \t\r\n");
  if (strncmp(*at, token, strlen(token)) != 0) return false;
  *at += strlen(token);
  return true;
}

/* The value of the "\uXXXX" at `text`, or -1. */
static long code_unit(const char *text) {
  if (text[0] != '\\' || text[1] != 'u') return -1;
  char digits[5] = {0};
  for (int i = 0; i < 4; i++) {
    if (!isxdigit((unsigned char)text[2 + i])) return -1;
    digits[i] = text[2 + i];
  }
  return strtol(digits, NULL, 16);
}

static void add_utf8(Buffer *string, long point) {
  static const unsigned char LEAD[] = {0, 0, 0xC0, 0xE0, 0xF0};
  size_t length = point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
  char bytes[4];
  for (size_t i = length - 1; i > 0; i--, point >>= 6) bytes[i] = (char)(0x80 | (point & 0x3F));
  bytes[0] = (char)(LEAD[length] | point);
  buffer_add(string, bytes, length);
}

static bool parse_unicode_escape(const char **at, Buffer *string) {
  long unit = code_unit(*at);
  if (unit < 0) return false;
  *at += 6;
  long low = unit >= 0xD800 && unit <= 0xDBFF ? code_unit(*at) : -1;
  if (low >= 0xDC00 && low <= 0xDFFF) {
    *at += 6;
    add_utf8(string, 0x10000 + ((unit - 0xD800) << 10) + (low - 0xDC00));
  } else if (unit >= 0xDC00 && unit <= 0xDCFF) {
    char byte = (char)(unit & 0xFF);
    buffer_add(string, &byte, 1);
  } else {
    add_utf8(string, unit >= 0xD800 && unit <= 0xDFFF ? 0xFFFD : unit);
  }
  return true;
}

/* Starts after the opening quote. */
static bool parse_string(const char **at, Buffer *string) {
  static const char LETTERS[] = "\"\\/bfnrt", MEANINGS[] = "\"\\/\b\f\n\r\t";
  for (;;) {
    size_t plain = strcspn(*at, "\"\\");
    buffer_add(string, *at, plain);
    *at += plain;
    if (**at != '\\') return take(at, "\"");
    const char *letter = (*at)[1] ? strchr(LETTERS, (*at)[1]) : NULL;
    if (letter) {
      buffer_add(string, &MEANINGS[letter - LETTERS], 1);
      *at += 2;
    } else if (!parse_unicode_escape(at, string)) {
      return false;
    }
  }
}

static bool parse_children(const char **at, Json *parent, const char *closer, int depth) {
  if (take(at, closer)) return true;
  Json **link = &parent->first;
  do {
    Json *child = *link = allocate_zeroed(1, sizeof *child);
    link = &child->next;
    if (parent->kind == JSON_OBJECT &&
        !(take(at, "\"") && parse_string(at, &child->name) && take(at, ":"))) {
      return false;
    }
    if (!parse_value(at, child, depth + 1)) return false;
  } while (take(at, ","));
  return take(at, closer);
}

static bool parse_number(const char **at, double *number) {
  char *end;
  *number = strtod(*at, &end);
  bool found = end != *at;
  *at = end;
  return found;
}

static JsonKind take_opening(const char **at) {
  if (take(at, "\"")) return JSON_STRING;
  if (take(at, "{")) return JSON_OBJECT;
  if (take(at, "[")) return JSON_ARRAY;
  if (take(at, "true")) return JSON_TRUE;
  if (take(at, "false")) return JSON_FALSE;
  return take(at, "null") ? JSON_NULL : JSON_NUMBER;
}

static bool parse_value(const char **at, Json *value, int depth) {
  if (depth > MAX_DEPTH) return false;
  switch (value->kind = take_opening(at)) {
    case JSON_STRING: return parse_string(at, &value->string);
    case JSON_OBJECT: return parse_children(at, value, "}", depth);
    case JSON_ARRAY: return parse_children(at, value, "]", depth);
    case JSON_NUMBER: return parse_number(at, &value->number);
    default: return true;
  }
}

Json *json_parse(const char *text) {
  Json *value = allocate_zeroed(1, sizeof *value);
  if (parse_value(&text, value, 0) && text[strspn(text, " \t\r\n")] == '\0') return value;
  json_free(value);
  return NULL;
}

Buffer json_unescaped(const Buffer *text) {
  Buffer plain = {0};
  buffer_add_text(&plain, "");
  for (size_t done = 0; done < text->size;) {
    const char *at = text->data + done;
    bool closed = parse_string(&at, &plain);
    done = (size_t)(at - text->data) + !closed;
  }
  for (size_t i = 0; i < plain.size; i++) {
    if (!plain.data[i]) plain.data[i] = ' ';
  }
  return plain;
}

void json_free(Json *value) {
  while (value) {
    Json *next = value->next;
    json_free(value->first);
    buffer_free(&value->name);
    buffer_free(&value->string);
    free(value);
    value = next;
  }
}

const Json *json_member(const Json *object, const char *name) {
  if (!object || object->kind != JSON_OBJECT) return NULL;
  const Json *member = object->first;
  while (member && strcmp(member->name.data, name) != 0) member = member->next;
  return member;
}

Buffer json_bytes(const Json *object, const char *name) {
  const Json *member = json_member(object, name);
  return member ? member->string : (Buffer){0};
}

const char *json_text(const Json *object, const char *name) {
  return json_bytes(object, name).data;
}

bool json_is_true(const Json *object, const char *name) {
  const Json *member = json_member(object, name);
  return member && member->kind == JSON_TRUE;
}

int json_status(const Json *object, const char *name, int fallback) {
  const Json *member = json_member(object, name);
  bool valid = member && member->kind == JSON_NUMBER && member->number >= 0 && member->number < 256;
  return valid ? (int)member->number : fallback;
}

char **json_list(const Json *object, const char *name) {
  const Json *array = json_member(object, name);
  const Json *first = array ? array->first : NULL;
  size_t count = 0;
  for (const Json *element = first; element; element = element->next) count++;
  char **texts = allocate_zeroed(count + 1, sizeof *texts), **end = texts;
  for (const Json *element = first; element; element = element->next) {
    if (element->kind == JSON_STRING) *end++ = element->string.data;
  }
  return texts;
}
