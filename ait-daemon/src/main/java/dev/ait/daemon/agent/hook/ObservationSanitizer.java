package dev.ait.daemon.agent.hook;

import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.repo.store.model.Observation;
import dev.ait.schema.wire.EventPayload.FileAccess;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;

/** Prepares an agent's reports for storage: redacts and truncates text, and makes paths relative to the worktree. */
public record ObservationSanitizer(Redactor redactor, Path workspace, Path directory) {
    static final int MAX_TEXT = 64 * 1024;
    static final int MAX_TOOL_TEXT = 4 * 1024;
    static final int MAX_LABEL = 200;

    /** Redaction reads this far past the limit, so that it does not miss a secret that truncation would split. */
    private static final int OVERLAP = 16 * 1024;

    /** For paths that start from the top of the worktree. */
    public ObservationSanitizer(Redactor redactor, Path workspace) {
        this(redactor, workspace, workspace);
    }

    public Observation clean(Observation seen) {
        Observation.ToolCall call = seen.call();
        String text = seen.text() == null ? null : text(seen.text(), call == null ? MAX_TEXT : MAX_TOOL_TEXT);
        return new Observation(seen.id(), seen.kind(), seen.at(), text, call == null ? null : clean(call));
    }

    public String label(String label) {
        return text(label, MAX_LABEL);
    }

    public String reference(String reference) {
        return text(reference, MAX_TOOL_TEXT);
    }

    Observation.ToolCall clean(Observation.ToolCall call) {
        List<FileAccess> files = call.files().stream()
                .map(file -> new FileAccess(reference(relative(file.path())), file.access()))
                .toList();
        return new Observation.ToolCall(
                label(call.tool()), call.callId(), call.category(), call.durationMs(), call.success(), files);
    }

    private String text(String text, int limit) {
        return Texts.clip(redactor.redact(Texts.clip(text, limit + OVERLAP)), limit);
    }

    private String relative(String path) {
        try {
            Path file = directory.resolve(path).normalize();
            return (file.startsWith(workspace) ? workspace.relativize(file) : file).toString();
        } catch (InvalidPathException e) {
            return path;
        }
    }
}
