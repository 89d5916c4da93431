package dev.ait.daemon.server.web;

import dev.ait.daemon.Services;
import dev.ait.daemon.attempt.AttemptRefresher;
import dev.ait.daemon.repo.git.BatchQueries;
import dev.ait.daemon.repo.git.Git;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Blame;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The review page's blame calls, for the checkout, a revision or an attempt. */
final class BlameReads {
    private static final int MAX_FILES = 200;

    private final Services services;

    record Paths(List<String> paths, int matches) {}

    /**
     * {@code runs} has only the first of each range of lines with the same source, since repeating the prompt on every
     * line would make the answer large.
     */
    record File(String path, List<String> lines, List<Blame.Line> runs) {}

    BlameReads(Services services) {
        this.services = services;
    }

    /** The committed files whose path has each word of the search. */
    Paths files(PageCall call) {
        List<String> words = List.of(
                call.optional("search").orElse("").toLowerCase(Locale.ROOT).split("\\s+", -1));
        Git git = services.repo.gitAtCaller(call.caller());
        List<String> matches = git.refs().resolve("HEAD").stream()
                .flatMap(head -> new BatchQueries(git).entries(head).stream())
                .filter(entry -> entry.size() >= 0)
                .map(BatchQueries.Entry::path)
                .filter(path -> words.stream().allMatch(path.toLowerCase(Locale.ROOT)::contains))
                .toList();
        return new Paths(matches.stream().limit(MAX_FILES).toList(), matches.size());
    }

    File file(PageCall call) {
        Blame blame = blame(call, call.text("path"));
        List<Blame.Line> runs = new ArrayList<>();
        for (Blame.Line line : blame.lines()) {
            if (runs.isEmpty() || !source(runs.get(runs.size() - 1)).equals(source(line))) {
                runs.add(line);
            }
        }
        return new File(
                blame.path(), blame.lines().stream().map(Blame.Line::text).toList(), runs);
    }

    Blame story(PageCall call) {
        return blame(call, call.text("path") + ":" + call.number("line", 1));
    }

    /** If an attempt's worktree is gone, its last commit is used. */
    private Blame blame(PageCall call, String target) {
        Optional<String> revision = call.optional("revision");
        Optional<Attempt> attempt = call.optional("attempt").map(name -> services.finder.find(call.caller(), name));
        if (revision.isEmpty() && attempt.filter(AttemptRefresher::isOnDisk).isPresent()) {
            return services.blame.blame(call.callerIn(attempt.get().workspace()), target, null);
        }
        return services.blame.blame(
                call.caller(),
                target,
                revision.or(() -> attempt.map(Attempt::headOid)).orElse(null));
    }

    private static List<?> source(Blame.Line line) {
        return Arrays.asList(
                line.commit(), line.origin(), line.evidence(), line.attemptId(), line.prompt(), line.tool());
    }
}
