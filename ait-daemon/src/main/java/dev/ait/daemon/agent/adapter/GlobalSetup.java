package dev.ait.daemon.agent.adapter;

import dev.ait.daemon.base.Caller;
import java.nio.file.Path;

/**
 * Files that ait adds to the user's own settings for an agent. They apply to all repositories, and are installed only
 * with consent.
 */
public interface GlobalSetup {
    /** What it is and does, as a phrase that can follow "install". */
    String description();

    /** Where it is written. */
    Path location(Caller caller);

    /** Whether the files exist and match what {@link #install} would write. */
    boolean isInstalled(Caller caller);

    /** Returns whether anything changed. */
    boolean install(Caller caller);

    /** Removes only what {@link #install} wrote, and returns whether there was any. */
    boolean remove(Caller caller);
}
