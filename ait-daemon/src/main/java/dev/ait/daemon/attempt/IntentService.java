package dev.ait.daemon.attempt;

import dev.ait.daemon.base.Caller;
import dev.ait.daemon.base.Ids;
import dev.ait.daemon.base.LegacyIds;
import dev.ait.daemon.base.Texts;
import dev.ait.daemon.base.redact.Redactor;
import dev.ait.daemon.repo.Repo;
import dev.ait.schema.AitException;
import dev.ait.schema.ErrorCode;
import dev.ait.schema.result.Attempt;
import dev.ait.schema.result.AttemptCommit;
import dev.ait.schema.result.Intent;
import dev.ait.schema.result.IntentCreated;
import dev.ait.schema.result.IntentDetail;
import dev.ait.schema.result.IntentStatus;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Creates, finds and withdraws intents. */
public final class IntentService {
    static final int MAX_TITLE = 10_000;
    static final int MAX_DESCRIPTION = 100_000;
    static final int MAX_LABEL = 200;

    private static final String REPO_ID = "repo_id";

    private final Repo repo;

    /** The fields of a new intent that the caller supplies. */
    public record Draft(
            String title,
            @Nullable String description,
            @Nullable String kind,
            List<String> tags) {}

    public IntentService(Repo repo) {
        this.repo = repo;
    }

    /** Validates and redacts a draft. The intent that it returns is not stored yet. */
    public static Intent compose(Repo repo, Caller caller, Draft draft) {
        if (draft.title().isBlank()) {
            throw new AitException(ErrorCode.USAGE, "the intent's title is empty")
                    .hint("say in a few words what is to be done");
        }
        Redactor redactor = repo.redactor(caller);
        return new Intent(
                Ids.next(),
                Attempt.SCHEMA_VERSION,
                redactor.redact(limited("title", draft.title().strip(), MAX_TITLE)),
                draft.description() == null
                        ? null
                        : redactor.redact(limited("description", draft.description(), MAX_DESCRIPTION)),
                draft.kind() == null ? null : redactor.redact(limited("kind", draft.kind(), MAX_LABEL)),
                IntentStatus.OPEN,
                repo.timestamp(),
                "user",
                "cli",
                draft.tags().stream()
                        .map(tag -> redactor.redact(limited("tag", tag, MAX_LABEL)))
                        .toList(),
                null);
    }

    public IntentCreated create(Caller caller, Draft draft) {
        Intent intent = compose(repo, caller, draft);
        return repo.store().write(tx -> {
            tx.intents().insert(intent);
            String repoId = tx.setting(REPO_ID).orElseGet(Ids::next);
            tx.setSetting(REPO_ID, repoId);
            return new IntentCreated(intent.id(), repoId);
        });
    }

    /** Finds an intent by its id, a unique part of its id, or the name of one of its attempts. */
    public Intent find(String selector) {
        String part = LegacyIds.current(selector).toUpperCase(Locale.ROOT);
        List<Intent> found = repo.store()
                .read(tx -> tx.intents()
                        .find(part)
                        .or(() -> tx.attempts()
                                .named(selector)
                                .map(attempt -> tx.intents().get(attempt.intentId())))
                        .map(List::of)
                        .orElseGet(() -> part.length() < AttemptFinder.MIN_ID_PART
                                ? List.of()
                                : tx.intents().withIdContaining(part, AttemptFinder.MAX_CHOICES)));
        if (found.isEmpty()) {
            throw new AitException(ErrorCode.NOT_FOUND, "there is no intent '%s'".formatted(selector))
                    .hint("'ait intent list' shows them, and 'ait intent new TITLE' makes one");
        }
        if (found.size() > 1) {
            throw new AitException(
                    ErrorCode.AMBIGUOUS,
                    "'%s' fits several intents: %s"
                            .formatted(
                                    selector,
                                    Texts.some(found.stream().map(Intent::id).toList())));
        }
        return found.get(0);
    }

    public IntentDetail detail(String id) {
        return repo.store().read(tx -> {
            List<Attempt> attempts = tx.attempts().ofIntent(id).stream()
                    .sorted(Comparator.comparingInt(Attempt::ordinal))
                    .toList();
            List<String> ids = attempts.stream().map(Attempt::id).toList();
            List<String> commits = ids.stream()
                    .map(tx.commits()::of)
                    .flatMap(List::stream)
                    .map(AttemptCommit::commitOid)
                    .toList();
            return new IntentDetail(
                    tx.intents().get(id), attempts, tx.evidence().files(ids), commits);
        });
    }

    /** Its attempts keep their worktrees, but can no longer be committed or promoted. */
    public IntentDetail abandon(Intent intent) {
        if (intent.status() != IntentStatus.ABANDONED) {
            repo.store()
                    .update(tx -> tx.intents()
                            .abandon(requireLive(tx.intents().get(intent.id())).id()));
        }
        return detail(intent.id());
    }

    public IntentDetail supersede(Intent intent, Intent by) {
        if (intent.id().equals(by.id())) {
            throw new AitException(ErrorCode.INVALID_INPUT, "an intent cannot supersede itself");
        }
        repo.store()
                .update(tx -> tx.intents()
                        .supersede(
                                requireLive(tx.intents().get(intent.id())).id(),
                                requireLive(tx.intents().get(by.id())).id()));
        return detail(intent.id());
    }

    public static Intent requireLive(Intent intent) {
        if (intent.status().isWithdrawn()) {
            throw new AitException(
                            ErrorCode.WRONG_STATE,
                            "the intent '%s' is %s"
                                    .formatted(
                                            Texts.clip(intent.title(), 80),
                                            intent.status().text()))
                    .hint(
                            "'ait run --base BRANCH' or 'ait attempt new INTENT --base BRANCH' carries an attempt's work on under another intent");
        }
        return intent;
    }

    private static String limited(String what, String text, int limit) {
        if (text.length() > limit) {
            throw new AitException(
                    ErrorCode.USAGE,
                    "the %s has %d characters, and the limit is %d".formatted(what, text.length(), limit));
        }
        return text;
    }
}
