package dev.ait.cli.support;

import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptDetail;
import java.util.List;

/** A script that stands in for Claude Code, behind ait's real wrapper. */
public final class FakeClaude {
    private final Sandbox box;
    private final Shell shell;

    public FakeClaude(Sandbox box, LauncherKind client) {
        this.box = box;
        client.install(box);
        does("exit 0");
        box.repo().ait("init").ok();
        // The wrapper has recorded the launcher's path, so the test's own commands can use the faster native one.
        LauncherKind.NATIVE.install(box);
        shell = box.repo().withFirstOnPath(box.repo().dir().resolve(".ait/bin"));
    }

    /** A shell in which {@code claude} is the wrapper. */
    public Shell shell() {
        return shell;
    }

    /** Replaces the script, in which {@code hook} runs the hook command that ait has handed to the agent. */
    public Shell does(String script) {
        box.outside().script("bin/claude", """
                hook() { sh -c "$(sed -n 's/.*"PostToolUse".*"command": "\\(.*\\)"}]}].*/\\1/p' "$CLAUDE_CODE_PLUGIN_DIRS/hooks/hooks.json")"; }
                """ + script);
        return shell;
    }

    /** Newest first. */
    public List<Attempt> attempts() {
        return List.of(box.repo().ait("attempt", "list", "--json").ok().as(Attempt[].class));
    }

    public AttemptDetail last() {
        return box.repo().show(attempts().get(0).id());
    }
}
