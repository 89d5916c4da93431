#include "json_write.h"

#include <stdio.h>
#include <string.h>

enum { ESCAPE_SIZE = sizeof "\\u0000" };

/* The length of the character at `bytes` if it can be copied as it is, otherwise 0. */
static size_t literal_length(const unsigned char *bytes, size_t size) {
  unsigned first = bytes[0];
  if (first < 0x80) return first >= ' ' && first != '"' && first != '\\';
  size_t length = first < 0xC2 ? 0 : first < 0xE0 ? 2 : first < 0xF0 ? 3 : first < 0xF5 ? 4 : 0;
  if (length == 0 || length > size) return 0;
  /* The second byte's range rules out overlong forms, surrogates and values past U+10FFFF. */
  unsigned low = first == 0xE0 ? 0xA0 : first == 0xF0 ? 0x90 : 0x80;
  unsigned high = first == 0xED ? 0x9F : first == 0xF4 ? 0x8F : 0xBF;
  if (bytes[1] < low || bytes[1] > high) return 0;
  for (size_t i = 2; i < length; i++) {
    if ((bytes[i] & 0xC0) != 0x80) return 0;
  }
  return length;
}

static size_t escape(unsigned char byte, char text[ESCAPE_SIZE]) {
  if (byte == '"' || byte == '\\' || byte == '\n') {
    text[0] = '\\';
    text[1] = byte == '\n' ? 'n' : (char)byte;
    return 2;
  }
  return (size_t)snprintf(text, ESCAPE_SIZE, "\\u%s%02x", byte < 0x80 ? "00" : "dc", byte);
}

bool json_add_bytes_within(Buffer *json, const char *bytes, size_t size, size_t room) {
  size_t used = 2, at = 0, copied = 0;
  buffer_add_text(json, "\"");
  while (at < size) {
    char escaped[ESCAPE_SIZE];
    size_t literal = literal_length((const unsigned char *)bytes + at, size - at);
    size_t length = literal ? literal : escape((unsigned char)bytes[at], escaped);
    if ((used += length) > room) break;
    if (literal) {
      at += literal;
    } else {
      buffer_add(json, bytes + copied, at - copied);
      buffer_add(json, escaped, length);
      copied = ++at;
    }
  }
  if (at > copied) buffer_add(json, bytes + copied, at - copied);
  buffer_add_text(json, "\"");
  return at == size;
}

void json_add_bytes(Buffer *json, const char *bytes, size_t size) {
  json_add_bytes_within(json, bytes, size, SIZE_MAX);
}

void json_add_text(Buffer *json, const char *text) { json_add_bytes(json, text, strlen(text)); }

void json_add_list(Buffer *json, char *const *texts) {
  buffer_add_text(json, "[");
  for (size_t i = 0; texts[i]; i++) {
    if (i > 0) buffer_add_text(json, ",");
    json_add_text(json, texts[i]);
  }
  buffer_add_text(json, "]");
}

void json_add_environment(Buffer *json, char *const *variables) {
  const char *separator = "";
  buffer_add_text(json, "{");
  for (char *const *entry = variables; *entry; entry++) {
    const char *equals = strchr(*entry, '=');
    if (!equals || equals == *entry) continue;
    buffer_add_text(json, separator);
    json_add_bytes(json, *entry, (size_t)(equals - *entry));
    buffer_add_text(json, ":");
    json_add_text(json, equals + 1);
    separator = ",";
  }
  buffer_add_text(json, "}");
}

const char *json_boolean(bool value) { return value ? "true" : "false"; }
