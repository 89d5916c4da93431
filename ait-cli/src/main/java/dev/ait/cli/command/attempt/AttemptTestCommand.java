package dev.ait.cli.command.attempt;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.StyledText;
import dev.ait.daemon.Services;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.Check;
import dev.ait.schema.wire.Reply;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Run a command on an attempt's files, and keep the verdict as evidence.",
            "Example: ait attempt test --combine fix-auth add-cache -- make test"
        })
public final class AttemptTestCommand extends AitCommand {
    @Parameters(
            paramLabel = "[ATTEMPT...] [-- COMMAND...]",
            hideParamSyntax = true,
            description = "With no command, the pre_merge hook runs.")
    private List<String> words = new ArrayList<>();

    @Option(names = "--combine", description = "Merge the attempts in a scratch worktree, and test that.")
    private boolean combine;

    @Override
    protected void run(Invocation call) {
        List<String> command = call.afterDoubleDash();
        List<String> selectors = words.subList(0, words.size() - command.size());
        if (combine ? selectors.size() < 2 : selectors.size() > 1) {
            throw new AitException(
                            ErrorCode.USAGE,
                            combine ? "--combine needs at least two attempts" : "several attempts need --combine")
                    .hint("the command goes after --");
        }
        Services services = call.services();
        List<Attempt> attempts = selectors.isEmpty()
                ? List.of(services.finder.find(call.caller(), null))
                : selectors.stream()
                        .map(selector -> services.finder.find(call.caller(), selector))
                        .toList();
        List<Check> checks = services.checkRunner.test(call.caller(), attempts, command, line -> {
            if (call.wantsJson()) {
                call.progress(line);
            } else {
                call.console().line(line);
                call.console().flush();
            }
        });
        call.print(
                checks,
                () -> checks.stream()
                        .filter(check ->
                                check.attemptId().equals(attempts.get(0).id()))
                        .forEach(check -> call.console()
                                .note(
                                        check.passed()
                                                ? StyledText.green("passed: ")
                                                : StyledText.red("failed with status " + check.exitCode() + ": "),
                                        check.command())));
        call.endWith(new Reply.Exit(checks.stream().allMatch(Check::passed) ? 0 : 1, null));
    }

    @Override
    protected boolean runsHooks() {
        return true;
    }
}
