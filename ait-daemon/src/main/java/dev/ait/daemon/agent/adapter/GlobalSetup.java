package dev.ait.daemon.agent.adapter;

import dev.ait.daemon.base.Caller;
import java.nio.file.Path;

/** Files in the user's own settings for an agent. They serve all repositories, and only consent installs them. */
public interface GlobalSetup {
    /** What it is and does, as a phrase that can follow "install". */
    String description();

    /** Where it is written. */
    Path location(Caller caller);

    /** Whether it is there, just as {@link #install} would write it. */
    boolean isInstalled(Caller caller);

    /** Returns whether anything changed. */
    boolean install(Caller caller);

    /** Removes only what {@link #install} wrote, and returns whether there was any. */
    boolean remove(Caller caller);
}
