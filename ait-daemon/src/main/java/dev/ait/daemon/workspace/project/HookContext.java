package dev.ait.daemon.workspace.project;

import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.repo.RepoLayout;
import dev.ait.schema.result.Attempt;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Describes an attempt to a project hook or command. Names and titles are passed only as environment variables. */
public record HookContext(
        String attemptId,
        String name,
        String intentId,
        String title,
        Path workspace,
        String branch,
        @Nullable String target,
        @Nullable Integer port) {
    public static HookContext of(Attempt attempt) {
        return new HookContext(
                attempt.id(),
                attempt.name(),
                attempt.intentId(),
                attempt.intentTitle(),
                attempt.workspace(),
                attempt.branch(),
                attempt.baseRefName(),
                attempt.port());
    }

    public HookContext in(Path directory) {
        return new HookContext(attemptId, name, intentId, title, directory, branch, target, port);
    }

    public HookContext landingOn(String other) {
        return new HookContext(attemptId, name, intentId, title, workspace, branch, other, port);
    }

    public Map<String, String> variables(RepoLayout layout) {
        return Map.of(
                "AIT_ATTEMPT_ID",
                attemptId,
                "AIT_ATTEMPT_NAME",
                name,
                "AIT_INTENT_ID",
                intentId,
                "AIT_INTENT_TITLE",
                title,
                "AIT_WORKSPACE_REF",
                workspace.toString(),
                "AIT_BRANCH",
                branch,
                "AIT_TARGET",
                requireNonNullElse(target, ""),
                "AIT_REPO_ROOT",
                layout.root().toString(),
                "AIT_PORT",
                port == null ? "" : port.toString(),
                // An agent that the command calls must run directly, without being recorded as a run.
                "AIT_DISABLE",
                "1");
    }
}
