/* Copies one stream in non-blocking steps, so that a slow reader delays only its own stream. */
#ifndef AIT_RELAY_H
#define AIT_RELAY_H

#include "recording.h"

#include <poll.h>

typedef struct {
  int from;             /* owned; -1 once the stream has ended */
  int to;               /* borrowed; -1 to discard */
  Recording *recording; /* or NULL */
  bool to_pipe;
  Buffer pending;
  size_t written; /* bytes of `pending` already written */
  size_t budget;  /* how much more may be read */
  bool draining;
} Relay;

#define NO_RELAY ((Relay){.from = -1, .to = -1})

Relay relay_between(int from, int to, Recording *recording);

/* Fills in what to poll(2) for. Afterwards, `relay_step` acts on the result. */
void relay_watch(const Relay *relay, struct pollfd watched[2]);
void relay_step(Relay *relay, const struct pollfd watched[2]);

/* Call when the program has ended. From then on, only output already written is relayed. */
void relay_start_draining(Relay *relay);
bool relay_is_drained(const Relay *relay);

/*
 * Hands a stream that is still open to a separate process, which copies it until the last writer
 * closes it. A background child of the program then neither blocks the launcher nor dies of a
 * broken pipe.
 */
void relay_hand_over(Relay *relay);

void relay_close(Relay *relay);

#endif
