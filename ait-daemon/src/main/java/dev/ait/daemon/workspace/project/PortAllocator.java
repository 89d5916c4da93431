package dev.ait.daemon.workspace.project;

import dev.ait.daemon.repo.store.Store;
import dev.ait.schema.result.Attempt;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;

/** Chooses each attempt's {@code AIT_PORT}: a port that is free at the time and that no other open attempt has. */
public final class PortAllocator {
    /** The range lies below the ephemeral ports that operating systems assign. */
    private static final int FIRST = 20_000;

    private static final int COUNT = 10_000;

    private final Store store;
    private int next = new Random().nextInt(COUNT);

    public PortAllocator(Store store) {
        this.store = store;
    }

    /**
     * Returns empty if no port can be opened. Each call continues from the last port, so attempts that have not been
     * stored yet also get different ones.
     */
    public synchronized Optional<Integer> pick() {
        Set<Integer> taken = store.read(tx -> tx.attempts().present()).stream()
                .map(Attempt::port)
                .collect(Collectors.toSet());
        for (int tries = 0; tries < taken.size() + 100; tries++) {
            int port = FIRST + next;
            next = (next + 1) % COUNT;
            if (!taken.contains(port) && isFree(port)) {
                return Optional.of(port);
            }
        }
        return Optional.empty();
    }

    private static boolean isFree(int port) {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return socket.isBound();
        } catch (IOException inUse) {
            return false;
        }
    }
}
