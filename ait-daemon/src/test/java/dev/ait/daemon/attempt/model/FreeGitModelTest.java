package dev.ait.daemon.attempt.model;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ait.daemon.Services;
import dev.ait.daemon.attempt.AttemptReader;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.attempt.AttemptTestCase;
import dev.ait.daemon.attempt.StageMode;
import dev.ait.daemon.attempt.promote.PromoteStrategy;
import dev.ait.daemon.attempt.promote.Promoter;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.support.Dir;
import dev.ait.daemon.support.TestRun;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.PromotionPlan;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Agents and a user do random things with git, between ait's operations and in the middle of them. After each operation,
 * every line is where its documentation says, what landed is what the diff showed, and the dry run was right.
 *
 * <p>{@code -Dait.seed=N} is the first seed, {@code -Dait.seeds=N} their number and {@code -Dait.steps=N} the length of each run.
 */
class FreeGitModelTest extends AttemptTestCase {
    private static final String FILES = "find . -name .git -prune -o -name '.ait*' -prune -o ";
    private static final String LINES = "^line-[0-9]*$";

    private final List<String> trail = new ArrayList<>();
    private final List<Attempt> attempts = new ArrayList<>();
    /** By attempt id, the user's lines that were carried into it. */
    private final Map<String, Set<String>> carried = new HashMap<>();
    /** The attempts that share uncommitted changes with the checkout, because those were carried or applied. */
    private final Set<String> sharing = new HashSet<>();

    private final Set<String> applied = new HashSet<>();
    private Random random;
    private RandomScripts scripts;

    static LongStream seeds() {
        long first = Long.getLong("ait.seed", 1);
        return LongStream.range(first, first + Long.getLong("ait.seeds", 2));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void whateverIsDoneWithGit(long seed) {
        random = new Random(new SplittableRandom(seed).nextLong());
        scripts = new RandomScripts(random);
        checkout.sh(
                "echo line-0 >> hello.txt; git commit -qam Begin; git branch dev; git update-ref refs/remotes/origin/main HEAD");
        try {
            for (int step = Integer.getInteger("ait.steps", 25); step > 0; step--) {
                step();
            }
            open().forEach(this::discardKeepsEveryLine);
            checkout.git("fsck", "--no-dangling", "--no-reflogs");
        } catch (AssertionError | RuntimeException e) {
            throw new AssertionError("seed %d, after:%n%s%n%s".formatted(seed, String.join("\n", trail), e), e);
        }
    }

    private void step() {
        List<Attempt> open = open();
        int kind = random.nextInt(open.isEmpty() ? 4 : 18);
        Attempt attempt = open.isEmpty() ? null : scripts.pick(open);
        switch (kind) {
            case 0, 1 ->
                run(checkout, scripts.user(open.stream().map(Attempt::branch).toList()));
            case 2 -> start();
            case 3 -> startBesideUncommittedChanges();
            case 16 -> applyKeepsBothSidesLines(attempt);
            case 17 -> run(checkout, scripts.edit() + "; git add -A; git commit -qm Mine");
            case 4, 5 -> {
                if (AttemptRefresher.isOnDisk(attempt)) {
                    run(
                            repo.worktree(attempt),
                            random.nextInt(8) == 0
                                    ? "d=$PWD; cd ..; rm -rf $d; " + scripts.pick(List.of("", "mkdir -p $d/.cache"))
                                    : scripts.agent());
                }
            }
            case 6, 7, 8, 9 -> promoteAsForeseen(attempt);
            case 10 -> promoteWhileOthersAct(attempt);
            case 11, 12 -> rewriteKeepsEveryLine(attempt);
            case 13 -> discardKeepsEveryLine(attempt);
            default -> undoIsWholeOrNothing();
        }
    }

    private void start() {
        String script = scripts.agent() + scripts.pick(List.of("; exit 0", "; exit 0", "; exit 1"));
        String name = "a" + trail.size();
        trail.add("run %s: %s".formatted(name, script));
        attempts.add(repo.attempt(name, script));
    }

    private void startBesideUncommittedChanges() {
        run(checkout, scripts.edit());
        Set<String> mine = uncommittedLines();
        TestRun run = TestRun.wrapped(repo).prompt("a" + trail.size());
        attempts.add(run.attempt());
        carried.put(run.attempt().id(), mine);
        sharing.add(run.attempt().id());
        run.call("Bash", Map.of("command", "work"), () -> run(run.dir(), scripts.agent()))
                .stop()
                .finish();
    }

    private void applyKeepsBothSidesLines(Attempt attempt) {
        Set<String> own = without(ownLines(attempt), linesInHistory("main"));
        Set<String> mine = without(uncommittedLines(), carried.getOrDefault(attempt.id(), Set.of()));
        String before = state(checkout);
        String files = files(attempt);

        if (!succeeds("apply " + attempt.name(), () -> repo.services().applier.apply(repo.caller(), attempt.id()))) {
            assertThat(state(checkout)).isEqualTo(before);
        } else if (applied.add(attempt.id())) {
            sharing.add(attempt.id());
            assertThat(own).as("the attempt's lines").isSubsetOf(linesIn(checkout));
            assertThat(mine).as("the user's lines").isSubsetOf(linesIn(checkout));
        }
        assertThat(files.isEmpty() ? files : files(attempt))
                .as("the attempt's files")
                .isEqualTo(files);
    }

    private void promoteAsForeseen(Attempt attempt) {
        Promoter.Options options = new Promoter.Options(
                "main",
                scripts.pick(List.of(PromoteStrategy.values())),
                null,
                null,
                random.nextInt(5) == 0,
                false,
                carried.containsKey(attempt.id()) && random.nextInt(3) == 0);
        AtomicReference<AttemptReader.Span> reviewed = new AtomicReference<>();
        AtomicReference<PromotionPlan> plan = new AtomicReference<>();
        boolean shown = succeeds(
                "diff " + attempt.name(),
                () -> reviewed.set(repo.services().reader.span(repo.caller(), attempt)));
        boolean foreseen = succeeds(
                        "dry run",
                        () -> plan.set(repo.services().promoter.plan(repo.caller(), repo.reload(attempt), options)))
                && plan.get().conflicts().isEmpty()
                && plan.get().obstacles().isEmpty();
        String tip = checkout.git("rev-parse", "main");
        Set<String> own = ownLines(attempt);
        String files = files(attempt);
        String mine = uncommitted();
        Set<String> myLines = uncommittedLines();

        boolean lands = succeeds(
                "promote %s by %s, keep %s, with mine %s"
                        .formatted(attempt.name(), options.strategy(), options.keep(), options.withMine()),
                () -> repo.services().promoter.promote(repo.caller(), attempt.id(), options));

        assertThat(lands).as("whether it lands, against the dry run's %s", plan).isEqualTo(foreseen);
        if (!lands || !sharing.contains(attempt.id())) {
            assertThat(uncommitted()).as("the user's changes").isEqualTo(mine);
        }
        if (!lands) {
            assertThat(checkout.git("rev-parse", "main")).isEqualTo(tip);
            assertThat(files.isEmpty() ? files : files(attempt))
                    .as("the attempt's files")
                    .isEqualTo(files);
            return;
        }
        assertThat(shown).as("whether there was a diff to review").isTrue();
        assertThat(checkout.git("diff", "--name-only", "--no-renames", tip, "main", "--")
                        .lines())
                .containsExactlyElementsOf(plan.get().files());
        Set<String> added =
                without(linesOf(reviewed.get().tree()), linesOf(reviewed.get().base()));
        Set<String> removed =
                without(linesOf(reviewed.get().base()), linesOf(reviewed.get().tree()));
        if (!sharing.contains(attempt.id())) {
            assertThat(linesOf("main")).as("main, less what the diff removed").noneMatch(removed::contains);
        }
        if (options.withMine()) {
            added.addAll(without(
                    linesOf(reviewed.get().base()), linesOf(repo.reload(attempt).baseRefOid())));
            added.addAll(carried.get(attempt.id()));
            removed.addAll(without(linesOf(tip), linesOf(reviewed.get().base())));
        }
        if (!applied.contains(attempt.id())) {
            assertThat(without(myLines, removed)).as("the user's lines").isSubsetOf(linesIn(checkout));
        }
        assertThat(without(linesOf("main"), linesOf(tip)))
                .as("the lines that landed")
                .isSubsetOf(added);
        assertThat(without(linesOf(tip), linesOf("main")))
                .as("the lines that main lost")
                .isSubsetOf(removed);
        assertThat(without(own, linesInHistory(tip))).as("the attempt's lines").isSubsetOf(linesOf("main"));
    }

    private void promoteWhileOthersAct(Attempt attempt) {
        String line = scripts.newLine();
        String write = "echo %s >> %s"
                .formatted(
                        line,
                        scripts.pick(List.of(
                                "late-" + line, "$(git ls-files | grep file- | tail -1 | grep . || echo late)")));
        String action = scripts.pick(List.of("", "cd " + checkout.path() + "; ")) + write + " && touch $HOME/wrote"
                + scripts.pick(List.of(
                        "", "; git add -A; git commit -qm Late", "; git add -A; git commit -q --amend --no-edit"));
        boolean passes = random.nextInt(4) > 0;
        repo.configure("hooks.pre_merge = '''test -e $HOME/wrote || { %s; }; %s'''".formatted(action, passes));
        Set<String> own = without(ownLines(attempt), linesInHistory("main"));
        PromoteStrategy strategy = scripts.pick(List.of(PromoteStrategy.values()));

        boolean lands = succeeds(
                "promote %s by %s during: %s; %s".formatted(attempt.name(), strategy, action, passes),
                () -> repo.services()
                        .promoter
                        .promote(
                                repo.caller(),
                                attempt.id(),
                                new Promoter.Options("main", strategy, null, null, false)));

        repo.configure("");
        assertThat(own)
                .as("the attempt's lines")
                .isSubsetOf(lands ? linesOf("main") : linesIn(repo.worktree(repo.reload(attempt))));
        if (repo.outside.has("home/wrote")) {
            repo.outside.sh("rm home/wrote");
            Attempt after = repo.reload(attempt);
            Set<String> kept = linesIn(checkout);
            kept.addAll(
                    after.workspacePresent()
                            ? linesIn(repo.worktree(after))
                            : after.backupRef() == null ? Set.of() : linesOf(after.backupRef()));
            assertThat(kept).as("the line that was written meanwhile").contains(line);
        }
    }

    private void rewriteKeepsEveryLine(Attempt attempt) {
        Services services = repo.services();
        Map<String, Runnable> operations = new TreeMap<>(Map.of(
                "commit",
                        () -> services.committer.commit(
                                repo.caller(), attempt.id(), null, scripts.pick(List.of(StageMode.values()))),
                "rebase", () -> rebase(attempt),
                "rebase --merge", () -> services.rebaser.rebase(repo.caller(), attempt.id(), null, true),
                "squash", () -> services.squasher.squash(repo.caller(), attempt.id(), null),
                "uncommit", () -> services.squasher.uncommit(repo.caller(), attempt.id())));
        String name = scripts.pick(List.copyOf(operations.keySet()));
        Set<String> own = without(ownLines(attempt), linesInHistory("main"));
        String mine = state(checkout);
        boolean wasBusy = isBusy(attempt);

        succeeds(name + " " + attempt.name(), operations.get(name));
        if (!wasBusy && isBusy(attempt)) {
            assertThat(succeeds("rebase --abort", () -> services.rebaser.abort(repo.caller(), attempt.id())))
                    .isTrue();
        }

        assertThat(state(checkout)).isEqualTo(mine);
        assertThat(own).as("the attempt's lines").isSubsetOf(linesIn(repo.worktree(repo.reload(attempt))));
    }

    private void discardKeepsEveryLine(Attempt attempt) {
        Set<String> own = without(ownLines(attempt), linesOf(attempt.baseRefOid()));
        String mine = state(checkout);

        assertThat(succeeds("discard " + attempt.name(), () -> discard(attempt)))
                .as("whether it can be discarded")
                .isTrue();

        assertThat(state(checkout)).isEqualTo(mine);
        Attempt after = repo.reload(attempt);
        assertThat(own)
                .as("the attempt's lines")
                .isSubsetOf(linesOf(requireNonNullElse(after.backupRef(), after.baseRefOid())));
    }

    private void undoIsWholeOrNothing() {
        // Looking at a worktree mends it, which is no part of the undo.
        open().forEach(attempt -> repo.services().reader.show(repo.caller(), attempt));
        boolean complete = open().stream().allMatch(AttemptRefresher::isOnDisk);
        String before = everything();

        boolean undone = succeeds("undo", this::undo);
        if (undone && random.nextBoolean()) {
            return;
        }
        if (undone) {
            assertThat(succeeds("redo", this::undo))
                    .as("whether the undo can be undone")
                    .isTrue();
        }

        if (complete) {
            assertThat(everything()).isEqualTo(before);
        }
    }

    /** Runs an operation. It may be refused, but never with git's own error. */
    private boolean succeeds(String what, Runnable operation) {
        trail.add(what);
        try {
            operation.run();
            return true;
        } catch (AitException e) {
            trail.add("  refused: " + e.getMessage());
            if (e.code() == ErrorCode.GIT_FAILED || e.code() == ErrorCode.COMMIT_REFUSED) {
                throw e;
            }
            return false;
        }
    }

    private void run(Dir directory, String script) {
        trail.add("in %s: %s".formatted(directory.path().getFileName(), script));
        directory.run(List.of("sh", "-c", script));
    }

    private List<Attempt> open() {
        return attempts.stream()
                .map(repo::reload)
                .filter(Attempt::workspacePresent)
                .toList();
    }

    private boolean isBusy(Attempt attempt) {
        Attempt now =
                repo.services().reader.show(repo.caller(), repo.reload(attempt)).attempt();
        return AttemptRefresher.isOnDisk(now)
                && Git.in(now.workspace(), repo.caller())
                        .files()
                        .operationInProgress()
                        .isPresent();
    }

    /** The lines in the attempt's files, other than those of its base and those that were carried. */
    private Set<String> ownLines(Attempt attempt) {
        Attempt now = repo.reload(attempt);
        return without(
                without(linesIn(repo.worktree(now)), linesInHistory(now.baseRefOid())),
                carried.getOrDefault(now.id(), Set.of()));
    }

    private String everything() {
        return checkout.git("rev-parse", "main")
                + uncommitted()
                + attempts.stream()
                        .map(repo::reload)
                        .map(attempt -> "%n%s %s%n%s"
                                .formatted(
                                        attempt.name(),
                                        attempt.verifiedStatus().isDecided() ? attempt.verifiedStatus() : "open",
                                        files(attempt)))
                        .collect(Collectors.joining());
    }

    private Set<String> uncommittedLines() {
        return without(linesIn(checkout), linesOf("HEAD"));
    }

    private String uncommitted() {
        return checkout.sh(
                "git status --porcelain -uall --no-renames; git diff -U0 --no-renames HEAD; git diff -U0 --no-renames --cached");
    }

    private String files(Attempt attempt) {
        Attempt now = repo.reload(attempt);
        return AttemptRefresher.isOnDisk(now)
                ? repo.worktree(now).sh("{ " + FILES + "-type l -print -o -type f -exec grep -H '' {} +; } | sort")
                : "";
    }

    private static Set<String> linesIn(Dir directory) {
        return Files.isDirectory(directory.path())
                ? lines(directory, FILES + "-type f -exec cat {} +")
                : new TreeSet<>();
    }

    private Set<String> linesOf(String tree) {
        return lines(checkout, "git grep -h '' %s --".formatted(tree));
    }

    /** A line that a branch has had and has dropped is gone by someone's decision. */
    private Set<String> linesInHistory(String commit) {
        return lines(checkout, "git log -m -p --format= %s -- | sed 's/^+//'".formatted(commit));
    }

    private static Set<String> lines(Dir directory, String script) {
        return directory
                .sh(script + " | grep '%s' || true".formatted(LINES))
                .lines()
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static Set<String> without(Set<String> lines, Set<String> others) {
        return lines.stream().filter(line -> !others.contains(line)).collect(Collectors.toCollection(TreeSet::new));
    }
}
