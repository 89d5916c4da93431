package dev.ait.daemon.admin.setup;

import dev.ait.daemon.base.Disk;
import dev.ait.schema.result.FileChanges;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** Collects what a set-up step did to files. */
final class SetupChanges {
    private final Map<Path, String> actions = new LinkedHashMap<>();

    /** Runs a write, which returns whether it changed the file, and records the change. */
    boolean write(Path file, BooleanSupplier write) {
        boolean existed = Disk.exists(file);
        boolean changed = write.getAsBoolean();
        if (changed) {
            add(!Disk.exists(file) ? "removed" : existed ? "updated" : "created", file);
        }
        return changed;
    }

    void delete(Path path) {
        if (Disk.exists(path)) {
            Disk.delete(path);
            add("removed", path);
        }
    }

    void add(String action, Path path) {
        actions.putIfAbsent(path, action);
    }

    List<FileChanges.Change> list() {
        return actions.entrySet().stream()
                .map(entry ->
                        new FileChanges.Change(entry.getValue(), entry.getKey().toString()))
                .toList();
    }
}
