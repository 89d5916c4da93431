package dev.ait.daemon.provenance.checkpoint;

import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.Transaction;
import dev.ait.schema.Json;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Remembers which attempts' work has been applied to which checkout, so that blame can look for their lines there. */
public record AppliedAttempts(Repo repo) {
    private static final String KEY = "applied-attempts";
    private static final int MAX_REMEMBERED = 20;

    /** {@code checkout} is relative to the repository's root. */
    record Application(String attemptId, String checkout) {}

    public void add(String attemptId, Path checkout) {
        Application added = new Application(
                attemptId, repo.layout().root().relativize(checkout).toString());
        repo.store()
                .update(tx -> tx.setSetting(
                        KEY,
                        Json.compact(Stream.concat(Stream.of(added), read(tx))
                                .distinct()
                                .limit(MAX_REMEMBERED)
                                .toList())));
    }

    /** The ids of the attempts by checkout, the last applied first. */
    public Map<Path, List<String>> all() {
        return repo.store()
                .read(AppliedAttempts::read)
                .collect(Collectors.groupingBy(
                        each -> repo.layout().root().resolve(each.checkout()).normalize(),
                        Collectors.mapping(Application::attemptId, Collectors.toList())));
    }

    private static Stream<Application> read(Transaction tx) {
        return Arrays.stream(Json.read(tx.setting(KEY).orElse("[]"), Application[].class));
    }
}
