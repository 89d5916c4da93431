package dev.ait.cli.command.admin;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.daemon.admin.setup.ShellKind;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Base class of the commands that act on one shell. */
abstract class OneShellCommand extends AitCommand {
    @Parameters(paramLabel = "SHELL", arity = "0..1", description = "bash, zsh or fish. Default: the one in $SHELL.")
    private @Nullable ShellKind named;

    @Option(names = "--shell", paramLabel = "SHELL", description = "The same as SHELL.")
    private @Nullable ShellKind option;

    protected abstract void run(Invocation call, ShellKind shell);

    @Override
    protected final void run(Invocation call) {
        run(
                call,
                Optional.ofNullable(option)
                        .or(() -> Optional.ofNullable(named))
                        .or(() -> ShellKind.of(call.caller()))
                        .orElseThrow(() -> new AitException(ErrorCode.USAGE, "$SHELL is not bash, zsh or fish")
                                .hint("name one of them, as with --shell zsh")));
    }
}
