package dev.ait.daemon.repo;

import java.util.ArrayDeque;
import java.util.Deque;

/** Locks that the current thread holds. Closing releases them, the last one first. */
public final class HeldLocks implements AutoCloseable {
    private final Deque<Runnable> releases = new ArrayDeque<>();

    HeldLocks() {}

    void add(Runnable release) {
        releases.push(release);
    }

    @Override
    public void close() {
        while (!releases.isEmpty()) {
            releases.pop().run();
        }
    }
}
