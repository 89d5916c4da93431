package dev.ait.daemon.memory.search;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.git.RefStamp;
import dev.ait.daemon.repo.git.Refs;
import dev.ait.daemon.repo.git.content.ObjectReader;
import dev.ait.daemon.repo.git.content.ObjectReader.Info;
import dev.ait.daemon.repo.store.MemoryNoteTable.Anchor;
import dev.ait.daemon.repo.store.MemoryNoteTable.Entry;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds stale memory notes: those with at least half of their files deleted or rewritten. */
public final class StalenessChecker {
    private static final int FILES_PER_NOTE = 6;
    private static final int NOTES_PER_BATCH = 50;
    private static final int MAX_COMPARED_BYTES = 256 * 1024;
    private static final int CACHE_SIZE = 10_000;
    private static final String HEAD = "HEAD";

    private final Repo repo;
    private final LruCache<Change, Boolean> rewritten = new LruCache<>(CACHE_SIZE);

    private final LruCache<String, Optional<Info>> objects = new LruCache<>(CACHE_SIZE);

    private record Change(Info then, @Nullable Info now) {
        boolean isReal() {
            return !then.equals(now);
        }
    }

    public StalenessChecker(Repo repo) {
        this.repo = repo;
    }

    /** Maps the id of each stale note among these to its deleted or rewritten files. */
    public Map<String, List<String>> among(Caller caller, Collection<Entry> entries) {
        List<Entry> anchored = entries.stream()
                .filter(entry -> entry.anchor().commit() != null
                        && !entry.anchor().files().isEmpty())
                .toList();
        Map<String, List<String>> stale = new HashMap<>();
        for (int from = 0; from < anchored.size(); from += NOTES_PER_BATCH) {
            checkBatch(caller, anchored.subList(from, Math.min(anchored.size(), from + NOTES_PER_BATCH)), stale);
        }
        return stale;
    }

    private void checkBatch(Caller caller, List<Entry> entries, Map<String, List<String>> stale) {
        ObjectReader blobs = new ObjectReader(repo.gitAtCaller(caller));
        Map<String, Optional<String>> branches = new HashMap<>();
        IdentityHashMap<Entry, String> tipOf = new IdentityHashMap<>();
        for (Entry entry : entries) {
            // If the note's branch has been deleted, compare with HEAD.
            Stream.concat(Stream.ofNullable(entry.anchor().branch()), Stream.of(HEAD))
                    .map(branch -> branches.computeIfAbsent(branch, key -> tip(caller, blobs, key)))
                    .flatMap(Optional::stream)
                    .findFirst()
                    .ifPresent(tip -> tipOf.put(entry, tip));
        }
        List<String> names = new ArrayList<>();
        tipOf.forEach((entry, tip) -> sample(entry.anchor())
                .forEach(path -> names.addAll(List.of(entry.anchor().commit() + ":" + path, tip + ":" + path))));
        Map<String, Info> found = find(blobs, names);
        Map<String, Map<String, Change>> changes = new HashMap<>();
        tipOf.forEach((entry, tip) -> changes.put(entry.id(), changes(entry.anchor(), tip, found)));
        changes.values()
                .removeIf(files ->
                        2 * files.values().stream().filter(Change::isReal).count() < files.size());
        Set<Change> lost = lost(
                blobs,
                changes.values().stream()
                        .flatMap(files -> files.values().stream())
                        .toList());
        changes.forEach((id, files) -> {
            List<String> gone = files.keySet().stream()
                    .filter(path -> lost.contains(files.get(path)))
                    .toList();
            if (!gone.isEmpty() && 2 * gone.size() >= files.size()) {
                stale.put(id, gone);
            }
        });
    }

    private Optional<String> tip(Caller caller, ObjectReader blobs, String branch) {
        boolean head = branch.equals(HEAD);
        String name = head || branch.startsWith("refs/") ? branch : Refs.HEADS + branch;
        Path checkout = repo.checkoutOf(caller).orElse(repo.layout().commonDir());
        String stamp = head
                ? checkout + RefStamp.ofHead(checkout)
                : RefStamp.of(repo.layout().commonDir(), name);
        return objects.get(
                        name + " " + stamp,
                        () -> Optional.ofNullable(blobs.describe(List.of(name)).get(name)))
                .map(Info::oid);
    }

    /** Looks up {@code COMMIT:PATH} names. Each has a full commit id, so the results can be cached for good. */
    private Map<String, Info> find(ObjectReader blobs, List<String> names) {
        Map<String, Info> found = new HashMap<>();
        List<String> unknown = new ArrayList<>();
        for (String name : names) {
            Optional<Info> known = objects.get(name);
            if (known == null) {
                unknown.add(name);
            } else {
                known.ifPresent(object -> found.put(name, object));
            }
        }
        found.putAll(blobs.describe(unknown));
        unknown.forEach(name -> objects.put(name, Optional.ofNullable(found.get(name))));
        return found;
    }

    private static Map<String, Change> changes(Anchor anchor, String tip, Map<String, Info> found) {
        Map<String, Change> changes = new TreeMap<>();
        for (String path : sample(anchor)) {
            Info then = found.get(anchor.commit() + ":" + path);
            if (then != null) {
                changes.put(path, new Change(then, found.get(tip + ":" + path)));
            }
        }
        return changes;
    }

    private Set<Change> lost(ObjectReader blobs, List<Change> changes) {
        Set<Change> lost = new HashSet<>();
        Map<Change, Info> unknown = new HashMap<>();
        for (Change change : changes) {
            Info now = change.now();
            Boolean known = rewritten.get(change);
            if (now == null || Boolean.TRUE.equals(known)) {
                lost.add(change);
            } else if (known == null
                    && !now.equals(change.then())
                    && Math.max(now.size(), change.then().size()) <= MAX_COMPARED_BYTES) {
                unknown.put(change, now);
            }
        }
        Map<String, Set<String>> lines = new HashMap<>();
        blobs.read(Stream.concat(unknown.keySet().stream().map(Change::then), unknown.values().stream())
                        .map(Info::oid)
                        .distinct()
                        .toList())
                .forEach((oid, content) -> lines.put(
                        oid,
                        new String(content, UTF_8)
                                .lines()
                                .map(String::strip)
                                .filter(line -> !line.isEmpty())
                                .collect(Collectors.toSet())));
        unknown.forEach((change, now) -> {
            Set<String> before = requireNonNull(lines.get(change.then().oid()));
            Set<String> after = requireNonNull(lines.get(now.oid()));
            boolean mostlyGone = 2 * before.stream().filter(after::contains).count() < before.size();
            rewritten.put(change, mostlyGone);
            if (mostlyGone) {
                lost.add(change);
            }
        });
        return lost;
    }

    private static List<String> sample(Anchor anchor) {
        return anchor.files().stream().limit(FILES_PER_NOTE).toList();
    }
}
