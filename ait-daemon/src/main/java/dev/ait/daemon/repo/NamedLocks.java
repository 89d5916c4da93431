package dev.ait.daemon.repo;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;

/** A reentrant lock for each name. A lock exists only while a thread holds it or waits for it. */
final class NamedLocks {
    private final Map<String, Entry> entries = new HashMap<>();

    private static final class Entry {
        final ReentrantLock lock = new ReentrantLock();
        int users;
    }

    /**
     * Takes a lock in the way that {@code take} chooses, and adds it to {@code held}. Returns false if {@code take}
     * did, which means that it did not get the lock.
     */
    boolean acquire(String name, HeldLocks held, Predicate<Lock> take) {
        Lock lock = enter(name);
        boolean taken = false;
        try {
            taken = take.test(lock);
        } finally {
            if (!taken) {
                leave(name);
            }
        }
        if (taken) {
            held.add(() -> {
                lock.unlock();
                leave(name);
            });
        }
        return taken;
    }

    synchronized boolean isHeldByCurrentThread(String name) {
        Entry entry = entries.get(name);
        return entry != null && entry.lock.isHeldByCurrentThread();
    }

    synchronized boolean isAnyHeldByCurrentThread() {
        return entries.values().stream().anyMatch(entry -> entry.lock.isHeldByCurrentThread());
    }

    synchronized Set<String> namesInUse() {
        return Set.copyOf(entries.keySet());
    }

    private synchronized Lock enter(String name) {
        Entry entry = entries.computeIfAbsent(name, key -> new Entry());
        entry.users++;
        return entry.lock;
    }

    private synchronized void leave(String name) {
        if (--requireNonNull(entries.get(name)).users == 0) {
            entries.remove(name);
        }
    }
}
