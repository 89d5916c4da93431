package dev.ait.daemon.provenance.checkpoint;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.wire.EventPayload;
import dev.ait.schema.wire.EventPayload.Category;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A tool call that may write files.
 *
 * @param key identifies the call in the reports of both its start and its end
 * @param files the worktree's files that an edit names, or null for a call that may change any file
 * @param effects for a call that is no edit, what is known of the files that it writes
 */
record Call(
        String key,
        Attempt attempt,
        @Nullable String session,
        Category category,
        @Nullable List<String> files,
        CommandEffects effects) {
    private static final int MAX_NAMED_PATHS = 200;

    static Call of(Attempt attempt, ToolCheckpoints.Report report) {
        Observation.ToolCall call = report.call();
        List<String> named = call.files().stream()
                .filter(file -> file.access() == EventPayload.Access.WRITE)
                .map(EventPayload.FileAccess::path)
                .toList();
        boolean edit = call.category() != Category.COMMAND
                && !named.isEmpty()
                && named.size() <= MAX_NAMED_PATHS
                && named.stream().allMatch(Call::isPath);
        return new Call(
                requireNonNullElse(call.callId(), call.tool() + " " + named + " " + report.summary()),
                attempt,
                report.session(),
                call.category(),
                edit ? inWorktree(attempt, named.stream().map(report.directory()::resolve)) : null,
                new CommandEffects(
                        call.category() == Category.COMMAND
                                ? report.summary()
                                : edit || writesNothingItself(attempt, call) ? "" : null));
    }

    /** Claude Code reports each call of a subagent, so the call that starts one accounts for no change. */
    private static boolean writesNothingItself(Attempt attempt, Observation.ToolCall call) {
        return call.category() == Category.OTHER
                && (Programs.onlyLooks(call.tool())
                        || (attempt.agentId().startsWith("claude-code:")
                                && call.tool().matches("Task|Agent")));
    }

    boolean isEdit() {
        return files != null;
    }

    boolean isCommand() {
        return category == Category.COMMAND;
    }

    List<String> paths() {
        return requireNonNullElse(files, List.of());
    }

    /** The files that an edit names, or the existing ones that a command in this directory says it writes. */
    List<String> namedFiles(Path directory) {
        return files != null
                ? files
                : inWorktree(
                        attempt,
                        effects.paths()
                                .filter(Call::isPath)
                                .limit(MAX_NAMED_PATHS)
                                .map(directory::resolve)
                                .filter(Files::isRegularFile));
    }

    boolean names(String path) {
        return paths().contains(path) || effects.names(path, attempt.workspace());
    }

    private static boolean isPath(String text) {
        return ByteStrings.fitsFileName(text) && text.indexOf(0) < 0;
    }

    private static List<String> inWorktree(Attempt attempt, Stream<Path> paths) {
        return paths.map(Call::real)
                .filter(file -> file.startsWith(attempt.workspace()) && !file.equals(attempt.workspace()))
                .map(file -> attempt.workspace().relativize(file).toString())
                .distinct()
                .toList();
    }

    /** Resolves symbolic links, because an edit through a link changes the link's target. */
    private static Path real(Path file) {
        try {
            return ByteStrings.realPath(file);
        } catch (IOException absent) {
            return file.normalize();
        }
    }
}
