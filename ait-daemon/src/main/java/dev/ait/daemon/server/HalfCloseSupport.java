package dev.ait.daemon.server;

import io.netty.channel.Channel;
import io.netty.channel.RecvByteBufAllocator;
import io.netty.channel.socket.ChannelInputShutdownEvent;

/**
 * Keeps a connection open for replies after the client has shut its sending side. Netty's NIO channel for Unix sockets
 * ignores {@code ALLOW_HALF_CLOSURE} and closes when a read reports the end of input, so this hides that report from
 * it and fires the event that the option would.
 */
final class HalfCloseSupport extends RecvByteBufAllocator.DelegatingHandle {
    private final Channel channel;
    private boolean ended;

    @SuppressWarnings("deprecation") // Handle is deprecated, yet it is the type that newHandle returns.
    private HalfCloseSupport(RecvByteBufAllocator usual, Channel channel) {
        super(usual.newHandle());
        this.channel = channel;
    }

    static void allow(Channel channel) {
        RecvByteBufAllocator usual = channel.config().getRecvByteBufAllocator();
        channel.config().setRecvByteBufAllocator(() -> new HalfCloseSupport(usual, channel));
    }

    @Override
    public void lastBytesRead(int bytes) {
        ended |= bytes < 0;
        super.lastBytesRead(Math.max(bytes, 0));
    }

    @Override
    public void readComplete() {
        super.readComplete();
        if (ended) {
            channel.config().setAutoRead(false);
            channel.pipeline().fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
        }
    }
}
