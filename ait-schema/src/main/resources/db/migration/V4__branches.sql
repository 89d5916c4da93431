-- A branch that was made in the attempt's worktree, and that the worktree stays on.
ALTER TABLE attempt ADD COLUMN own_branch TEXT;
-- The attempt whose agent asked for this one's worktree.
ALTER TABLE attempt ADD COLUMN opened_by TEXT;
-- The address of the issue that it was started from.
ALTER TABLE attempt ADD COLUMN issue TEXT;

CREATE INDEX attempt_by_opener ON attempt (opened_by) WHERE opened_by IS NOT NULL;

-- Where an attempt's work is pushed.
CREATE TABLE publication (
    attempt_id   TEXT PRIMARY KEY REFERENCES attempt (id) ON DELETE CASCADE,
    -- A remote's name or URL.
    remote       TEXT NOT NULL,
    branch       TEXT NOT NULL,
    pushed_oid   TEXT,
    pull_request TEXT,
    -- Whether the attempt was started from that pull request, which so has commits that are not the attempt's.
    joined       BOOLEAN NOT NULL
);

-- The comments on a pull request that an attempt's agent has dealt with.
CREATE TABLE answered_comment (
    attempt_id TEXT NOT NULL REFERENCES attempt (id) ON DELETE CASCADE,
    comment_id TEXT NOT NULL,
    PRIMARY KEY (attempt_id, comment_id)
);
