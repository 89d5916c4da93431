package dev.ait.daemon.workspace.spare;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.workspace.removal.Trash;
import dev.ait.schema.result.CleanReport;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** The spare checkouts on disk: which thread has which, and how they go. */
final class SparePool {
    private final RepoLayout layout;
    private final Trash trash;
    private final Set<Path> held = ConcurrentHashMap.newKeySet();

    SparePool(RepoLayout layout, Trash trash) {
        this.layout = layout;
        this.trash = trash;
    }

    /** False if another thread is working on it. */
    boolean hold(SpareCheckout spare) {
        return held.add(spare.record);
    }

    void release(SpareCheckout spare) {
        held.remove(spare.record);
    }

    /** Keeps those in use and that many sound ones, and removes the rest. */
    SpareService.Cleaned keep(long wanted, Path directory, boolean dryRun) {
        long room = wanted;
        List<CleanReport.Item> items = new ArrayList<>();
        long freed = 0;
        for (SpareCheckout spare : SpareCheckout.all(layout)) {
            if (!hold(spare)) {
                continue;
            }
            try {
                boolean sound =
                        spare.sealIn(directory).filter(spare::isUntouched).isPresent();
                if (!sound || room-- <= 0) {
                    String name = String.valueOf(spare.home().getFileName());
                    items.add(new CleanReport.Item(
                            name, null, "remove", sound ? "a spare checkout" : "an unusable spare checkout"));
                    freed += spare.isEdited() ? 0 : Trash.size(spare.home());
                    if (!dryRun) {
                        discard(spare);
                    }
                }
            } finally {
                release(spare);
            }
        }
        if (!dryRun) {
            trashStrays(directory);
        }
        return new SpareService.Cleaned(items, freed);
    }

    /** Someone may have edited a spare's file by mistake, so one that has changed goes to the trash. */
    void discard(SpareCheckout spare) {
        if (spare.isEdited()) {
            toTrash(spare.home());
        }
        spare.delete();
    }

    /** Files whose record is lost. A directory outside the checkout may also serve other repositories. */
    void trashStrays(Path directory) {
        if (!directory.startsWith(layout.root())) {
            return;
        }
        for (Path entry : Disk.list(directory)) {
            String name = String.valueOf(entry.getFileName());
            if (name.matches(Pattern.quote(SpareCheckout.PREFIX) + "[0-9A-Z]{26}")
                    && !Disk.exists(
                            SpareCheckout.records(layout).resolve(name.substring(SpareCheckout.PREFIX.length())))) {
                toTrash(entry);
            }
        }
    }

    private void toTrash(Path files) {
        trash.take(trash.entryName(String.valueOf(files.getFileName()).substring(1)), files, false);
    }
}
