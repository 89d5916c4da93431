/* Handles the replies to an accepted command, up to the last one. */
#ifndef AIT_CONVERSATION_H
#define AIT_CONVERSATION_H

#include "server.h"

typedef enum {
  ENDED_EXIT,
  ENDED_RETRY,
  ENDED_EXEC,
  ENDED_RUN,
  ENDED_LOST,       /* the connection closed first, or the daemon froze */
  ENDED_UNWRITABLE, /* stdout failed, and errno says why */
} Ending;

/*
 * Relays output, shows prompts and runs the programs of `call` replies. Sets `last` to the last
 * reply, which the caller frees, or to NULL. With `persist`, output that cannot be written is
 * dropped instead of ending the command. On ENDED_LOST, `last` is the latest `fallback` reply.
 */
Ending converse(Server *server, bool persist, Json **last);

#endif
