package dev.ait.daemon.workspace.project;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.TextFiles;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.AitDirectory;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.IgnorePatterns;
import dev.ait.daemon.repo.git.checkout.Submodules;
import dev.ait.schema.ByteStrings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Adds to a new worktree what git does not check out: submodules, copied files and shared directories. */
public final class WorktreeProvisioner {
    private static final String INCLUDE_FILE = ".worktreeinclude";

    private final Repo repo;

    /**
     * What was added to a worktree.
     *
     * @param copies the copied files that git does not ignore, which must never be committed
     * @param mayBeBuilt whether build outputs may be among them: anything but {@code .env} files was copied or linked
     */
    public record Provided(List<String> copies, boolean mayBeBuilt) {}

    public WorktreeProvisioner(Repo repo) {
        this.repo = repo;
    }

    /** Copies and links from the checkout {@code source} into the worktree. */
    public Provided provide(Caller caller, Path source, Path worktree) {
        Config config = Config.load(repo.layout(), caller);
        if (config.value(ConfigKeys.SUBMODULES)) {
            List<String> empty = new Submodules(Git.in(worktree, caller)).copyFrom(source);
            if (!empty.isEmpty()) {
                caller.user()
                        .warn("these submodules stay empty until 'git submodule update --init' runs in the worktree: "
                                + Texts.some(empty));
            }
        }
        if (!Disk.exists(source.resolve(".git")) || source.equals(worktree)) {
            return new Provided(List.of(), false);
        }
        config.value(ConfigKeys.SHARED_DIRS)
                .forEach(directory -> share(
                        caller,
                        source,
                        worktree,
                        source.relativize(source.resolve(directory).normalize()).toString()));
        List<String> patterns = new ArrayList<>(config.value(ConfigKeys.COPY_FILES));
        TextFiles.read(source.resolve(INCLUDE_FILE))
                .ifPresent(file -> patterns.addAll(file.text().lines().toList()));
        List<Path> copied = new ArrayList<>();
        List<String> unignored = copy(caller, source, worktree, new IgnorePatterns(patterns), copied);
        return new Provided(
                unignored,
                !config.value(ConfigKeys.SHARED_DIRS).isEmpty()
                        || copied.stream()
                                .anyMatch(file ->
                                        !String.valueOf(file.getFileName()).startsWith(".env")));
    }

    private void share(Caller caller, Path source, Path worktree, String directory) {
        Path target = source.resolve(directory);
        if (!Files.isDirectory(target)) {
            return;
        }
        if (!isFree(worktree, directory) || !hasNoLinksBetween(source, Disk.parent(target))) {
            caller.user().warn("%s is not shared: it is tracked, or lies behind a link".formatted(directory));
            return;
        }
        // An ignore pattern that ends in a slash does not match a link, and a committed link would replace the real
        // directory.
        AitDirectory.exclude(repo.layout().commonDir(), IgnorePatterns.exactly(directory));
        try {
            Files.createDirectories(Disk.parent(worktree.resolve(directory)));
            Files.createSymbolicLink(worktree.resolve(directory), target);
        } catch (IOException e) {
            throw Disk.failure("link", worktree.resolve(directory), e);
        }
    }

    private List<String> copy(Caller caller, Path source, Path worktree, IgnorePatterns patterns, List<Path> copied) {
        if (patterns.isEmpty()) {
            return List.of();
        }
        for (String entry : Git.in(source, caller).files().notTracked()) {
            String path = entry.endsWith("/") ? entry.substring(0, entry.length() - 1) : entry;
            if (!ByteStrings.resolve(source, path).startsWith(repo.layout().ait())
                    && !worktree.startsWith(ByteStrings.resolve(source, path))) {
                copy(source, worktree, path, patterns, copied);
            }
        }
        return Git.in(worktree, caller).files().status().entries().stream()
                .filter(entry -> entry.index() == '?' && patterns.matches(entry.path(), false))
                .map(GitStatus.Entry::path)
                .toList();
    }

    /** Enters an ignored directory only if a pattern names it, so node_modules is not searched for {@code .env}. */
    private void copy(Path source, Path worktree, String path, IgnorePatterns patterns, List<Path> copied) {
        Path original = ByteStrings.resolve(source, path);
        boolean directory = Files.isDirectory(original, NOFOLLOW_LINKS);
        if (directory && patterns.leadInto(path)) {
            Disk.list(original)
                    .forEach(entry ->
                            copy(source, worktree, ByteStrings.of(source.relativize(entry)), patterns, copied));
        } else if (patterns.matches(path, directory)
                && isFree(worktree, path)
                && (directory || Files.isRegularFile(original, NOFOLLOW_LINKS))) {
            FileCopier.copy(original, ByteStrings.resolve(worktree, path));
            copied.add(original);
            repo.envFiles().watch(original);
        }
    }

    private static boolean isFree(Path worktree, String path) {
        Path place = ByteStrings.resolve(worktree, path);
        return !Disk.exists(place) && hasNoLinksBetween(worktree, Disk.parent(place));
    }

    /**
     * Whether every existing part of the path from {@code top} to {@code directory} is a real directory, not a link.
     */
    private static boolean hasNoLinksBetween(Path top, Path directory) {
        return directory.equals(top)
                || ((!Disk.exists(directory) || Files.isDirectory(directory, NOFOLLOW_LINKS))
                        && hasNoLinksBetween(top, Disk.parent(directory)));
    }
}
