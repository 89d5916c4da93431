package dev.ait.daemon.agent.unwrapped;

import dev.ait.daemon.agent.adapter.Adapter;
import dev.ait.daemon.agent.adapter.UnwrappedSupport;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.TextFiles;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Adds ait's hooks to an agent's settings, and removes them. It keeps a list of the files for {@code ait deinit}. */
public final class SettingsHooks {
    private final RepoLayout layout;

    public SettingsHooks(RepoLayout layout) {
        this.layout = layout;
    }

    public static UnwrappedSupport require(Adapter adapter) {
        return adapter.unwrappedSupport()
                .orElseThrow(() ->
                        new AitException(ErrorCode.USAGE, adapter.name() + " takes no hooks from ait in its settings"));
    }

    /** Returns whether the file changed. A file that is left with no settings is deleted. */
    public static boolean write(Adapter adapter, Path file, boolean withHooks) {
        TextFiles.TextFile settings = TextFiles.readOrEmpty(file);
        String merged = require(adapter).merge(settings, withHooks);
        if (merged.equals(settings.text())) {
            return false;
        }
        if ((merged.isEmpty() || merged.strip().equals("{}")) && !Files.isSymbolicLink(file)) {
            Disk.delete(file);
            return true;
        }
        return settings.write(merged);
    }

    /** As {@link #write}, and updates this repository's list of files. */
    public synchronized boolean writeOwn(Adapter adapter, Path file, boolean withHooks) {
        boolean changed = write(adapter, file, withHooks);
        Set<String> files =
                new TreeSet<>(Disk.read(list(adapter)).orElse("").lines().toList());
        String relative = layout.root().relativize(file).toString();
        if (withHooks ? files.add(relative) : files.remove(relative)) {
            Disk.publish(
                    list(adapter), files.stream().map(line -> line + "\n").collect(Collectors.joining()), "rw-------");
        }
        return changed;
    }

    public List<Path> written(Adapter adapter) {
        return Disk.read(list(adapter))
                .orElse("")
                .lines()
                .map(line -> layout.root().resolve(line).normalize())
                .toList();
    }

    private Path list(Adapter adapter) {
        return layout.agentFiles(adapter.name()).resolve("settings-files");
    }
}
