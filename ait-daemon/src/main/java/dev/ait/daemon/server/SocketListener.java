package dev.ait.daemon.server;

import dev.ait.daemon.base.Disk;
import dev.ait.schema.Json;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.DefaultChannelId;
import io.netty.channel.EventLoop;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerDomainSocketChannel;
import io.netty.handler.codec.LineBasedFrameDecoder;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Listens on the daemon's socket, and serves each {@link ClientConnection} on its own thread. */
final class SocketListener {
    private static final int MAX_UNREAD_BYTES = 1024 * 1024;

    private final Path socket;
    private final Channel channel;

    SocketListener(Path socket, Consumer<ClientConnection> serve) {
        this.socket = socket;
        Executor threads = Executors.newCachedThreadPool(new DefaultThreadFactory("connection", true));
        Disk.delete(socket);
        ChannelFuture bound = new ServerBootstrap()
                .group(new MultiThreadIoEventLoopGroup(
                        1, new DefaultThreadFactory("socket", true), NioIoHandler.newFactory()))
                .channelFactory(NioServerDomainSocketChannel::new)
                .childOption(
                        ChannelOption.WRITE_BUFFER_WATER_MARK,
                        new WriteBufferWaterMark(MAX_UNREAD_BYTES / 2, MAX_UNREAD_BYTES))
                .childHandler(new ChannelInitializer<Channel>() {
                    @Override
                    protected void initChannel(Channel accepted) {
                        HalfCloseSupport.allow(accepted);
                        ClientConnection connection = new ClientConnection(accepted);
                        accepted.pipeline().addLast(new LineDecoder(), connection);
                        threads.execute(() -> serve.accept(connection));
                    }
                })
                .bind(UnixDomainSocketAddress.of(socket))
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw Disk.failure(
                    "create",
                    socket.toAbsolutePath(),
                    new IOException(bound.cause().getMessage(), bound.cause()));
        }
        channel = bound.channel();
        preventIdleWakeUps(channel.eventLoop());
        try {
            Files.setPosixFilePermissions(socket, PosixFilePermissions.fromString("rw-------"));
        } catch (IOException e) {
            throw Disk.failure("protect", socket, e);
        }
    }

    /** Initialises the classes of Netty that probe the platform. */
    static void preload() {
        ByteBufAllocator.DEFAULT.ioBuffer().release();
        DefaultChannelId.newInstance();
        NioIoHandler.newFactory();
    }

    /** Stops accepting connections. Existing ones stay open. */
    void close() {
        Disk.delete(socket);
        channel.close().awaitUninterruptibly();
    }

    /** Also closes the existing connections, and ends the listener's thread. */
    @SuppressWarnings("FutureReturnValueIgnored")
    void dispose() {
        close();
        channel.eventLoop().parent().shutdownGracefully();
    }

    /** Netty wakes up every second unless a task is scheduled, so this schedules a daily one that does nothing. */
    @SuppressWarnings("FutureReturnValueIgnored")
    private static void preventIdleWakeUps(EventLoop loop) {
        loop.scheduleWithFixedDelay(() -> {}, 1, 1, TimeUnit.DAYS);
    }

    /** Splits the input at line feeds. Any bytes left at the end of input are a final line. */
    private static final class LineDecoder extends LineBasedFrameDecoder {
        LineDecoder() {
            super(Json.MAX_LINE_BYTES, true, true);
        }

        @Override
        protected void decodeLast(ChannelHandlerContext context, ByteBuf rest, List<Object> lines) {
            if (rest.isReadable()) {
                lines.add(rest.readRetainedSlice(rest.readableBytes()));
            }
        }
    }
}
