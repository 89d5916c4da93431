package dev.ait.daemon.base;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ait.schema.ByteStrings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The processes as {@code lsof} and {@code ps} show them, for a system without {@code /proc}, such as macOS. */
final class ProcessTools implements ProcessTable {
    private static final Duration LIMIT = Duration.ofSeconds(20);
    private static final Map<String, String> ENVIRONMENT =
            Map.of("PATH", "/usr/sbin:/usr/bin:/sbin:/bin", "LC_ALL", "C");

    /** How lsof writes a byte of a name that it will not print. */
    private static final Pattern ESCAPE = Pattern.compile("\\\\(?:x(\\p{XDigit}{2})|([\\\\bfnrt]))");

    /** Stands in if the system has no id for its boot. It changes more often, with each daemon, which is safe. */
    private final String ownId = Ids.next();

    private @Nullable String bootId;

    @Override
    public Map<Long, Path> directories() {
        Map<Long, Path> directories = new HashMap<>();
        long pid = -1;
        for (String line : lsof("-d", "cwd", "-F", "pn")) {
            if (line.matches("p[0-9]+")) {
                pid = Long.parseLong(line.substring(1));
            } else if (line.startsWith("n/")) {
                directories.put(pid, ByteStrings.resolve(Path.of("/"), unescape(line.substring(1))));
            }
        }
        return directories;
    }

    @Override
    public boolean isPiped(long writer, long reader) {
        return areEndsOfOnePipe(descriptor(writer, "1"), descriptor(reader, "0"));
    }

    /** On macOS each end names the other's device. Elsewhere they share an inode. */
    static boolean areEndsOfOnePipe(List<String> written, List<String> read) {
        return written.contains("tPIPE")
                ? read.stream().anyMatch(field -> field.startsWith("d") && written.contains("n->" + field.substring(1)))
                : written.contains("tFIFO")
                        && read.contains("tFIFO")
                        && read.stream().anyMatch(field -> field.startsWith("i") && written.contains(field));
    }

    /** The {@code ps} of macOS shows no session. A session's leader also leads the group that its children are in. */
    @Override
    public boolean runsUnder(long leader, String program) {
        return output("ps", "-A", "-o", "pgid=", "-o", "stat=", "-o", "comm=").stream()
                .map(line -> line.strip().split("\\s+", 3))
                .anyMatch(row -> row.length == 3
                        && row[0].equals(String.valueOf(leader))
                        && !row[1].startsWith("Z")
                        && ("/" + row[2]).endsWith("/" + program));
    }

    @Override
    public synchronized String bootId() {
        if (bootId == null) {
            bootId = output("sysctl", "-n", "kern.bootsessionuuid").stream()
                    .findFirst()
                    .orElse(ownId);
        }
        return bootId;
    }

    private static List<String> descriptor(long pid, String number) {
        return lsof("-a", "-p", String.valueOf(pid), "-d", number, "-F", "tdin");
    }

    private static List<String> lsof(String... arguments) {
        return output(Stream.concat(Stream.of("lsof", "-w", "-n", "-P"), Stream.of(arguments))
                .toArray(String[]::new));
    }

    /** Ignores the exit status, since lsof fails if any one process ends while it looks. */
    private static List<String> output(String... command) {
        List<String> argv = new ArrayList<>(List.of("/bin/sh", "-c", "\"$@\"; true", "ait"));
        argv.addAll(List.of(command));
        return Processes.output(Processes.builder(argv, Path.of("/"), ENVIRONMENT), LIMIT)
                .orElse("")
                .lines()
                .toList();
    }

    private static String unescape(String name) {
        String bytes = ESCAPE.matcher(new String(ByteStrings.encode(name), ISO_8859_1))
                .replaceAll(escape -> Matcher.quoteReplacement(Character.toString(
                        escape.group(1) != null
                                ? HexFormat.fromHexDigits(escape.group(1))
                                : "\\\b\f\n\r\t".charAt("\\bfnrt".indexOf(escape.group(2))))));
        return ByteStrings.decode(bytes.getBytes(ISO_8859_1));
    }
}
