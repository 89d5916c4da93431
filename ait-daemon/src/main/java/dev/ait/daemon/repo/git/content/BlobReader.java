package dev.ait.daemon.repo.git.content;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.daemon.repo.git.Git;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Reads many files of many commits with one git process. */
public final class BlobReader {
    private final Git git;

    public record Found(String oid, long size) {}

    public BlobReader(Git git) {
        this.git = git;
    }

    /** Looks up objects named as {@code REVISION} or {@code REVISION:PATH}. Missing ones are left out. */
    public Map<String, Found> find(Collection<String> names) {
        List<String> asked =
                names.stream().filter(name -> !name.contains("\n")).distinct().toList();
        Map<String, Found> found = new HashMap<>();
        if (!asked.isEmpty()) {
            String[] lines = git.feed(
                            String.join("\n", asked) + "\n", "cat-file", "--batch-check=%(objectname) %(objectsize)")
                    .split("\n", -1);
            for (int i = 0; i < Math.min(asked.size(), lines.length); i++) {
                String[] fields = lines[i].split(" ", -1);
                if (fields.length == 2 && !fields[1].isEmpty() && Character.isDigit(fields[1].charAt(0))) {
                    found.put(asked.get(i), new Found(fields[0], Long.parseLong(fields[1])));
                }
            }
        }
        return found;
    }

    /** The content of objects that {@link #find} has found, by id. */
    public Map<String, String> read(Collection<Found> objects) {
        List<Found> asked = objects.stream().distinct().toList();
        Map<String, String> contents = new HashMap<>();
        if (!asked.isEmpty()) {
            byte[] output = git.tryRun(
                            asked.stream().map(object -> object.oid() + "\n").collect(Collectors.joining()),
                            List.of("cat-file", "--batch=%(objectname)"))
                    .orThrow()
                    .output()
                    .toByteArray();
            int at = 0;
            for (Found object : asked) {
                at += object.oid().length() + 1;
                contents.put(object.oid(), new String(output, at, (int) object.size(), UTF_8));
                at += (int) object.size() + 1;
            }
        }
        return contents;
    }
}
