package dev.ait.cli.command.server;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.cli.render.StyledText;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.server.Daemon;
import dev.ait.daemon.server.DaemonLock;
import dev.ait.schema.result.DaemonStatus;
import picocli.CommandLine.Command;

@Command(description = "Say whether the daemon is running. Starts none.")
public final class DaemonStatusCommand extends AitCommand {
    @Override
    protected void run(Invocation call) {
        report(call, call.daemon().map(Daemon::status).orElseGet(() -> fromLockFile(call)));
    }

    /** Reads the status from the lock file, since a daemon that did not answer may still hold the lock. */
    static DaemonStatus fromLockFile(Invocation call) {
        RepoLayout layout = RepoLayout.of(call.requireLocation().commonDir());
        return layout.daemonStatus(
                false,
                DaemonLock.holder(layout.daemonLock()).map(ProcessHandle::pid).orElse(null),
                null);
    }

    static void report(Invocation call, DaemonStatus status) {
        call.print(status, () -> {
            if (status.running()) {
                call.console()
                        .line(
                                "The daemon is ",
                                StyledText.green("running"),
                                ": pid ",
                                status.pid(),
                                ", ait ",
                                status.build(),
                                ", socket ",
                                status.socketPath());
            } else if (status.pid() != null) {
                call.console()
                        .line(
                                "The daemon (pid ",
                                status.pid(),
                                ") ",
                                StyledText.red("does not answer"),
                                "; the next command replaces it");
            } else {
                call.console().line("The daemon is stopped");
            }
        });
    }
}
