package dev.ait.daemon.provenance.match;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ait.daemon.provenance.note.CommitNote;
import dev.ait.daemon.provenance.note.FileSources;
import dev.ait.daemon.provenance.note.LineSource;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.content.BranchReflogs;
import dev.ait.daemon.repo.git.content.CommitDiffs;
import dev.ait.daemon.repo.git.content.FileDiff;
import dev.ait.daemon.repo.git.content.FileFingerprints;
import dev.ait.daemon.repo.git.content.ObjectReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Recovers the note of a commit that is a rewrite of a noted one, by matching lines. A match needs evidence that the
 * commit contains the attempt's work at all, and for each line, neighbours that match too.
 */
public final class RewriteMatcher {
    /**
     * The fraction of a file's noted lines that a commit must have if nothing links it to the attempt. The weights
     * below say how distinctive those lines must be.
     */
    private static final double COVERAGE = 0.5;

    private static final double COVERAGE_IN_OTHER_FILE = 0.8;
    private static final int WEIGHT_OF_SEVERAL = 16;
    private static final int WEIGHT_OF_ONE = 20;
    private static final int FEW_LINES = 2;
    private static final int WEIGHT_BEYOND_DOUBT = 400;

    private static final int WEIGHT_OF_A_PART = 30;
    private static final double SHARE_OF_NEW_FILE = 0.25;

    /** Statements that anyone adds to many places, so that one of them is no sign of the same change. */
    private static final Set<Integer> STOCK_LINES = Stream.of(
                    "return",
                    "return null",
                    "return nil",
                    "return None",
                    "return true",
                    "return false",
                    "return True",
                    "return False",
                    "return 0",
                    "break",
                    "continue",
                    "pass")
            .flatMap(line -> Stream.of(line, line + ";"))
            .map(FileFingerprints::fingerprint)
            .collect(Collectors.toSet());

    private final Git git;
    private final ObjectReader objects;
    private final Collection<CommitNote> notes;
    private final BranchReflogs reflogs;

    /** A noted file that a commit's lines may come from. */
    public record Candidate(CommitNote note, CommitNote.File file) {}

    /** A commit's matches with the notes of one attempt. {@code size} is the number of matched lines. */
    private record Claim(List<FileMatch> matches, boolean linked, long size, double coverage) {}

    /** {@code doubtful} means that a claim was rejected which the commit's other files might prove. */
    private record Outcome(CommitNote note, boolean doubtful) {}

    public RewriteMatcher(Git git, Collection<CommitNote> notes) {
        this.git = git;
        this.objects = new ObjectReader(git);
        this.notes = notes;
        this.reflogs = new BranchReflogs(git);
    }

    /** The noted files that are at one of the paths, or have at least half of their lines among the fingerprints. */
    public List<Candidate> candidates(Set<String> paths, Set<Integer> hashes) {
        List<Candidate> found = new ArrayList<>();
        for (CommitNote note : notes) {
            for (CommitNote.File file : note.files()) {
                if (paths.contains(file.path())
                        || (!hashes.isEmpty() && file.prints().mostlyIn(hashes))) {
                    found.add(new Candidate(note, file));
                }
            }
        }
        return found;
    }

    /** Recovers notes from the complete diffs of commits. Commits with no match are left out. */
    public List<CommitNote> recover(List<CommitDiffs.Change> changes) {
        List<CommitNote> recovered = new ArrayList<>();
        for (CommitDiffs.Change change : changes) {
            recovered.addAll(recover(List.of(change), candidates(List.of(change)), true));
        }
        return recovered;
    }

    /**
     * Recovers notes from diffs of only some of each commit's files. Reads a complete diff where that is inconclusive.
     */
    public List<CommitNote> recoverParts(List<CommitDiffs.Change> changes) {
        return changes.isEmpty() ? List.of() : recover(changes, candidates(changes), false);
    }

    private List<CommitNote> recover(List<CommitDiffs.Change> changes, List<Candidate> candidates, boolean whole) {
        IdentityHashMap<FileDiff, List<Candidate>> pairs = new IdentityHashMap<>();
        for (CommitDiffs.Change change : changes) {
            for (FileDiff file : change.files()) {
                Set<Integer> added = addedHashes(List.of(file));
                List<Candidate> likely = candidates.stream()
                        .filter(each -> each.note().authored() <= change.committed() && shares(each, file, added))
                        .toList();
                if (!likely.isEmpty()) {
                    pairs.put(file, likely);
                }
            }
        }
        Map<String, FileFingerprints> contents =
                objects.lines(pairs.keySet().stream().map(FileDiff::blob).toList());
        List<CommitNote> recovered = new ArrayList<>();
        List<String> doubtful = new ArrayList<>();
        for (CommitDiffs.Change change : changes) {
            List<FileMatch> matches = new ArrayList<>();
            for (FileDiff file : change.files()) {
                pairs.getOrDefault(file, List.of())
                        .forEach(each -> matches.add(new FileMatch(
                                each.note(), each.file(), file, requireNonNull(contents.get(file.blob())))));
            }
            matches.removeIf(
                    match -> match.authors.isEmpty() || (match.isInOtherFile() && match.coverage() < COVERAGE));
            // A rewrite of one commit does not contain the work of a later commit, however similar their lines are.
            if (!matches.isEmpty() && notes.stream().anyMatch(note -> note.isOfOriginal(change))) {
                matches.removeIf(match -> match.note.authored() > change.authored() && match.isDistant());
            }
            dropCopies(change, matches);
            Outcome outcome = resolveClaims(change, matches, whole);
            if (outcome.doubtful() && !whole) {
                doubtful.add(change.commit());
            } else if (!outcome.note().files().isEmpty()) {
                recovered.add(outcome.note());
            }
        }
        recovered.addAll(doubtful.isEmpty() ? List.of() : recover(new CommitDiffs(git).of(doubtful, List.of())));
        return recovered;
    }

    private List<Candidate> candidates(List<CommitDiffs.Change> changes) {
        List<FileDiff> files =
                changes.stream().flatMap(change -> change.files().stream()).toList();
        return candidates(
                files.stream()
                        .flatMap(file -> Stream.of(file.path(), file.formerPath()))
                        .collect(Collectors.toSet()),
                addedHashes(files));
    }

    /** Drops matches with a file of another name if that file still exists, which makes this one a copy. */
    private void dropCopies(CommitDiffs.Change change, List<FileMatch> matches) {
        Function<FileMatch, String> original = match -> change.commit() + ":" + match.noted.path();
        Set<String> stillThere = objects.describe(matches.stream()
                        .filter(match -> match.isInOtherFile())
                        .map(original)
                        .collect(Collectors.toSet()))
                .keySet();
        matches.removeIf(match -> match.isInOtherFile() && stillThere.contains(original.apply(match)));
    }

    private Outcome resolveClaims(CommitDiffs.Change change, List<FileMatch> matches, boolean whole) {
        List<Claim> claims = matches.stream()
                .collect(Collectors.groupingBy(match -> owner(match.note), TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(own -> claim(change, own))
                .sorted(Comparator.comparing(Claim::linked)
                        .thenComparingLong(Claim::size)
                        .thenComparingDouble(Claim::coverage)
                        .reversed())
                .toList();
        Map<String, Map<Integer, Claim>> holders = new HashMap<>();
        Map<String, FileSources> authors = new TreeMap<>();
        Map<String, Set<FileMatch>> contributors = new TreeMap<>();
        boolean doubtful = false;
        for (Claim claim : claims) {
            BiPredicate<FileMatch, Integer> free = (match, line) -> {
                Claim holder = holders.getOrDefault(match.file.path(), Map.of()).get(line);
                return holder == null || isTie(holder, claim);
            };
            if (!claim.linked()
                    && !isProven(change, claim, free)
                    && !(whole && hasWholeChange(change, claim, free))
                    && !isCommittedAgain(change, claim, free)) {
                doubtful |= claim.matches().stream()
                        .anyMatch(match -> (match.note.files().size() > 1 || match.isWhole())
                                && match.coverage() >= COVERAGE
                                && match.matchedLines().anyMatch(line -> free.test(match, line)));
                continue;
            }
            for (List<FileMatch> ranked : closestFirst(claim)) {
                FileMatch closest = ranked.get(0);
                String path = closest.file.path();
                FileSources file = authors.computeIfAbsent(path, key -> new FileSources());
                Map<Integer, Claim> held = holders.computeIfAbsent(path, key -> new HashMap<>());
                closest.file.addedLines().stream()
                        .filter(line -> free.test(closest, line))
                        .forEach(line -> {
                            LineSource source = ranked.stream()
                                    .filter(match -> match.runLength[line] > 0)
                                    .findFirst()
                                    .map(match -> match.authors.get(line))
                                    .map(LineSource::matched)
                                    .orElse(null);
                            if (source != null) {
                                file.set(
                                        line,
                                        held.putIfAbsent(line, claim) == null
                                                ? source
                                                : LineSource.either(file.get(line), source));
                                Set<FileMatch> own = contributors.computeIfAbsent(path, key -> new LinkedHashSet<>());
                                own.add(closest);
                            }
                        });
            }
        }
        List<CommitNote.File> files = new ArrayList<>();
        contributors.forEach(
                (path, own) -> files.add(recovered(path, requireNonNull(authors.get(path)), List.copyOf(own))));
        return new Outcome(CommitNote.of(change, null, files), doubtful);
    }

    /**
     * Builds one attempt's claim. It is linked if the commit's message names the attempt or one of its noted commits,
     * if the commit has the author time and subject of one of those, or if it is a rewrite with the same author time.
     */
    private Claim claim(CommitDiffs.Change change, List<FileMatch> matches) {

        String owner = owner(matches.get(0).note);
        boolean linked = change.message().contains(owner)
                || notes.stream()
                        .filter(note -> owner(note).equals(owner))
                        .anyMatch(note ->
                                note.isOfOriginal(change) || change.message().contains(note.commit()))
                || (matches.stream().anyMatch(match -> match.note.authored() == change.authored())
                        && isRewritten(change));
        long size = matches.stream()
                .flatMap(match -> match.matchedLines().mapToObj(line -> Map.entry(match.file.path(), line)))
                .distinct()
                .count();
        return new Claim(
                matches,
                linked,
                size,
                matches.stream().mapToDouble(FileMatch::coverage).max().orElse(0));
    }

    /** A rewrite keeps the author time. Within the same second, only the reflog tells it from a new commit. */
    private boolean isRewritten(CommitDiffs.Change change) {
        return change.committed() > change.authored() || reflogs.wasAmended(change.commit());
    }

    /**
     * Whether the commit has all the lines of a noted commit, each in the same place. If it adds others too, one of the
     * noted lines must be distinctive.
     */
    private static boolean hasWholeChange(
            CommitDiffs.Change change, Claim claim, BiPredicate<FileMatch, Integer> free) {
        long added = change.files().stream()
                .mapToLong(file -> file.addedLines().cardinality())
                .sum();
        return claim.matches().stream()
                .filter(match -> match.isWhole() && match.matchedLines().allMatch(line -> free.test(match, line)))
                .collect(Collectors.groupingBy(match -> match.note.commit()))
                .values()
                .stream()
                .filter(same -> same.size() == same.get(0).note.files().size())
                .anyMatch(same -> {
                    boolean nothingElse = same.stream()
                                    .mapToLong(match -> match.authors.size())
                                    .sum()
                            == added;
                    return same.stream()
                            .anyMatch(match -> match.matchedLines()
                                    .anyMatch(line -> !STOCK_LINES.contains(match.lines.hash(line))
                                            && (nothingElse
                                                    ? match.lines.letters(line, 1) > 0
                                                    : match.isEvidence(line))));
                });
    }

    /**
     * Whether the commit took the place of a noted one, and has a distinctive line of it. That line is needed because the
     * reflog does not tell a reset that kept the work from one that threw it away.
     */
    private boolean isCommittedAgain(CommitDiffs.Change change, Claim claim, BiPredicate<FileMatch, Integer> free) {
        return claim.matches().stream()
                .anyMatch(match -> telling(match, free).findAny().isPresent()
                        && reflogs.replacedBy(change.commit()).contains(match.note.commit()));
    }

    private static IntStream telling(FileMatch match, BiPredicate<FileMatch, Integer> free) {
        return match.matchedLines()
                .filter(line -> match.isEvidence(line)
                        && free.test(match, line)
                        && !STOCK_LINES.contains(match.lines.hash(line)));
    }

    private static String owner(CommitNote note) {
        return requireNonNullElse(note.attemptId(), note.commit());
    }

    /** Whether two attempts match equally well, so that neither can be preferred. */
    private static boolean isTie(Claim one, Claim other) {
        return one.linked() == other.linked() && one.size() == other.size() && one.coverage() == other.coverage();
    }

    private static boolean isProven(CommitDiffs.Change change, Claim claim, BiPredicate<FileMatch, Integer> free) {
        Map<Integer, Integer> weights = new HashMap<>();
        boolean inPlace = false;
        for (FileMatch match : claim.matches()) {
            int[] evidence = match.matchedLines()
                    .filter(line -> match.isEvidence(line) && free.test(match, line))
                    .toArray();
            int found = Arrays.stream(evidence).map(match.lines::weight).sum();
            boolean covers = match.isInOtherFile()
                    ? match.coverage() >= COVERAGE_IN_OTHER_FILE
                    : match.coverage() >= COVERAGE
                            || (match.file.formerBlob() != null && found >= WEIGHT_BEYOND_DOUBT)
                            || (evidence.length > 1 && isPartOfWork(match, found));
            if (match.isWhole()
                    && match.shareOfChange() == 1
                    && telling(match, free).findAny().isPresent()) {
                return true;
            }
            for (int line : covers ? evidence : new int[0]) {
                weights.put(match.lines.hash(line), match.lines.weight(line));
                inPlace |= !match.isInOtherFile() && match.runLength[line] >= Math.min(3, match.lines.size());
            }
        }
        // Once an attempt's work has landed, one or two similar lines are more likely a person's later edit.
        if (weights.size() <= FEW_LINES
                && claim.matches().stream().anyMatch(FileMatch::hadLanded)
                && claim.matches().stream().noneMatch(match -> match.note.authored() == change.authored())) {
            return false;
        }
        int weight = weights.values().stream().mapToInt(Integer::intValue).sum();
        return weights.size() > 1 ? weight >= WEIGHT_OF_SEVERAL : inPlace && weight >= WEIGHT_OF_ONE;
    }

    /** Whether matches of this weight are what a review has left of the noted lines, however few of those they are. */
    private static boolean isPartOfWork(FileMatch match, int weight) {
        double share = match.shareOfChange();
        if (match.hadLanded()) {
            return weight >= WEIGHT_OF_A_PART && share >= COVERAGE;
        }
        // Anyone's new file may start with the same licence.
        return share == 1
                || (weight >= WEIGHT_OF_A_PART && (match.file.formerBlob() != null || share >= SHARE_OF_NEW_FILE));
    }

    /** The claim's matches grouped by file. Each group starts with the attempt's commit that is most like this one. */
    private static Collection<List<FileMatch>> closestFirst(Claim claim) {
        return claim.matches().stream()
                .sorted(Comparator.comparingInt((FileMatch match) -> match.distance)
                        .thenComparingDouble(match -> -match.coverage())
                        .thenComparingLong(match -> -match.note.authored())
                        .thenComparing(match -> match.note.commit()))
                .collect(Collectors.groupingBy(match -> match.file.path()))
                .values();
    }

    /**
     * Builds a file's entry in a recovered note. {@code matches} has one for each attempt that wrote added lines, the
     * strongest claim first.
     */
    private static CommitNote.File recovered(String path, FileSources authors, List<FileMatch> matches) {
        FileSources corrections = new FileSources();
        FileSources earlier = new FileSources();
        for (int i = matches.size() - 1; i >= 0; i--) {
            corrections.putAll(matches.get(i).corrections());
            earlier.putAll(matches.get(i).earlier());
        }
        return CommitNote.File.of(
                path,
                authors,
                corrections.map(source -> source.isKnown() ? source.matched() : source),
                earlier.without(corrections.lines()).map(LineSource::matched),
                matches.get(0).lines);
    }

    private static boolean shares(Candidate candidate, FileDiff file, Set<Integer> added) {
        CommitNote.File noted = candidate.file();
        if (!noted.path().equals(file.path()) && !noted.path().equals(file.formerPath())) {
            return noted.prints().mostlyIn(added)
                    && candidate.note().file(file.path()).isEmpty();
        }
        return noted.prints().anyIn(added);
    }

    private static Set<Integer> addedHashes(List<FileDiff> files) {
        Set<Integer> hashes = new HashSet<>();
        files.forEach(file -> file.hunks()
                .forEach(hunk -> Arrays.stream(hunk.added().hashes()).forEach(hashes::add)));
        return hashes;
    }
}
