package dev.ait.cli;

import dev.ait.daemon.agent.host.Worker;
import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.JavaProgram;
import dev.ait.daemon.base.UserChannel;
import dev.ait.daemon.repo.git.Git;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The JVM of {@code ait worker}. Its arguments are the command that starts this machine's launcher. */
public final class WorkerMain {
    private WorkerMain() {}

    public static void main(String[] args) {
        Map<String, String> env = JavaProgram.usersEnvironment();
        env.keySet().removeAll(Git.LOCAL_VARIABLES);
        Caller caller = new Caller(Path.of("/"), env, new UserChannel() {
            @Override
            public List<String> launcher() {
                return List.of(args);
            }
        });
        int status =
                Worker.serve(caller, new FileInputStream(FileDescriptor.in), new FileOutputStream(FileDescriptor.out));
        // An orderly exit would wait for the thread that is reading stdin.
        Runtime.getRuntime().halt(status);
    }
}
