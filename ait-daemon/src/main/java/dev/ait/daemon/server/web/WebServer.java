package dev.ait.daemon.server.web;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.daemon.Services;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.Repo;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.ReviewPage;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpServerKeepAliveHandler;
import io.netty.handler.timeout.IdleStateHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.nio.channels.spi.SelectorProvider;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Serves the review page on loopback, from the first {@code ait ui} until the daemon stops. See
 * docs/internals/review-page.md.
 */
public final class WebServer {
    private static final String ADDRESS = "127.0.0.1";
    private static final int MAX_BODY_BYTES = 1 << 20;
    private static final int MAX_CONNECTIONS = 256;
    private static final int IDLE_SECONDS = 60;

    private final Repo repo;
    private final WebHost host;
    private final PageApi api;
    private final OpenPages pages;
    private final OriginGuard guard = new OriginGuard();
    private final PageAccess access = new PageAccess();
    private final AtomicInteger connections = new AtomicInteger();
    private final Executor workers = Executors.newCachedThreadPool(new DefaultThreadFactory("page", true));
    private final EventLoopGroup loop =
            new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("web", true), NioIoHandler.newFactory());
    private final Map<Integer, Channel> listeners = new HashMap<>();
    private volatile PageCall.@Nullable UiSession session;
    private volatile boolean closed;
    private int port;

    public WebServer(Services services, WebHost host) {
        this.repo = services.repo;
        this.host = host;
        this.api = new PageApi(services);
        this.pages = new OpenPages(host, loop.next());
        repo.store().onChange(pages::changed);
    }

    /**
     * Starts listening if it is not already. Later calls from the page run with this caller's environment.
     *
     * @param requestedPort if null, the port used last time, so that bookmarks keep working, or else any free port
     */
    public synchronized ReviewPage open(Caller caller, @Nullable Integer requestedPort) {
        if (closed) {
            throw new AitException(ErrorCode.DAEMON_UNAVAILABLE, "the daemon is stopping").hint("try again");
        }
        // Do not work from an attempt's worktree, which may be removed while the page is open.
        Path directory = repo.checkoutOf(caller)
                .filter(checkout -> repo.store()
                        .read(tx -> tx.attempts().inWorkspace(checkout))
                        .isEmpty())
                .orElse(repo.layout().root());
        session = new PageCall.UiSession(directory, caller.env(), caller.user().launcher());
        if (requestedPort != null) {
            port = listen(requestedPort)
                    .orElseThrow(() -> new AitException(ErrorCode.BUSY, "cannot listen on port " + requestedPort)
                            .hint("choose another, or leave --port out"));
        } else if (listeners.isEmpty()) {
            port = lastPort()
                    .flatMap(this::listen)
                    .or(() -> listen(0))
                    .orElseThrow(() -> new AitException(ErrorCode.BUSY, "cannot listen on " + ADDRESS));
        }
        Disk.publish(portFile(), port + "\n", "rw-------");
        return new ReviewPage(newAddress(), port);
    }

    /**
     * Writes an HTML file that redirects to the page and that only its owner can read. Unlike the page's URL, its path
     * is safe to put on a browser's command line.
     */
    public synchronized Path writeRedirectFile() {
        Path file = repo.layout().state().resolve("ui.html");
        Disk.publish(file, """
                <!doctype html>
                <meta http-equiv="refresh" content="0; url=%1$s">
                <title>ait</title>
                <a href="%1$s">Open ait</a>
                """.formatted(newAddress()), "rw-------");
        return file;
    }

    /** Stops listening. Calls in progress are still answered. */
    public synchronized void close() {
        closed = true;
        listeners.values().forEach(listener -> listener.close().awaitUninterruptibly());
        pages.close();
    }

    private String newAddress() {
        return "http://%s:%d/#ticket=%s".formatted(ADDRESS, port, access.newTicket());
    }

    private Path portFile() {
        return repo.layout().state().resolve("ui.port");
    }

    private Optional<Integer> lastPort() {
        return Disk.read(portFile())
                .map(String::strip)
                .filter(text -> text.matches("[0-9]{1,5}"))
                .map(Integer::parseInt)
                .filter(number -> number <= 0xffff);
    }

    private Optional<Integer> listen(int requestedPort) {
        if (listeners.containsKey(requestedPort)) {
            return Optional.of(requestedPort);
        }
        ChannelFuture bound = new ServerBootstrap()
                .group(loop)
                .channelFactory(
                        () -> new NioServerSocketChannel(SelectorProvider.provider(), SocketProtocolFamily.INET))
                .childHandler(new ChannelInitializer<Channel>() {
                    @Override
                    protected void initChannel(Channel accepted) {
                        setUpConnection(accepted);
                    }
                })
                .bind(ADDRESS, requestedPort)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            return Optional.empty();
        }
        int boundPort = ((InetSocketAddress) bound.channel().localAddress()).getPort();
        listeners.put(boundPort, bound.channel());
        return Optional.of(boundPort);
    }

    /**
     * Limits the number of connections, since any local user can connect and could otherwise exhaust the daemon's file
     * descriptors.
     */
    @SuppressWarnings("FutureReturnValueIgnored")
    private void setUpConnection(Channel accepted) {
        accepted.closeFuture().addListener(done -> connections.decrementAndGet());
        if (connections.incrementAndGet() > MAX_CONNECTIONS) {
            accepted.close();
            return;
        }
        accepted.pipeline()
                .addLast(
                        new IdleStateHandler(0, 0, IDLE_SECONDS),
                        new HttpServerCodec(),
                        new HttpServerKeepAliveHandler(),
                        new HttpObjectAggregator(MAX_BODY_BYTES),
                        new HttpRouter(guard, access, pages, this::start));
    }

    private void start(String name, JsonNode arguments, BooleanSupplier disconnected, Consumer<PageApi.Answer> then) {
        if (!host.beginRequest()) {
            then.accept(PageApi.Answer.refusal(ErrorCode.DAEMON_UNAVAILABLE, "the daemon is stopping"));
            return;
        }
        PageCall call =
                new PageCall(arguments, requireNonNull(session), pages, () -> closed || disconnected.getAsBoolean());
        workers.execute(() -> {
            try {
                then.accept(api.answer(name, call));
            } finally {
                host.endRequest();
            }
        });
    }
}
