package dev.ait.cli.command.server;

import dev.ait.cli.core.AitCommand;
import dev.ait.cli.core.Invocation;
import dev.ait.daemon.repo.RepoLayout;
import dev.ait.daemon.server.Daemon;
import dev.ait.daemon.server.DaemonLock;
import dev.ait.schema.wire.Reply;
import java.util.Optional;
import picocli.CommandLine.Command;

@Command(
        description = {
            "Stop the daemon, once the commands under way have ended.",
            "Running agents go on, and start it again when they need it."
        })
public final class DaemonStopCommand extends AitCommand {
    @Override
    protected void run(Invocation call) {
        Optional<Daemon> daemon = call.daemon();
        if (daemon.isEmpty()) {
            DaemonLock.endHolder(
                    RepoLayout.of(call.requireLocation().commonDir()).daemonLock());
            DaemonStatusCommand.report(call, DaemonStatusCommand.fromLockFile(call));
            return;
        }
        daemon.get().stop(call.caller().user());
        if (call.hasLauncher()) {
            // The daemon cannot report its own exit, so the launcher repeats the command, and a one-off JVM reports it.
            call.endWith(new Reply.Retry(call.caller().cwd().toString()));
        } else {
            DaemonStatusCommand.report(call, daemon.get().layout().daemonStatus(false, null, null));
        }
    }
}
