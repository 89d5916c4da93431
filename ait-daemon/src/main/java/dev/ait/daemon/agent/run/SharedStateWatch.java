package dev.ait.daemon.agent.run;

import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.daemon.workspace.removal.RemovalGuard;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;

/**
 * Reports what a run did to the state that all worktrees of a repository share: the stash, other branches, git's hooks
 * and its configuration. Commits that were dropped there are pinned.
 */
final class SharedStateWatch {
    private final Repo repo;

    /** {@code settings} has a checksum of each hook and of the configuration, by file. */
    record State(List<String> stash, Map<String, String> branches, Map<String, Integer> settings) {}

    SharedStateWatch(Repo repo) {
        this.repo = repo;
    }

    State read(Caller caller) {
        Git git = repo.git(caller);
        AsyncResult<List<String>> stash = AsyncResult.start(() -> git.refs().stash());
        Map<String, String> branches = new TreeMap<>(git.refs().tipsUnder(Refs.HEADS));
        branches.keySet().removeIf(branch -> branch.startsWith(AttemptNames.BRANCH_PREFIX));
        Path commonDir = repo.layout().commonDir();
        Map<String, Integer> settings = new TreeMap<>();
        Disk.list(commonDir.resolve("hooks")).stream()
                .filter(hook -> Files.isRegularFile(hook) && !hook.toString().endsWith(".sample"))
                .forEach(hook -> settings.put(
                        commonDir.relativize(hook).toString(),
                        Objects.hash(hook.toFile().length(), hook.toFile().lastModified())));
        settings.put(
                "config",
                withoutBranchSections(Disk.read(commonDir.resolve("config")).orElse(""))
                        .hashCode());
        return new State(stash.get(), branches, settings);
    }

    /**
     * The user may have worked meanwhile, so a change to the stash or a branch counts only if a command of the agent
     * could have made it.
     *
     * @param mayHaveRun whether the agent may have run a command that holds this text
     */
    List<String> changesSince(Caller caller, State before, String attemptName, Predicate<String> mayHaveRun) {
        State now = read(caller);
        Git git = repo.git(caller);
        List<String> changes = new ArrayList<>();
        if (mayHaveRun.test("stash")) {
            before.stash().stream()
                    .filter(entry -> !now.stash().contains(entry))
                    .forEach(entry -> changes.add(
                            "an entry of your stash was dropped during the run; to get it back: git stash store "
                                    + pin(git, attemptName, entry)));
            if (!before.stash().containsAll(now.stash())) {
                changes.add("the stash, which all worktrees share, got an entry during the run; see 'git stash list'");
            }
        }
        before.branches().forEach((branch, was) -> {
            String tip = now.branches().get(branch);
            if (mayHaveRun.test(branch) && (tip == null || !git.commits().contains(tip, was))) {
                changes.add("the branch %s was %s during the run; its old tip is %s"
                        .formatted(branch, tip == null ? "deleted" : "rewritten", pin(git, attemptName, was)));
            }
        });
        Set<String> files = new TreeSet<>(before.settings().keySet());
        files.addAll(now.settings().keySet());
        files.removeIf(file ->
                Objects.equals(before.settings().get(file), now.settings().get(file)));
        if (!files.isEmpty()) {
            changes.add("git's settings, which all worktrees share, changed during the run: %s in %s"
                    .formatted(Texts.some(files), repo.layout().commonDir()));
        }
        return changes;
    }

    /** git adds such a section at each first push of a branch. */
    private static String withoutBranchSections(String config) {
        return config.replaceAll("(?m)^\\[branch [^\\[]*+", "");
    }

    private static String pin(Git git, String attemptName, String commit) {
        String ref = "%s%s-dropped-%s".formatted(RemovalGuard.BACKUPS, attemptName, commit.substring(0, 7));
        if (git.refs().resolve(ref).isEmpty()) {
            git.refs().move(ref, null, commit, "ait: dropped during a run");
        }
        return ref;
    }
}
