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

/** The open pages, each on a WebSocket. They are told what has changed, and ask for what they show of it. */
@SuppressWarnings("FutureReturnValueIgnored")
final class OpenPages {
    private static final long GATHER_MS = 100;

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

    /** Never blocks. Changes that follow closely on each other become one message. */
    void changed(Reply.Change change) {
        if (open.isEmpty()) {
            return;
        }
        synchronized (changed) {
            if (changed.isEmpty()) {
                loop.schedule(this::announce, GATHER_MS, TimeUnit.MILLISECONDS);
            }
            changed.add(change.id());
        }
    }

    /** A page that is behind misses the line. The call's result repeats the last ones. */
    void progress(String call, String line) {
        open.writeAndFlush(new TextWebSocketFrame(Json.compact(new Progress(call, line))), Channel::isWritable);
    }

    void close() {
        open.close();
    }

    /** A page that is behind is cut off, and reads everything afresh when it connects again. */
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
