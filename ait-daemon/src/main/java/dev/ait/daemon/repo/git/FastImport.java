package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.SystemClock;
import dev.ait.schema.ByteStrings;
import java.time.Instant;
import java.util.List;

/**
 * Creates one hidden commit with {@code git fast-import}, which needs no index and reads only the trees that change.
 */
public final class FastImport {
    private final StringBuilder script = new StringBuilder();

    /** The commit starts from the first parent's files. */
    public FastImport(String ref, List<String> parents, String message) {
        this(ref, parents, message, SystemClock.now());
    }

    public FastImport(String ref, List<String> parents, String message, Instant time) {
        script.append("commit %s\nmark :1\ncommitter %s <%s> %s +0000\n"
                .formatted(ref, CommitWriter.FALLBACK_NAME, CommitWriter.FALLBACK_EMAIL, time.getEpochSecond()));
        data(message + "\n");
        for (int i = 0; i < parents.size(); i++) {
            script.append(i == 0 ? "from " : "merge ").append(parents.get(i)).append('\n');
        }
    }

    public void write(String path, String content) {
        script.append("M 100644 inline ").append(quote(path)).append('\n');
        data(content);
    }

    public void put(String path, String mode, String oid) {
        script.append("M %s %s %s\n".formatted(mode, oid, quote(path)));
    }

    public void delete(String path) {
        script.append("D ").append(quote(path)).append('\n');
    }

    /**
     * Fails unless the commit descends from the ref's current value. The output has the ids of the commit and its tree.
     */
    public GitProcess.Result run(Git git) {
        return git.tryRun(script + "\nget-mark :1\nls :1 \"\"\ndone\n", List.of("fast-import", "--quiet", "--done"));
    }

    static String quote(String path) {
        return '"' + path.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
    }

    private void data(String content) {
        script.append("data ").append(ByteStrings.encode(content).length).append('\n');
        script.append(content).append('\n');
    }
}
