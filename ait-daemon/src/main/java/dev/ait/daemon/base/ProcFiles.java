package dev.ait.daemon.base;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The processes as Linux shows them in {@code /proc}. */
final class ProcFiles implements ProcessTable {
    private static final Path PROC = Path.of("/proc");

    /** Matches {@code /proc/PID/stat}, and captures the process's name, state and session id. */
    private static final Pattern STAT = Pattern.compile("[0-9]+ \\((.*)\\) (\\S) -?[0-9]+ -?[0-9]+ ([0-9]+) .*\\s*");

    @Override
    public Map<Long, Path> directories() {
        Map<Long, Path> directories = new HashMap<>();
        ids().forEach(pid -> link(pid + "/cwd").ifPresent(directory -> directories.put(Long.valueOf(pid), directory)));
        return directories;
    }

    @Override
    public boolean isPiped(long writer, long reader) {
        Optional<Path> output =
                link(writer + "/fd/1").filter(target -> target.toString().startsWith("pipe:"));
        return output.isPresent() && output.equals(link(reader + "/fd/0"));
    }

    @Override
    public boolean runsUnder(long leader, String program) {
        return ids().map(pid -> STAT.matcher(text(pid + "/stat")))
                .anyMatch(stat -> stat.matches()
                        && stat.group(1).equals(program)
                        && !stat.group(2).equals("Z")
                        && Long.parseLong(stat.group(3)) == leader);
    }

    @Override
    public String bootId() {
        return text("sys/kernel/random/boot_id");
    }

    private static Stream<String> ids() {
        return Disk.list(PROC).stream()
                .map(entry -> PROC.relativize(entry).toString())
                .filter(name -> name.chars().allMatch(Character::isDigit));
    }

    private static String text(String file) {
        try {
            return Files.readString(PROC.resolve(file));
        } catch (IOException gone) {
            return "";
        }
    }

    private static Optional<Path> link(String link) {
        try {
            return Optional.of(Files.readSymbolicLink(PROC.resolve(link)));
        } catch (IOException notOursOrGone) {
            return Optional.empty();
        }
    }
}
