package dev.ait.daemon.workspace.removal;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.IgnorePatterns;
import dev.ait.daemon.workspace.files.AttemptFiles;
import dev.ait.daemon.workspace.files.CopiedPaths;
import dev.ait.daemon.workspace.files.HeldBackFiles;
import dev.ait.daemon.workspace.project.WorktreeProvisioner;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.FileKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Tells the user what a removal takes away that is in no commit, and where it is afterwards. */
final class RemovalNotices {
    private final Attempt attempt;
    private final Set<String> localWork = new TreeSet<>();
    private final Set<String> heldBack = new TreeSet<>();

    private final Set<String> unreadable = new TreeSet<>();

    RemovalNotices(Attempt attempt) {
        this.attempt = attempt;
    }

    /**
     * Looks at the worktree before it goes. Of the files that are never committed, it notes those that the agent's edit
     * tools wrote, and the edited copies of the user's own. Caches and build outputs are not worth a word.
     */
    void inspect(Repo repo, Caller caller, AttemptFiles found, List<String> ignored) {
        found.heldBack()
                .forEach((path, reason) -> (reason.equals(HeldBackFiles.UNREADABLE) ? unreadable : heldBack).add(path));
        Set<String> local = new HashSet<>(ignored);
        local.addAll(CopiedPaths.of(repo, attempt).paths());
        if (local.isEmpty()) {
            return;
        }
        CopiedPaths uncommitted = new CopiedPaths(local);
        IgnorePatterns copied = WorktreeProvisioner.copiedPatterns(
                Config.load(repo.layout(), caller), repo.layout().root());
        Stream.concat(
                        repo.store().read(tx -> tx.evidence().files(attempt.id(), FileKind.TOUCHED)).stream()
                                .filter(uncommitted::contains),
                        local.stream().filter(path -> copied.matches(path, false)))
                .filter(path -> isOnlyCopy(
                        found.files().file(path),
                        ByteStrings.resolve(repo.layout().root(), path)))
                .forEach(localWork::add);
    }

    /** Call it with the record as it is after the removal. */
    void tell(UserChannel user, Attempt removed) {
        if (!localWork.isEmpty() && removed.trashPath() != null) {
            user.warn("these files are not tracked, differ from your checkout, and went to the trash: "
                    + Texts.some(localWork));
            user.hint("to keep them, copy them out of " + removed.trashPath());
        }
        if (!unreadable.isEmpty()) {
            user.warn("these could not be read, so only %s has them: %s"
                    .formatted(removed.trashPath(), Texts.some(unreadable)));
        }
        if (!heldBack.isEmpty() && removed.backupRef() != null) {
            user.warn("%s keeps what was held back: %s".formatted(removed.backupRef(), Texts.some(heldBack)));
            user.hint("to drop that backup: git update-ref -d " + Texts.shellWord(removed.backupRef()));
        }
    }

    /** All worktrees share git's hooks. One that a tool installed from this worktree may name a file in it. */
    static void warnOfHooks(Git checkout, Attempt attempt) {
        List<String> hooks = hooksThatNeed(checkout, attempt.workspace());
        if (!hooks.isEmpty()) {
            UserChannel user = checkout.caller().user();
            user.warn("these git hooks use the worktree of %s, and may fail without it: %s"
                    .formatted(attempt.name(), Texts.some(hooks)));
            user.hint("install them again from your checkout");
        }
    }

    private static List<String> hooksThatNeed(Git checkout, Path worktree) {
        Path directory = checkout.files().hooksDirectory();
        if (directory.normalize().startsWith(worktree)) {
            return List.of("core.hooksPath");
        }
        return Disk.list(directory).stream()
                .filter(hook -> Files.isRegularFile(hook)
                        && Files.isExecutable(hook)
                        && !hook.toString().endsWith(".sample"))
                .filter(hook -> RealPaths.of(hook).startsWith(worktree)
                        || Disk.read(hook).orElse("").contains(worktree + "/"))
                .map(Path::toString)
                .toList();
    }

    /** Whether the checkout lacks the file, or has other content in it. */
    private static boolean isOnlyCopy(Path file, Path original) {
        try {
            return Files.isRegularFile(file, NOFOLLOW_LINKS)
                    && (!Files.isRegularFile(original) || Files.mismatch(file, original) >= 0);
        } catch (IOException unreadable) {
            return true;
        }
    }
}
