package dev.ait.daemon.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.Json;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.websocketx.WebSocketServerProtocolConfig;
import io.netty.handler.codec.http.websocketx.WebSocketServerProtocolHandler;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.handler.timeout.IdleStateHandler;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Routes one connection's HTTP requests. GET serves only the page's static files and the WebSocket for change
 * notifications. Every call that reads or changes the repository is a POST, because even a read may refresh an
 * attempt's record.
 */
@SuppressWarnings("FutureReturnValueIgnored")
final class HttpRouter extends SimpleChannelInboundHandler<FullHttpRequest> {
    private static final String API = "/api/";
    private static final String LIVE = "/live";
    private static final String PROTOCOL = "ait";
    private static final String BEARER = "Bearer ";

    private final OriginGuard guard;
    private final PageAccess access;
    private final OpenPages pages;
    private final Calls calls;
    private boolean busy;

    /** Runs an API call on a thread other than the event loop. */
    interface Calls {
        void start(String name, JsonNode arguments, BooleanSupplier disconnected, Consumer<PageApi.Answer> then);
    }

    HttpRouter(OriginGuard guard, PageAccess access, OpenPages pages, Calls calls) {
        this.guard = guard;
        this.access = access;
        this.pages = pages;
        this.calls = calls;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
        Channel channel = context.channel();
        // Responses must be in request order. No browser pipelines requests, so a client that does is disconnected.
        if (busy || !channel.isWritable() || request.decoderResult().isFailure()) {
            channel.close();
            return;
        }
        HttpHeaders headers = request.headers();
        String path = new QueryStringDecoder(request.uri()).rawPath();
        boolean isCall = path.startsWith(API);
        boolean needsOrigin = isCall || path.equals(LIVE) || headers.contains(HttpHeaderNames.ORIGIN);
        if (!guard.hasLoopbackHost(headers)) {
            refuse(channel, HttpResponseStatus.FORBIDDEN, "ait answers only to 127.0.0.1 and localhost");
        } else if (!request.method().equals(isCall ? HttpMethod.POST : HttpMethod.GET)) {
            refuse(channel, HttpResponseStatus.METHOD_NOT_ALLOWED, "calls take POST, and all else GET");
        } else if (needsOrigin && !guard.isFromOwnPage(headers)) {
            refuse(channel, HttpResponseStatus.FORBIDDEN, "ait answers only to its own page");
        } else if (isCall) {
            call(channel, path.substring(API.length()), request);
        } else if (path.equals(LIVE)) {
            upgradeToWebSocket(context, request);
        } else {
            PageAssets.find(path)
                    .ifPresentOrElse(
                            asset -> send(
                                    channel,
                                    HttpResponseStatus.OK,
                                    asset.type(),
                                    Unpooled.wrappedBuffer(asset.content())),
                            () -> refuse(channel, HttpResponseStatus.NOT_FOUND, "there is no such file"));
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof WebSocketServerProtocolHandler.HandshakeComplete) {
            context.pipeline().remove(IdleStateHandler.class);
            pages.add(context.channel());
        } else if (event instanceof IdleStateEvent && !busy) {
            context.close();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        context.close();
    }

    private void call(Channel channel, String name, FullHttpRequest request) {
        String credentials = request.headers().get(HttpHeaderNames.AUTHORIZATION, "");
        String offered = credentials.startsWith(BEARER) ? credentials.substring(BEARER.length()) : "";
        if (name.equals("enter")) {
            access.redeem(offered)
                    .ifPresentOrElse(
                            token -> send(channel, HttpResponseStatus.OK, PageApi.Answer.of(token)),
                            () -> refuseUnauthorized(channel));
            return;
        }
        if (!access.isValidToken(offered)) {
            refuseUnauthorized(channel);
            return;
        }
        Optional<JsonNode> arguments = parse(request.content().toString(UTF_8));
        if (arguments.isEmpty()) {
            refuse(channel, HttpResponseStatus.BAD_REQUEST, "the body must be a JSON object");
            return;
        }
        busy = true;
        calls.start(name, arguments.get(), () -> !channel.isActive(), answer -> {
            channel.eventLoop().execute(() -> busy = false);
            send(channel, answer.status(), answer);
        });
    }

    /**
     * Upgrades to a WebSocket. A browser cannot add headers to that request, so the token is sent as the second
     * subprotocol.
     */
    private void upgradeToWebSocket(ChannelHandlerContext context, FullHttpRequest request) {
        String[] protocols = request.headers()
                .get(HttpHeaderNames.SEC_WEBSOCKET_PROTOCOL, "")
                .split(", *", -1);
        if (protocols.length != 2 || !access.isValidToken(protocols[1])) {
            refuseUnauthorized(context.channel());
            return;
        }
        busy = true;
        context.pipeline()
                .addBefore(
                        context.name(),
                        null,
                        new WebSocketServerProtocolHandler(WebSocketServerProtocolConfig.newBuilder()
                                .websocketPath(LIVE)
                                .subprotocols(PROTOCOL)
                                .build()));
        context.pipeline().fireChannelRead(request.retain());
    }

    private static Optional<JsonNode> parse(String body) {
        try {
            return Optional.of(Json.mapper().readTree(body)).filter(JsonNode::isObject);
        } catch (JsonProcessingException e) {
            return Optional.empty();
        }
    }

    private void refuseUnauthorized(Channel channel) {
        refuse(channel, HttpResponseStatus.UNAUTHORIZED, "this needs the token that 'ait ui' gives a browser");
    }

    private void refuse(Channel channel, HttpResponseStatus status, String message) {
        send(channel, status, PageApi.Answer.refusal(ErrorCode.INVALID_INPUT, message));
    }

    private void send(Channel channel, HttpResponseStatus status, PageApi.Answer answer) {
        send(channel, status, "application/json", Unpooled.wrappedBuffer(Json.line(answer)));
    }

    private void send(Channel channel, HttpResponseStatus status, String type, ByteBuf content) {
        FullHttpResponse response = new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, content);
        response.headers().set(HttpHeaderNames.CONTENT_TYPE, type);
        HttpUtil.setContentLength(response, content.readableBytes());
        guard.addSecurityHeaders(response.headers());
        channel.writeAndFlush(response);
    }
}
