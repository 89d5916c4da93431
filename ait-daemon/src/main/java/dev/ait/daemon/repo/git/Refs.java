package dev.ait.daemon.repo.git;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.base.AsyncResult;
import dev.ait.daemon.base.Disk;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads refs, and moves them only from an expected value. */
public final class Refs {
    public static final String HEADS = "refs/heads/";
    public static final String BACKUPS = "refs/ait/backups/";

    private static final Pattern LOOSE_VALUE = Pattern.compile("[0-9a-f]{40,64}\n");

    private final Git git;

    Refs(Git git) {
        this.git = git;
    }

    /** The branch's name, whether or not it was given in full. */
    public static String shortName(String branch) {
        return branch.startsWith(HEADS) ? branch.substring(HEADS.length()) : branch;
    }

    /** The commit that a revision names. */
    public Optional<String> resolve(String revision) {
        return git.query("rev-parse", "--verify", "--quiet", "--end-of-options", revision + "^{commit}");
    }

    /**
     * The spelling under which a branch is stored. On a disk that ignores case git takes any other spelling for the same
     * branch, but does not see that it is checked out.
     */
    public String storedName(String branch) {
        List<String> all = git.diskIgnoresCase() ? namesUnder(HEADS) : List.of();
        return all.contains(branch)
                ? branch
                : all.stream().filter(branch::equalsIgnoreCase).findFirst().orElse(branch);
    }

    /** As {@link #resolve}, for the full name of a ref to a commit. It starts no process if the ref is a file. */
    public Optional<String> tip(String ref) {
        return fromFile(ref).or(() -> resolve(ref));
    }

    public Optional<String> branchTip(String branch) {
        return isValidBranchName(branch) ? resolve(HEADS + branch) : Optional.empty();
    }

    /** HEAD's commit and branch, as a status without entries. */
    public GitStatus head() {
        return headFromFiles().orElseGet(this::headFromGit);
    }

    /** Empty unless HEAD is on a branch that is a file of its own, as it is unless git has packed it. */
    private Optional<GitStatus> headFromFiles() {
        if (!Disk.exists(git.directory().resolve(".git"))
                || git.objectDirectory().isEmpty()) {
            return Optional.empty();
        }
        return Disk.read(git.files().location().gitDir().resolve("HEAD"))
                .filter(text -> text.matches("ref: refs/heads/\\p{Graph}+\n"))
                .map(text -> text.substring("ref: ".length()).strip())
                .flatMap(ref -> fromFile(ref).map(oid -> new GitStatus(oid, shortName(ref), List.of())));
    }

    private Optional<String> fromFile(String ref) {
        return Optional.of(RefStamp.of(git.commonDir(), ref))
                .filter(stamp -> LOOSE_VALUE.matcher(stamp).matches())
                .map(String::strip);
    }

    private GitStatus headFromGit() {
        AsyncResult<Optional<String>> branch = AsyncResult.start(this::currentBranch);
        return new GitStatus(resolve("HEAD").orElse(null), branch.get().orElse(null), List.of());
    }

    /** Returns empty if HEAD is detached. */
    public Optional<String> currentBranch() {
        return git.query("symbolic-ref", "--quiet", "HEAD").map(Refs::shortName);
    }

    /** The names of the refs below a prefix that ends in a slash, with the prefix removed. */
    public List<String> namesUnder(String prefix) {
        return git.run("for-each-ref", "--format=%(refname)", prefix)
                .lines()
                .map(ref -> ref.substring(prefix.length()))
                .toList();
    }

    /** Like {@link #namesUnder}, with the object that each ref points at. */
    public Map<String, String> tipsUnder(String prefix) {
        Map<String, String> tips = new TreeMap<>();
        git.run("for-each-ref", "--format=%(objectname) %(refname)", prefix)
                .lines()
                .map(line -> line.split(" ", 2))
                .forEach(fields -> tips.put(fields[1].substring(prefix.length()), fields[0]));
        return tips;
    }

    /** An entry of a reflog. git does not translate its text. */
    public record LogEntry(String oid, long epochSecond, String text) {}

    /** Oldest first. Empty if the ref has no log. */
    public List<LogEntry> log(String ref) {
        List<LogEntry> entries = new ArrayList<>();
        Matcher lines = Pattern.compile("(?m)^(\\S+) \\S*@\\{([0-9]+)} (.*)$")
                .matcher(git.tryRun(
                                "",
                                List.of(
                                        "log",
                                        "--walk-reflogs",
                                        "--no-show-signature",
                                        "--date=unix",
                                        "--format=%H %gd %gs",
                                        ref,
                                        "--"))
                        .text());
        while (lines.find()) {
            entries.add(new LogEntry(lines.group(1), Long.parseLong(lines.group(2)), lines.group(3)));
        }
        Collections.reverse(entries);
        return entries;
    }

    /** The commits of the stash's entries, newest first. */
    public List<String> stash() {
        return git.run("rev-list", "--walk-reflogs", "--ignore-missing", "refs/stash", "--")
                .lines()
                .toList();
    }

    public static boolean isValidBranchName(String branch) {
        return !branch.startsWith("-")
                && !branch.equals("HEAD")
                && !branch.equals("@")
                && Arrays.stream(branch.split("/", -1)).noneMatch(part -> part.endsWith(".lock"))
                && org.eclipse.jgit.lib.Repository.isValidRefName(HEADS + branch);
    }

    /** Fails unless the ref is at {@code expected}; null means that it must not exist. */
    public void move(String ref, @Nullable String expected, String oid, String reason) {
        git.run("update-ref", "-m", reason, ref, oid, requireNonNullElse(expected, ""));
    }

    /** Renames a branch, also in every worktree that has it checked out. */
    public void renameBranch(String from, String to) {
        git.run("branch", "--move", from, to);
    }

    /** Switches HEAD to the branch without changing the index or the files. */
    public void pointHeadAt(String branch) {
        git.run("symbolic-ref", "HEAD", HEADS + branch);
    }

    /** Deletes a ref, or all refs below a prefix that ends in a slash. Fails if one of them moves meanwhile. */
    public void deleteAll(String pattern) {
        String steps = git.run("for-each-ref", "--format=delete %(refname) %(objectname)", pattern);
        if (!steps.isEmpty()) {
            git.feed(steps + "\n", "update-ref", "--no-deref", "--stdin");
        }
    }

    public void delete(String ref, String expected) {
        git.run("update-ref", "-d", ref, expected);
    }

    /**
     * Locks the ref at its old value, runs the work, and only then moves it. If the work throws or this process dies,
     * git releases the lock and the ref is unchanged. In the worktree that has the branch checked out, HEAD is locked
     * too.
     *
     * @return false, without running the work, if the ref did not have the old value
     */
    public boolean moveAfter(RefChange change, String reason, Runnable work) {
        String ref = change.ref();
        String expected = change.from();
        GitProcess transaction = git.start(List.of("update-ref", "-m", reason, "--stdin"));
        String step = expected == null
                ? "create %s %s".formatted(ref, change.to())
                : "update %s %s %s".formatted(ref, change.to(), expected);
        if (!transaction.sendAndAwait("start\n" + step + "\nprepare\n", "prepare: ok")) {
            GitProcess.Result refusal = transaction.finish("");
            if (resolve(ref).equals(Optional.ofNullable(expected))) {
                throw new AitException(
                        ErrorCode.GIT_FAILED, "cannot move %s: %s".formatted(ref, refusal.errorMessage()));
            }
            return false;
        }
        try {
            work.run();
        } catch (RuntimeException e) {
            transaction.finish("abort\n");
            throw e;
        }
        transaction.finish("commit\n").orThrow();
        return true;
    }

    /** Whether a git directory keeps its refs in a reftable. Its files, even {@code HEAD}, then say nothing about them. */
    public static boolean isReftable(Path gitDir) {
        return Disk.exists(gitDir.resolve("reftable"));
    }
}
