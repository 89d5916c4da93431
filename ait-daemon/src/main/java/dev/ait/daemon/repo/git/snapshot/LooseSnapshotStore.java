package dev.ait.daemon.repo.git.snapshot;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.LruCache;
import dev.ait.daemon.repo.git.CommitWriter;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.TreeEdits;
import dev.ait.daemon.repo.git.Trees;
import dev.ait.daemon.repo.git.content.LooseObjects;
import dev.ait.daemon.repo.git.content.ObjectReader;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import java.io.UnsupportedEncodingException;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.eclipse.jgit.lib.CommitBuilder;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.TreeFormatter;
import org.eclipse.jgit.treewalk.CanonicalTreeParser;
import org.jspecify.annotations.Nullable;

/**
 * Makes the objects in process, with JGit's formats. git still reads packs, applies filters and moves the ref, so that a
 * checkpoint usually takes one process.
 */
final class LooseSnapshotStore implements SnapshotStore {
    /** For more, git writes one pack instead of a file for each object. */
    private static final int MAX_CHANGES = 32;

    private static final int CACHE_BYTES = 1 << 20;
    private static final int ENTRY_BYTES = 150;
    /** Saves asking git again for a packed object. It says nothing of whether a repository has the object. */
    private static final LruCache<String, byte[]> RECENT =
            new LruCache<>(CACHE_BYTES, content -> content.length + ENTRY_BYTES);

    private final Git git;
    private final LooseObjects loose;
    private final ObjectSettings settings;
    private final SnapshotStore byGit;

    private record Node(FileMode mode, ObjectId id) {
        boolean isTree() {
            return mode.equals(FileMode.TYPE_TREE);
        }
    }

    private LooseSnapshotStore(Git git, Path objects, ObjectSettings settings) {
        this.git = git;
        this.loose = new LooseObjects(objects);
        this.settings = settings;
        this.byGit = new NativeSnapshotStore(git);
    }

    /** Empty for a repository in which git must write the objects. */
    static Optional<SnapshotStore> of(Git git) {
        return git.objectDirectory().flatMap(objects -> {
            ObjectSettings settings = ObjectSettings.of(git, Disk.parent(objects));
            return settings.plain() ? Optional.of(new LooseSnapshotStore(git, objects, settings)) : Optional.empty();
        });
    }

    @Override
    public Map<String, TreeEdits.Entry> entries(String commit, Collection<String> paths) {
        if (!areFew(paths)) {
            return byGit.entries(commit, paths);
        }
        TreeSource trees = new TreeSource(commit, paths);
        Map<String, TreeEdits.Entry> found = new TreeMap<>();
        for (String path : paths) {
            Node node = trees.root();
            for (String name : names(path)) {
                node = node == null ? null : trees.children(node).get(name);
            }
            if (node != null) {
                found.put(
                        path,
                        new TreeEdits.Entry(
                                "%06o".formatted(node.mode().getBits()),
                                node.id().name()));
            }
        }
        return found;
    }

    @Override
    public String blob(String path, String content, @Nullable String known) {
        if (content.indexOf('\r') >= 0 || settings.mayConvert(git, path)) {
            return byGit.blob(path, content, known);
        }
        byte[] bytes = ByteStrings.encode(content);
        String oid = LooseObjects.idOf("blob", bytes);
        remember(oid, bytes);
        return oid.equals(known) ? oid : loose.write("blob", bytes);
    }

    @Override
    public Map<String, byte[]> read(Collection<String> oids) {
        Map<String, byte[]> contents = new HashMap<>();
        oids.forEach(oid -> contents.computeIfAbsent(oid, RECENT::get));
        contents.putAll(byGit.read(
                oids.stream().filter(oid -> !contents.containsKey(oid)).toList()));
        return contents;
    }

    @Override
    public PartialSnapshots.NewCommit commit(Draft draft) {
        List<String> paths = draft.changes().stream().map(Trees.Change::path).toList();
        if (!areFew(paths)) {
            return byGit.commit(draft);
        }
        TreeSource trees = new TreeSource(draft.parents().get(0), paths);
        ObjectId tree = write(edit(trees, trees.root(), draft.changes(), 0)).id();
        PersonIdent ait =
                new PersonIdent(CommitWriter.FALLBACK_NAME, CommitWriter.FALLBACK_EMAIL, draft.time(), ZoneOffset.UTC);
        CommitBuilder commit = new CommitBuilder();
        commit.setTreeId(tree);
        commit.setParentIds(draft.parents().stream().map(ObjectId::fromString).toList());
        commit.setAuthor(ait);
        commit.setCommitter(ait);
        commit.setMessage(draft.message() + "\n");
        try {
            String oid = write("commit", commit.build());
            git.refs().move(draft.ref(), draft.tip(), oid, "ait: checkpoint");
            return new PartialSnapshots.NewCommit(oid, tree.name());
        } catch (UnsupportedEncodingException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A directory's entries after the changes, whose paths all lead through it. A directory that is left empty goes. */
    private Map<String, Node> edit(TreeSource trees, @Nullable Node directory, List<Trees.Change> changes, int depth) {
        Map<String, Node> entries = directory == null ? new HashMap<>() : trees.children(directory);
        changes.stream()
                .collect(Collectors.groupingBy(change -> names(change.path()).get(depth)))
                .forEach((name, own) -> {
                    Map<Boolean, List<Trees.Change>> byLevel = own.stream()
                            .collect(Collectors.partitioningBy(
                                    change -> names(change.path()).size() == depth + 1));
                    List<Trees.Change> here = byLevel.getOrDefault(true, List.of());
                    List<Trees.Change> below = byLevel.getOrDefault(false, List.of());
                    if (!here.isEmpty() && !here.get(0).isDeletion()) {
                        FileMode mode =
                                FileMode.fromBits(Integer.parseInt(here.get(0).newMode(), 8));
                        entries.put(
                                name,
                                new Node(mode, ObjectId.fromString(here.get(0).newOid())));
                        return;
                    }
                    if (!here.isEmpty()) {
                        entries.remove(name);
                    }
                    Map<String, Node> inner = edit(trees, entries.get(name), below, depth + 1);
                    if (!inner.isEmpty()) {
                        entries.put(name, write(inner));
                    } else {
                        entries.computeIfPresent(name, (key, old) -> old.isTree() ? null : old);
                    }
                });
        return entries;
    }

    private Node write(Map<String, Node> entries) {
        TreeFormatter tree = new TreeFormatter();
        entries.entrySet().stream()
                // git sorts a directory as if its name ended in a slash.
                .sorted(Comparator.comparing(
                        entry -> entry.getValue().isTree() ? entry.getKey() + "/" : entry.getKey()))
                .forEach(entry -> tree.append(
                        entry.getKey().getBytes(ISO_8859_1),
                        entry.getValue().mode(),
                        entry.getValue().id()));
        return new Node(FileMode.TREE, ObjectId.fromString(write("tree", tree.toByteArray())));
    }

    private String write(String type, byte[] content) {
        String oid = loose.write(type, content);
        remember(oid, content);
        return oid;
    }

    private static void remember(String oid, byte[] content) {
        if (content.length <= CACHE_BYTES / 4) {
            RECENT.put(oid, content);
        }
    }

    private static boolean areFew(Collection<String> paths) {
        return paths.size() <= MAX_CHANGES && paths.stream().noneMatch(path -> path.contains("\n"));
    }

    /** The parts of a path, with a character for each byte, so that they compare as git's do. */
    private static List<String> names(String path) {
        return List.of(new String(ByteStrings.encode(path), ISO_8859_1).split("/"));
    }

    /** A commit's trees on the way to some paths. If one is packed, one process reads them all. */
    private final class TreeSource {
        private final String commit;
        private final Collection<String> paths;
        private Map<String, byte[]> fetched = Map.of();

        TreeSource(String commit, Collection<String> paths) {
            this.commit = commit;
            this.paths = paths;
        }

        Node root() {
            return new Node(FileMode.TREE, ObjectId.fromString(content(commit), "tree ".length()));
        }

        /** None if the node is no directory. */
        Map<String, Node> children(Node node) {
            Map<String, Node> entries = new LinkedHashMap<>();
            if (node.isTree()) {
                CanonicalTreeParser tree = new CanonicalTreeParser();
                for (tree.reset(content(node.id().name())); !tree.eof(); tree.next(1)) {
                    byte[] name = new byte[tree.getNameLength()];
                    tree.getName(name, 0);
                    entries.put(
                            new String(name, ISO_8859_1), new Node(tree.getEntryFileMode(), tree.getEntryObjectId()));
                }
            }
            return entries;
        }

        private byte[] content(String oid) {
            return Optional.ofNullable(fetched.get(oid))
                    .or(() -> Optional.ofNullable(RECENT.get(oid)))
                    .or(() -> loose.read(oid))
                    .or(() -> Optional.ofNullable(fetch().get(oid)))
                    .orElseThrow(() -> new AitException(ErrorCode.GIT_FAILED, "git has no object " + oid));
        }

        private Map<String, byte[]> fetch() {
            Set<String> wanted = new HashSet<>(List.of(commit, commit + ":"));
            for (String path : paths) {
                for (int slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) {
                    wanted.add(commit + ":" + path.substring(0, slash + 1));
                }
            }
            fetched = new ObjectReader(git.with("GIT_NO_REPLACE_OBJECTS", "1")).read(wanted);
            fetched.forEach(LooseSnapshotStore::remember);
            return fetched;
        }
    }
}
