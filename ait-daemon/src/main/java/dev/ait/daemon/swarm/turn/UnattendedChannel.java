package dev.ait.daemon.swarm.turn;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.UserChannel;
import java.util.List;
import java.util.function.BooleanSupplier;

/** The frontend of work that goes on with nobody at a terminal, until {@code over} says so. */
public record UnattendedChannel(List<String> launcher, boolean skipsHooks, BooleanSupplier over)
        implements UserChannel {
    public static Caller of(Caller caller, BooleanSupplier over) {
        return new Caller(
                caller.cwd(),
                caller.env(),
                new UnattendedChannel(caller.user().launcher(), caller.user().skipsHooks(), over));
    }

    @Override
    public boolean hasLeft() {
        return over.getAsBoolean();
    }
}
