package dev.ait.daemon.repo;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.locks.Lock;

/** Locks that the current thread holds. Closing releases them, the last one first. */
public final class HeldLocks implements AutoCloseable {
    private final Deque<Lock> held = new ArrayDeque<>();

    HeldLocks() {}

    void add(Lock acquired) {
        held.push(acquired);
    }

    @Override
    public void close() {
        while (!held.isEmpty()) {
            held.pop().unlock();
        }
    }
}
