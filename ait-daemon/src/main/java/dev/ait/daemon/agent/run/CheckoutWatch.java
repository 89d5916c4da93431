package dev.ait.daemon.agent.run;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.attempt.history.AppliedWork;
import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Log;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.CommitGraph;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.GitStatus;
import dev.ait.daemon.repo.git.WorkingTree;
import dev.ait.daemon.repo.store.RunTable;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.Json;
import dev.ait.schema.RepoLocation;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.TimelineEntry;
import dev.ait.schema.wire.EventPayload.Access;
import dev.ait.schema.wire.EventPayload.FileAccess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Detects edits to the user's checkout during a run. A worktree is not a sandbox: an absolute path leads out of it. */
public final class CheckoutWatch {
    private final Repo repo;
    private final SharedStateWatch shared;

    /** {@code dirty} has the size and time of each file that differed from HEAD. */
    private record Before(
            String checkout,
            @Nullable String head,
            Map<String, String> dirty,
            SharedStateWatch.@Nullable State shared) {}

    public CheckoutWatch(Repo repo) {
        this.repo = repo;
        this.shared = new SharedStateWatch(repo);
    }

    /**
     * Records the state of the caller's checkout, or of the main one if the caller is in an attempt's worktree.
     *
     * @param seen the status of the caller's checkout, if it has just been read
     */
    void begin(Caller caller, String attemptId, @Nullable GitStatus seen) {
        Path checkout = repo.checkoutOf(caller)
                .filter(path ->
                        repo.store().read(tx -> tx.attempts().inWorkspace(path)).isEmpty())
                .orElse(repo.layout().root());
        Disk.delete(stateFile(attemptId));
        if (!checkout.equals(repo.layout().root()) || hasMainCheckout()) {
            AsyncResult<SharedStateWatch.State> state = AsyncResult.start(() -> shared.read(caller));
            Git git = Git.in(checkout, caller);
            WorkingTree files = git.files();
            GitStatus status = seen != null && repo.checkoutOf(caller).equals(Optional.of(checkout))
                    ? seen
                    : repo.cachedStatus().of(git);
            Map<String, String> dirty = new HashMap<>();
            status.paths().forEach(path -> dirty.put(path, stamp(files.file(path))));
            Disk.publish(
                    stateFile(attemptId),
                    Json.compact(new Before(checkout.toString(), status.head(), dirty, state.get())),
                    "rw-------");
        }
    }

    /**
     * Starts the comparison in the background, and returns the step that warns the user and adds to the timeline.
     *
     * @param toolsKnown false if the agent does not report tool calls, and so may have run any command
     */
    Runnable end(Caller caller, RunTable.Run run, boolean toolsKnown) {
        AsyncResult<List<String>> findings = AsyncResult.start(() -> findEdits(caller, run, toolsKnown));
        return () -> Log.failures("look at the checkout", () -> {
            try {
                findings.get().forEach(finding -> report(caller, run, finding));
            } finally {
                Disk.delete(stateFile(run.attemptId()));
            }
        });
    }

    private List<String> findEdits(Caller caller, RunTable.Run run, boolean toolsKnown) {
        Before before = Disk.read(stateFile(run.attemptId()))
                .map(text -> Json.read(text, Before.class))
                .orElse(null);
        if (before == null) {
            return List.of();
        }
        Path checkout = Path.of(before.checkout());
        List<TimelineEntry> entries = entriesOf(run);
        Set<String> written = written(entries, checkout);
        List<String> findings = new ArrayList<>();
        describe(written, "%s wrote to your checkout, outside its attempt".formatted(run.agentId()))
                .ifPresent(findings::add);
        List<String> commands = entries.stream()
                .filter(CommandTimes::isCommand)
                .map(entry -> requireNonNullElse(entry.text(), ""))
                .collect(Collectors.toCollection(ArrayList::new));
        if (!toolsKnown) {
            commands.add(run.command());
        } else if (commands.isEmpty()
                && entries.stream().anyMatch(entry -> entry.kind().equals(Observation.Kind.ANSWER.text()))) {
            return findings;
        }
        Set<String> changed = new TreeSet<>();
        Log.failures(
                "look at the checkout",
                () -> changed.addAll(changed(Git.in(checkout, caller), before, run.startedMs())));
        Map<Boolean, Set<String>> byMention = changed.stream()
                .filter(path -> !written.contains(path))
                .collect(Collectors.partitioningBy(
                        path -> commands.stream().anyMatch(command -> command.contains(checkout + "/" + path)),
                        Collectors.toCollection(TreeSet::new)));
        describe(
                        byMention.getOrDefault(true, Set.of()),
                        "a command of %s named files in your checkout, and they changed".formatted(run.agentId()))
                .ifPresent(findings::add);
        Set<String> unexplained = new TreeSet<>(byMention.getOrDefault(false, Set.of()));
        if (toolsKnown) {
            CommandTimes times = new CommandTimes(entries, Instant.ofEpochMilli(run.startedMs()));
            unexplained.removeIf(path -> !times.mayHaveChanged(ByteStrings.resolve(checkout, path)));
        }
        describe(unexplained, "your checkout changed during the run (ait cannot tell who changed it)")
                .ifPresent(findings::add);
        SharedStateWatch.State state = before.shared();
        if (state != null) {
            Log.failures(
                    "look at what worktrees share",
                    () -> findings.addAll(shared.changesSince(
                            caller,
                            state,
                            repo.attempt(run.attemptId()).name(),
                            text -> !toolsKnown || commands.stream().anyMatch(command -> command.contains(text)))));
        }
        return findings;
    }

    private boolean hasMainCheckout() {
        try {
            return RepoLocation.find(repo.layout().root())
                    .map(RepoLocation::checkout)
                    .equals(Optional.of(repo.layout().root()));
        } catch (IOException unreadable) {
            return false;
        }
    }

    private List<TimelineEntry> entriesOf(RunTable.Run run) {
        List<TimelineEntry> all = repo.store().read(tx -> tx.evidence().timeline(run.attemptId()));
        int start = all.stream().map(TimelineEntry::kind).toList().lastIndexOf(Observation.Kind.STARTED.text());
        return all.subList(start + 1, all.size());
    }

    /**
     * The checkout's files that tools wrote. Only absolute paths count, as those in the worktree are stored relative.
     */
    private Set<String> written(List<TimelineEntry> entries, Path checkout) {
        List<Path> worktrees = repo.store().read(tx -> tx.attempts().present()).stream()
                .map(Attempt::workspace)
                .toList();
        return entries.stream()
                .filter(entry -> Objects.equals(entry.success(), true))
                .flatMap(entry -> entry.files().stream())
                .filter(file -> file.access() == Access.WRITE && file.path().startsWith("/"))
                .map(FileAccess::path)
                .map(path -> RealPaths.of(ByteStrings.resolve(checkout, path)))
                .filter(path -> path.startsWith(checkout) && worktrees.stream().noneMatch(path::startsWith))
                .map(path -> checkout.relativize(path).toString())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** The paths that changed during the run, except those that ait promoted or applied, and edits from before it that were committed. */
    private Set<String> changed(Git git, Before before, long startedMs) {
        GitStatus status = repo.cachedStatus().of(git);
        Set<String> paths = new TreeSet<>(before.dirty().keySet());
        paths.addAll(status.paths());
        Set<String> byAit = new HashSet<>();
        if (before.head() != null
                && status.head() != null
                && !before.head().equals(status.head())
                && git.commits().contains(status.head(), before.head())) {
            List<CommitGraph.Commit> commits = git.commits().between(before.head(), status.head());
            Set<String> landed = repo.store()
                    .read(tx -> tx.commits()
                            .owners(commits.stream()
                                    .map(CommitGraph.Commit::oid)
                                    .toList()))
                    .keySet();
            for (CommitGraph.Commit commit : commits) {
                boolean promoted = !commit.attemptIds().isEmpty() || landed.contains(commit.oid());
                commit.changes().forEach(change -> (promoted ? byAit : paths).add(change.path()));
            }
        }
        AppliedWork.since(repo, Instant.ofEpochSecond(startedMs / 1000))
                .forEach(work -> byAit.addAll(git.trees()
                        .changedPaths(work.applied().start(), work.applied().tree())));
        paths.removeAll(byAit);
        paths.removeIf(
                path -> stamp(git.files().file(path)).equals(before.dirty().get(path)));
        return paths;
    }

    private static Optional<String> describe(Set<String> paths, String what) {
        return paths.isEmpty() ? Optional.empty() : Optional.of(what + ": " + Texts.some(paths));
    }

    private void report(Caller caller, RunTable.Run run, String finding) {
        String message = repo.redactor(caller).redact(finding);
        caller.user().warn(message);
        repo.store().update(tx -> tx.evidence().log(run.attemptId(), Observation.Kind.WARNING, message));
    }

    private Path stateFile(String attemptId) {
        return repo.layout().state().resolve("watches").resolve(attemptId + ".json");
    }

    private static String stamp(Path file) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS);
            return attributes.isDirectory() ? "directory" : attributes.size() + " " + attributes.lastModifiedTime();
        } catch (IOException absent) {
            return "absent";
        }
    }
}
