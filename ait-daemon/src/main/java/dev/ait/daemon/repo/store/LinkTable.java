package dev.ait.daemon.repo.store;

import static dev.ait.daemon.repo.store.generated.Tables.ANSWERED_COMMENT;
import static dev.ait.daemon.repo.store.generated.Tables.ATTEMPT;
import static dev.ait.daemon.repo.store.generated.Tables.PUBLICATION;
import static dev.ait.daemon.repo.store.sqlite.PreparedSql.argument;

import dev.ait.daemon.repo.store.sqlite.PreparedSql;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jooq.Field;
import org.jspecify.annotations.Nullable;

/** What ties an attempt to things outside it: other branches, an issue, a pull request, the attempt that opened it. */
public final class LinkTable {
    private static final PreparedSql OPENER = new PreparedSql(
            sql -> sql.select(ATTEMPT.OPENED_BY).from(ATTEMPT).where(ATTEMPT.ID.eq(argument(1, ATTEMPT.ID))));

    private static final PreparedSql OPENED_BY = new PreparedSql(sql -> sql.select(ATTEMPT.ID)
            .from(ATTEMPT)
            .where(ATTEMPT.OPENED_BY.eq(argument(1, ATTEMPT.OPENED_BY)))
            .orderBy(ATTEMPT.SEQ));

    private final Transaction tx;

    /**
     * Where an attempt's work is pushed.
     *
     * @param remote a remote's name or URL
     * @param joined whether the attempt was started from the pull request, which so has other commits too
     */
    public record Publication(
            String remote,
            String branch,
            @Nullable String pushedOid,
            @Nullable String pullRequest,
            boolean joined) {
        public Publication pushed(String oid) {
            return new Publication(remote, branch, oid, pullRequest, joined);
        }

        public Publication opened(String url) {
            return new Publication(remote, branch, pushedOid, url, joined);
        }
    }

    LinkTable(Transaction tx) {
        this.tx = tx;
    }

    public Optional<String> ownBranch(String attemptId) {
        return get(attemptId, ATTEMPT.OWN_BRANCH);
    }

    /** The id of the attempt whose worktree is on this branch of its own. */
    public Optional<String> withOwnBranch(String branch) {
        return tx.sql
                .select(ATTEMPT.ID)
                .from(ATTEMPT)
                .where(ATTEMPT.OWN_BRANCH.eq(branch).and(ATTEMPT.WORKSPACE_PRESENT.isTrue()))
                .limit(1)
                .fetchOptional(ATTEMPT.ID);
    }

    public void setOwnBranch(String attemptId, @Nullable String branch) {
        set(attemptId, ATTEMPT.OWN_BRANCH, branch);
    }

    /** The address of the issue that the attempt was started from. */
    public Optional<String> issue(String attemptId) {
        return get(attemptId, ATTEMPT.ISSUE);
    }

    public void setIssue(String attemptId, String url) {
        set(attemptId, ATTEMPT.ISSUE, url);
    }

    /** The ids of the attempts whose worktrees this one's agent asked for, oldest first. */
    public List<String> openedBy(String attemptId) {
        return tx.connection.fetch(OPENED_BY, row -> row.get(ATTEMPT.ID), attemptId);
    }

    public Optional<String> opener(String attemptId) {
        return tx.connection.fetch(OPENER, row -> row.get(ATTEMPT.OPENED_BY), attemptId).stream()
                .filter(Objects::nonNull)
                .findFirst();
    }

    public void setOpener(String attemptId, String openerId) {
        set(attemptId, ATTEMPT.OPENED_BY, openerId);
    }

    public Optional<Publication> publication(String attemptId) {
        return tx.sql
                .selectFrom(PUBLICATION)
                .where(PUBLICATION.ATTEMPT_ID.eq(attemptId))
                .fetchOptional(row -> new Publication(
                        row.get(PUBLICATION.REMOTE),
                        row.get(PUBLICATION.BRANCH),
                        row.get(PUBLICATION.PUSHED_OID),
                        row.get(PUBLICATION.PULL_REQUEST),
                        row.get(PUBLICATION.JOINED)));
    }

    /** The ids of the attempts that have a publication. */
    public List<String> published() {
        return tx.sql.select(PUBLICATION.ATTEMPT_ID).from(PUBLICATION).fetch(PUBLICATION.ATTEMPT_ID);
    }

    public void save(String attemptId, Publication publication) {
        tx.sql
                .deleteFrom(PUBLICATION)
                .where(PUBLICATION.ATTEMPT_ID.eq(attemptId))
                .execute();
        tx.sql
                .insertInto(PUBLICATION)
                .set(PUBLICATION.ATTEMPT_ID, attemptId)
                .set(PUBLICATION.REMOTE, publication.remote())
                .set(PUBLICATION.BRANCH, publication.branch())
                .set(PUBLICATION.PUSHED_OID, publication.pushedOid())
                .set(PUBLICATION.PULL_REQUEST, publication.pullRequest())
                .set(PUBLICATION.JOINED, publication.joined())
                .execute();
    }

    public Set<String> answeredComments(String attemptId) {
        return tx.sql
                .select(ANSWERED_COMMENT.COMMENT_ID)
                .from(ANSWERED_COMMENT)
                .where(ANSWERED_COMMENT.ATTEMPT_ID.eq(attemptId))
                .fetchSet(ANSWERED_COMMENT.COMMENT_ID);
    }

    public void addAnsweredComments(String attemptId, List<String> commentIds) {
        commentIds.forEach(id -> tx.sql
                .insertInto(ANSWERED_COMMENT, ANSWERED_COMMENT.ATTEMPT_ID, ANSWERED_COMMENT.COMMENT_ID)
                .values(attemptId, id)
                .onConflictDoNothing()
                .execute());
    }

    private Optional<String> get(String attemptId, Field<String> column) {
        return tx.sql
                .select(column)
                .from(ATTEMPT)
                .where(ATTEMPT.ID.eq(attemptId))
                .fetchOptional(column);
    }

    private void set(String attemptId, Field<String> column, @Nullable String value) {
        tx.sql
                .update(ATTEMPT)
                .set(column, value)
                .where(ATTEMPT.ID.eq(attemptId))
                .execute();
    }
}
