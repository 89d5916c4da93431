package dev.ait.daemon.server.web;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Protects the page from other sites by checking each request's Host and Origin, and adding security headers to each
 * response.
 */
final class OriginGuard {
    /**
     * Any port is allowed, since a tunnel may change it. Other host names are refused even if they resolve to this
     * machine (DNS rebinding).
     */
    private static final Pattern LOOPBACK = Pattern.compile("(127\\.0\\.0\\.1|localhost)(:[0-9]{1,5})?");

    private final String policy = String.join(
            "; ",
            "default-src 'none'",
            "script-src 'self' '" + PageAssets.importMapHash() + "'",
            "style-src 'self'",
            "img-src 'self'",
            "connect-src 'self'",
            "base-uri 'none'",
            "form-action 'none'",
            "frame-ancestors 'none'",
            "require-trusted-types-for 'script'",
            "trusted-types 'none'");

    boolean hasLoopbackHost(HttpHeaders request) {
        List<String> hosts = request.getAll(HttpHeaderNames.HOST);
        return hosts.size() == 1 && LOOPBACK.matcher(hosts.get(0)).matches();
    }

    /** A page on another port of this machine is another origin. */
    boolean isFromOwnPage(HttpHeaders request) {
        return request.getAll(HttpHeaderNames.ORIGIN).equals(List.of("http://" + request.get(HttpHeaderNames.HOST)));
    }

    void addSecurityHeaders(HttpHeaders response) {
        response.set(HttpHeaderNames.CONTENT_SECURITY_POLICY, policy)
                .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
                .set("x-content-type-options", "nosniff")
                .set("referrer-policy", "same-origin")
                .set("cross-origin-opener-policy", "same-origin")
                .set("cross-origin-resource-policy", "same-origin");
    }
}
