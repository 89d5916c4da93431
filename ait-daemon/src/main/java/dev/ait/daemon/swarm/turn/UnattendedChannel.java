package dev.ait.daemon.swarm.turn;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.UserChannel;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * The channel for work that has no user at a terminal. It reports that the user has left once {@code cancelled} is
 * true.
 */
public record UnattendedChannel(List<String> launcher, boolean skipsHooks, BooleanSupplier cancelled)
        implements UserChannel {
    public static Caller of(Caller caller, BooleanSupplier cancelled) {
        return new Caller(
                caller.cwd(),
                caller.env(),
                new UnattendedChannel(caller.user().launcher(), caller.user().skipsHooks(), cancelled));
    }

    @Override
    public boolean hasLeft() {
        return cancelled.getAsBoolean();
    }
}
