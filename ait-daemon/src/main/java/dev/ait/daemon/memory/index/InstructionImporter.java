package dev.ait.daemon.memory.index;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Disk;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.RealPaths;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.store.MemoryNoteTable;
import dev.ait.daemon.repo.store.MemoryNoteTable.Anchor;
import dev.ait.daemon.repo.store.MemoryNoteTable.Entry;
import dev.ait.daemon.repo.store.MemorySources.Imported;
import dev.ait.schema.AitException;
import dev.ait.schema.ByteStrings;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.MemoryImport;
import dev.ait.schema.result.Standing;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Imports the main checkout's instruction files as memory notes, and keeps those notes up to date. */
public final class InstructionImporter {
    public static final String TOPIC = "agent-memory";
    public static final String EVERY_SOURCE = "auto";
    public static final int SECTION_CHARS = 1200;
    private static final int MIN_SECTION_CHARS = 100;
    private static final int MAX_DEPTH = 5;
    private static final int MAX_FILES = 200;

    private final Repo repo;

    /**
     * What to import. {@code paths} are as the user typed them. If there are none, the known files of {@code source}
     * are imported.
     */
    public record Options(String source, List<String> paths, String topic, int maxChars) {}

    public InstructionImporter(Repo repo) {
        this.repo = repo;
    }

    /** Imports the requested files. From then on, {@link #refresh} follows their changes. */
    public synchronized MemoryImport run(Caller caller, Options options) {
        if (options.maxChars() < MIN_SECTION_CHARS) {
            throw new AitException(ErrorCode.USAGE, "--max-chars must be at least " + MIN_SECTION_CHARS);
        }
        MemoryRules policy = MemoryRules.load(repo.layout());
        Map<String, Imported> known = known();
        MemoryImport result = new MemoryImport(new ArrayList<>(), new ArrayList<>());
        Map<String, String> files = options.paths().isEmpty() ? detect(options.source()) : named(caller, options);
        files.forEach((path, agent) -> {
            Imported before = known.get(path);
            Imported file = new Imported(
                    path,
                    before == null ? source(agent, path) : before.source(),
                    options.topic(),
                    options.maxChars(),
                    stamp(path, policy));
            if (file.equals(before)
                    && !repo.store()
                            .read(tx -> tx.notes().fromSource(file.source()))
                            .isEmpty()) {
                result.skipped().add(new MemoryImport.Skipped(path, file.source(), "already imported"));
            } else {
                importFile(caller, policy, file, result);
            }
        });
        return result;
    }

    /**
     * Updates the notes of files that are new, changed or deleted. An unchanged file costs only a check of its size and
     * time.
     */
    public synchronized MemoryImport refresh(Caller caller, MemoryRules policy) {
        MemoryImport result = new MemoryImport(new ArrayList<>(), new ArrayList<>());
        Map<String, Imported> files = known();
        detect(EVERY_SOURCE)
                .forEach((path, agent) ->
                        files.putIfAbsent(path, new Imported(path, source(agent, path), TOPIC, SECTION_CHARS, "")));
        for (Imported file : files.values()) {
            String stamp = stamp(file.path(), policy);
            if (!stamp.equals(file.stamp())) {
                importFile(
                        caller,
                        policy,
                        new Imported(file.path(), file.source(), file.topic(), file.maxChars(), stamp),
                        result);
            }
        }
        return result;
    }

    /** The sources of the files that have been imported. */
    public synchronized List<String> sources() {
        return known().values().stream().map(Imported::source).sorted().toList();
    }

    /** The file itself, or the files below it if it is a directory. */
    public static List<Path> filesAt(Path place) {
        if (!Files.isDirectory(place)) {
            return Files.isRegularFile(place) ? List.of(place) : List.of();
        }
        try (Stream<Path> below = Files.walk(place, MAX_DEPTH)) {
            return below.filter(Files::isRegularFile).limit(MAX_FILES).sorted().toList();
        } catch (IOException | UncheckedIOException unreadable) {
            return List.of();
        }
    }

    private void importFile(Caller caller, MemoryRules policy, Imported file, MemoryImport result) {
        List<String> sections = List.of();
        String reason = "empty";
        try {
            sections = InstructionSections.of(repo.redactor(caller).redact(text(file.path(), policy)), file.maxChars());
        } catch (AitException refusal) {
            reason = String.valueOf(refusal.getMessage());
        }
        if (sections.isEmpty()) {
            result.skipped().add(new MemoryImport.Skipped(file.path(), file.source(), reason));
        }
        String now = repo.timestamp();
        // The id is derived from the text, so a section that was removed or given to an agent is recognised after a new
        // import.
        List<MemoryDraft> drafts = sections.stream()
                .map(body -> new MemoryNoteTable.Note(
                        Ids.sha256(file.source() + "\n" + body).substring(0, 26),
                        file.topic(),
                        body,
                        file.source(),
                        now,
                        now,
                        true))
                .map(note -> MemoryDraft.of(note, MemoryNoteTable.Kind.NOTE, Standing.SETTLED, null, Anchor.NONE))
                .toList();
        boolean present = Disk.exists(repo.layout().root().resolve(file.path()));
        List<Entry> saved = repo.store().write(tx -> {
            tx.notes().fromSource(file.source()).forEach(old -> tx.notes().withdraw(old.id()));
            drafts.forEach(draft -> draft.save(tx));
            if (present) {
                tx.notes().sources().saveFile(file);
            } else {
                tx.notes().sources().forgetFile(file.path());
            }
            return tx.notes().fromSource(file.source());
        });
        for (int i = saved.size() - 1; i >= 0; i--) {
            result.imported().add(saved.get(i).view());
        }
    }

    /**
     * Reads an instruction file. A cloned repository can link one to anything, so the checks apply to the link's
     * target.
     */
    private String text(String path, MemoryRules policy) {
        Path root = RealPaths.of(repo.layout().root());
        Path real = RealPaths.of(root.resolve(path));
        boolean inside = real.startsWith(root)
                && !real.startsWith(RealPaths.of(repo.layout().commonDir()));
        if (!inside && !Path.of(path).isAbsolute()) {
            throw new AitException(ErrorCode.INVALID_INPUT, "it links to a place outside the checkout");
        }
        if (policy.excludesPath(path)
                || (inside && policy.excludesPath(root.relativize(real).toString()))) {
            throw new AitException(ErrorCode.INVALID_INPUT, "excluded by memory policy");
        }
        return InstructionSections.read(real);
    }

    private Map<String, Imported> known() {
        Map<String, Imported> files = new LinkedHashMap<>();
        repo.store().read(tx -> tx.notes().sources().files()).forEach(file -> files.put(file.path(), file));
        return files;
    }

    /** Finds the instruction files of a source. Maps each path to the agent that it belongs to. */
    private Map<String, String> detect(String source) {
        List<InstructionFiles.Place> places = InstructionFiles.ALL.stream()
                .filter(place -> source.equals(EVERY_SOURCE) || place.source().equals(source))
                .toList();
        if (places.isEmpty()) {
            throw new AitException(ErrorCode.USAGE, "'%s' is not a source of memory".formatted(source))
                    .hint("use one of: "
                            + Texts.some(InstructionFiles.ALL.stream()
                                    .map(InstructionFiles.Place::source)
                                    .distinct()
                                    .toList()));
        }
        Map<String, String> files = new LinkedHashMap<>();
        places.forEach(place -> filesAt(repo.layout().root().resolve(place.path()))
                .forEach(file -> files.put(relative(file), place.source())));
        return files;
    }

    private Map<String, String> named(Caller caller, Options options) {
        Map<String, String> detected = detect(EVERY_SOURCE);
        Map<String, String> files = new LinkedHashMap<>();
        for (String typed : options.paths()) {
            List<Path> found = filesAt(ByteStrings.resolve(caller.cwd(), typed).normalize());
            if (found.isEmpty()) {
                throw new AitException(ErrorCode.NOT_FOUND, "there is no file at " + typed);
            }
            found.stream()
                    .map(this::relative)
                    .forEach(path -> files.put(
                            path,
                            detected.getOrDefault(
                                    path, options.source().equals(EVERY_SOURCE) ? "custom" : options.source())));
        }
        return files;
    }

    private String relative(Path file) {
        Path root = repo.layout().root();
        return (file.startsWith(root) ? root.relativize(file) : file).toString();
    }

    private String stamp(String path, MemoryRules policy) {
        try {
            BasicFileAttributes file =
                    Files.readAttributes(repo.layout().root().resolve(path), BasicFileAttributes.class);
            return file.size() + " " + file.lastModifiedTime() + " " + policy.exclusions();
        } catch (IOException gone) {
            return "gone";
        }
    }

    private static String source(String agent, String path) {
        return TOPIC + ":" + agent + ":" + path;
    }
}
