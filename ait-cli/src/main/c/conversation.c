#include "conversation.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "json_write.h"
#include "signals.h"
#include "supervise.h"

static const char *const LAST_REPLIES[] = {
    [ENDED_EXIT] = "exit", [ENDED_RETRY] = "retry", [ENDED_EXEC] = "exec", [ENDED_RUN] = "run"};

static bool print(int fd, const Json *reply, const char *member) {
  Buffer data = json_bytes(reply, member);
  return write_all(fd, data.data, data.size);
}

/*
 * Reads one byte at a time, so that input after the line is left for the program. Returns false at
 * the end of input.
 */
static bool read_line(Buffer *line) {
  for (;;) {
    char byte;
    ssize_t count = read(STDIN_FILENO, &byte, 1);
    if (count == 1) {
      if (byte == '\n') return true;
      buffer_add(line, &byte, 1);
    } else if (count < 0 && errno == EAGAIN) {
      await_ready(STDIN_FILENO, POLLIN, NEVER);
    } else if (count == 0 || errno != EINTR) {
      return line->size > 0;
    }
  }
}

static void answer_prompt(Channel *channel, const Json *reply) {
  print(STDERR_FILENO, reply, "text");
  Buffer line = {0}, answer = {0};
  buffer_add_text(&answer, "{\"type\":\"answer\",\"text\":");
  if (read_line(&line)) {
    json_add_bytes(&answer, line.data, line.size);
  } else {
    buffer_add_text(&answer, "null");
  }
  buffer_add_text(&answer, "}\n");
  channel_send(channel, &answer, NEVER);
  buffer_free(&answer);
  buffer_free(&line);
}

static void make_call(Channel *channel, const Json *reply) {
  Outcome outcome = supervise(json_member(reply, "program"), NULL);
  Buffer result = outcome_to_json(&outcome), called = {0};
  buffer_format(&called, "{\"type\":\"called\",\"result\":%s}\n", result.data);
  channel_send(channel, &called, NEVER);
  signals_release();
  buffer_free(&called);
  buffer_free(&result);
}

/* Returns false if stdout could not be written. A failed send is noticed at the next receive. */
static bool act_on(Channel *channel, const char *type, const Json *reply) {
  if (strcmp(type, "out") == 0) return print(STDOUT_FILENO, reply, "data");
  if (strcmp(type, "err") == 0) print(STDERR_FILENO, reply, "data");
  if (strcmp(type, "prompt") == 0) answer_prompt(channel, reply);
  if (strcmp(type, "call") == 0) make_call(channel, reply);
  return true;
}

static Ending handle_replies(Server *server, bool persist, Json **last, Json **fallback) {
  Channel *channel = &server->channel;
  while (server_receive(server, last)) {
    const char *type = json_text(*last, "type");
    for (size_t ending = 0; type && ending < COUNT(LAST_REPLIES); ending++) {
      if (strcmp(type, LAST_REPLIES[ending]) == 0) return (Ending)ending;
    }
    if (type && !act_on(channel, type, *last) && !persist) return ENDED_UNWRITABLE;
    if (type && strcmp(type, "fallback") == 0) {
      json_free(*fallback);
      *fallback = *last;
    } else {
      json_free(*last);
    }
  }
  return ENDED_LOST;
}

Ending converse(Server *server, bool persist, Json **last) {
  Json *fallback = NULL;
  Ending ending = handle_replies(server, persist, last, &fallback);
  if (ending == ENDED_LOST) {
    *last = fallback;
  } else {
    int cause = errno;
    json_free(fallback);
    errno = cause;
  }
  return ending;
}
