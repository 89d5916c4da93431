package dev.ait.cli;

import dev.ait.cli.launcher.CommandClient;
import dev.ait.cli.launcher.HookClient;
import dev.ait.cli.launcher.ProcessContext;
import java.util.List;

/** {@code java -jar ait.jar}: the launcher for machines without a C compiler. See docs/internals/launcher.md. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        ProcessContext context = ProcessContext.ofThisProcess(args);
        List<String> argv = context.argv();
        boolean isHook =
                argv.size() >= 2 && argv.get(0).equals("hook") && !argv.get(1).startsWith("-");
        int status = isHook ? new HookClient(context, argv.get(1)).run() : new CommandClient(context).run();
        // An orderly exit would wait for threads that are blocked on a program's streams.
        Runtime.getRuntime().halt(status);
    }
}
