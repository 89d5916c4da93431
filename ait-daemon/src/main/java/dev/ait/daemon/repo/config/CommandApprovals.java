package dev.ait.daemon.repo.config;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Records which of the project's commands the user has approved. A command from the project's file runs only after the
 * user has approved exactly that text in this repository.
 */
public final class CommandApprovals {
    private static final Object WRITING = new Object();

    private final Path file;

    public CommandApprovals(RepoLayout layout) {
        this.file = layout.state().resolve("approvals");
    }

    /** Returns the value if it is approved or the user approves it now. It may wait for an answer, so hold no lock. */
    public <T> T require(Caller caller, Setting<T> setting) {
        requireAll(caller, List.of(setting));
        return setting.value();
    }

    /** Like {@link #require}, with one question for all the settings. */
    public void requireAll(Caller caller, List<? extends Setting<?>> settings) {
        ask(caller, pending(settings));
    }

    void ask(Caller caller, List<Setting<?>> pending) {
        if (pending.isEmpty()) {
            return;
        }
        String lines = pending.stream().map(setting -> "\n  " + line(setting)).collect(Collectors.joining());
        Path source = pending.get(0).source().file();
        if (!caller.user().confirm("%s wants to run:%s\nAllow this in this repository?".formatted(source, lines))) {
            throw new AitException(
                            ErrorCode.NOT_APPROVED,
                            "%s has commands that you have not approved:%s".formatted(source, lines))
                    .hint("read them, then run 'ait config approve'");
        }
        grant(pending);
    }

    void grant(List<Setting<?>> settings) {
        synchronized (WRITING) {
            Set<String> approved = approved();
            settings.forEach(setting -> approved.add(line(setting)));
            Disk.publish(file, approved.stream().map(line -> line + "\n").collect(Collectors.joining()), "rw-------");
        }
    }

    /** Returns the settings that need approval and do not have it. */
    public List<Setting<?>> pending(List<? extends Setting<?>> settings) {
        List<Setting<?>> pending = new ArrayList<>(settings);
        pending.removeIf(setting -> !isNeeded(setting));
        if (!pending.isEmpty()) {
            Set<String> approved = approved();
            pending.removeIf(setting -> approved.contains(line(setting)));
        }
        return pending;
    }

    /** Forgets every approval. */
    public void revoke() {
        synchronized (WRITING) {
            Disk.delete(file);
        }
    }

    boolean isApproved(Setting<?> setting) {
        return approved().contains(line(setting));
    }

    static boolean isNeeded(Setting<?> setting) {
        return setting.key().runs()
                && setting.source().scope() == Setting.Scope.PROJECT
                && !setting.value().equals(setting.key().fallback());
    }

    private Set<String> approved() {
        return Disk.read(file).orElse("").lines().collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private static String line(Setting<?> setting) {
        return setting.name() + " = " + setting.text();
    }
}
