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
 * Who may use the page. The token lives only in memory, so a later owner of the port learns nothing from a page that
 * still sends it. Addresses can end up in {@code ps} and in histories, so they carry a ticket that works once instead.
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

    /** The token, for a ticket's first use. */
    Optional<String> redeem(String ticket) {
        return Optional.ofNullable(expiries.remove(Ids.sha256(ticket)))
                .filter(life -> !life.hasPassed())
                .map(expiry -> token);
    }

    boolean admits(String offered) {
        return MessageDigest.isEqual(token.getBytes(UTF_8), offered.getBytes(UTF_8));
    }
}
