/* A program's standard streams: which are inherited, and how the others are relayed. */
#ifndef AIT_STREAMS_H
#define AIT_STREAMS_H

#include "program.h"
#include "relay.h"
#include "terminal.h"

/* Both arrays are indexed by the program's descriptor. */
typedef struct {
  int ends[3]; /* what the program gets; -1 is inherited */
  Relay relays[3];
  Pty pty;
} Streams;

/* Whether it succeeds or not, `streams_close` must follow. */
bool streams_open(Streams *streams, Output output, Recording *out, Recording *err);

/* Closes the launcher's copies of the program's ends, once the program has its own. */
void streams_close_ends(Streams *streams);

/* Waits until a stream is ready or one of `others` is readable, and relays the available data. */
void streams_pump(Streams *streams, const int others[2], int timeout_ms);

void streams_start_draining(Streams *streams);
bool streams_are_drained(const Streams *streams);

/* Restores the terminal, and hands over the output streams that are still open. */
void streams_close(Streams *streams);

#endif
