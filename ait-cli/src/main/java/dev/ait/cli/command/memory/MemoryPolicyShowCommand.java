package dev.ait.cli.command.memory;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.Table;
import dev.ait.daemon.memory.index.MemoryRules;
import dev.ait.schema.result.MemoryPolicy;
import picocli.CommandLine.Command;

@Command(description = "Show the policy that holds.")
public final class MemoryPolicyShowCommand extends AitCommand {
    @Override
    protected void run(Invocation call) {
        MemoryPolicy policy = MemoryRules.load(call.services().repo.layout()).settings();
        call.print(
                policy,
                () -> new Table()
                        .row("exclude_paths", String.join(", ", policy.excludePaths()))
                        .row("exclude_transcript_patterns", String.join(", ", policy.excludeTranscriptPatterns()))
                        .row("recall_source_allow", String.join(", ", policy.recallSourceAllow()))
                        .row("recall_source_block", String.join(", ", policy.recallSourceBlock()))
                        .row("recall_lint_block_severities", String.join(", ", policy.recallLintBlockSeverities()))
                        .print(call.console()));
    }

    @Override
    protected boolean pipesJson() {
        return true;
    }
}
