package dev.ait.daemon.server.web;

import dev.ait.schema.Json;
import dev.ait.schema.wire.Reply;
import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** The WebSockets of the open pages. Pages are sent the ids of what has changed, and then fetch what they display. */
@SuppressWarnings("FutureReturnValueIgnored")
final class OpenPages {
    private static final long BATCH_DELAY_MS = 100;

    private final WebHost host;
    private final EventLoop loop;
    private final ChannelGroup open;
    private final Set<String> changed = new LinkedHashSet<>();

    private record Changed(List<String> changed) {}

    private record Progress(String call, String line) {}

    OpenPages(WebHost host, EventLoop loop) {
        this.host = host;
        this.loop = loop;
        this.open = new DefaultChannelGroup(loop, true);
    }

    void add(Channel page) {
        host.pageOpened();
        page.closeFuture().addListener(closed -> host.pageClosed());
        open.add(page);
    }

    /** Never blocks. Changes in quick succession are batched into one message. */
    void changed(Reply.Change change) {
        if (open.isEmpty()) {
            return;
        }
        synchronized (changed) {
            if (changed.isEmpty()) {
                loop.schedule(this::announce, BATCH_DELAY_MS, TimeUnit.MILLISECONDS);
            }
            changed.add(change.id());
        }
    }

    /** A page that reads too slowly misses the line. The call's result includes the last lines again. */
    void progress(String call, String line) {
        open.writeAndFlush(new TextWebSocketFrame(Json.compact(new Progress(call, line))), Channel::isWritable);
    }

    void close() {
        open.close();
    }

    /** A page that reads too slowly is disconnected, and reloads everything when it reconnects. */
    private void announce() {
        List<String> ids;
        synchronized (changed) {
            ids = List.copyOf(changed);
            changed.clear();
        }
        open.close(page -> !page.isWritable());
        open.writeAndFlush(new TextWebSocketFrame(Json.compact(new Changed(ids))));
    }
}
