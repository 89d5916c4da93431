package dev.ait.daemon.workspace.host;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.LockFile;
import dev.ait.daemon.base.SystemClock;
import dev.ait.daemon.repo.KnownRepositories;
import dev.ait.daemon.repo.config.Host;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The hosts' slots, as lock files that all of the user's repositories share. A slot is free again when its holder dies. */
final class HostSlots {
    /** How long a host that has failed is passed over, if there is another. */
    private static final Duration DOWN_TIME = Duration.ofMinutes(5);

    private final Path directory;

    record Slot(Host host, LockFile lock) {}

    HostSlots(Caller caller) {
        directory = KnownRepositories.stateHome(caller)
                .orElseThrow(() -> new AitException(ErrorCode.INVALID_INPUT, "hosts need HOME to be set"))
                .resolve("hosts");
    }

    /** Takes a slot of the preferred host, or else the lowest that any host has free, which spreads the work. */
    Optional<Slot> tryTake(List<Host> hosts, String preferred) {
        List<Host> up = hosts.stream().filter(host -> !isDown(host)).toList();
        List<Host> usable = up.isEmpty() ? hosts : up;
        return lowest(usable.stream()
                        .filter(host -> host.name().equals(preferred))
                        .toList())
                .or(() -> lowest(usable));
    }

    void setDown(Host host, boolean down) {
        Disk.delete(downFile(host));
        if (down) {
            Disk.publish(downFile(host), "", "rw-------");
        }
    }

    private Optional<Slot> lowest(List<Host> hosts) {
        long most = hosts.stream().mapToLong(Host::slots).max().orElse(0);
        for (long number = 1; number <= most; number++) {
            for (Host host : hosts) {
                Optional<LockFile> lock = number > host.slots()
                        ? Optional.empty()
                        : LockFile.tryTake(directory.resolve(host.name()).resolve(Long.toString(number)));
                if (lock.isPresent()) {
                    return Optional.of(new Slot(host, lock.get()));
                }
            }
        }
        return Optional.empty();
    }

    private boolean isDown(Host host) {
        return SystemClock.millis() - downFile(host).toFile().lastModified() < DOWN_TIME.toMillis();
    }

    private Path downFile(Host host) {
        return directory.resolve(host.name()).resolve("down");
    }
}
