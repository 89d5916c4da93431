package dev.ait.daemon.repo.git.content;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ait.daemon.repo.git.Git;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads many objects: the loose ones in process, and all others with one git process. */
public final class ObjectReader {
    private final Git git;

    /** An object's id, type and size in bytes. */
    public record Info(String oid, String type, long size) {}

    public ObjectReader(Git git) {
        this.git = git;
    }

    /** Looks up objects by id or as {@code COMMIT:PATH}. Missing ones are left out. */
    public Map<String, Info> describe(Collection<String> names) {
        Map<String, Info> found = new HashMap<>();
        loose(names)
                .ifPresent(loose ->
                        names.forEach(name -> loose.describe(name).ifPresent(info -> found.put(name, info))));
        found.putAll(describeWithGit(
                names.stream().filter(name -> !found.containsKey(name)).toList()));
        Map<String, Info> inOrder = new LinkedHashMap<>();
        names.stream().filter(found::containsKey).forEach(name -> inOrder.put(name, found.get(name)));
        return inOrder;
    }

    private Map<String, Info> describeWithGit(List<String> names) {
        Map<String, Info> found = new HashMap<>();
        if (names.isEmpty()) {
            return found;
        }
        String output = git.feed(Git.terminated(names), "cat-file", "-z", "--batch-check") + "\n";
        int at = 0;
        for (String name : names) {
            // git echoes a name that it cannot find, including any line feeds in it.
            boolean missing = output.startsWith(name + " missing\n", at);
            int end = output.indexOf('\n', missing ? at + name.length() : at);
            String[] fields = output.substring(at, end).split(" ", -1);
            if (!missing && fields.length == 3) {
                found.put(name, new Info(fields[0], fields[1], Long.parseLong(fields[2])));
            }
            at = end + 1;
        }
        return found;
    }

    /** The content of those of the objects that exist, by id. They are named as for {@link #describe}, without line feeds. */
    public Map<String, byte[]> read(Collection<String> names) {
        Map<String, byte[]> contents = new HashMap<>();
        loose(names)
                .ifPresent(loose ->
                        names.forEach(name -> loose.read(name).ifPresent(content -> contents.put(name, content))));
        List<String> oids =
                names.stream().filter(name -> !contents.containsKey(name)).toList();
        if (oids.isEmpty()) {
            return contents;
        }
        byte[] output = git.tryRun(String.join("\n", oids) + "\n", List.of("cat-file", "--batch"))
                .orThrow()
                .output()
                .toByteArray();
        for (int at = 0; at < output.length; ) {
            int end = at;
            while (output[end] != '\n') {
                end++;
            }
            String[] fields = new String(output, at, end - at, UTF_8).split(" ", -1);
            at = end + 1;
            if (fields.length == 3 && !fields[2].equals("missing")) {
                int size = Integer.parseInt(fields[2]);
                contents.put(fields[0], Arrays.copyOfRange(output, at, at + size));
                at += size + 1;
            }
        }
        return contents;
    }

    public Map<String, FileFingerprints> lines(Collection<String> blobs) {
        Map<String, FileFingerprints> lines = new HashMap<>();
        read(new HashSet<>(blobs)).forEach((oid, content) -> lines.put(oid, FileFingerprints.of(content)));
        return lines;
    }

    private Optional<LooseObjects> loose(Collection<String> names) {
        return names.isEmpty() ? Optional.empty() : git.objectDirectory().map(LooseObjects::new);
    }
}
