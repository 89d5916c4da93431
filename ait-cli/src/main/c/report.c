#include "report.h"

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

/* The message buffer is on the stack, because running out of memory must be reportable too. */
enum { MAX_MESSAGE = 32 * 1024 };

static bool silent;

/*
 * Replaces control characters, including C1 controls in UTF-8. A path in a message may contain
 * them, and a terminal would interpret them.
 */
static void print_line(const char *label, const char *text) {
  fputs(label, stderr);
  for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
    bool c1 = at[0] == 0xc2 && at[1] >= 0x80 && at[1] <= 0x9f;
    bool control = c1 || *at == 0x7f || (*at < ' ' && *at != '\n' && *at != '\t');
    fputc(control ? '?' : *at, stderr);
    at += c1;
  }
  fputc('\n', stderr);
}

PRINTF_LIKE(2, 0) static void print(const char *hint, const char *message, va_list arguments) {
  if (silent) return;
  char text[MAX_MESSAGE];
  vsnprintf(text, sizeof text, message, arguments);
  print_line("error: ", text);
  if (hint) print_line("hint: ", hint);
}

void report(const char *hint, const char *message, ...) {
  va_list arguments;
  va_start(arguments, message);
  print(hint, message, arguments);
  va_end(arguments);
}

void die(const char *hint, const char *message, ...) {
  va_list arguments;
  va_start(arguments, message);
  print(hint, message, arguments);
  va_end(arguments);
  _exit(silent ? 0 : 1);
}

void report_nothing(void) { silent = true; }
