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
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One connection, as blocking calls for the thread that serves it. The event loop moves lines. It stops reading
 * while lines pile up, and a sender waits while the client does not read.
 */
final class ClientConnection extends SimpleChannelInboundHandler<ByteBuf> {
    private static final int MAX_WAITING_LINES = 256;
    private static final int MAX_WAITING_BYTES = 1024 * 1024;

    private static final int MAX_SHORTCUT_BYTES = 4096;

    private final Channel channel;
    private final Deque<Supplier<byte[]>> lines = new ArrayDeque<>();
    private long waitingBytes;
    private boolean ended;
    private @Nullable Shortcut offered;
    private boolean shortcutUnderWay;

    /** Answers a line without waking the connection's thread, if it can. It runs on the event loop, so it must not wait. */
    interface Shortcut {
        /** If it returns true, it later calls {@code done} on the loop: with the reply, or with nothing to hand the line back. */
        boolean take(byte[] line, Executor loop, Consumer<Optional<Object>> done);
    }

    ClientConnection(Channel channel) {
        this.channel = channel;
    }

    /** The next line, or nothing at the end of input. Throws for a line that was too long. */
    Optional<byte[]> read() {
        return read(null);
    }

    /** As {@link #read()}, but the lines that the shortcut answers meanwhile are not returned. */
    synchronized Optional<byte[]> read(@Nullable Shortcut shortcut) {
        offered = shortcut;
        try {
            while (shortcutUnderWay || (lines.isEmpty() && !ended)) {
                if (lines.isEmpty()) {
                    channel.config().setAutoRead(true);
                }
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        offered = null;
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
        if (!takeShortcut(line)) {
            waitingBytes += line.length;
            add(() -> line);
        }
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

    /** One at a time, and only when all before it has been answered, so that replies keep their order. */
    private boolean takeShortcut(byte[] line) {
        if (offered == null
                || shortcutUnderWay
                || !lines.isEmpty()
                || line.length > MAX_SHORTCUT_BYTES
                || !channel.isWritable()) {
            return false;
        }
        shortcutUnderWay = offered.take(line, channel.eventLoop(), reply -> endShortcut(line, reply));
        return shortcutUnderWay;
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private synchronized void endShortcut(byte[] line, Optional<Object> reply) {
        shortcutUnderWay = false;
        if (reply.isPresent()) {
            channel.writeAndFlush(Unpooled.wrappedBuffer(Json.line(reply.get())));
        } else {
            waitingBytes += line.length;
            lines.addFirst(() -> line);
        }
        if (ended || !lines.isEmpty()) {
            notifyAll();
        }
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
