CREATE TABLE "flyway_schema_history" (
    "installed_rank" INT NOT NULL PRIMARY KEY,
    "version" VARCHAR(50),
    "description" VARCHAR(200) NOT NULL,
    "type" VARCHAR(20) NOT NULL,
    "script" VARCHAR(1000) NOT NULL,
    "checksum" INT,
    "installed_by" VARCHAR(100) NOT NULL,
    "installed_on" TEXT NOT NULL DEFAULT (strftime('%Y-%m-%d %H:%M:%f','now')),
    "execution_time" INT NOT NULL,
    "success" BOOLEAN NOT NULL
);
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
    description       TEXT,
    kind              TEXT,
    status            TEXT NOT NULL,
    created_at        TEXT NOT NULL,
    actor_type        TEXT NOT NULL,
    actor_id          TEXT NOT NULL,
    superseded_by     TEXT REFERENCES intent (id)
);
CREATE TABLE intent_tag (
    intent_id TEXT NOT NULL REFERENCES intent (id),
    tag       TEXT NOT NULL,
    PRIMARY KEY (intent_id, tag)
);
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
    build_passed          BOOLEAN
);
CREATE TABLE attempt_file (
    attempt_id TEXT NOT NULL REFERENCES attempt (id),
    kind       TEXT NOT NULL,
    path       TEXT NOT NULL,
    PRIMARY KEY (attempt_id, kind, path)
) WITHOUT ROWID;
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
    at_ms      BIGINT NOT NULL
);
CREATE TABLE turn_boundary (
    attempt_id TEXT NOT NULL PRIMARY KEY REFERENCES attempt (id),
    at_ms      BIGINT NOT NULL,
    ends_turn  BOOLEAN NOT NULL
);
CREATE TABLE annotation (
    attempt_id  TEXT NOT NULL PRIMARY KEY REFERENCES attempt (id),
    commits     INTEGER NOT NULL,
    checkpoints INTEGER NOT NULL
);
CREATE TABLE attempt_check (
    seq         INTEGER PRIMARY KEY,
    attempt_id  TEXT NOT NULL REFERENCES attempt (id),
    tree_oid    TEXT NOT NULL,
    source      TEXT NOT NULL,
    command     TEXT NOT NULL,
    exit_code   INTEGER NOT NULL,
    duration_ms BIGINT NOT NULL,
    at          TEXT NOT NULL,
    output      TEXT NOT NULL
);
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
CREATE TABLE overlap_notice (
    attempt_id TEXT NOT NULL REFERENCES attempt (id),
    path       TEXT NOT NULL,
    PRIMARY KEY (attempt_id, path)
) WITHOUT ROWID;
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
CREATE TABLE note_file (
    path     TEXT NOT NULL,
    note_seq BIGINT NOT NULL,
    PRIMARY KEY (path, note_seq)
) WITHOUT ROWID;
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
CREATE TABLE note_due (
    seq  INTEGER PRIMARY KEY,
    kind TEXT NOT NULL,
    id   TEXT NOT NULL
);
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
CREATE TABLE meta (
    key   TEXT NOT NULL PRIMARY KEY,
    value TEXT NOT NULL
);
DELETE FROM note_index_idx;
DELETE FROM note_index_data;
DELETE FROM note_index_config;
DELETE FROM note_index_docsize;
INSERT INTO flyway_schema_history VALUES (1,'1','attempts','SQL','V1__attempts.sql',1612161198,'','2026-12-21 07:11:31.461',15,1);
INSERT INTO setting VALUES ('memory.exclusions','64e4266267710e838bbba86e96fa11459d1266f2349cefea57bb8a3f37c64b1d');
INSERT INTO setting VALUES ('repo_id','01MABQ2FAJVY4CWPPYZK59ECJG');
INSERT INTO intent VALUES (1,'01MABQ248QDGXXTVRVPVZ3FF9T','Add a greeting',0,NULL,'feature','finished','2026-12-21T07:11:39Z','user','cli',NULL);
INSERT INTO intent VALUES (2,'01MABQ29CQ131E2DQQEQQFVPDZ','Break it',0,NULL,'shell-run','running','2026-12-21T07:11:44Z','user','cli',NULL);
INSERT INTO intent VALUES (3,'01MABQ29PY4RZ52JPYA2944D0F','Edit hello',0,NULL,'shell-run','finished','2026-12-21T07:11:44Z','user','cli',NULL);
INSERT INTO intent VALUES (4,'01MABQ2AEJKK594669AQ3S16K4','Edit hello too',0,NULL,'shell-run','finished','2026-12-21T07:11:45Z','user','cli',NULL);
INSERT INTO intent VALUES (5,'01MABQ2AW0QVT53AFAN2PZ7VCE','Count',0,NULL,'swarm','finished','2026-12-21T07:11:46Z','user','cli',NULL);
INSERT INTO intent VALUES (6,'01MABQ2EPDZ26PY7SJR6DHPYTV','Try and drop',0,NULL,'shell-run','finished','2026-12-21T07:11:49Z','user','cli',NULL);
INSERT INTO intent VALUES (7,'01MABQ2FAD6C645QQ0QX1S8QXT','Work through the socket',0,NULL,NULL,'open','2026-12-21T07:11:50Z','user','cli',NULL);
INSERT INTO intent_tag VALUES ('01MABQ2FAD6C645QQ0QX1S8QXT','sdk');
INSERT INTO attempt VALUES (1,'01MABQ249HD8ETD4JEB2CRE4Y6','landed','01MABQ248QDGXXTVRVPVZ3FF9T',1,'claude-code:manual','model-1','claude-code','ait-run','worktree','.ait/worktrees/landed',0,'ait/landed','aac155de53a46b110838321ffe6bd4d24d4b2553','main','a7294c04f62507237f301ff7ef4746f9b04e1adc','2026-12-21T07:11:39Z','2026-12-21T07:11:42Z','2026-12-21T07:11:43Z','finished','promoted','2026-12-21T07:11:43Z',NULL,'5a983f63e48484d26ba40ba1acea8bee5dc538018f0e174e71b2bc089722a288','.git/ait/traces/01MABQ249HD8ETD4JEB2CRE4Y6.txt',NULL,0,0,'refs/heads/main','a7294c04f62507237f301ff7ef4746f9b04e1adc','refs/ait/backups/landed','.ait/trash/1797837103877-landed/files',NULL,20008,1,0,1,0,0,0,0,0,NULL,NULL);
INSERT INTO attempt VALUES (2,'01MABQ29EAKD2Q95NDSBYDQE52','failed','01MABQ29CQ131E2DQQEQQFVPDZ',1,'shell:local',NULL,'shell','ait-run','worktree','.ait/worktrees/failed',1,'ait/failed','a7294c04f62507237f301ff7ef4746f9b04e1adc','main','a7294c04f62507237f301ff7ef4746f9b04e1adc','2026-12-21T07:11:44Z','2026-12-21T07:11:44Z','2026-12-21T07:11:44Z','finished','failed','2026-12-21T07:11:44Z',NULL,'f4eecb58c9e294d8d90b1ac92a7f3a54e2e103353f7fa3c7bcb7d9faee25e23f','.git/ait/traces/01MABQ29EAKD2Q95NDSBYDQE52.txt',NULL,3,0,NULL,NULL,NULL,NULL,NULL,20009,1,0,0,1,53,0,0,0,NULL,NULL);
INSERT INTO attempt VALUES (3,'01MABQ29Q7YXWQH9K92SJPEFJ6','open','01MABQ29PY4RZ52JPYA2944D0F',1,'shell:local',NULL,'shell','ait-run','worktree','.ait/worktrees/open',1,'ait/open','a7294c04f62507237f301ff7ef4746f9b04e1adc','main','1c54e49c4de34a6b05045911e515d3a09174ee6d','2026-12-21T07:11:44Z','2026-12-21T07:11:45Z','2026-12-21T07:11:45Z','finished','succeeded','2026-12-21T07:11:45Z',NULL,'88694605c16cc6e14e1fec3544b26c8574614a5fae08a4e222d2655d2a39e837','.git/ait/traces/01MABQ29Q7YXWQH9K92SJPEFJ6.txt',NULL,0,0,NULL,NULL,NULL,NULL,'review',20010,1,0,0,1,39,0,0,0,NULL,NULL);
INSERT INTO attempt VALUES (4,'01MABQ2AEQ428RD3WQ4MK4BPPJ','rival','01MABQ2AEJKK594669AQ3S16K4',1,'shell:local',NULL,'shell','ait-run','worktree','.ait/worktrees/rival',1,'ait/rival','a7294c04f62507237f301ff7ef4746f9b04e1adc','main','f295a02e4d3789c6b16dc8f54c26ef0375969a5b','2026-12-21T07:11:45Z','2026-12-21T07:11:45Z','2026-12-21T07:11:45Z','finished','succeeded','2026-12-21T07:11:45Z',NULL,'8cbc3c2fd676e78bee7896e7243a9b1622a35864c1db97a819281a95fe601b30','.git/ait/traces/01MABQ2AEQ428RD3WQ4MK4BPPJ.txt',NULL,0,0,NULL,NULL,NULL,NULL,NULL,20011,1,0,0,1,90,0,0,0,NULL,NULL);
INSERT INTO attempt VALUES (5,'01MABQ2B2KTS9HTERXH60VE08Q','echo-one-one-txt','01MABQ2AW0QVT53AFAN2PZ7VCE',1,'script:main',NULL,'script','ait-run','worktree','.ait/worktrees/echo-one-one-txt',1,'ait/echo-one-one-txt','a7294c04f62507237f301ff7ef4746f9b04e1adc','main','305cbeaf5ab59a825948023e12b7448f4def66ac','2026-12-21T07:11:46Z','2026-12-21T07:11:47Z','2026-12-21T07:11:48Z','finished','succeeded','2026-12-21T07:11:47Z',NULL,'871cd4d20b0b9d32445621a743255d94a8671a5a7034b82e91a6731b25c31eb0','.git/ait/traces/01MABQ2B2KTS9HTERXH60VE08Q.txt',NULL,0,0,NULL,NULL,NULL,NULL,NULL,20012,1,0,0,1,793,0,0,0,NULL,NULL);
INSERT INTO attempt VALUES (6,'01MABQ2D4413GS57S1GE4ZB3NH','review-echo-one-one-txt','01MABQ2AW0QVT53AFAN2PZ7VCE',2,'approver:checker',NULL,'approver','ait-run','worktree','.ait/worktrees/review-echo-one-one-txt',0,'ait/review-echo-one-one-txt','305cbeaf5ab59a825948023e12b7448f4def66ac','main','305cbeaf5ab59a825948023e12b7448f4def66ac','2026-12-21T07:11:48Z','2026-12-21T07:11:48Z','2026-12-21T07:11:49Z','finished','discarded','2026-12-21T07:11:49Z',NULL,'8ab1899b300de62ef4fc57cd4cc9b0be69e20404ad2e25093c6e1182a1d07e54','.git/ait/traces/01MABQ2D4413GS57S1GE4ZB3NH.txt',NULL,0,0,NULL,NULL,NULL,'.ait/trash/1797837109304-review-echo-one-one-txt/files',NULL,20013,1,0,0,1,294,0,0,0,NULL,NULL);
INSERT INTO attempt VALUES (7,'01MABQ2EPM5WHG0R62F0719NFW','dropped','01MABQ2EPDZ26PY7SJR6DHPYTV',1,'shell:local',NULL,'shell','ait-run','worktree','.ait/worktrees/dropped',0,'ait/dropped','a7294c04f62507237f301ff7ef4746f9b04e1adc','main','6434ba3c3d6cde05b7dbdb705965b13945a0efa6','2026-12-21T07:11:50Z','2026-12-21T07:11:50Z','2026-12-21T07:11:50Z','finished','discarded','2026-12-21T07:11:50Z',NULL,'50595c6cfbc3a593895592f44a5de7aa7f11ad94d5b5079650802bd796f19147','.git/ait/traces/01MABQ2EPM5WHG0R62F0719NFW.txt',NULL,0,0,NULL,NULL,'refs/ait/backups/dropped','.ait/trash/1797837110468-dropped/files',NULL,20014,1,0,0,1,43,0,0,0,NULL,NULL);
INSERT INTO attempt VALUES (8,'01MABQ2FCRC8G991SKSWVDH028','harness','01MABQ2FAD6C645QQ0QX1S8QXT',1,'bot:one',NULL,'bot',NULL,'worktree','.ait/worktrees/harness',1,'ait/harness','a7294c04f62507237f301ff7ef4746f9b04e1adc','main','a7294c04f62507237f301ff7ef4746f9b04e1adc','2026-12-21T07:11:50Z',NULL,NULL,'created','pending',NULL,NULL,'27e5238815b2a08a0b00bf952e1bbbf9ff4b3b0db8306823c180c756817d5be9',NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,20015,0,0,0,0,0,0,0,0,NULL,NULL);
INSERT INTO attempt_file VALUES ('01MABQ2EPM5WHG0R62F0719NFW','changed','dropped.txt');
INSERT INTO attempt_file VALUES ('01MABQ249HD8ETD4JEB2CRE4Y6','changed','greeting.txt');
INSERT INTO attempt_file VALUES ('01MABQ249HD8ETD4JEB2CRE4Y6','touched','greeting.txt');
INSERT INTO attempt_file VALUES ('01MABQ29EAKD2Q95NDSBYDQE52','changed','half.txt');
INSERT INTO attempt_file VALUES ('01MABQ29Q7YXWQH9K92SJPEFJ6','changed','hello.txt');
INSERT INTO attempt_file VALUES ('01MABQ2AEQ428RD3WQ4MK4BPPJ','changed','hello.txt');
INSERT INTO attempt_file VALUES ('01MABQ2B2KTS9HTERXH60VE08Q','changed','one.txt');
INSERT INTO attempt_commit VALUES ('01MABQ249HD8ETD4JEB2CRE4Y6','a7294c04f62507237f301ff7ef4746f9b04e1adc',1,'aac155de53a46b110838321ffe6bd4d24d4b2553','Add a greeting',2,0,'["greeting.txt"]');
INSERT INTO attempt_commit VALUES ('01MABQ29Q7YXWQH9K92SJPEFJ6','1c54e49c4de34a6b05045911e515d3a09174ee6d',1,'a7294c04f62507237f301ff7ef4746f9b04e1adc','Edit hello',1,1,'["hello.txt"]');
INSERT INTO attempt_commit VALUES ('01MABQ2AEQ428RD3WQ4MK4BPPJ','f295a02e4d3789c6b16dc8f54c26ef0375969a5b',1,'a7294c04f62507237f301ff7ef4746f9b04e1adc','Edit hello too',1,1,'["hello.txt"]');
INSERT INTO attempt_commit VALUES ('01MABQ2B2KTS9HTERXH60VE08Q','305cbeaf5ab59a825948023e12b7448f4def66ac',1,'a7294c04f62507237f301ff7ef4746f9b04e1adc','echo one > one.txt',1,0,'["one.txt"]');
INSERT INTO attempt_commit VALUES ('01MABQ2EPM5WHG0R62F0719NFW','6434ba3c3d6cde05b7dbdb705965b13945a0efa6',1,'a7294c04f62507237f301ff7ef4746f9b04e1adc','Try and drop',1,0,'["dropped.txt"]');
INSERT INTO run VALUES (1,'01MABQ248Z3EV26Q31NM6R7QY1','01MABQ249HD8ETD4JEB2CRE4Y6','claude-code','claude-code:manual','model-1','sh agent.sh','agent.sh',1,0,NULL,1,NULL,1797837099724,1797837102123,0);
INSERT INTO run VALUES (2,'01MABQ29CQ32BN8V3TF5RTQF4T','01MABQ29EAKD2Q95NDSBYDQE52','shell','shell:local',NULL,'sh -c ''echo half > half.txt; exit 3''',NULL,1,0,NULL,1,NULL,1797837104679,1797837104732,3);
INSERT INTO run VALUES (3,'01MABQ29PYFX6HY4B7R4C04HJB','01MABQ29Q7YXWQH9K92SJPEFJ6','shell','shell:local',NULL,'sh -c ''echo open > hello.txt; echo Edited''',NULL,1,0,NULL,1,NULL,1797837104971,1797837105010,0);
INSERT INTO run VALUES (4,'01MABQ2AEJTNF9JVEZGBZFSSXH','01MABQ2AEQ428RD3WQ4MK4BPPJ','shell','shell:local',NULL,'sh -c ''echo rival > hello.txt''',NULL,1,0,NULL,1,NULL,1797837105667,1797837105757,0);
INSERT INTO run VALUES (5,'01MABQ2BE60T0RV0X8E800J61Z','01MABQ2B2KTS9HTERXH60VE08Q','script','script:main',NULL,'sh -c ''eval "$(printf ''\''''%s\n''\'''' "$1" | head -n 1)"'' sh ''echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.''','echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.',0,0,NULL,1,'echo one > one.txt',1797837106631,1797837107424,0);
INSERT INTO run VALUES (6,'01MABQ2DDNVTK3M7WXZR63W3F0','01MABQ2D4413GS57S1GE4ZB3NH','approver','approver:main',NULL,'sh -c ''echo ''\''''[APPROVED] Fine''\'''''' sh ''Review commit 305cbeaf5ab59a825948023e12b7448f4def66ac, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit 305cbeaf5ab59a825948023e12b7448f4def66ac

The change (git diff a7294c04f62507237f301ff7ef4746f9b04e1adc HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.''','Review commit 305cbeaf5ab59a825948023e12b7448f4def66ac, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit 305cbeaf5ab59a825948023e12b7448f4def66ac

The change (git diff a7294c04f62507237f301ff7ef4746f9b04e1adc HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.',0,0,NULL,1,'Review commit 305cbeaf5ab59a825948023e12b7448f4def66ac, which is checke…',1797837108663,1797837108957,0);
INSERT INTO run VALUES (7,'01MABQ2EPDDKTX2T077A4HC5WH','01MABQ2EPM5WHG0R62F0719NFW','shell','shell:local',NULL,'sh -c ''echo kept > dropped.txt''',NULL,1,0,NULL,1,NULL,1797837110066,1797837110109,0);
INSERT INTO agent_session VALUES (1,'01MABQ249HD8ETD4JEB2CRE4Y6','claude-code','s1',NULL,'',1797837101642);
INSERT INTO event VALUES (1,'01MABQ249HD8ETD4JEB2CRE4Y6','01MABQ24Q42GSVH7TMRHT814HE','started',1797837099724,'sh agent.sh',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (2,'01MABQ249HD8ETD4JEB2CRE4Y6','c48bb1e0d5df55c961cad6de93d3e029','prompt',1797837101305,'Greet the world',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (3,'01MABQ249HD8ETD4JEB2CRE4Y6','1c720043de74490a18cbc73183f32a20','tool',1797837101607,NULL,'Write','t1','write',0,1,'[{"path":"greeting.txt","access":"write"}]');
INSERT INTO event VALUES (4,'01MABQ249HD8ETD4JEB2CRE4Y6','e6b9fae5e55fdab5edb6a574b6be8ccf','answer',1797837101642,'The greeting is in greeting.txt.',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (5,'01MABQ249HD8ETD4JEB2CRE4Y6','01MABQ27CPFJ457ZG31VZW7Y3M','committed',1797837102486,'Add a greeting',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (6,'01MABQ249HD8ETD4JEB2CRE4Y6','01MABQ27H5HVD5252TRYWM39CE','finished',1797837102629,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (7,'01MABQ249HD8ETD4JEB2CRE4Y6','01MABQ28JV9BXFYBWCGPWF97R5','check',1797837103707,'passed: test -f hello.txt',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (8,'01MABQ249HD8ETD4JEB2CRE4Y6','01MABQ28P3T0TJG7SGVCWR0KVF','promoted',1797837103811,'to main',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (9,'01MABQ29EAKD2Q95NDSBYDQE52','01MABQ29H86HEJF29H0VZDYDRW','started',1797837104679,'sh -c ''echo half > half.txt; exit 3''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (10,'01MABQ29EAKD2Q95NDSBYDQE52','01MABQ29CQ32BN8V3TF5RTQF4T','tool',1797837104732,'sh -c ''echo half > half.txt; exit 3''','shell',NULL,'command',53,0,'[]');
INSERT INTO event VALUES (11,'01MABQ29EAKD2Q95NDSBYDQE52','01MABQ29MPDXTYKB1CXEP0RBDG','finished',1797837104790,'exit status 3',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (12,'01MABQ29Q7YXWQH9K92SJPEFJ6','01MABQ29TCVP1F3HHEQ5N5XG6P','started',1797837104971,'sh -c ''echo open > hello.txt; echo Edited''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (13,'01MABQ29Q7YXWQH9K92SJPEFJ6','01MABQ2A2XBF1MR82796026VV3','committed',1797837105245,'Edit hello',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (14,'01MABQ29Q7YXWQH9K92SJPEFJ6','01MABQ29PYFX6HY4B7R4C04HJB','tool',1797837105010,'sh -c ''echo open > hello.txt; echo Edited''','shell',NULL,'command',39,1,'[]');
INSERT INTO event VALUES (15,'01MABQ29Q7YXWQH9K92SJPEFJ6','01MABQ2A3WN5YV2ENZKRKJ9JZ5','finished',1797837105276,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (16,'01MABQ29Q7YXWQH9K92SJPEFJ6','01MABQ2A9MBBSX729RGFGEYQX4','check',1797837105460,'passed: true',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (17,'01MABQ2AEQ428RD3WQ4MK4BPPJ','01MABQ2AG4X80N4AAWD7RPXWP6','started',1797837105667,'sh -c ''echo rival > hello.txt''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (18,'01MABQ2AEQ428RD3WQ4MK4BPPJ','01MABQ2APRJ8NMKQAJQHSHDV32','committed',1797837105880,'Edit hello too',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (19,'01MABQ2AEQ428RD3WQ4MK4BPPJ','01MABQ2AEJTNF9JVEZGBZFSSXH','tool',1797837105757,'sh -c ''echo rival > hello.txt''','shell',NULL,'command',90,1,'[]');
INSERT INTO event VALUES (20,'01MABQ2AEQ428RD3WQ4MK4BPPJ','01MABQ2AQHJYMGDPPPNYNTRJMK','finished',1797837105905,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (21,'01MABQ2B2KTS9HTERXH60VE08Q','01MABQ2BF0VXYC9QN59EQ3DEM4','started',1797837106631,'sh -c ''eval "$(printf ''\''''%s\n''\'''' "$1" | head -n 1)"'' sh ''echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (22,'01MABQ2B2KTS9HTERXH60VE08Q','01MABQ2BE60T0RV0X8E800J61Z:prompt','prompt',1797837106631,'echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (23,'01MABQ2B2KTS9HTERXH60VE08Q','01MABQ2CE3683KZCS1WH9MYSYY','committed',1797837107651,'echo one > one.txt',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (24,'01MABQ2B2KTS9HTERXH60VE08Q','01MABQ2BE60T0RV0X8E800J61Z','tool',1797837107424,'sh -c ''eval "$(printf ''\''''%s\n''\'''' "$1" | head -n 1)"'' sh ''echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.''','script',NULL,'command',793,1,'[]');
INSERT INTO event VALUES (25,'01MABQ2B2KTS9HTERXH60VE08Q','01MABQ2CFRMEQ73ZD3W5MT1VW0','finished',1797837107704,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (26,'01MABQ2B2KTS9HTERXH60VE08Q','01MABQ2CQQDBG30J4YRQTSH2M1','check',1797837107959,'passed: true',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (27,'01MABQ2B2KTS9HTERXH60VE08Q','01MABQ2CS32EGZV30A1J9RVRQY','check',1797837108003,'passed: test -f hello.txt',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (28,'01MABQ2D4413GS57S1GE4ZB3NH','01MABQ2DDRDRGW95W6K1FDX5A6','started',1797837108663,'sh -c ''echo ''\''''[APPROVED] Fine''\'''''' sh ''Review commit 305cbeaf5ab59a825948023e12b7448f4def66ac, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit 305cbeaf5ab59a825948023e12b7448f4def66ac

The change (git diff a7294c04f62507237f301ff7ef4746f9b04e1adc HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (29,'01MABQ2D4413GS57S1GE4ZB3NH','01MABQ2DDNVTK3M7WXZR63W3F0:prompt','prompt',1797837108663,'Review commit 305cbeaf5ab59a825948023e12b7448f4def66ac, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit 305cbeaf5ab59a825948023e12b7448f4def66ac

The change (git diff a7294c04f62507237f301ff7ef4746f9b04e1adc HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (30,'01MABQ2D4413GS57S1GE4ZB3NH','01MABQ2DDNVTK3M7WXZR63W3F0','tool',1797837108957,'sh -c ''echo ''\''''[APPROVED] Fine''\'''''' sh ''Review commit 305cbeaf5ab59a825948023e12b7448f4def66ac, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit 305cbeaf5ab59a825948023e12b7448f4def66ac

The change (git diff a7294c04f62507237f301ff7ef4746f9b04e1adc HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.''','approver',NULL,'command',294,1,'[]');
INSERT INTO event VALUES (31,'01MABQ2D4413GS57S1GE4ZB3NH','01MABQ2DVKDTB2096Y68E4Q33Q','finished',1797837109107,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (32,'01MABQ2D4413GS57S1GE4ZB3NH','01MABQ2E46SRF2JA7ZPEZQVHSP','discarded',1797837109382,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (33,'01MABQ2EPM5WHG0R62F0719NFW','01MABQ2ESKFR4GXKCKVA73MKMM','started',1797837110066,'sh -c ''echo kept > dropped.txt''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (34,'01MABQ2EPM5WHG0R62F0719NFW','01MABQ2EZ2K2S4KTZ3RDDEHCN8','committed',1797837110242,'Try and drop',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (35,'01MABQ2EPM5WHG0R62F0719NFW','01MABQ2EPDDKTX2T077A4HC5WH','tool',1797837110109,'sh -c ''echo kept > dropped.txt''','shell',NULL,'command',43,1,'[]');
INSERT INTO event VALUES (36,'01MABQ2EPM5WHG0R62F0719NFW','01MABQ2F033S3KBEHDG9SN97SK','finished',1797837110275,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (37,'01MABQ2EPM5WHG0R62F0719NFW','01MABQ2F7TMCZCXPEK3AS8W7NX','discarded',1797837110522,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO checkpoint VALUES (1,'01MABQ249HD8ETD4JEB2CRE4Y6','8c2e18136d8858924c54e1f7a7b3dc8a2fcb838d','aac155de53a46b110838321ffe6bd4d24d4b2553','5d9500b8ad14c995dab0c4f388f0360b8a6e5e37','agent',0,'01MABQ249HD8ETD4JEB2CRE4Y6','claude-code:manual','model-1','c48bb1e0d5df55c961cad6de93d3e029','1c720043de74490a18cbc73183f32a20',1797837101901);
INSERT INTO checkpoint VALUES (2,'01MABQ29EAKD2Q95NDSBYDQE52','40c5e6d5a3c3c59bc522ac3fb46ddf522aaa7a71','a7294c04f62507237f301ff7ef4746f9b04e1adc','b436b61cec4d28f3ffd2b462620c518a4f911394','agent',0,'01MABQ29EAKD2Q95NDSBYDQE52','shell:local',NULL,NULL,NULL,1797837104774);
INSERT INTO checkpoint VALUES (3,'01MABQ29Q7YXWQH9K92SJPEFJ6','679883f3fc6ebbf29e3dde35b490a921029af46f','a7294c04f62507237f301ff7ef4746f9b04e1adc','fbd0e53ef352635c8efd9820d2080a7b0f93f077','agent',0,'01MABQ29Q7YXWQH9K92SJPEFJ6','shell:local',NULL,NULL,NULL,1797837105160);
INSERT INTO checkpoint VALUES (4,'01MABQ2AEQ428RD3WQ4MK4BPPJ','77ff4467dbc71c9ac0cd8dd9055b7dcd53819537','a7294c04f62507237f301ff7ef4746f9b04e1adc','dd23bbc2089580d7243173e787a649e91550e513','agent',0,'01MABQ2AEQ428RD3WQ4MK4BPPJ','shell:local',NULL,NULL,NULL,1797837105816);
INSERT INTO checkpoint VALUES (5,'01MABQ2B2KTS9HTERXH60VE08Q','c7a97488dd5a7bd5a894e9594f99223746116e36','a7294c04f62507237f301ff7ef4746f9b04e1adc','7fc53daf3efb2ee4da362553e73aefe2ea23efcd','agent',0,'01MABQ2B2KTS9HTERXH60VE08Q','script:main',NULL,'01MABQ2BE60T0RV0X8E800J61Z:prompt',NULL,1797837107524);
INSERT INTO checkpoint VALUES (6,'01MABQ2EPM5WHG0R62F0719NFW','072eaa193dcbad26c7337c37231693c1a2ee7981','a7294c04f62507237f301ff7ef4746f9b04e1adc','8d8cabce4b1e5c308c8f130c25ba6f81f678eda5','agent',0,'01MABQ2EPM5WHG0R62F0719NFW','shell:local',NULL,NULL,NULL,1797837110153);
INSERT INTO turn_boundary VALUES ('01MABQ249HD8ETD4JEB2CRE4Y6',1797837101642,1);
INSERT INTO annotation VALUES ('01MABQ249HD8ETD4JEB2CRE4Y6',1,1);
INSERT INTO attempt_check VALUES (1,'01MABQ249HD8ETD4JEB2CRE4Y6','5d9500b8ad14c995dab0c4f388f0360b8a6e5e37','pre_merge','test -f hello.txt',0,4,'2026-12-21T07:11:43Z','');
INSERT INTO attempt_check VALUES (2,'01MABQ29Q7YXWQH9K92SJPEFJ6','fbd0e53ef352635c8efd9820d2080a7b0f93f077','test','true',0,2,'2026-12-21T07:11:45Z','');
INSERT INTO attempt_check VALUES (3,'01MABQ2B2KTS9HTERXH60VE08Q','7fc53daf3efb2ee4da362553e73aefe2ea23efcd','test','true',0,3,'2026-12-21T07:11:47Z','');
INSERT INTO attempt_check VALUES (4,'01MABQ2B2KTS9HTERXH60VE08Q','7fc53daf3efb2ee4da362553e73aefe2ea23efcd','test','test -f hello.txt',0,18,'2026-12-21T07:11:48Z','');
INSERT INTO history VALUES (1,'01MABQ28996MPJT3133HCZGT8D','promote','promote landed to main','2026-12-21T07:11:43Z','["01MABQ249HD8ETD4JEB2CRE4Y6"]','{"before":[{"id":"01MABQ249HD8ETD4JEB2CRE4Y6","head":"a7294c04f62507237f301ff7ef4746f9b04e1adc","files":{"index":"5d9500b8ad14c995dab0c4f388f0360b8a6e5e37","files":"5d9500b8ad14c995dab0c4f388f0360b8a6e5e37"},"base":"aac155de53a46b110838321ffe6bd4d24d4b2553","target":"main","reported":"finished","verified":"succeeded","promotion_ref":null,"promotion_oid":null}],"after":[{"id":"01MABQ249HD8ETD4JEB2CRE4Y6","head":"a7294c04f62507237f301ff7ef4746f9b04e1adc","files":null,"base":"aac155de53a46b110838321ffe6bd4d24d4b2553","target":"main","reported":"finished","verified":"promoted","promotion_ref":"refs/heads/main","promotion_oid":"a7294c04f62507237f301ff7ef4746f9b04e1adc"}],"moves":[{"ref":"refs/heads/main","from":"aac155de53a46b110838321ffe6bd4d24d4b2553","to":"a7294c04f62507237f301ff7ef4746f9b04e1adc"}],"checkout":null}',0,NULL,NULL);
INSERT INTO history VALUES (2,'01MABQ2F57MG34HDTZA3KZ2XNM','discard','discard dropped','2026-12-21T07:11:50Z','["01MABQ2EPM5WHG0R62F0719NFW"]','{"before":[{"id":"01MABQ2EPM5WHG0R62F0719NFW","head":"6434ba3c3d6cde05b7dbdb705965b13945a0efa6","files":{"index":"8d8cabce4b1e5c308c8f130c25ba6f81f678eda5","files":"8d8cabce4b1e5c308c8f130c25ba6f81f678eda5"},"base":"a7294c04f62507237f301ff7ef4746f9b04e1adc","target":"main","reported":"finished","verified":"succeeded","promotion_ref":null,"promotion_oid":null}],"after":[{"id":"01MABQ2EPM5WHG0R62F0719NFW","head":"6434ba3c3d6cde05b7dbdb705965b13945a0efa6","files":null,"base":"a7294c04f62507237f301ff7ef4746f9b04e1adc","target":"main","reported":"finished","verified":"discarded","promotion_ref":null,"promotion_oid":null}],"moves":[],"checkout":null}',0,NULL,NULL);
INSERT INTO operation VALUES (1,'01MABQ24B99768TTK2DB373ZZB','create','01MABQ249HD8ETD4JEB2CRE4Y6','done','{"path":".ait/worktrees/landed","branch":"ait/landed","base_oid":"aac155de53a46b110838321ffe6bd4d24d4b2553"}','2026-12-21T07:11:39Z','2026-12-21T07:11:39Z');
INSERT INTO operation VALUES (2,'01MABQ28FVMNPHEYGGJJFW7EZQ','rework','01MABQ249HD8ETD4JEB2CRE4Y6','done','{"head":"a7294c04f62507237f301ff7ef4746f9b04e1adc","base":"aac155de53a46b110838321ffe6bd4d24d4b2553","target":"main","aside":null}','2026-12-21T07:11:43Z','2026-12-21T07:11:43Z');
INSERT INTO operation VALUES (3,'01MABQ28KVH3BA70R0AGW4CP67','promote','01MABQ249HD8ETD4JEB2CRE4Y6','done','{"ref":"refs/heads/main","from":"aac155de53a46b110838321ffe6bd4d24d4b2553","to":"a7294c04f62507237f301ff7ef4746f9b04e1adc","holder":"","promotes":true}','2026-12-21T07:11:43Z','2026-12-21T07:11:43Z');
INSERT INTO operation VALUES (4,'01MABQ28T9M52E2AFR0Z6A1GCW','remove','01MABQ249HD8ETD4JEB2CRE4Y6','done','{"trash":"1797837103877-landed","backup_ref":"refs/ait/backups/landed","branch_tip":"a7294c04f62507237f301ff7ef4746f9b04e1adc","precious":false,"discard":false}','2026-12-21T07:11:43Z','2026-12-21T07:11:43Z');
INSERT INTO operation VALUES (5,'01MABQ29F3QS633V000Z7ZNA6B','create','01MABQ29EAKD2Q95NDSBYDQE52','done','{"path":".ait/worktrees/failed","branch":"ait/failed","base_oid":"a7294c04f62507237f301ff7ef4746f9b04e1adc"}','2026-12-21T07:11:44Z','2026-12-21T07:11:44Z');
INSERT INTO operation VALUES (6,'01MABQ29QECGVSV4GH7D0EK4KK','create','01MABQ29Q7YXWQH9K92SJPEFJ6','done','{"path":".ait/worktrees/open","branch":"ait/open","base_oid":"a7294c04f62507237f301ff7ef4746f9b04e1adc"}','2026-12-21T07:11:44Z','2026-12-21T07:11:44Z');
INSERT INTO operation VALUES (7,'01MABQ2AEWJABXSACYG0873Y9Z','create','01MABQ2AEQ428RD3WQ4MK4BPPJ','done','{"path":".ait/worktrees/rival","branch":"ait/rival","base_oid":"a7294c04f62507237f301ff7ef4746f9b04e1adc"}','2026-12-21T07:11:45Z','2026-12-21T07:11:45Z');
INSERT INTO operation VALUES (8,'01MABQ2B2ZMMS800HMB0V4FMHM','create','01MABQ2B2KTS9HTERXH60VE08Q','done','{"path":".ait/worktrees/echo-one-one-txt","branch":"ait/echo-one-one-txt","base_oid":"a7294c04f62507237f301ff7ef4746f9b04e1adc"}','2026-12-21T07:11:46Z','2026-12-21T07:11:46Z');
INSERT INTO operation VALUES (9,'01MABQ2CKJS894RWA3JSEZ2Z34','create','01MABQ2B2KTS9HTERXH60VE08Q','rolled_back','{"path":".ait/worktrees/.scratch-01MABQ2CKAKZMBVN4HJ6HJQRZ3","branch":null,"base_oid":"305cbeaf5ab59a825948023e12b7448f4def66ac"}','2026-12-21T07:11:47Z','2026-12-21T07:11:48Z');
INSERT INTO operation VALUES (10,'01MABQ2D562MH4QMJMG4D3BMZB','create','01MABQ2D4413GS57S1GE4ZB3NH','done','{"path":".ait/worktrees/review-echo-one-one-txt","branch":"ait/review-echo-one-one-txt","base_oid":"305cbeaf5ab59a825948023e12b7448f4def66ac"}','2026-12-21T07:11:48Z','2026-12-21T07:11:48Z');
INSERT INTO operation VALUES (11,'01MABQ2E32P57NQR71XW8D07AA','remove','01MABQ2D4413GS57S1GE4ZB3NH','done','{"trash":"1797837109304-review-echo-one-one-txt","backup_ref":null,"branch_tip":"305cbeaf5ab59a825948023e12b7448f4def66ac","precious":false,"discard":true}','2026-12-21T07:11:49Z','2026-12-21T07:11:49Z');
INSERT INTO operation VALUES (12,'01MABQ2EC0PEA6S79M7WB1WKA5','promote','01MABQ2B2KTS9HTERXH60VE08Q','done','{"ref":"refs/heads/devlog","from":null,"to":"4280bc3189e1a7ef2e9a164462f620ab227970d5","holder":null,"promotes":false}','2026-12-21T07:11:49Z','2026-12-21T07:11:49Z');
INSERT INTO operation VALUES (13,'01MABQ2EQETDFSP0BZ8V198J8J','create','01MABQ2EPM5WHG0R62F0719NFW','done','{"path":".ait/worktrees/dropped","branch":"ait/dropped","base_oid":"a7294c04f62507237f301ff7ef4746f9b04e1adc"}','2026-12-21T07:11:49Z','2026-12-21T07:11:50Z');
INSERT INTO operation VALUES (14,'01MABQ2F71S2728BPA4TSKRPPD','remove','01MABQ2EPM5WHG0R62F0719NFW','done','{"trash":"1797837110468-dropped","backup_ref":"refs/ait/backups/dropped","branch_tip":"6434ba3c3d6cde05b7dbdb705965b13945a0efa6","precious":false,"discard":true}','2026-12-21T07:11:50Z','2026-12-21T07:11:50Z');
INSERT INTO operation VALUES (15,'01MABQ2FDBQR89SNDNVPQ0KN86','create','01MABQ2FCRC8G991SKSWVDH028','done','{"path":".ait/worktrees/harness","branch":"ait/harness","base_oid":"a7294c04f62507237f301ff7ef4746f9b04e1adc"}','2026-12-21T07:11:50Z','2026-12-21T07:11:50Z');
INSERT INTO note VALUES (1,'01MABQ249HD8ETD4JEB2CRE4Y6','attempt-memory','Add a greeting
Status: promoted (attempt landed by claude-code:manual, confidence high)
Summary: The greeting is in greeting.txt.
Files: greeting.txt
Commit: a7294c04 Add a greeting','attempt-memory:01MABQ249HD8ETD4JEB2CRE4Y6','2026-12-21T07:11:39Z','2026-12-21T07:11:42Z',1,'attempt','Add a greeting','settled','01MABQ249HD8ETD4JEB2CRE4Y6','["greeting.txt"]','a7294c04f62507237f301ff7ef4746f9b04e1adc','refs/heads/main');
INSERT INTO note VALUES (2,'01MABQ299DKM8KRH7XJMC35FYF','style','Greetings are in lower case','manual','2026-12-21T07:11:44Z','2026-12-21T07:11:44Z',1,'note','Greetings are in lower case','settled',NULL,'[]','a7294c04f62507237f301ff7ef4746f9b04e1adc',NULL);
INSERT INTO note VALUES (3,'01MABQ29EAKD2Q95NDSBYDQE52','attempt-memory','Break it
Status: failed (attempt failed by shell:local, confidence medium)
Failed: exit status 3; workspace changed
Command failed: sh -c ''echo half > half.txt; exit 3''
Files: half.txt','attempt-memory:01MABQ29EAKD2Q95NDSBYDQE52','2026-12-21T07:11:44Z','2026-12-21T07:11:44Z',1,'attempt','Break it','dropped','01MABQ29EAKD2Q95NDSBYDQE52','["half.txt"]','a7294c04f62507237f301ff7ef4746f9b04e1adc','main');
INSERT INTO note VALUES (4,'01MABQ29Q7YXWQH9K92SJPEFJ6','attempt-memory','Edit hello
Status: succeeded (attempt open by shell:local, confidence high)
Files: hello.txt
Commit: 1c54e49c Edit hello','attempt-memory:01MABQ29Q7YXWQH9K92SJPEFJ6','2026-12-21T07:11:44Z','2026-12-21T07:11:45Z',1,'attempt','Edit hello','open','01MABQ29Q7YXWQH9K92SJPEFJ6','["hello.txt"]','a7294c04f62507237f301ff7ef4746f9b04e1adc','main');
INSERT INTO note VALUES (5,'01MABQ2AEQ428RD3WQ4MK4BPPJ','attempt-memory','Edit hello too
Status: succeeded (attempt rival by shell:local, confidence high)
Files: hello.txt
Commit: f295a02e Edit hello too','attempt-memory:01MABQ2AEQ428RD3WQ4MK4BPPJ','2026-12-21T07:11:45Z','2026-12-21T07:11:45Z',1,'attempt','Edit hello too','open','01MABQ2AEQ428RD3WQ4MK4BPPJ','["hello.txt"]','a7294c04f62507237f301ff7ef4746f9b04e1adc','main');
INSERT INTO note VALUES (6,'01MABQ2B2KTS9HTERXH60VE08Q','attempt-memory','Count
Status: succeeded (attempt echo-one-one-txt by script:main, confidence high)
Checker approver, approved: Fine
Files: one.txt
Commit: 305cbeaf echo one > one.txt','attempt-memory:01MABQ2B2KTS9HTERXH60VE08Q','2026-12-21T07:11:46Z','2026-12-21T07:11:47Z',1,'attempt','Count','open','01MABQ2B2KTS9HTERXH60VE08Q','["one.txt"]','a7294c04f62507237f301ff7ef4746f9b04e1adc','main');
INSERT INTO note VALUES (7,'01MABQ2EPM5WHG0R62F0719NFW','attempt-memory','Try and drop
Status: discarded (attempt dropped by shell:local, confidence high)
Files: dropped.txt
Commit: 6434ba3c Try and drop','attempt-memory:01MABQ2EPM5WHG0R62F0719NFW','2026-12-21T07:11:50Z','2026-12-21T07:11:50Z',1,'attempt','Try and drop','dropped','01MABQ2EPM5WHG0R62F0719NFW','["dropped.txt"]','a7294c04f62507237f301ff7ef4746f9b04e1adc','main');
INSERT INTO note VALUES (8,'01MABQ2FAD6C645QQ0QX1S8QXT',NULL,'Work through the socket','intent:01MABQ2FAD6C645QQ0QX1S8QXT','2026-12-21T07:11:50Z','2026-12-21T07:11:50Z',1,'intent','Work through the socket','open',NULL,'[]',NULL,NULL);
INSERT INTO note_file VALUES ('greeting.txt',1);
INSERT INTO note_file VALUES ('half.txt',3);
INSERT INTO note_file VALUES ('hello.txt',4);
INSERT INTO note_file VALUES ('hello.txt',5);
INSERT INTO note_file VALUES ('one.txt',6);
INSERT INTO note_file VALUES ('dropped.txt',7);
INSERT INTO note_index_data VALUES (1,X'080F550C8130');
INSERT INTO note_index_data VALUES (10,X'00000000FF00000102031C00031101010110010107010101111100000102010112120000010000');
INSERT INTO note_index_data VALUES (137438953473,X'0000011303303031070601030203186D6162713265706D357768673072363266303731396E66770706010309010736343334626133070601030E080163070601030F09203364366364653035623764626462373035393635623133393435613065666136070601030D0103616E640702030101630706010311010464726F7007100401020201030A0C01046563686F07060103120203706D35070601030401056630373139070601030701046B657074070601031301056C6F63616C070601030C01056D61627132070601030301036E66770706010308010372363207060103060102736807060103100303656C6C070601030B010374727907020202027874070C010203010315010477686730070601030504091F0E08270808100B0A0C0B0C0C0A0A090A080C');
INSERT INTO note_index_data VALUES (274877906945,X'000000320730736F636B65740806010105010374686508060101040305726F75676808060101030104776F726B0806010102040D0A0C');
INSERT INTO note_index_data VALUES (2336462209025,X'0000079E0330303101060103020206010302010601030201060103020106010302010601030203186D616271323439686438657464346A656232637265347936010601030908133965616B64327139356E6473627964716535320306010307091271377978777168396B3932736A7065666A36040601030808136165713432387264337771346D6B346270706A0506010309081362326B747339687465727868363076653038710606010309081365706D357768673072363266303731396E667707060103090101310608010319050206633534653439040601030D080163040601030E09203464653334613662303530343539313165353135643361303931373465653664040601030C010133030E0101040C010312020630356362656106060103110801660606010312092035616235396138323539343830323365313262373434386634646566363661630606010310010736343334626133070601030E080163070601030F09203364366364653035623764626462373035393635623133393435613065666136070601030D010161010203051001010E1A0103291A0206373239346330010601030F080134010601031009206636323530373233376633303166663765663437343666396230346531616463010601030E02026464010202020565713432380506010304020467656E74010601010B05100101130C01032E0C02026E64060C01012C01034701020303036F7468060C01011C010337030473776572060C01012401033F0201720206010103020173060C01010B010326020174060C01013101034C01026232060601030402046567696E060C010129010344020370706A050601030802047265616B030202010163030C01010801030C010601031001060103110106010314010601031102036173650206010106020468616E67030601010602046C617564010601030B02036F6465010601030C050172060C01010C0103270303756E74060E0201011101032C020372653401060103070102646F060C01011401032F03026E6501060103170203726F7007100401020201030A0C010565616B64320306010304020363686F030C01010901030D010801031106010601031201100101033101030A1601060103120203646974040A020103160301020202026E64060C01012201033D0203706D35070601030402037464340106010305020376616C06060103150203786974030E0101020D0103110105663037313907060103070206323935613032050801030E030821653464333738396336623136646338663534633236656630333735393639613562050601030D020361696C03060103080203696E65060601010201056772656574011A040101030504010202010312050106010102010468616C66031601010A0301020201030E030202643801060103040203656164060601031A03036C6C6F040E03010202010313010E0301020201031402077465727868363006060103060102696E010C0101050103140106010104020173010C010104010313050C01010801032302017403020301046A656232010601030601036B393204060103060203656570060C0101190103340302707407060103130203747339060601030501046C616E64010601030A030472676572060C01010F01032A0203696E65060C01012701034202046F63616C030601030A010601030B010601030C020601030C03026F6B060C01013001034B0303776572020601010501056D61627132050601030301060103030106010303060234390106010303060139030601030301060103030302696E060601030F03046E75616C010601030D02026B34050601030701016E0608010318050209647362796471653532030601030602026677070601030801026F66060C01010D01032802016E061E01010403300301020201030B031503020370656E04080103090B02047468657206100101120601032D06010470617274061001010A0F0103250F020572696E74660606010316010171060601030802013704060103040202393503060103050103723632070601030602026433050601030502056576696577061001011F0E01033A0E02046976616C050801030A0B010173060601031702026169060C01012D01034802056372697074060601030E020168010601010C020C01010701030B010601030F010601031001080103130C01060103100303656C6C0306010309010601030A010601030B020601030B02066A7065666A36040601030702016F060C01011801033302047461747503060101030303796C6502020201047461736B060C01011001032B020368617406100101072301032223030165010E01010209010311050C01011501033002016F061001011A170103351703016F05020402027279070202020278740112010107010203010316021201010C010203010310010C010203010314010C01020301031501160101063101020301030D16010C0102030103150104766530380606010307010477686174060C01012E0103490302673007060103050203696C6C060C01011E010339030274680610010125070103400702036F726B060C01012101033C050473706163030601010504026C64010601010A02027134050601030601027936010601030802036F7572061801010914070501032414070502057877716839040601030504221F1A191A1A1A090D08270C0D08270E0827100D0827070C150F0D0E080B0B090E0A091F0A0B0B0A0B0E0A0C090F0C270F0C0A0A0A0E0C0E280A0A1B13090A170E1113060B0A0D090A0B0E0D1A0C0A16090D090B090910090C140B10100C0808090A09110C080C0C25190D0B0B080E0F140D06073F0B0E090D0E0D0B09090913');
INSERT INTO note_index_data VALUES (9009535716950016,X'04000000000000010000000000000000000000000000000000000000000000000000000000000007000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000');
INSERT INTO note_index_idx VALUES (1,X'',2);
INSERT INTO note_index_idx VALUES (2,X'',2);
INSERT INTO note_index_idx VALUES (17,X'',2);
INSERT INTO note_index_docsize VALUES (1,X'030B0216',5);
INSERT INTO note_index_docsize VALUES (2,X'01050000',6);
INSERT INTO note_index_docsize VALUES (3,X'020D0211',7);
INSERT INTO note_index_docsize VALUES (4,X'02000216',9);
INSERT INTO note_index_docsize VALUES (5,X'03000214',10);
INSERT INTO note_index_docsize VALUES (6,X'0134024B',15);
INSERT INTO note_index_docsize VALUES (7,X'03000214',17);
INSERT INTO note_index_docsize VALUES (8,X'00040000',18);
INSERT INTO note_index_config VALUES ('version',4);
INSERT INTO note_delivery VALUES (1,'01MABQ2D4413GS57S1GE4ZB3NH',NULL,'01MABQ2B2KTS9HTERXH60VE08Q','Count','attempt-memory:01MABQ2B2KTS9HTERXH60VE08Q','start','2026-12-21T07:11:48Z');
INSERT INTO note_due VALUES (1,'attempt','01MABQ2FCRC8G991SKSWVDH028');
INSERT INTO swarm VALUES (1,'01MABQ2AW07PR402Y467H204FN','count','01MABQ2AW0QVT53AFAN2PZ7VCE','split','Count','main','a7294c04f62507237f301ff7ef4746f9b04e1adc','{"max_agents":2,"checks":["true"],"checker":"approver","max_rounds":5,"timeout_seconds":null,"max_tokens":null,"auto_merge":false}','finished',NULL,'2026-12-21T07:11:46Z','2026-12-21T07:11:49Z',1797837109726,'[]','[]');
INSERT INTO subtask VALUES (1,'01MABQ2AW07PR402Y467H204FN','1','{"id":"1","role":"coder","task":"echo one > one.txt","files":[],"depends_on":[],"agent":"script"}','script','done',NULL,'01MABQ2B2KTS9HTERXH60VE08Q','2026-12-21T07:11:46Z','2026-12-21T07:11:49Z',1,0);
INSERT INTO turn VALUES ('01MABQ2AW07PR402Y467H204FN/1/work/1','01MABQ2B2KTS9HTERXH60VE08Q','script','echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.','01MABQ2BE60T0RV0X8E800J61Z',0,'',NULL);
INSERT INTO turn VALUES ('01MABQ2AW07PR402Y467H204FN/1/review/1','01MABQ2D4413GS57S1GE4ZB3NH','approver','Review commit 305cbeaf5ab59a825948023e12b7448f4def66ac, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit 305cbeaf5ab59a825948023e12b7448f4def66ac

The change (git diff a7294c04f62507237f301ff7ef4746f9b04e1adc HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.','01MABQ2DDNVTK3M7WXZR63W3F0',0,'[APPROVED] Fine
',NULL);
INSERT INTO review_round VALUES (1,'01MABQ2B2KTS9HTERXH60VE08Q','01MABQ2AW07PR402Y467H204FN',1,'305cbeaf5ab59a825948023e12b7448f4def66ac','approver','Evaluate commit 305cbeaf5ab59a825948023e12b7448f4def66ac','[REVIEW] Evaluate commit 305cbeaf5ab59a825948023e12b7448f4def66ac','approved','Fine','2026-12-21T07:11:48Z','2026-12-21T07:11:49Z');
INSERT INTO meta VALUES ('schema_version','8');
CREATE INDEX "flyway_schema_history_s_idx" ON "flyway_schema_history" ("success");
CREATE INDEX attempt_by_intent ON attempt (intent_id);
CREATE INDEX attempt_by_reported_status ON attempt (reported_status);
CREATE INDEX attempt_by_verified_status ON attempt (verified_status);
CREATE INDEX attempt_by_presence ON attempt (workspace_present);
CREATE INDEX attempt_file_by_path ON attempt_file (path, kind);
CREATE INDEX attempt_commit_by_oid ON attempt_commit (oid);
CREATE INDEX run_by_attempt ON run (attempt_id);
CREATE INDEX run_by_end ON run (ended_ms);
CREATE INDEX agent_session_by_adapter ON agent_session (adapter, active_ms);
CREATE INDEX charge_by_attempt ON charge (attempt_id);
CREATE INDEX checkpoint_by_attempt ON checkpoint (attempt_id);
CREATE INDEX attempt_check_by_tree ON attempt_check (attempt_id, tree_oid);
CREATE INDEX history_by_openness ON history (is_open);
CREATE INDEX operation_by_state ON operation (state);
CREATE INDEX note_by_attempt ON note (attempt_id);
CREATE INDEX note_by_kind ON note (kind);
CREATE INDEX note_by_source ON note (source);
CREATE INDEX note_file_by_note ON note_file (note_seq);
CREATE INDEX note_delivery_by_attempt ON note_delivery (attempt_id);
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
CREATE INDEX subtask_by_attempt ON subtask (attempt_id);
CREATE TRIGGER note_due_on_verdict AFTER UPDATE OF verdict ON review_round BEGIN
    INSERT INTO note_due (kind, id) VALUES ('attempt', new.attempt_id);
END;
PRAGMA user_version = 0;
PRAGMA application_id = 0;
