package dev.ait.cli.crash;

import static java.util.Objects.requireNonNullElse;

import dev.ait.cli.support.Shell;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.RealPaths;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Compares git with the database. It reads both directly, because an ait command would repair what it reads. */
final class ConsistencyAudit {
    private final Shell repo;
    private final List<String> faults = new ArrayList<>();

    private ConsistencyAudit(Shell repo) {
        this.repo = repo;
    }

    /** Lists every inconsistency. No operation may be in progress. */
    static List<String> faults(Shell repo) {
        ConsistencyAudit audit = new ConsistencyAudit(repo);
        audit.checkJournal();
        audit.checkAttempts();
        return audit.faults;
    }

    /** Returns the lines that are neither in a file outside the trash nor reachable from a ref. */
    static List<String> lost(Shell repo, Collection<String> lines) {
        Set<String> kept = repo.sh("""
                git rev-list --all --objects --no-object-names --filter=object:type=blob | git cat-file --batch
                find . ../repo.ait '(' -name .git -o -path ../repo.ait/trash ')' -prune -o -type f -exec cat {} +""").out().lines().collect(Collectors.toSet());
        return lines.stream().filter(line -> !kept.contains(line)).toList();
    }

    static List<List<String>> rows(Shell repo, String query) {
        String url = "jdbc:sqlite:file:%s?mode=ro&busy_timeout=60000"
                .formatted(repo.box().state().resolve("state.sqlite3"));
        try (java.sql.Connection database = java.sql.DriverManager.getConnection(url);
                java.sql.Statement statement = database.createStatement();
                java.sql.ResultSet result = statement.executeQuery(query)) {
            List<List<String>> rows = new ArrayList<>();
            while (result.next()) {
                List<String> row = new ArrayList<>();
                for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                    row.add(requireNonNullElse(result.getString(column), ""));
                }
                rows.add(row);
            }
            return rows;
        } catch (SQLException e) {
            throw new AssertionError(e);
        }
    }

    private void checkJournal() {
        expectNone("a damaged database", "SELECT * FROM pragma_integrity_check WHERE integrity_check <> 'ok'");
        expectNone("an open entry of the history", "SELECT summary FROM history WHERE is_open");
        for (List<String> open : rows(repo, """
                SELECT kind, workspace_path FROM operation LEFT JOIN attempt ON attempt.id = attempt_id
                WHERE state = 'started'""")) {
            boolean waitsForTheUser = open.get(0).equals("rebase") && isRebasing(open.get(1));
            expect(waitsForTheUser, "an open operation: " + open);
        }
        String litter = repo.sh(
                        "find .git -path .git/ait -prune -o '(' -name '*.lock' -o -name 'ait-index-*' ')' -print")
                .out();
        expect(litter.isEmpty(), "files left in git's directory: " + litter);
    }

    private void checkAttempts() {
        Map<String, String> refs = repo.git("for-each-ref", "--format=%(refname) %(objectname)")
                .lines()
                .collect(Collectors.toMap(line -> line.split(" ", 2)[0], line -> line.split(" ", 2)[1]));
        Set<String> landed = repo.git("rev-list", "main").lines().collect(Collectors.toSet());
        Set<String> branches = new TreeSet<>();
        Set<String> worktrees = new TreeSet<>();
        for (List<String> row : rows(repo, """
                SELECT name, workspace_present, workspace_path, branch, head_oid, base_oid, verified_status,
                       promotion_oid, backup_ref, reported_status FROM attempt""")) {
            String name = row.get(0);
            String head = row.get(4);
            if (row.get(1).equals("1")) {
                String branch = "refs/heads/" + row.get(3);
                branches.add(branch);
                worktrees.add(repo.dir().resolve(row.get(2)).toString());
                expect(head.equals(refs.get(branch)), "the recorded head of %s is not its branch's".formatted(name));
            }
            if (row.get(6).equals("promoted")) {
                expect(landed.contains(row.get(7)), name + " is promoted, but not on main");
            } else {
                expect(head.equals(row.get(5)) || !landed.contains(head), name + " is on main, but not promoted");
            }
            expect(row.get(8).isEmpty() || refs.containsKey(row.get(8)), "the backup of %s is gone".formatted(name));
        }
        expectSame("branches", branches, refs.keySet().stream().filter(ref -> ref.startsWith("refs/heads/ait/")));
        expectSame(
                "worktrees",
                worktrees,
                repo.git("worktree", "list", "--porcelain")
                        .lines()
                        .filter(line -> line.startsWith("worktree "))
                        .skip(1)
                        .map(line -> line.substring("worktree ".length())));
        expectSame(
                "directories",
                worktrees,
                Stream.of(
                                repo.dir().resolveSibling("repo.ait/worktrees"),
                                repo.dir().resolve(".ait/worktrees"))
                        .flatMap(place -> Disk.list(place).stream())
                        .map(RealPaths::of)
                        .map(Path::toString)
                        .filter(path -> !path.contains("/.spare-")));
    }

    private boolean isRebasing(String worktree) {
        return repo.in(worktree)
                        .sh("test -d \"$(git rev-parse --git-path rebase-merge)\"")
                        .status()
                == 0;
    }

    private void expectSame(String what, Set<String> recorded, Stream<String> found) {
        Set<String> actual = found.collect(Collectors.toSet());
        List<String> odd = Stream.concat(recorded.stream(), actual.stream())
                .filter(item -> recorded.contains(item) != actual.contains(item))
                .toList();
        expect(odd.isEmpty(), "%s that only git or only the database has: %s".formatted(what, odd));
    }

    private void expectNone(String what, String query) {
        rows(repo, query).forEach(row -> faults.add(what + ": " + row));
    }

    private void expect(boolean holds, String otherwise) {
        if (!holds) {
            faults.add(otherwise);
        }
    }
}
