package dev.ait.daemon.provenance.share;

import static java.util.Objects.requireNonNull;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.provenance.blame.RangeAuthorship;
import dev.ait.daemon.provenance.note.CommitNote;
import dev.ait.daemon.provenance.note.CommitNoteStore;
import dev.ait.daemon.provenance.note.GitAiFormat;
import dev.ait.daemon.provenance.note.LineSource;
import dev.ait.daemon.repo.Repo;
import dev.ait.daemon.repo.config.Config;
import dev.ait.daemon.repo.config.ConfigKeys;
import dev.ait.daemon.repo.config.Setting;
import dev.ait.daemon.repo.git.Git;
import dev.ait.daemon.repo.git.RemoteBranches;
import dev.ait.daemon.repo.git.RemoteErrors;
import dev.ait.daemon.repo.git.content.CommitList;
import dev.ait.daemon.repo.git.notes.GitNotes;
import dev.ait.daemon.repo.git.notes.RemoteNotes;
import dev.ait.daemon.workspace.AttemptNames;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Shared;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Pushes commit notes to git remotes and pulls them. A push builds on the remote's history of notes, never on the local
 * one, which may hold notes that must stay private.
 */
public final class CommitNoteSharing {
    private static final int MAX_RACES = 10;

    /** The key of the setting that lists the tips whose history has been searched for rewritten commits. */
    private static final String SEARCHED_TIPS = "notes_searched_through";

    private static final String AUTO_OFFERED = "share_auto_offered";

    private final Repo repo;
    private final CommitNoteStore notes;
    private final RangeAuthorship authorship;

    /** Options of a push or a pull. A null {@code prompts} means that the configuration decides. */
    public record Options(@Nullable String remote, @Nullable Boolean prompts, boolean gitAi) {}

    public CommitNoteSharing(Repo repo, CommitNoteStore notes, RangeAuthorship authorship) {
        this.repo = repo;
        this.notes = notes;
        this.authorship = authorship;
    }

    public Shared pull(Caller caller, Options options) {
        Git git = repo.gitAtCaller(caller);
        String remote = remote(git, options);
        try (RemoteNotes theirs = new RemoteNotes(git, remote, CommitNoteStore.REF)) {
            theirs.fetch();
            int received = receive(caller, theirs.copy());
            return new Shared(
                    theirs.displayName(), 0, received, false, options.gitAi() ? pullGitAi(git, remote) : null);
        }
    }

    /** Pushes the notes of the commits that are reachable from HEAD, a tag, or any branch other than an attempt's. */
    public Shared push(Caller caller, Options options) {
        return push(caller, options, List.of());
    }

    /** After ait has pushed a commit, sends the notes along if {@code share.auto} is on. It only warns of a failure. */
    public void followPush(Caller caller, String remote, String commit) {
        if (!Config.load(repo.layout(), caller).value(ConfigKeys.SHARE_AUTO)) {
            if (repo.store().read(tx -> tx.setting(AUTO_OFFERED)).isEmpty()) {
                repo.store().update(tx -> tx.setSetting(AUTO_OFFERED, tx.timestamp()));
                caller.user().hint("with share.auto = true, your team's 'ait blame' also learns who wrote these lines");
            }
            return;
        }
        try {
            push(caller, new Options(remote, null, false), List.of(commit));
        } catch (AitException e) {
            caller.user().warn("the line provenance was not shared: " + e.getMessage());
            caller.user().hint("to try again: ait share push");
        }
    }

    private Shared push(Caller caller, Options options, List<String> moreTips) {
        Git git = repo.gitAtCaller(caller);
        String remote = remote(git, options);
        boolean prompts = options.prompts() != null ? options.prompts() : sharesPrompts(caller);
        CommitList commits = new CommitList(git);
        Set<String> tips = commits.tipsWithout(AttemptNames.BRANCH_PREFIX);
        tips.addAll(moreTips);
        noteRewrites(caller, commits, tips);
        List<CommitList.Entry> published = commits.from(tips, List.of());
        Map<String, CommitNote> all = notes.all(caller);
        UnaryOperator<LineSource> outgoing = prompts ? authorship.withPrompts() : LineSource::withoutPrompt;
        List<CommitNote> offered = published.stream()
                .map(commit -> all.get(commit.oid()))
                .filter(note -> note != null && !note.files().isEmpty())
                .map(note -> note.map(outgoing))
                .toList();
        try (RemoteNotes theirs = new RemoteNotes(git, remote, CommitNoteStore.REF)) {
            GitNotes copy = theirs.copy();
            int sent = send(theirs, present -> CommitNoteStore.improvements(copy, present, offered));
            int received = receive(caller, copy);
            return new Shared(
                    theirs.displayName(),
                    sent,
                    received,
                    prompts,
                    options.gitAi() ? pushGitAi(git, remote, published) : null);
        }
    }

    /** Adds ait's attribution to git-ai's notes on the commits, and returns how many notes changed. */
    public int writeGitAi(Caller caller, List<CommitList.Entry> commits) {
        GitNotes ref = new GitNotes(repo.git(caller), GitAiFormat.REF);
        return ref.update("Add ait's attribution", null, asGitAi(ref, commits, authorship.notes(caller, commits)));
    }

    /**
     * Stores notes for rewritten commits. A clone has neither the original commits nor their notes, so it could not
     * match the rewrites itself.
     */
    private void noteRewrites(Caller caller, CommitList commits, Set<String> tips) {
        List<String> searched = repo.store()
                .read(tx -> tx.setting(SEARCHED_TIPS))
                .orElse("")
                .lines()
                .toList();
        notes.save(
                caller, authorship.notes(caller, commits.from(tips, searched)).values(), null);
        repo.store().update(tx -> tx.setSetting(SEARCHED_TIPS, String.join("\n", tips)));
    }

    private static int send(RemoteNotes theirs, Function<GitNotes.Listing, Map<String, String>> additions) {
        theirs.fetch();
        for (int race = 0; ; race++) {
            String seen = theirs.copy().tip();
            int written = theirs.copy().update("Share who wrote which lines", null, additions);
            Optional<String> rejection = written == 0 ? Optional.empty() : theirs.push();
            if (rejection.isEmpty()) {
                return written;
            }
            theirs.fetch();
            if (race == MAX_RACES
                    || (race > 0 && Objects.equals(seen, theirs.copy().tip()))) {
                throw RemoteErrors.of("push notes to", theirs.displayName(), rejection.get());
            }
        }
    }

    /**
     * Stores the remote's notes locally, and returns how many. A remote's note never replaces the note on a commit that
     * was made here.
     */
    private int receive(Caller caller, GitNotes copy) {
        GitNotes.Listing theirs = copy.list();
        Map<String, GitNotes.Entry> ours =
                new GitNotes(repo.git(caller), CommitNoteStore.REF).list().entries();
        List<String> different = theirs.entries().keySet().stream()
                .filter(commit -> !ours.containsKey(commit)
                        || !ours.get(commit)
                                .blob()
                                .equals(requireNonNull(theirs.entries().get(commit))
                                        .blob()))
                .toList();
        Map<String, CommitNote> incoming = CommitNoteStore.read(copy, theirs, different);
        if (incoming.size() < different.size()) {
            caller.user()
                    .warn("left out %s that this ait cannot read"
                            .formatted(Texts.count(different.size() - incoming.size(), "note")));
        }
        incoming.keySet()
                .removeAll(repo.store().read(tx -> tx.commits().owners(incoming.keySet())).keySet().stream()
                        .filter(ours::containsKey)
                        .collect(Collectors.toSet()));
        return notes.save(caller, incoming.values(), theirs.tip());
    }

    /** Pulls git-ai's notes. As in git-ai's own merge, an existing local note is kept. */
    private static int pullGitAi(Git git, String remote) {
        try (RemoteNotes theirs = new RemoteNotes(git, remote, GitAiFormat.REF)) {
            theirs.fetch();
            GitNotes.Listing listing = theirs.copy().list();
            return new GitNotes(git, GitAiFormat.REF)
                    .update(
                            "Take in notes",
                            listing.tip(),
                            present -> theirs.copy()
                                    .read(
                                            listing,
                                            listing.entries().keySet().stream()
                                                    .filter(commit ->
                                                            !present.entries().containsKey(commit))
                                                    .toList()));
        }
    }

    private int pushGitAi(Git git, String remote, List<CommitList.Entry> commits) {
        try (RemoteNotes theirs = new RemoteNotes(git, remote, GitAiFormat.REF)) {
            return send(theirs, asGitAi(theirs.copy(), commits, notes.all(git.caller())));
        }
    }

    private static Function<GitNotes.Listing, Map<String, String>> asGitAi(
            GitNotes ref, List<CommitList.Entry> commits, Map<String, CommitNote> known) {
        return present -> {
            Map<String, String> old = ref.read(present, known.keySet());
            Map<String, String> texts = new TreeMap<>();
            for (CommitList.Entry commit : commits) {
                CommitNote note = known.get(commit.oid());
                if (note != null
                        && old.containsKey(commit.oid()) == present.entries().containsKey(commit.oid())) {
                    GitAiFormat.write(note, old.get(commit.oid()), commit.author())
                            .ifPresent(text -> texts.put(commit.oid(), text));
                }
            }
            return texts;
        };
    }

    /**
     * Whether the configuration shares prompts. A project's file cannot turn this on, or a cloned repository could
     * publish what its users type.
     */
    private boolean sharesPrompts(Caller caller) {
        Setting<Boolean> setting = Config.load(repo.layout(), caller).get(ConfigKeys.SHARE_PROMPTS);
        if (setting.value() && setting.source().scope() == Setting.Scope.PROJECT) {
            boolean own = Config.loadUser(caller).value(ConfigKeys.SHARE_PROMPTS);
            if (!own) {
                caller.user()
                        .warn("the project asks for prompts, but only your own configuration or --prompts shares them");
            }
            return own;
        }
        return setting.value();
    }

    private static String remote(Git git, Options options) {
        return Optional.ofNullable(options.remote())
                .or(() -> new RemoteBranches(git)
                        .remoteFor(git.refs().currentBranch().orElse("HEAD")))
                .orElseThrow(() -> new AitException(ErrorCode.NOT_FOUND, "there is no remote to share with")
                        .hint("name one, or add one with 'git remote add origin URL'"));
    }
}
