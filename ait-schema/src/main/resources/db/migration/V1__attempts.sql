-- Times named *_at are RFC 3339 in UTC to the second, so they sort as text. All text is stored redacted.

CREATE TABLE setting (
    name  TEXT NOT NULL PRIMARY KEY,
    value TEXT NOT NULL
);

CREATE TABLE intent (
    seq               INTEGER PRIMARY KEY,
    id                TEXT NOT NULL UNIQUE,
    title             TEXT NOT NULL,
    -- A stand-in that the first prompt replaces.
    title_provisional BOOLEAN NOT NULL DEFAULT 0,
    -- Nobody chose the title: it is, or may become, the start of a prompt.
    untitled          BOOLEAN NOT NULL DEFAULT 0,
    description       TEXT,
    kind              TEXT,
    status            TEXT NOT NULL,
    created_at        TEXT NOT NULL,
    actor_type        TEXT NOT NULL,
    actor_id          TEXT NOT NULL,
    superseded_by     TEXT REFERENCES intent (id)
);
CREATE INDEX intent_by_creation ON intent (created_at);

-- Narrows a search for part of a title. Its rowid is intent.seq.
CREATE VIRTUAL TABLE title_trigram USING fts5 (
    text, content = '', detail = none, columnsize = 0, tokenize = 'trigram case_sensitive 1'
);
CREATE TRIGGER title_trigram_on_insert AFTER INSERT ON intent BEGIN
    INSERT INTO title_trigram (rowid, text) VALUES (new.seq, new.title);
END;
CREATE TRIGGER title_trigram_on_update AFTER UPDATE OF title ON intent BEGIN
    INSERT INTO title_trigram (title_trigram, rowid, text) VALUES ('delete', old.seq, old.title);
    INSERT INTO title_trigram (rowid, text) VALUES (new.seq, new.title);
END;
CREATE TRIGGER title_trigram_on_delete AFTER DELETE ON intent BEGIN
    INSERT INTO title_trigram (title_trigram, rowid, text) VALUES ('delete', old.seq, old.title);
END;

CREATE TABLE intent_tag (
    intent_id TEXT NOT NULL REFERENCES intent (id),
    tag       TEXT NOT NULL,
    PRIMARY KEY (intent_id, tag)
);
CREATE INDEX intent_tag_by_tag ON intent_tag (tag);

CREATE TABLE attempt (
    seq                   INTEGER PRIMARY KEY,
    id                    TEXT NOT NULL UNIQUE,
    name                  TEXT NOT NULL COLLATE NOCASE UNIQUE,
    intent_id             TEXT NOT NULL REFERENCES intent (id),
    ordinal               INTEGER NOT NULL,
    agent_id              TEXT NOT NULL,
    agent_model           TEXT,
    agent_harness         TEXT,
    agent_harness_version TEXT,
    workspace_kind        TEXT NOT NULL,
    -- Relative to the repository's root when inside it, so that the repository can move.
    workspace_path        TEXT NOT NULL,
    workspace_present     BOOLEAN NOT NULL,
    branch                TEXT NOT NULL,
    base_oid              TEXT NOT NULL,
    target                TEXT,
    head_oid              TEXT NOT NULL,
    started_at            TEXT NOT NULL,
    ended_at              TEXT,
    heartbeat_at          TEXT,
    reported_status       TEXT NOT NULL,
    verified_status       TEXT NOT NULL,
    verified_at           TEXT,
    -- Why the attempt failed although its agent did not say so.
    problem               TEXT,
    token_hash            TEXT NOT NULL,
    raw_trace_ref         TEXT,
    logs_ref              TEXT,
    exit_code             INTEGER,
    interrupted           BOOLEAN NOT NULL DEFAULT 0,
    promotion_ref         TEXT,
    promotion_oid         TEXT,
    backup_ref            TEXT,
    trash_path            TEXT,
    -- The user's own label.
    marker                TEXT,
    port                  INTEGER,
    tool_calls            BIGINT NOT NULL DEFAULT 0,
    file_reads            BIGINT NOT NULL DEFAULT 0,
    file_writes           BIGINT NOT NULL DEFAULT 0,
    commands_run          BIGINT NOT NULL DEFAULT 0,
    duration_ms           BIGINT NOT NULL DEFAULT 0,
    tests_run             BIGINT NOT NULL DEFAULT 0,
    tests_passed          BIGINT NOT NULL DEFAULT 0,
    tests_failed          BIGINT NOT NULL DEFAULT 0,
    lint_passed           BOOLEAN,
    build_passed          BOOLEAN,
    -- The sums of its charges, so that an index can order by them.
    tokens                BIGINT,
    cost_usd              DOUBLE
);
CREATE INDEX attempt_by_intent ON attempt (intent_id);
CREATE INDEX attempt_by_reported_status ON attempt (reported_status);
CREATE INDEX attempt_by_verified_status ON attempt (verified_status);
CREATE INDEX attempt_by_start ON attempt (started_at);
CREATE INDEX attempt_by_presence ON attempt (workspace_present);
CREATE INDEX attempt_by_tokens ON attempt (tokens);
CREATE INDEX attempt_by_cost ON attempt (cost_usd);

-- Narrows a search for part of an id or a name. Its rowid is attempt.seq.
CREATE VIRTUAL TABLE attempt_trigram USING fts5 (
    text, content = '', detail = none, columnsize = 0, tokenize = 'trigram case_sensitive 1'
);
CREATE TRIGGER attempt_trigram_on_insert AFTER INSERT ON attempt BEGIN
    INSERT INTO attempt_trigram (rowid, text) VALUES (new.seq, new.id || ' ' || new.name);
END;
CREATE TRIGGER attempt_trigram_on_update AFTER UPDATE OF id, name ON attempt BEGIN
    INSERT INTO attempt_trigram (attempt_trigram, rowid, text) VALUES ('delete', old.seq, old.id || ' ' || old.name);
    INSERT INTO attempt_trigram (rowid, text) VALUES (new.seq, new.id || ' ' || new.name);
END;
CREATE TRIGGER attempt_trigram_on_delete AFTER DELETE ON attempt BEGIN
    INSERT INTO attempt_trigram (attempt_trigram, rowid, text) VALUES ('delete', old.seq, old.id || ' ' || old.name);
END;

-- kind: read and touched (by a tool), changed (according to git), held_back (from the commit), copied (by ait).
CREATE TABLE attempt_file (
    attempt_id TEXT NOT NULL REFERENCES attempt (id),
    kind       TEXT NOT NULL,
    path       TEXT NOT NULL,
    PRIMARY KEY (attempt_id, kind, path)
) WITHOUT ROWID;
CREATE INDEX attempt_file_by_path ON attempt_file (path, kind);

-- Each path that attempt_file has had, once, so that a search for part of one does not grow with the history.
CREATE TABLE known_path (
    path TEXT NOT NULL PRIMARY KEY
) WITHOUT ROWID;
CREATE TRIGGER known_path_on_insert AFTER INSERT ON attempt_file BEGIN
    INSERT INTO known_path VALUES (new.path) ON CONFLICT DO NOTHING;
END;

CREATE TABLE attempt_commit (
    attempt_id TEXT NOT NULL REFERENCES attempt (id),
    oid        TEXT NOT NULL,
    -- NULL once the commit has been rewritten. The row stays, as the commit may live on elsewhere.
    position   INTEGER,
    parent_oid TEXT NOT NULL,
    subject    TEXT NOT NULL,
    insertions BIGINT NOT NULL,
    deletions  BIGINT NOT NULL,
    files_json TEXT NOT NULL,
    PRIMARY KEY (attempt_id, oid)
);
CREATE INDEX attempt_commit_by_oid ON attempt_commit (oid);

-- One program that a launcher started in an attempt.
CREATE TABLE run (
    seq            INTEGER PRIMARY KEY,
    id             TEXT NOT NULL UNIQUE,
    attempt_id     TEXT NOT NULL REFERENCES attempt (id),
    adapter        TEXT NOT NULL,
    agent_id       TEXT NOT NULL,
    model          TEXT,
    command        TEXT NOT NULL,
    prompt         TEXT,
    -- Only the run that made the worktree removes it when nothing changed.
    owns_workspace BOOLEAN NOT NULL,
    -- The program returns at once, and leaves the agent working.
    detached       BOOLEAN NOT NULL DEFAULT 0,
    -- base..head of the promoted attempt that the run reopened, which it returns to if nothing changed.
    landed_range   TEXT,
    auto_commit    BOOLEAN NOT NULL,
    commit_message TEXT,
    started_ms     BIGINT NOT NULL,
    ended_ms       BIGINT,
    exit_code      INTEGER
);
CREATE INDEX run_by_attempt ON run (attempt_id);
CREATE INDEX run_by_end ON run (ended_ms);

-- One conversation of an agent.
CREATE TABLE agent_session (
    seq             INTEGER PRIMARY KEY,
    attempt_id      TEXT NOT NULL REFERENCES attempt (id),
    adapter         TEXT NOT NULL,
    session_id      TEXT NOT NULL,
    transcript_path TEXT,
    -- Where it began, from the top of the worktree.
    directory       TEXT NOT NULL,
    -- NULL until something is said in it.
    active_ms       BIGINT,
    UNIQUE (attempt_id, adapter, session_id)
);
CREATE INDEX agent_session_by_adapter ON agent_session (adapter, active_ms);
CREATE INDEX agent_session_by_id ON agent_session (session_id, adapter);

-- One reply of a model, counted once however often its conversation is resumed. input_tokens excludes cached_tokens.
CREATE TABLE charge (
    adapter       TEXT NOT NULL,
    reply_id      TEXT NOT NULL,
    attempt_id    TEXT NOT NULL REFERENCES attempt (id),
    at_ms         BIGINT NOT NULL,
    model         TEXT,
    input_tokens  BIGINT NOT NULL,
    cached_tokens BIGINT NOT NULL,
    output_tokens BIGINT NOT NULL,
    cost_usd      DOUBLE,
    PRIMARY KEY (adapter, reply_id)
) WITHOUT ROWID;
CREATE INDEX charge_by_attempt ON charge (attempt_id);

CREATE TABLE event (
    seq         INTEGER PRIMARY KEY,
    attempt_id  TEXT NOT NULL REFERENCES attempt (id),
    event_id    TEXT NOT NULL,
    kind        TEXT NOT NULL,
    at_ms       BIGINT NOT NULL,
    text        TEXT,
    tool        TEXT,
    call_id     TEXT,
    category    TEXT,
    duration_ms BIGINT,
    success     BOOLEAN,
    files_json  TEXT,
    UNIQUE (attempt_id, event_id)
);
CREATE INDEX event_by_kind ON event (attempt_id, kind, at_ms);
CREATE INDEX event_by_time ON event (at_ms);

-- Narrows a search for part of a prompt. Its rowid is event.seq, and events never change.
CREATE VIRTUAL TABLE prompt_trigram USING fts5 (
    text, content = '', detail = none, columnsize = 0, tokenize = 'trigram case_sensitive 1'
);
CREATE TRIGGER prompt_trigram_on_insert AFTER INSERT ON event WHEN new.kind = 'prompt' BEGIN
    INSERT INTO prompt_trigram (rowid, text) VALUES (new.seq, new.text);
END;

-- The same for part of a command.
CREATE VIRTUAL TABLE command_trigram USING fts5 (
    text, content = '', detail = none, columnsize = 0, tokenize = 'trigram case_sensitive 1'
);
CREATE TRIGGER command_trigram_on_insert AFTER INSERT ON event WHEN new.category = 'command' BEGIN
    INSERT INTO command_trigram (rowid, text) VALUES (new.seq, new.text);
END;

-- A snapshot of an attempt's files. What differs from parent_oid is the author's: agent, human or unknown.
CREATE TABLE checkpoint (
    seq        INTEGER PRIMARY KEY,
    attempt_id TEXT NOT NULL REFERENCES attempt (id),
    oid        TEXT NOT NULL,
    parent_oid TEXT NOT NULL,
    tree_oid   TEXT NOT NULL,
    author     TEXT NOT NULL,
    -- The author is known only from another tool's record.
    imported   BOOLEAN NOT NULL DEFAULT 0,
    -- Another attempt than attempt_id, for what a fork took over.
    made_in    TEXT NOT NULL REFERENCES attempt (id),
    agent_id   TEXT,
    model      TEXT,
    -- Events of made_in: the prompt being answered, and the one tool call that made the changes.
    prompt_id  TEXT,
    call_id    TEXT,
    at_ms      BIGINT NOT NULL,
    -- What ait itself did to change the files, in words.
    cause      TEXT
);
CREATE INDEX checkpoint_by_attempt ON checkpoint (attempt_id);

-- The last start or end of a turn at which an attempt's files were checkpointed.
CREATE TABLE turn_boundary (
    attempt_id TEXT NOT NULL PRIMARY KEY REFERENCES attempt (id),
    at_ms      BIGINT NOT NULL,
    ends_turn  BOOLEAN NOT NULL
);

-- How many commits and checkpoints an attempt had when its notes were last written.
CREATE TABLE annotation (
    attempt_id  TEXT NOT NULL PRIMARY KEY REFERENCES attempt (id),
    commits     INTEGER NOT NULL,
    checkpoints INTEGER NOT NULL
);

-- A command's verdict on a tree. source: pre_merge, test or combined.
CREATE TABLE attempt_check (
    seq         INTEGER PRIMARY KEY,
    attempt_id  TEXT NOT NULL REFERENCES attempt (id),
    tree_oid    TEXT NOT NULL,
    source      TEXT NOT NULL,
    command     TEXT NOT NULL,
    exit_code   INTEGER NOT NULL,
    duration_ms BIGINT NOT NULL,
    at          TEXT NOT NULL,
    output      TEXT NOT NULL,
    -- The attempt's own files, where tree_oid is those together with its target's.
    own_tree    TEXT
);
CREATE INDEX attempt_check_by_tree ON attempt_check (attempt_id, tree_oid);

-- What `ait undo` reverses. effects_json has the states before and after, and is NULL once they have expired.
CREATE TABLE history (
    seq           INTEGER PRIMARY KEY,
    id            TEXT NOT NULL UNIQUE,
    kind          TEXT NOT NULL,
    summary       TEXT NOT NULL,
    at            TEXT NOT NULL,
    attempts_json TEXT NOT NULL,
    effects_json  TEXT,
    is_open       BOOLEAN NOT NULL,
    undoes        BIGINT,
    undone_by     BIGINT
);
CREATE INDEX history_by_openness ON history (is_open);

-- Written before git is touched. state: started, done or rolled_back; a restart settles what is started.
CREATE TABLE operation (
    seq         INTEGER PRIMARY KEY,
    id          TEXT NOT NULL UNIQUE,
    kind        TEXT NOT NULL,
    attempt_id  TEXT NOT NULL,
    state       TEXT NOT NULL,
    detail_json TEXT NOT NULL,
    started_at  TEXT NOT NULL,
    ended_at    TEXT
);
CREATE INDEX operation_by_state ON operation (state);

-- The paths of which an attempt's agent has been told that another attempt changed them too.
CREATE TABLE overlap_notice (
    attempt_id TEXT NOT NULL REFERENCES attempt (id),
    path       TEXT NOT NULL,
    PRIMARY KEY (attempt_id, path)
) WITHOUT ROWID;

-- kind: note (written or imported), or attempt or intent, whose id it then has. A removed note stays, blank and inactive.
CREATE TABLE note (
    seq        INTEGER PRIMARY KEY,
    id         TEXT NOT NULL UNIQUE,
    topic      TEXT,
    body       TEXT NOT NULL,
    source     TEXT NOT NULL,
    created_at TEXT NOT NULL,
    updated_at TEXT NOT NULL,
    active     BOOLEAN NOT NULL DEFAULT 1,
    kind       TEXT NOT NULL DEFAULT 'note',
    -- NULL until the note has been indexed.
    title      TEXT,
    standing   TEXT NOT NULL DEFAULT 'settled',
    attempt_id TEXT,
    -- The files that it is about, as they were in commit_oid. They live on in branch.
    files_json TEXT NOT NULL DEFAULT '[]',
    commit_oid TEXT,
    branch     TEXT
);
CREATE INDEX note_by_attempt ON note (attempt_id);
CREATE INDEX note_by_kind ON note (kind);
CREATE INDEX note_by_source ON note (source);

CREATE TABLE note_file (
    path     TEXT NOT NULL,
    note_seq BIGINT NOT NULL,
    PRIMARY KEY (path, note_seq)
) WITHOUT ROWID;
CREATE INDEX note_file_by_note ON note_file (note_seq);

-- Its rowid is note.seq.
CREATE VIRTUAL TABLE note_index USING fts5 (
    title, body, files, transcript,
    content = '', contentless_delete = 1, tokenize = 'porter unicode61 remove_diacritics 2'
);

CREATE TABLE note_import (
    path      TEXT NOT NULL PRIMARY KEY,
    source    TEXT NOT NULL,
    topic     TEXT NOT NULL,
    max_chars INTEGER NOT NULL,
    stamp     TEXT NOT NULL
);

-- A note that an attempt's agent was given.
CREATE TABLE note_delivery (
    seq        INTEGER PRIMARY KEY,
    attempt_id TEXT NOT NULL,
    session_id TEXT,
    note_id    TEXT NOT NULL,
    title      TEXT NOT NULL,
    source     TEXT NOT NULL,
    via        TEXT NOT NULL,
    at         TEXT NOT NULL
);
CREATE INDEX note_delivery_by_attempt ON note_delivery (attempt_id);

-- What has changed since its note was written. Triggers fill it, so that neither a crash nor a new writer can skip it.
CREATE TABLE note_due (
    seq  INTEGER PRIMARY KEY,
    kind TEXT NOT NULL,
    id   TEXT NOT NULL
);
CREATE INDEX history_by_undoing ON history (undone_by) WHERE undone_by IS NOT NULL;

CREATE TRIGGER note_due_on_note AFTER INSERT ON note WHEN new.title IS NULL BEGIN
    INSERT INTO note_due (kind, id) VALUES ('note', new.id);
END;
CREATE TRIGGER note_due_on_intent AFTER INSERT ON intent BEGIN
    INSERT INTO note_due (kind, id) VALUES ('intent', new.id);
END;
CREATE TRIGGER note_due_on_intent_change AFTER UPDATE OF title, status ON intent BEGIN
    INSERT INTO note_due (kind, id) VALUES ('intent', new.id);
    INSERT INTO note_due (kind, id) SELECT 'attempt', id FROM attempt WHERE intent_id = new.id AND old.title <> new.title;
END;
CREATE TRIGGER note_due_on_attempt AFTER INSERT ON attempt BEGIN
    INSERT INTO note_due (kind, id) VALUES ('attempt', new.id);
END;
CREATE TRIGGER note_due_on_attempt_change
AFTER UPDATE OF name, head_oid, reported_status, verified_status, verified_at, promotion_oid, raw_trace_ref ON attempt BEGIN
    INSERT INTO note_due (kind, id) VALUES ('attempt', new.id);
END;
CREATE TRIGGER note_due_on_attempt_removal AFTER DELETE ON attempt BEGIN
    INSERT INTO note_due (kind, id) VALUES ('attempt', old.id);
END;
CREATE TRIGGER note_due_on_answer AFTER INSERT ON event WHEN new.kind = 'answer' BEGIN
    INSERT INTO note_due (kind, id) VALUES ('attempt', new.attempt_id);
END;
CREATE TRIGGER note_due_on_check AFTER INSERT ON attempt_check BEGIN
    INSERT INTO note_due (kind, id) VALUES ('attempt', new.attempt_id);
END;
CREATE TRIGGER note_due_on_undo AFTER UPDATE OF undone_by ON history BEGIN
    INSERT INTO note_due (kind, id) SELECT 'attempt', value FROM json_each(new.attempts_json);
END;

-- Several attempts under one intent. kind: split, best_of or review.
CREATE TABLE swarm (
    seq          INTEGER PRIMARY KEY,
    id           TEXT NOT NULL UNIQUE,
    name         TEXT NOT NULL COLLATE NOCASE UNIQUE,
    intent_id    TEXT NOT NULL REFERENCES intent (id),
    kind         TEXT NOT NULL,
    task         TEXT NOT NULL,
    target       TEXT NOT NULL,
    base_oid     TEXT NOT NULL,
    options_json TEXT NOT NULL,
    state        TEXT NOT NULL,
    problem      TEXT,
    started_at   TEXT NOT NULL,
    ended_at     TEXT,
    -- When the process that keeps the user's environment for it was last heard from.
    kept_ms      BIGINT NOT NULL,
    ranking_json TEXT NOT NULL DEFAULT '[]',
    merge_json   TEXT NOT NULL DEFAULT '[]'
);

CREATE TABLE subtask (
    seq           INTEGER PRIMARY KEY,
    swarm_id      TEXT NOT NULL REFERENCES swarm (id),
    id            TEXT NOT NULL,
    step_json     TEXT NOT NULL,
    agent         TEXT NOT NULL,
    state         TEXT NOT NULL,
    reason        TEXT,
    attempt_id    TEXT REFERENCES attempt (id),
    started_at    TEXT,
    ended_at      TEXT,
    checks_passed BOOLEAN,
    repairs       INTEGER NOT NULL DEFAULT 0,
    UNIQUE (swarm_id, id)
);
CREATE INDEX subtask_by_attempt ON subtask (attempt_id);

-- A prompt that a swarm gives to an agent. cut says why ait ended the run.
CREATE TABLE turn (
    id         TEXT NOT NULL PRIMARY KEY,
    attempt_id TEXT NOT NULL REFERENCES attempt (id),
    agent      TEXT NOT NULL,
    prompt     TEXT NOT NULL,
    run_id     TEXT UNIQUE REFERENCES run (id),
    exit_code  INTEGER,
    answer     TEXT NOT NULL DEFAULT '',
    cut        TEXT
);

-- A checker's verdict on one commit. Only what was added to note_before can be the checker's.
CREATE TABLE review_round (
    seq         INTEGER PRIMARY KEY,
    attempt_id  TEXT NOT NULL REFERENCES attempt (id),
    swarm_id    TEXT NOT NULL REFERENCES swarm (id),
    number      INTEGER NOT NULL,
    commit_oid  TEXT NOT NULL,
    checker     TEXT NOT NULL,
    request     TEXT NOT NULL,
    note_before TEXT NOT NULL,
    verdict     TEXT,
    feedback    TEXT NOT NULL DEFAULT '',
    started_at  TEXT NOT NULL,
    ended_at    TEXT,
    UNIQUE (attempt_id, swarm_id, number)
);
CREATE TRIGGER note_due_on_verdict AFTER UPDATE OF verdict ON review_round BEGIN
    INSERT INTO note_due (kind, id) VALUES ('attempt', new.attempt_id);
END;

-- The Python ait reaches this database through .ait/state.sqlite3. It refuses one whose version here is above its 7.
CREATE TABLE meta (
    key   TEXT NOT NULL PRIMARY KEY,
    value TEXT NOT NULL
);
INSERT INTO meta VALUES ('schema_version', '8');

-- The shape of a long history, stated once, so that a query has the same plan in every database. Never run ANALYZE.
ANALYZE sqlite_schema;
INSERT INTO sqlite_stat1 (tbl, idx, stat) VALUES
    ('intent', 'sqlite_autoindex_intent_1', '100000 1'),
    ('intent', 'intent_by_creation', '100000 1'),
    ('attempt', 'sqlite_autoindex_attempt_1', '100000 1'),
    ('attempt', 'sqlite_autoindex_attempt_2', '100000 1'),
    ('attempt', 'attempt_by_intent', '100000 1'),
    ('attempt', 'attempt_by_start', '100000 1'),
    ('attempt', 'attempt_by_tokens', '100000 1'),
    ('attempt', 'attempt_by_cost', '100000 1'),
    ('attempt', 'attempt_by_presence', '100000 10'),
    ('attempt', 'attempt_by_reported_status', '100000 2000'),
    ('attempt', 'attempt_by_verified_status', '100000 2000'),
    ('attempt_file', 'attempt_file', '1000000 10 4 1'),
    ('attempt_file', 'attempt_file_by_path', '1000000 300 100 1'),
    ('known_path', 'known_path', '10000 1'),
    ('event', 'sqlite_autoindex_event_1', '5000000 50 1'),
    ('event', 'event_by_kind', '5000000 50 10 1'),
    ('event', 'event_by_time', '5000000 1');
