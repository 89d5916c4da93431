package dev.ait.daemon.workspace.spare;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.repo.AttemptHome;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.workspace.removal.Trash;
import dev.ait.schema.result.CleanReport;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** Tracks which spares are in use by a thread, and removes unwanted ones. */
final class SparePool {
    private final RepoLayout layout;
    private final Trash trash;
    private final Set<Path> reserved = ConcurrentHashMap.newKeySet();

    SparePool(RepoLayout layout, Trash trash) {
        this.layout = layout;
        this.trash = trash;
    }

    /** Reserves a spare. Returns false if another thread has it. */
    boolean reserve(SpareCheckout spare) {
        return reserved.add(spare.record);
    }

    void release(SpareCheckout spare) {
        reserved.remove(spare.record);
    }

    /** Keeps the spares that are in use and up to {@code wanted} usable ones, and removes the rest. */
    SpareService.Cleaned trimTo(long wanted, Path directory, boolean dryRun) {
        long room = wanted;
        List<CleanReport.Item> items = new ArrayList<>();
        long freed = 0;
        for (SpareCheckout spare : SpareCheckout.all(layout)) {
            if (!reserve(spare)) {
                continue;
            }
            try {
                boolean usable =
                        spare.sealIn(directory).filter(spare::isUntouched).isPresent();
                if (!usable || room-- <= 0) {
                    String name = String.valueOf(spare.home().getFileName());
                    items.add(new CleanReport.Item(
                            name, null, "remove", usable ? "a spare checkout" : "an unusable spare checkout"));
                    freed += spare.isEdited() ? 0 : Disk.size(spare.home());
                    if (!dryRun) {
                        discard(spare);
                    }
                }
            } finally {
                release(spare);
            }
        }
        if (!dryRun) {
            trashOrphans(directory);
        }
        return new SpareService.Cleaned(items, freed);
    }

    /** Deletes a spare. One that has changed goes to the trash instead, as someone may have edited it by mistake. */
    void discard(SpareCheckout spare) {
        if (spare.isEdited()) {
            toTrash(spare.home());
        }
        spare.delete();
    }

    /**
     * Moves spares that have no record to the trash. A directory that the user chose outside the checkout is skipped, because
     * other repositories may keep their spares there too.
     */
    void trashOrphans(Path directory) {
        if (!Files.isDirectory(directory, NOFOLLOW_LINKS)
                || !(directory.startsWith(layout.root()) || AttemptHome.contains(layout, directory))) {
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
        trash.moveIn(trash.entryName(String.valueOf(files.getFileName()).substring(1)), files, false);
    }
}
