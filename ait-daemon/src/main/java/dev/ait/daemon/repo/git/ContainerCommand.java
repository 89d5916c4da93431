package dev.ait.daemon.repo.git;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.Processes;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.Texts;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.wire.Program;
import dev.ait.schema.wire.Request;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A sandbox made by a command of the user's that takes the options of {@code docker run}. The system and the programs are
 * its image's.
 */
final class ContainerCommand implements SandboxTool {
    private static final String OPTIONS = "{options}";
    private static final String EXAMPLE =
            "for example: command = [\"docker\", \"run\", \"--rm\", \"--init\", \"{options}\", \"IMAGE\"]";
    private static final Duration PROBE_LIMIT = Duration.ofMinutes(2);
    private static final Pattern OF_THE_HOST = Pattern.compile("PATH|SHELL|JAVA_HOME|(DY)?LD_.*|GCONV_PATH|_");
    private static final String PROBE = """
            git --version >/dev/null 2>&1 || echo 'its image has no git'
            [ ! -e "$0/hidden" ] || echo 'it shows files that it was not given'
            (: >"$0/read/made") 2>/dev/null && echo 'it lets a read-only directory be changed'
            (: >"$0/write/made") 2>/dev/null || echo 'it cannot write to your files'
            """;

    private final Caller caller;
    private final List<String> words;
    private final Path scratch;

    ContainerCommand(Caller caller, List<String> command, Path scratch) {
        this.caller = caller;
        this.scratch = scratch;
        if (command.indexOf(OPTIONS) < 1) {
            throw new AitException(
                            ErrorCode.INVALID_INPUT, "sandbox.command lacks the word " + OPTIONS + " after its program")
                    .hint(EXAMPLE);
        }
        String name = command.get(0);
        words = new ArrayList<>(command);
        words.set(
                0,
                (name.startsWith("/") ? Stream.of(Path.of(name)).filter(Files::isExecutable) : caller.onPath(name))
                        .filter(file -> SandboxedWorktree.around(file).isEmpty())
                        .findFirst()
                        .orElseThrow(() -> new AitException(
                                        ErrorCode.NOT_FOUND, "sandbox.command needs " + name + ", which is not on PATH")
                                .hint("install it, or give its whole path"))
                        .toString());
    }

    @Override
    public boolean probe(boolean network) {
        Path place = scratch.resolve(".probe-" + Ids.next());
        try {
            Stream.of("read", "write", "hidden").map(place::resolve).forEach(Disk::createDirectories);
            Program program = new ContainerCommand(caller, words, place)
                    .wrap(
                            new Program(
                                    List.of("/bin/sh", "-c", PROBE, place.toString()),
                                    "/",
                                    Map.of(),
                                    Program.Output.CAPTURE),
                            List.of(Mount.read(place.resolve("read")), Mount.write(place.resolve("write"))),
                            network,
                            SandboxView::isCredential);
            complaint(program, place.resolve("write/made")).ifPresent(text -> {
                throw new AitException(ErrorCode.WRONG_STATE, "sandbox.command cannot make a sandbox: " + text)
                        .hint("it must run a command as you, in an image that has sh and git; " + EXAMPLE);
            });
            return false;
        } finally {
            Disk.delete(place);
        }
    }

    /** Only ait's own launcher comes from the host, so that hooks work wherever it can run. */
    @Override
    public List<Mount> system(List<String> programs, boolean overlays) {
        List<Mount> mounts = new SandboxView(caller).personal();
        Path launcher = Path.of(caller.user().launcher().get(0));
        if (launcher.isAbsolute()) {
            Path real = RealPaths.of(launcher);
            mounts.add(new Mount(Mount.Access.READ, real, launcher));
            Stream.of(launcher, real)
                    .map(file -> file.resolveSibling("../lib/ait").normalize())
                    .forEach(target -> mounts.add(new Mount(
                            Mount.Access.READ, real.resolveSibling("../lib/ait").normalize(), target)));
        }
        return mounts;
    }

    @Override
    public Program wrap(Program command, List<Mount> mounts, boolean network, Predicate<String> hidden) {
        List<String> options = new ArrayList<>(List.of("--interactive", "--workdir=" + command.cwd()));
        Request.Terminal terminal = caller.user().terminal();
        if (command.output() == Program.Output.PTY && terminal.stdin() && terminal.stdout()) {
            options.add("--tty");
        }
        if (!network) {
            options.add("--network=none");
        }
        options.addAll(volumes(mounts));
        Map<String, @Nullable String> env = new HashMap<>(command.env());
        Predicate<String> inWorktree = value -> SandboxedWorktree.around(Path.of(command.cwd()))
                .filter(worktree -> value.contains(worktree.top().toString()))
                .isPresent();
        // The command itself runs outside, so nothing in its own environment may lead into the worktree. Other values
        // stay off the command line, which every user can read.
        new TreeMap<>(caller.with(env).env()).forEach((name, value) -> {
            boolean leads = value.contains("/") && inWorktree.test(value);
            if (name.matches("\\w+")
                    && !hidden.test(name)
                    && !OF_THE_HOST.matcher(name).matches()) {
                options.add("--env=" + name + (leads ? "=" + value : ""));
            }
            if (leads) {
                env.put(
                        name,
                        !name.equals("PATH")
                                ? null
                                : Arrays.stream(value.split(":", -1))
                                        .filter(inWorktree.negate())
                                        .collect(Collectors.joining(":")));
            }
        });
        List<String> argv = new ArrayList<>(List.of("/bin/sh", "-c", "cd / && exec \"$@\"", "ait"));
        words.forEach(word -> argv.addAll(word.equals(OPTIONS) ? options : List.of(word)));
        argv.add(inImage(command.argv().get(0)));
        argv.addAll(command.argv().subList(1, command.argv().size()));
        return new Program(argv, command.cwd(), env, command.output());
    }

    /** A program from the host's PATH is looked up again on the image's. */
    private String inImage(String program) {
        String name = program.substring(program.lastIndexOf('/') + 1);
        return caller.onPath(name).map(Path::toString).anyMatch(program::equals) ? name : program;
    }

    /** An empty directory is a real one, in which the places for other mounts are made first, or root would own them. */
    private List<String> volumes(List<Mount> mounts) {
        Map<Path, Mount> made = new LinkedHashMap<>();
        for (Mount wanted : Mount.outermostFirst(mounts)) {
            Mount mount = wanted;
            if (wanted.access() == Mount.Access.EMPTY) {
                mount = new Mount(Mount.Access.WRITE, scratch.resolve("empty-" + Ids.next()), wanted.target());
                Disk.createDirectories(mount.source());
            }
            made.remove(mount.target());
            made.values().stream()
                    .filter(outer -> wanted.target().startsWith(outer.target()))
                    .reduce((outer, inner) -> inner)
                    .filter(nearest -> nearest.source().startsWith(scratch))
                    .map(nearest -> nearest.source().resolve(nearest.target().relativize(wanted.target())))
                    .filter(place -> !Disk.exists(place))
                    .ifPresent(place -> {
                        if (Files.isDirectory(wanted.source())) {
                            Disk.createDirectories(place);
                        } else {
                            Disk.publish(place, "", "rw-------");
                        }
                    });
            made.put(mount.target(), mount);
        }
        return made.values().stream().map(ContainerCommand::volume).toList();
    }

    private static String volume(Mount mount) {
        String paths = mount.source() + ":" + mount.target();
        if (paths.indexOf(':') != paths.lastIndexOf(':')) {
            throw new AitException(
                            ErrorCode.INVALID_INPUT,
                            "a container cannot mount %s, as the path has a colon".formatted(mount.target()))
                    .hint("move it, or run without a sandbox: AIT_SANDBOX=0");
        }
        return "--volume=" + paths + (mount.access() == Mount.Access.WRITE ? "" : ":ro");
    }

    private Optional<String> complaint(Program probe, Path made) {
        List<String> argv = new ArrayList<>(
                List.of("/bin/sh", "-c", "said=$(\"$@\" 2>\"$0\" </dev/null) || tail -n 1 \"$0\"; echo \"$said\""));
        argv.add(Disk.parent(made).resolveSibling("errors").toString());
        argv.addAll(probe.argv());
        Map<String, String> env = new HashMap<>(caller.env());
        env.merge("PATH", "/usr/bin:/bin", (own, system) -> own + ":" + system);
        String said = Processes.output(Processes.builder(argv, Path.of("/"), env), PROBE_LIMIT)
                .orElse("it does not answer")
                .strip();
        if (!said.isEmpty()) {
            return Optional.of(Texts.firstLine(said));
        }
        try {
            return Files.getOwner(made).equals(Files.getOwner(Disk.parent(made)))
                    ? Optional.empty()
                    : Optional.of("the files that it makes are not yours");
        } catch (IOException notMade) {
            return Optional.of("it did not run the command in the directories that it was given");
        }
    }
}
