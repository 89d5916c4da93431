/* Usage: json_fuzz SEED ROUNDS. Built with the sanitizers, which end it at the first bad access. */
#include "channel.h"
#include "json_read.h"
#include "json_write.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define CHECK(condition) check(condition, #condition)

enum { DEEPEST = 200 };

static const char *const SAMPLES[] = {
    "{\"type\":\"exit\",\"status\":0,\"failure\":null}",
    "{\"type\":\"out\",\"data\":\"caf\\u00e9 \\ud83d\\ude00 \\udcff\\n\\\"\"}",
    "{\"type\":\"run\",\"program\":{\"argv\":[\"sh\",\"-c\"],\"env\":{\"A\":null}},\"then\":[\"a\",1]}",
    "{\"ok\":true,\"stdout\":\"\",\"status\":-1.5e3}"};

static const char *const PIECES[] = {"\\", "\\u", "\\ud800", "\\udc80", "\\u0000", "\"", "{", "}", "[", "]", ",", ":",
                                     "1e999", "nan", "-", "null", "\xf0\x9f", "\xed\xa0\x80", "\xc3\xa9", "\n"};

static uint64_t state;
static long round_number;

static size_t below(size_t bound) {
  state = state * 6364136223846793005u + 1442695040888963407u;
  return (size_t)(state >> 33) % bound;
}

static void check(bool holds, const char *condition) {
  if (holds) return;
  fprintf(stderr, "round %ld: %s does not hold\n", round_number, condition);
  exit(1);
}

static Buffer mutate(const char *sample) {
  Buffer text = {0};
  buffer_add_text(&text, sample);
  for (size_t edits = below(4); edits > 0; edits--) {
    size_t from = below(text.size + 1), to = from + (below(4) ? 0 : below(text.size - from + 1));
    char byte = (char)below(256);
    Buffer edited = {0};
    buffer_add(&edited, text.data, from);
    if (below(3)) buffer_add_text(&edited, PIECES[below(COUNT(PIECES))]);
    if (!below(3)) buffer_add(&edited, &byte, 1);
    buffer_add(&edited, text.data + to, text.size - to);
    buffer_free(&text);
    text = edited;
  }
  return text;
}

/* From a copy of the exact size, so that a read past its end is seen. */
static bool read_every_way(const char *text) {
  char *exact = strdup(text);
  Json *json = json_parse(exact);
  int status = json_status(json, "status", 1);
  CHECK(status >= 0 && status < 256);
  const char *data = json_text(json, "data");
  CHECK(!data || strlen(data) <= json_bytes(json, "data").size);
  free(json_list(json_member(json, "program"), "argv"));
  free(json_list(json, "then"));
  json_free(json);
  free(exact);
  return json != NULL;
}

/* Any bytes go through a channel unchanged, or as a prefix where there is too little room. */
static void round_trip(Channel *channel, const Buffer *bytes) {
  char *exact = memcpy(malloc(bytes->size + !bytes->size), bytes->data, bytes->size);
  size_t room = below(2) ? SIZE_MAX : 2 + below(100);
  Buffer line = {0};
  buffer_add_text(&line, "a JVM's warning\n{\"data\":");
  size_t start = line.size;
  bool whole = json_add_bytes_within(&line, exact, bytes->size, room);
  CHECK(line.size - start <= room);
  buffer_add_text(&line, "}\n");
  Json *json;
  CHECK(channel_send(channel, &line, NEVER) == CHANNEL_OK);
  CHECK(channel_receive(channel, &json, deadline_in(10000)) == CHANNEL_OK);
  Buffer back = json_bytes(json, "data");
  CHECK(whole ? back.size == bytes->size : back.size < bytes->size);
  CHECK(memcmp(back.data, exact, back.size) == 0);
  json_free(json);
  buffer_free(&line);
  free(exact);
}

static bool reads_nested(size_t depth) {
  char *text = allocate_zeroed(2 * depth + 2, 1);
  memset(text, '[', depth);
  text[depth] = '1';
  memset(text + depth + 1, ']', depth);
  bool read = read_every_way(text);
  free(text);
  return read;
}

int main(int argc, char **argv) {
  int ends[2];
  CHECK(argc == 3 && pipe(ends) == 0);
  Channel channel = channel_over(ends[0], ends[1]);
  state = strtoull(argv[1], NULL, 10);
  long rounds = atol(argv[2]), accepted = 0;
  CHECK(reads_nested(DEEPEST) && !reads_nested(DEEPEST + 1) && !reads_nested(1000000));
  for (; round_number < rounds; round_number++) {
    Buffer text = mutate(SAMPLES[below(COUNT(SAMPLES))]);
    accepted += read_every_way(text.data);
    round_trip(&channel, &text);
    buffer_free(&text);
  }
  CHECK(accepted > 0 && accepted < rounds);
  channel_close(&channel);
  return 0;
}
