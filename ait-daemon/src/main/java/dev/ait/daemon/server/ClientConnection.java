package dev.ait.daemon.server;

import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.TooLongFrameException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A blocking interface to one client's connection, for the thread that serves it. The event loop does the I/O. It stops
 * reading while too many lines are queued, and a sender blocks while the client is not reading.
 */
final class ClientConnection extends SimpleChannelInboundHandler<ByteBuf> {
    private static final int MAX_WAITING_LINES = 256;
    private static final int MAX_WAITING_BYTES = 1024 * 1024;

    private final Channel channel;
    private final Deque<Supplier<byte[]>> lines = new ArrayDeque<>();
    private long waitingBytes;
    private boolean ended;

    ClientConnection(Channel channel) {
        this.channel = channel;
    }

    /** Returns the next line, or empty at the end of input. Throws if the line was too long. */
    synchronized Optional<byte[]> read() {
        try {
            while (lines.isEmpty() && !ended) {
                channel.config().setAutoRead(true);
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }

        Optional<byte[]> line = Optional.ofNullable(lines.poll()).map(Supplier::get);
        waitingBytes -= line.map(bytes -> bytes.length).orElse(0);
        return line;
    }

    void send(List<?> messages) {
        ChannelFuture written = write(messages);
        if (!channel.isWritable()) {
            written.awaitUninterruptibly();
        }
    }

    synchronized boolean hasEnded() {
        return ended;
    }

    boolean reaches(Object message) {
        return write(List.of(message)).awaitUninterruptibly().isSuccess();
    }

    /** Never waits: a client that is too far behind is disconnected instead. */
    @SuppressWarnings("FutureReturnValueIgnored")
    void push(Object message) {
        if (channel.isWritable()) {
            write(List.of(message));
        } else {
            channel.close();
        }
    }

    /** Closes once all that was sent has been written. */
    ChannelFuture close() {
        return write(List.of()).addListener(ChannelFutureListener.CLOSE);
    }

    @Override
    protected synchronized void channelRead0(ChannelHandlerContext context, ByteBuf frame) {
        byte[] line = ByteBufUtil.getBytes(frame);
        waitingBytes += line.length;
        add(() -> line);
    }

    @Override
    public synchronized void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof TooLongFrameException) {
            add(() -> {
                throw new AitException(
                        ErrorCode.INVALID_INPUT, "the line is longer than %d MiB".formatted(Json.MAX_LINE_BYTES >> 20));
            });
        } else {
            end();
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof ChannelInputShutdownEvent) {
            end();
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        end();
    }

    private ChannelFuture write(List<?> messages) {
        return channel.writeAndFlush(
                Unpooled.wrappedBuffer(messages.stream().map(Json::line).toArray(byte[][]::new)));
    }

    private void add(Supplier<byte[]> line) {
        lines.add(line);
        if (lines.size() > MAX_WAITING_LINES || waitingBytes > MAX_WAITING_BYTES) {
            channel.config().setAutoRead(false);
        }
        notifyAll();
    }

    private synchronized void end() {
        ended = true;
        notifyAll();
    }
}
