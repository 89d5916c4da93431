package dev.ait.daemon.swarm.turn;

import dev.ait.daemon.swarm.plan.PlanParser;

/**
 * Paces the turns that one swarm gives to one agent. A rate limit pauses new turns and halves how many may run at once,
 * and each turn that succeeds allows one more.
 */
final class Throttle {
    private int running;
    private int limit = PlanParser.MAX_SUBTASKS;
    private long pausedUntilMs;

    synchronized boolean tryEnter(long nowMs) {
        if (nowMs < pausedUntilMs || running >= limit) {
            return false;
        }
        enter();
        return true;
    }

    /** For a turn that has begun already. */
    synchronized void enter() {
        running++;
    }

    synchronized void leave() {
        running--;
    }

    synchronized void speedUp() {
        limit++;
    }

    /** Call it before the turn that was refused leaves. */
    synchronized void slowDown(long untilMs) {
        limit = Math.max(1, Math.min(limit, running) / 2);
        pausedUntilMs = Math.max(pausedUntilMs, untilMs);
    }
}
