package dev.ait.daemon.provenance.checkpoint;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.repo.git.CapturedFile;
import dev.ait.daemon.workspace.files.HeldBackFiles;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Files as they were at one moment, which a checkpoint can be made from while the agent goes on.
 *
 * @param mark of the working tree's {@link FileWatch}, from just before they were read
 */
record FileCopies(List<CapturedFile> files, Map<String, WorktreeCheckpointer.ChangeTime> times, long mark) {
    /** Empty if git must read any of the files itself. */
    static Optional<FileCopies> of(Workplace place, List<String> paths) {
        return of(place, paths, place.watch().mark());
    }

    /** Copies every file that may differ from the checkpoint {@code last}. Empty if only a scan can find them. */
    static Optional<FileCopies> ofAllChanged(Workplace place, String last) {
        long mark = place.watch().mark();
        return place.watch()
                .pending()
                .filter(paths -> place.isAt(last))
                .flatMap(paths -> of(place, paths, mark))
                // Whether such a file is held back depends on the index.
                .filter(copies -> copies.files().stream().noneMatch(FileCopies::looksSecret));
    }

    static boolean looksSecret(CapturedFile file) {
        return HeldBackFiles.looksSecret(file.path(), requireNonNullElse(file.content(), ""));
    }

    List<String> paths() {
        return files.stream().map(CapturedFile::path).toList();
    }

    private static Optional<FileCopies> of(Workplace place, List<String> paths, long mark) {
        if (paths.isEmpty()) {
            return Optional.of(new FileCopies(List.of(), Map.of(), mark));
        }
        // The times are read last, so that none is older than its copy.
        return CapturedFile.of(place.directory(), paths)
                .map(files -> new FileCopies(
                        files,
                        paths.stream()
                                .collect(Collectors.toMap(
                                        path -> path,
                                        path -> WorktreeCheckpointer.time(
                                                place.directory().resolve(path)))),
                        mark));
    }
}
