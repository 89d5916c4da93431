/* What happens between a command's acceptance and its last reply. */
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
 * Relays output, asks prompts and makes calls. `last` is the reply that ended it, which the caller
 * frees, or NULL. With `persist`, output that cannot be written is dropped instead.
 */
Ending converse(Server *server, bool persist, Json **last);

#endif
