package dev.ait.daemon.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.TimeLimit;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Authenticates the review page. The token exists only in memory, so it is worthless to a process that later listens on
 * the same port and receives it from an old page. URLs can show up in {@code ps} and in browser history, so they carry
 * a single-use ticket instead of the token.
 */
final class PageAccess {
    private static final Duration TICKET_LIFE = Duration.ofMinutes(10);

    private final String token = Ids.token();
    private final Map<String, TimeLimit> expiries = new ConcurrentHashMap<>();

    String newTicket() {
        expiries.values().removeIf(TimeLimit::hasPassed);
        String ticket = Ids.token();
        expiries.put(Ids.sha256(ticket), TimeLimit.of(TICKET_LIFE));
        return ticket;
    }

    /** Exchanges a ticket for the token. Returns empty if the ticket is unknown, used or expired. */
    Optional<String> redeem(String ticket) {
        return Optional.ofNullable(expiries.remove(Ids.sha256(ticket)))
                .filter(life -> !life.hasPassed())
                .map(expiry -> token);
    }

    boolean isValidToken(String offered) {
        return MessageDigest.isEqual(token.getBytes(UTF_8), offered.getBytes(UTF_8));
    }
}
