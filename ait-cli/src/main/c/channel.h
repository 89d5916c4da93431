/* Lines of JSON to and from a daemon's socket or a one-off JVM's pipes. */
#ifndef AIT_CHANNEL_H
#define AIT_CHANNEL_H

#include "json_read.h"
#include "os.h"

typedef struct {
  int in;
  int out;
  Buffer received;
  size_t sent; /* bytes sent of a message whose sending timed out */
} Channel;

typedef enum { CHANNEL_OK, CHANNEL_CLOSED, CHANNEL_TIMED_OUT } ChannelStatus;

/* Takes ownership of the descriptors, which may be the same. */
Channel channel_over(int in, int out);

/* Sends a line that ends in a newline. After a timeout, calling again sends the rest. */
ChannelStatus channel_send(Channel *channel, const Buffer *line, Deadline deadline);

/* Reads the next object, which the caller frees. Other lines, such as a JVM's, are skipped. */
ChannelStatus channel_receive(Channel *channel, Json **message, Deadline deadline);

void channel_close(Channel *channel);

#endif
