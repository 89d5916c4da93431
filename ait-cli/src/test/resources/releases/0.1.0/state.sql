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
CREATE VIRTUAL TABLE title_trigram USING fts5 (
    text, content = '', detail = none, columnsize = 0, tokenize = 'trigram case_sensitive 1'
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
    build_passed          BOOLEAN,
    -- The sums of its charges, so that an index can order by them.
    tokens                BIGINT,
    cost_usd              DOUBLE
);
CREATE VIRTUAL TABLE attempt_trigram USING fts5 (
    text, content = '', detail = none, columnsize = 0, tokenize = 'trigram case_sensitive 1'
);
CREATE TABLE attempt_file (
    attempt_id TEXT NOT NULL REFERENCES attempt (id),
    kind       TEXT NOT NULL,
    path       TEXT NOT NULL,
    PRIMARY KEY (attempt_id, kind, path)
) WITHOUT ROWID;
CREATE TABLE known_path (
    path TEXT NOT NULL PRIMARY KEY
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
CREATE VIRTUAL TABLE prompt_trigram USING fts5 (
    text, content = '', detail = none, columnsize = 0, tokenize = 'trigram case_sensitive 1'
);
CREATE VIRTUAL TABLE command_trigram USING fts5 (
    text, content = '', detail = none, columnsize = 0, tokenize = 'trigram case_sensitive 1'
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
    at_ms      BIGINT NOT NULL,
    -- What ait itself did to change the files, in words.
    cause      TEXT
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
    output      TEXT NOT NULL,
    -- The attempt's own files, where tree_oid is those together with its target's.
    own_tree    TEXT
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
DELETE FROM note_index_config;
DELETE FROM note_index_docsize;
DELETE FROM note_index_idx;
DELETE FROM note_index_data;
DELETE FROM title_trigram_data;
DELETE FROM prompt_trigram_idx;
DELETE FROM title_trigram_idx;
DELETE FROM attempt_trigram_config;
DELETE FROM command_trigram_idx;
DELETE FROM title_trigram_config;
DELETE FROM attempt_trigram_data;
DELETE FROM prompt_trigram_config;
DELETE FROM attempt_trigram_idx;
DELETE FROM command_trigram_data;
DELETE FROM prompt_trigram_data;
DELETE FROM command_trigram_config;
INSERT INTO flyway_schema_history VALUES (1,'1','attempts','SQL','V1__attempts.sql',-2114604580,'','2026-12-21 10:49:22.478',12,1);
INSERT INTO setting VALUES ('memory.exclusions','64e4266267710e838bbba86e96fa11459d1266f2349cefea57bb8a3f37c64b1d');
INSERT INTO setting VALUES ('repo_id','01MAC3KFX9ZJBRBNJY9CCA5FEC');
INSERT INTO intent VALUES (1,'01MAC3KCFW4NVGJKCF5EVGCE4G','Add a greeting',0,0,NULL,'feature','finished','2026-12-21T10:50:47Z','user','cli',NULL);
INSERT INTO intent VALUES (2,'01MAC3KDKMXTXDRS8897QTCM54','Break it',0,0,NULL,'shell-run','running','2026-12-21T10:50:48Z','user','cli',NULL);
INSERT INTO intent VALUES (3,'01MAC3KDSMW3D0ASG0Y9MB42TZ','Edit hello',0,0,NULL,'shell-run','finished','2026-12-21T10:50:49Z','user','cli',NULL);
INSERT INTO intent VALUES (4,'01MAC3KE38SHS01XHNY4R6DYDP','Edit hello too',0,0,NULL,'shell-run','finished','2026-12-21T10:50:49Z','user','cli',NULL);
INSERT INTO intent VALUES (5,'01MAC3KEBY96GR6DWMZCHKZM12','Count',0,1,NULL,'swarm','finished','2026-12-21T10:50:49Z','user','cli',NULL);
INSERT INTO intent VALUES (6,'01MAC3KFM24EEM4YHR8TZG8KHC','Try and drop',0,0,NULL,'shell-run','finished','2026-12-21T10:50:50Z','user','cli',NULL);
INSERT INTO intent VALUES (7,'01MAC3KFX8Y168NFE0F7YBJS8N','Work through the socket',0,0,NULL,NULL,'open','2026-12-21T10:50:51Z','user','cli',NULL);
INSERT INTO title_trigram_data VALUES (1,X'0748');
INSERT INTO title_trigram_data VALUES (10,X'000000000107070007010101020101030101040101050101060101070101');
INSERT INTO title_trigram_data VALUES (137438953473,X'000000490430206120010202677201010341646401010361206701010364206101020264200101036565740102027469010103677265010103696E6701010372656501010374696E01040605060606050605060606');
INSERT INTO title_trigram_data VALUES (274877906945,X'000000280430206974020103427265020103616B2002010365616B0201036B206902010372656102040606060606');
INSERT INTO title_trigram_data VALUES (412316860417,X'000000340430206865030103456469030103646974030103656C6C03010368656C0301036974200301036C6C6F030103742068030406060606060606');
INSERT INTO title_trigram_data VALUES (549755813889,X'000000490430206865040202746F040103456469040103646974040103656C6C04010368656C0401036974200401036C6C6F0402026F200401036F20740401037420680402026F6F04040605060606060606050606');
INSERT INTO title_trigram_data VALUES (687194767361,X'000000160430436F750501036F756E050103756E7405040606');
INSERT INTO title_trigram_data VALUES (824633720833,X'0000003D043020616E0602026472060103547279060103616E64060103642064060202726F0601036E6420060103726F7006020279200601037920610604060506060605060605');
INSERT INTO title_trigram_data VALUES (962072674305,X'00000073043020736F0702027468070103576F72070103636B650701036520730701036768200701036820740702026520070202726F0701036B207407020265740701036F636B070202726B0702027567070103726B200702026F75070103736F6307010374686507030172070103756768070406050606060606050506050605050605060604');
INSERT INTO title_trigram_idx VALUES (1,X'',2);
INSERT INTO title_trigram_idx VALUES (2,X'',2);
INSERT INTO title_trigram_idx VALUES (3,X'',2);
INSERT INTO title_trigram_idx VALUES (4,X'',2);
INSERT INTO title_trigram_idx VALUES (5,X'',2);
INSERT INTO title_trigram_idx VALUES (6,X'',2);
INSERT INTO title_trigram_idx VALUES (7,X'',2);
INSERT INTO title_trigram_config VALUES ('version',4);
INSERT INTO intent_tag VALUES ('01MAC3KFX8Y168NFE0F7YBJS8N','sdk');
INSERT INTO attempt VALUES (1,'01MAC3KCGSXD1PBN95NF80026A','landed','01MAC3KCFW4NVGJKCF5EVGCE4G',1,'claude-code:manual','model-1','claude-code','ait-run','worktree','.ait/worktrees/landed',0,'ait/landed','1432491a995337f712176c45606b54a1ea0dd1a1','main','e0b80c1ff05d08b968935ff403d0fff1c655910f','2026-12-21T10:50:47Z','2026-12-21T10:50:48Z','2026-12-21T10:50:48Z','finished','promoted','2026-12-21T10:50:48Z',NULL,'41c860a08439a007170db799ed3cef0f84323f9269f0a89daa6c6feb8fbda819','.git/ait/traces/01MAC3KCGSXD1PBN95NF80026A.txt',NULL,0,0,'refs/heads/main','e0b80c1ff05d08b968935ff403d0fff1c655910f','refs/ait/backups/landed','.ait/trash/1797850248629-landed/files',NULL,28467,1,0,1,0,0,0,0,0,NULL,NULL,NULL,NULL);
INSERT INTO attempt VALUES (2,'01MAC3KDKW7NA178J0CKRD564C','failed','01MAC3KDKMXTXDRS8897QTCM54',1,'shell:local',NULL,'shell','ait-run','worktree','.ait/worktrees/failed',1,'ait/failed','e0b80c1ff05d08b968935ff403d0fff1c655910f','main','e0b80c1ff05d08b968935ff403d0fff1c655910f','2026-12-21T10:50:48Z','2026-12-21T10:50:48Z','2026-12-21T10:50:48Z','finished','failed','2026-12-21T10:50:48Z',NULL,'01bd1692bd26c51096eac82fcab58492c0a34c2e2d5c0d7a0d84b753ba8fa519','.git/ait/traces/01MAC3KDKW7NA178J0CKRD564C.txt',NULL,3,0,NULL,NULL,NULL,NULL,NULL,28468,1,0,0,1,36,0,0,0,NULL,NULL,NULL,NULL);
INSERT INTO attempt VALUES (3,'01MAC3KDSXBENZ1P75HFR6QGEH','open','01MAC3KDSMW3D0ASG0Y9MB42TZ',1,'shell:local',NULL,'shell','ait-run','worktree','.ait/worktrees/open',1,'ait/open','e0b80c1ff05d08b968935ff403d0fff1c655910f','main','65e6d0bd81f469c3c0943ea3f1ed3530f40065aa','2026-12-21T10:50:49Z','2026-12-21T10:50:49Z','2026-12-21T10:50:49Z','finished','succeeded','2026-12-21T10:50:49Z',NULL,'aa13dd6e07644871f6a02296ce13bf0b9a06e10049b1b7868cf9a5b096004ae1','.git/ait/traces/01MAC3KDSXBENZ1P75HFR6QGEH.txt',NULL,0,0,NULL,NULL,NULL,NULL,'review',28469,1,0,0,1,29,0,0,0,NULL,NULL,NULL,NULL);
INSERT INTO attempt VALUES (4,'01MAC3KE3J8S30QM7BFBP3N9KM','rival','01MAC3KE38SHS01XHNY4R6DYDP',1,'shell:local',NULL,'shell','ait-run','worktree','.ait/worktrees/rival',1,'ait/rival','e0b80c1ff05d08b968935ff403d0fff1c655910f','main','56d99ea6cc48e0d4f5d26e46b0bb2dcb7af61809','2026-12-21T10:50:49Z','2026-12-21T10:50:49Z','2026-12-21T10:50:49Z','finished','succeeded','2026-12-21T10:50:49Z',NULL,'56995a9a18907c9df7086e4a121a05989a24c5011780352ab46636c015012c93','.git/ait/traces/01MAC3KE3J8S30QM7BFBP3N9KM.txt',NULL,0,0,NULL,NULL,NULL,NULL,NULL,28470,1,0,0,1,37,0,0,0,NULL,NULL,NULL,NULL);
INSERT INTO attempt VALUES (5,'01MAC3KEE64CFB1T1Q99Q76JPK','echo-one-one-txt','01MAC3KEBY96GR6DWMZCHKZM12',1,'script:main',NULL,'script','ait-run','worktree','.ait/worktrees/echo-one-one-txt',1,'ait/echo-one-one-txt','e0b80c1ff05d08b968935ff403d0fff1c655910f','main','90d1c25ff3effea5a5478d54d25e70772ec87bca','2026-12-21T10:50:49Z','2026-12-21T10:50:49Z','2026-12-21T10:50:50Z','finished','succeeded','2026-12-21T10:50:49Z',NULL,'0c024dfcd58d1fc5e9230eb9ee9a23a8d99a95a5eacb40f5ce20c9dbb700e2e8','.git/ait/traces/01MAC3KEE64CFB1T1Q99Q76JPK.txt',NULL,0,0,NULL,NULL,NULL,NULL,NULL,28471,1,0,0,1,74,0,0,0,NULL,NULL,NULL,NULL);
INSERT INTO attempt VALUES (6,'01MAC3KEW3FKPPQEFRD7V5BCZ0','review-echo-one-one-txt','01MAC3KEBY96GR6DWMZCHKZM12',2,'approver:checker',NULL,'approver','ait-run','worktree','.ait/worktrees/review-echo-one-one-txt',0,'ait/review-echo-one-one-txt','90d1c25ff3effea5a5478d54d25e70772ec87bca','main','90d1c25ff3effea5a5478d54d25e70772ec87bca','2026-12-21T10:50:50Z','2026-12-21T10:50:50Z','2026-12-21T10:50:50Z','finished','discarded','2026-12-21T10:50:50Z',NULL,'88ff4ea1e23f4434f0c1cb6b023969099daff0121fb4a204b58c08be70652a9e','.git/ait/traces/01MAC3KEW3FKPPQEFRD7V5BCZ0.txt',NULL,0,0,NULL,NULL,NULL,'.ait/trash/1797850250375-review-echo-one-one-txt/files',NULL,28472,1,0,0,1,55,0,0,0,NULL,NULL,NULL,NULL);
INSERT INTO attempt VALUES (7,'01MAC3KFM9DVQ4842ESYWQWMCV','dropped','01MAC3KFM24EEM4YHR8TZG8KHC',1,'shell:local',NULL,'shell','ait-run','worktree','.ait/worktrees/dropped',0,'ait/dropped','e0b80c1ff05d08b968935ff403d0fff1c655910f','main','b76e70c0bab9312cd97737eafe326e11bae4ab9a','2026-12-21T10:50:50Z','2026-12-21T10:50:50Z','2026-12-21T10:50:51Z','finished','discarded','2026-12-21T10:50:51Z',NULL,'cd281b4d4ce987a07468dca55e8ff5718b089ce4aa7233dae18c31da834cd939','.git/ait/traces/01MAC3KFM9DVQ4842ESYWQWMCV.txt',NULL,0,0,NULL,NULL,'refs/ait/backups/dropped','.ait/trash/1797850251109-dropped/files',NULL,28473,1,0,0,1,28,0,0,0,NULL,NULL,NULL,NULL);
INSERT INTO attempt VALUES (8,'01MAC3KFY13RAH55H5HQBWVYEN','harness','01MAC3KFX8Y168NFE0F7YBJS8N',1,'bot:one',NULL,'bot',NULL,'worktree','.ait/worktrees/harness',1,'ait/harness','e0b80c1ff05d08b968935ff403d0fff1c655910f','main','e0b80c1ff05d08b968935ff403d0fff1c655910f','2026-12-21T10:50:51Z',NULL,NULL,'created','pending',NULL,NULL,'8ae2793be8d6bb49715e25b1a211beb6dad520f715cac29782e7d60d8805391a',NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,28474,0,0,0,0,0,0,0,0,NULL,NULL,NULL,NULL);
INSERT INTO attempt_trigram_data VALUES (1,X'088212');
INSERT INTO attempt_trigram_data VALUES (10,X'000000000108080008010101020101030101040101050101060101070101080101');
INSERT INTO attempt_trigram_data VALUES (137438953473,X'000000B80430206C61010103303032010202314D0102023236010103314D410102025042010103323641010103334B43010103354E4601010336412001010338303001010339354E01010341206C0102024333010103424E3901010343334B01020247530101034431500101034638300101034753580101034B43470101034D41430101034E3935010202463801010350424E010103535844010103584431010103616E640101036465640101036C616E0101036E64650104060605050605060606060606060506060506060606060605060606060606');
INSERT INTO attempt_trigram_data VALUES (274877906945,X'000000B5043020666102010330314D020202434B0201033137380202024D41020103334B4402010334432002010335363402010336344302010337384A0202024E41020103384A300201034131370202024333020103432066020202334B0202024B520201034435360202024B570201034A30430201034B444B020202524402020257370201034D41430201034E413102010352443502010357374E02010361696C020103666169020103696C650201036C65640204060605060506060606060506060506050506050606050506060606060606');
INSERT INTO attempt_trigram_data VALUES (412316860417,X'000000AF0430206F7003010330314D030103314D410302025037030103334B4403010335484603010336514703010337354803010341433303010342454E03010343334B0301034453580301034548200302024E5A03010346523603010347454803010348206F03020246520301034B44530301034D41430301034E5A310301035037350301035147450301035236510301035358420301035842450301035A31500301036F706503010370656E030406060605060606060606060606050606060506060606060606060606');
INSERT INTO attempt_trigram_data VALUES (549755813889,X'000000B0043020726904010330314D040202514D040103314D410401033330510402024A380402024B450402024E39040103374246040103385333040103394B4D040103414333040103424642040202503304010343334B04010345334A0401034642500401034A38530401034B45330402024D200401034D2072040202374204020241430401034E394B04010350334E040103514D3704010353333004010369766104010372697604010376616C04040606050606050505060606060605060606060605060505060606060606');
INSERT INTO attempt_trigram_data VALUES (687194767361,X'000000DB04302065630501032D6F6E050202747805010330314D050103314D4105020251390502025431050103334B450501033443460501033634430502024A5005010337364A050103393951050202513705010341433305010342315405010343334B050202464205010345363405020245360501034642310501034A504B0501034B206505020245450501034D4143050103504B20050103513736050202393905010354315105010363686F050103652D6F050301740502026368050103686F2D0501036E652D0501036F2D6F0502026E65050103747874050406060506060505060606050606050606060506050606060506060605060606040506060605');
INSERT INTO attempt_trigram_data VALUES (824633720833,X'0000010304302072650601032D65630602026F6E0602027478060103302072060202314D060103314D4106010333464B0602024B4506010335424306010337563506010341433306010342435A06010343334B0602025A300601034437560601034546520602025733060103464B5006020252440601034B455706020250500601034D414306010350505106020251450601035145460601035244370601035635420601035733460601035A302006010363686F060103652D6F0603017406020263680602027669060202772D060103686F2D0601036965770601036E652D0601036F2D6F0602026E65060103726576060103747874060103766965060103772D6506040606050506050606050606060606050606050605060506060506060606060606040505050606060605060606');
INSERT INTO attempt_trigram_data VALUES (962072674305,X'000000BC043020647207010330314D070103314D41070103324553070103334B46070103343245070202383407010338343207010339445607010341433307010343334B0702025620070103445651070103455359070103464D390701034B464D0701034D394407020241430702024356070103513438070202574D0701035359570701035620640702025134070103574D43070202515707010359575107010364726F0701036F70700701037065640702027065070103726F70070406060606060605060606060506060606060505060506060506050606060605');
INSERT INTO attempt_trigram_data VALUES (1099511627777,X'000000BA043020686108010330314D0801033133520802024D41080103334B460802025241080103353548080202483508030151080103414333080202483508010342575608010343334B080103454E200801034659310801034835350803014808020251420801034B46590801034D41430801034E2068080103514257080103524148080103565945080103575659080103593133080202454E08010361726E0801036573730801036861720801036E6573080103726E65080406060605060506050406050606060606040506060606060606060506060606');
INSERT INTO attempt_trigram_idx VALUES (1,X'',2);
INSERT INTO attempt_trigram_idx VALUES (2,X'',2);
INSERT INTO attempt_trigram_idx VALUES (3,X'',2);
INSERT INTO attempt_trigram_idx VALUES (4,X'',2);
INSERT INTO attempt_trigram_idx VALUES (5,X'',2);
INSERT INTO attempt_trigram_idx VALUES (6,X'',2);
INSERT INTO attempt_trigram_idx VALUES (7,X'',2);
INSERT INTO attempt_trigram_idx VALUES (8,X'',2);
INSERT INTO attempt_trigram_config VALUES ('version',4);
INSERT INTO attempt_file VALUES ('01MAC3KFM9DVQ4842ESYWQWMCV','changed','dropped.txt');
INSERT INTO attempt_file VALUES ('01MAC3KCGSXD1PBN95NF80026A','changed','greeting.txt');
INSERT INTO attempt_file VALUES ('01MAC3KCGSXD1PBN95NF80026A','touched','greeting.txt');
INSERT INTO attempt_file VALUES ('01MAC3KDKW7NA178J0CKRD564C','changed','half.txt');
INSERT INTO attempt_file VALUES ('01MAC3KDSXBENZ1P75HFR6QGEH','changed','hello.txt');
INSERT INTO attempt_file VALUES ('01MAC3KE3J8S30QM7BFBP3N9KM','changed','hello.txt');
INSERT INTO attempt_file VALUES ('01MAC3KEE64CFB1T1Q99Q76JPK','changed','one.txt');
INSERT INTO known_path VALUES ('dropped.txt');
INSERT INTO known_path VALUES ('greeting.txt');
INSERT INTO known_path VALUES ('half.txt');
INSERT INTO known_path VALUES ('hello.txt');
INSERT INTO known_path VALUES ('one.txt');
INSERT INTO attempt_commit VALUES ('01MAC3KCGSXD1PBN95NF80026A','e0b80c1ff05d08b968935ff403d0fff1c655910f',1,'1432491a995337f712176c45606b54a1ea0dd1a1','Add a greeting',2,0,'["greeting.txt"]');
INSERT INTO attempt_commit VALUES ('01MAC3KDSXBENZ1P75HFR6QGEH','65e6d0bd81f469c3c0943ea3f1ed3530f40065aa',1,'e0b80c1ff05d08b968935ff403d0fff1c655910f','Edit hello',1,1,'["hello.txt"]');
INSERT INTO attempt_commit VALUES ('01MAC3KE3J8S30QM7BFBP3N9KM','56d99ea6cc48e0d4f5d26e46b0bb2dcb7af61809',1,'e0b80c1ff05d08b968935ff403d0fff1c655910f','Edit hello too',1,1,'["hello.txt"]');
INSERT INTO attempt_commit VALUES ('01MAC3KEE64CFB1T1Q99Q76JPK','90d1c25ff3effea5a5478d54d25e70772ec87bca',1,'e0b80c1ff05d08b968935ff403d0fff1c655910f','echo one > one.txt',1,0,'["one.txt"]');
INSERT INTO attempt_commit VALUES ('01MAC3KFM9DVQ4842ESYWQWMCV','b76e70c0bab9312cd97737eafe326e11bae4ab9a',1,'e0b80c1ff05d08b968935ff403d0fff1c655910f','Try and drop',1,0,'["dropped.txt"]');
INSERT INTO run VALUES (1,'01MAC3KCFZ930H42QD03AWFC7J','01MAC3KCGSXD1PBN95NF80026A','claude-code','claude-code:manual','model-1','sh agent.sh','agent.sh',1,0,NULL,1,NULL,1797850247820,1797850248226,0);
INSERT INTO run VALUES (2,'01MAC3KDKME6H5S8B8HVEKZRJ6','01MAC3KDKW7NA178J0CKRD564C','shell','shell:local',NULL,'sh -c ''echo half > half.txt; exit 3''',NULL,1,0,NULL,1,NULL,1797850248879,1797850248915,3);
INSERT INTO run VALUES (3,'01MAC3KDSM0E9FBSZBE14C39AV','01MAC3KDSXBENZ1P75HFR6QGEH','shell','shell:local',NULL,'sh -c ''echo open > hello.txt; echo Edited''',NULL,1,0,NULL,1,NULL,1797850249071,1797850249100,0);
INSERT INTO run VALUES (4,'01MAC3KE39VPRV6C4K0PEXV8GC','01MAC3KE3J8S30QM7BFBP3N9KM','shell','shell:local',NULL,'sh -c ''echo rival > hello.txt''',NULL,1,0,NULL,1,NULL,1797850249398,1797850249435,0);
INSERT INTO run VALUES (5,'01MAC3KEJCGWTK2JSGC1K8MJ88','01MAC3KEE64CFB1T1Q99Q76JPK','script','script:main',NULL,'sh -c ''eval "$(printf ''\''''%s\n''\'''' "$1" | head -n 1)"'' sh ''echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.''','echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.',0,0,NULL,1,'echo one > one.txt',1797850249804,1797850249878,0);
INSERT INTO run VALUES (6,'01MAC3KEZE9X01W8PQDFAFK5C4','01MAC3KEW3FKPPQEFRD7V5BCZ0','approver','approver:main',NULL,'sh -c ''echo ''\''''[APPROVED] Fine''\'''''' sh ''Review commit 90d1c25ff3effea5a5478d54d25e70772ec87bca, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit 90d1c25ff3effea5a5478d54d25e70772ec87bca

The change (git diff e0b80c1ff05d08b968935ff403d0fff1c655910f HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.''','Review commit 90d1c25ff3effea5a5478d54d25e70772ec87bca, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit 90d1c25ff3effea5a5478d54d25e70772ec87bca

The change (git diff e0b80c1ff05d08b968935ff403d0fff1c655910f HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.',0,0,NULL,1,'Review commit 90d1c25ff3effea5a5478d54d25e70772ec87bca, which is checke…',1797850250223,1797850250278,0);
INSERT INTO run VALUES (7,'01MAC3KFM2B9GDAEH8W8CV88BQ','01MAC3KFM9DVQ4842ESYWQWMCV','shell','shell:local',NULL,'sh -c ''echo kept > dropped.txt''',NULL,1,0,NULL,1,NULL,1797850250933,1797850250961,0);
INSERT INTO agent_session VALUES (1,'01MAC3KCGSXD1PBN95NF80026A','claude-code','s1',NULL,'',1797850248160);
INSERT INTO event VALUES (1,'01MAC3KCGSXD1PBN95NF80026A','01MAC3KCMHYKSBV42AA6M59MA3','started',1797850247820,'sh agent.sh',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (2,'01MAC3KCGSXD1PBN95NF80026A','26e27c87e5f334c92d9fc8674f602966','prompt',1797850248051,'Greet the world',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (3,'01MAC3KCGSXD1PBN95NF80026A','0a56ff880c0c78712289567c22c2516c','tool',1797850248129,NULL,'Write','t1','write',0,1,'[{"path":"greeting.txt","access":"write"}]');
INSERT INTO event VALUES (4,'01MAC3KCGSXD1PBN95NF80026A','460e0ee786e87d482ede22699e2f5c1e','answer',1797850248160,'The greeting is in greeting.txt.',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (5,'01MAC3KCGSXD1PBN95NF80026A','01MAC3KD385RMJRXRKH7M79V17','committed',1797850248296,'Add a greeting',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (6,'01MAC3KCGSXD1PBN95NF80026A','01MAC3KD4BGJB1XGQ15B4GCPNE','finished',1797850248331,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (7,'01MAC3KCGSXD1PBN95NF80026A','01MAC3KDAYZBEBQYT3P9FRD8M3','check',1797850248542,'passed: test -f hello.txt',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (8,'01MAC3KCGSXD1PBN95NF80026A','01MAC3KDCCH6BTT6Z5JKNRQG1Z','promoted',1797850248588,'to main',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (9,'01MAC3KDKW7NA178J0CKRD564C','01MAC3KDNJH08JXAD1CB3CQ28Q','started',1797850248879,'sh -c ''echo half > half.txt; exit 3''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (10,'01MAC3KDKW7NA178J0CKRD564C','01MAC3KDKME6H5S8B8HVEKZRJ6','tool',1797850248915,'sh -c ''echo half > half.txt; exit 3''','shell',NULL,'command',36,0,'[]');
INSERT INTO event VALUES (11,'01MAC3KDKW7NA178J0CKRD564C','01MAC3KDRSKTY74R5QM1W9H4ZB','finished',1797850248985,'exit status 3',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (12,'01MAC3KDSXBENZ1P75HFR6QGEH','01MAC3KDVF9R2FSZXXQ7407VVS','started',1797850249071,'sh -c ''echo open > hello.txt; echo Edited''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (13,'01MAC3KDSXBENZ1P75HFR6QGEH','01MAC3KDYZTM9CA7CFSGR5W8QV','committed',1797850249183,'Edit hello',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (14,'01MAC3KDSXBENZ1P75HFR6QGEH','01MAC3KDSM0E9FBSZBE14C39AV','tool',1797850249100,'sh -c ''echo open > hello.txt; echo Edited''','shell',NULL,'command',29,1,'[]');
INSERT INTO event VALUES (15,'01MAC3KDSXBENZ1P75HFR6QGEH','01MAC3KE01KBTD155VQ300PJT1','finished',1797850249217,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (16,'01MAC3KDSXBENZ1P75HFR6QGEH','01MAC3KE1AGMWYH4DSTXX4DPDD','check',1797850249258,'passed: true',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (17,'01MAC3KE3J8S30QM7BFBP3N9KM','01MAC3KE5Q0PXVF9DZCSW0JMQN','started',1797850249398,'sh -c ''echo rival > hello.txt''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (18,'01MAC3KE3J8S30QM7BFBP3N9KM','01MAC3KE90PW9XBPH19D2M1P39','committed',1797850249504,'Edit hello too',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (19,'01MAC3KE3J8S30QM7BFBP3N9KM','01MAC3KE39VPRV6C4K0PEXV8GC','tool',1797850249435,'sh -c ''echo rival > hello.txt''','shell',NULL,'command',37,1,'[]');
INSERT INTO event VALUES (20,'01MAC3KE3J8S30QM7BFBP3N9KM','01MAC3KE9TXKYBTY3AZ4Z3T916','finished',1797850249530,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (21,'01MAC3KEE64CFB1T1Q99Q76JPK','01MAC3KEJD27G7CB5HNYC7M48B','started',1797850249804,'sh -c ''eval "$(printf ''\''''%s\n''\'''' "$1" | head -n 1)"'' sh ''echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (22,'01MAC3KEE64CFB1T1Q99Q76JPK','01MAC3KEJCGWTK2JSGC1K8MJ88:prompt','prompt',1797850249804,'echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (23,'01MAC3KEE64CFB1T1Q99Q76JPK','01MAC3KEPRE0HGP2ZB9B4T00BP','committed',1797850249944,'echo one > one.txt',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (24,'01MAC3KEE64CFB1T1Q99Q76JPK','01MAC3KEJCGWTK2JSGC1K8MJ88','tool',1797850249878,'sh -c ''eval "$(printf ''\''''%s\n''\'''' "$1" | head -n 1)"'' sh ''echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.''','script',NULL,'command',74,1,'[]');
INSERT INTO event VALUES (25,'01MAC3KEE64CFB1T1Q99Q76JPK','01MAC3KEQBB5TNHPTC1KQECD4P','finished',1797850249963,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (26,'01MAC3KEE64CFB1T1Q99Q76JPK','01MAC3KESYW2ZRSMT3C629C8F5','check',1797850250046,'passed: true',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (27,'01MAC3KEE64CFB1T1Q99Q76JPK','01MAC3KETDKWT5W4YA3AK046N2','check',1797850250061,'passed: test -f hello.txt',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (28,'01MAC3KEW3FKPPQEFRD7V5BCZ0','01MAC3KEZFTBQM3VGEP43WQ1E3','started',1797850250223,'sh -c ''echo ''\''''[APPROVED] Fine''\'''''' sh ''Review commit 90d1c25ff3effea5a5478d54d25e70772ec87bca, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit 90d1c25ff3effea5a5478d54d25e70772ec87bca

The change (git diff e0b80c1ff05d08b968935ff403d0fff1c655910f HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (29,'01MAC3KEW3FKPPQEFRD7V5BCZ0','01MAC3KEZE9X01W8PQDFAFK5C4:prompt','prompt',1797850250223,'Review commit 90d1c25ff3effea5a5478d54d25e70772ec87bca, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit 90d1c25ff3effea5a5478d54d25e70772ec87bca

The change (git diff e0b80c1ff05d08b968935ff403d0fff1c655910f HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (30,'01MAC3KEW3FKPPQEFRD7V5BCZ0','01MAC3KEZE9X01W8PQDFAFK5C4','tool',1797850250278,'sh -c ''echo ''\''''[APPROVED] Fine''\'''''' sh ''Review commit 90d1c25ff3effea5a5478d54d25e70772ec87bca, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit 90d1c25ff3effea5a5478d54d25e70772ec87bca

The change (git diff e0b80c1ff05d08b968935ff403d0fff1c655910f HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.''','approver',NULL,'command',55,1,'[]');
INSERT INTO event VALUES (31,'01MAC3KEW3FKPPQEFRD7V5BCZ0','01MAC3KF241F12RF5E66ZT240N','finished',1797850250308,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (32,'01MAC3KEW3FKPPQEFRD7V5BCZ0','01MAC3KF55TEMK8VD1YA551MD7','discarded',1797850250405,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (33,'01MAC3KFM9DVQ4842ESYWQWMCV','01MAC3KFNNP46S9095K1EE9RQC','started',1797850250933,'sh -c ''echo kept > dropped.txt''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (34,'01MAC3KFM9DVQ4842ESYWQWMCV','01MAC3KFRC1BFNDCZWF7PF6VH5','committed',1797850251020,'Try and drop',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (35,'01MAC3KFM9DVQ4842ESYWQWMCV','01MAC3KFM2B9GDAEH8W8CV88BQ','tool',1797850250961,'sh -c ''echo kept > dropped.txt''','shell',NULL,'command',28,1,'[]');
INSERT INTO event VALUES (36,'01MAC3KFM9DVQ4842ESYWQWMCV','01MAC3KFRW39S6MNSY0HVSTKE4','finished',1797850251036,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (37,'01MAC3KFM9DVQ4842ESYWQWMCV','01MAC3KFW818Z4JSPPCRV92FGA','discarded',1797850251144,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO prompt_trigram_data VALUES (1,X'038701');
INSERT INTO prompt_trigram_data VALUES (10,X'000000000103030003010101020101030101');
INSERT INTO prompt_trigram_data VALUES (137438953473,X'0000004D0430207468020202776F020103477265020103652077020202657402020274200201036865200201036F726C0201037265650202026C640201037420740202026865020103776F720204060506060505060606050605');
INSERT INTO prompt_trigram_data VALUES (274877906945,X'000003A604300A0A411603014F160301541602023E20160202416E1602024F741602025468160103203E20160202436F160202456E1602025B521602026120160301671603016E16030173160301741602026265160202636F160202646F16020269731602026B651602026C61160301691603016F1602026F661603016E160301741602027061160202726516020273611603016F1602027461160301681603016F1602027768160301691603016F160202796F1601032C20611603016F160301731601032E0A0A160202204516020274781601033A0A3E1601033E20431603016F160103416E6F160103436F75160103455649160202575D1602026E641601034945571601034F7468160103524556160103546861160103564945160103575D201601035B52451601035D206116010361206C16020267651602026E641603017316020272671603017416020273201603016B16020274201603012E160202797316010362656716010363686F1602026F641601036420731603017916020265721602026F2016010365203E1603016F160301741602022E741602026368160202657016020267691602026E74160202702016020272201603012C1602027669160202772016010366206116010367656E16030172160202696E16010368205B1603016116020261741602026520160301721602026F201601036965771602026C6C1602026E6516030173160202732016020274681601036B20611602022E201602023A0A16020265651601036C20721602026172160202696E1602026C201602026F6F1601036E642016020265201603012E1602026F74160202732016030177160202740A16030120160301731601036F206B1603016C1603016F1603017416030179160202646516020266201602026B201602026E651602026F6B160202726B1602027468160202756E1603017216010370207416020261721601037220611603017016030174160301771602022C20160202657616020267651602026B2E160202732E160202742C160301731601037320631603016416030177160301791602022C201602022E0A16020261791602026B3A1602026F201602027765160103740A0A16020220621603016916030174160301771602022C201602026173160202682016030161160301651602026F2016020273201603012C1602027874160103756E7416020272201603017316010376696516010377207916020265721602026861160202696C160301741602026F7216010378740A160103796F75160202732016040604040505050506050505050404040405050505050504040504040505050405040405040405060404060505060604060606050506060606060606060605050405040504050405060605060405050604040505050505050504050506060405060405050405060505040505060505050605050505060504050504050404060404040405050505050505050406050604040405050505050504060404040505050505050605040404050505040405050405060504060605050504050606');
INSERT INTO prompt_trigram_data VALUES (412316860417,X'0000088104300A0A451D0301541D02023E201D0202456E1D020254681D01032028671D02022B2B1D0301311D03016F1D02022D2D1D0301301D02022F641D020230301D020231301D020239301D02023E201D020240401D0202446F1D020245761D020247691D020248451D02025B411D0301521D020261201D03012F1D03016C1D03016E1D0301731D0301751D0301771D0202622F1D0301651D0301791D020263611D0301681D03016F1D020264691D020265301D0301631D0301641D020266691D03016F1D020268651D020269661D03016E1D0301731D0301741D02026C611D0301691D02026D6F1D0301751D02026E651D03016F1D02026F661D03016E1D0301721D0301751D020273611D020274611D0301681D0301771D020276651D020277611D0301681D0301691D0202796F1D01032867691D0103293A0A1D01032B20621D02022B201D03012B1D020231201D02026F6E1D01032C206F1D0301771D020230201D01032D202F1D02022D201D03012D1D0301671D0202302C1D020267691D01032E0A0A1D020220441D0301471D02022E351D020235361D020274781D01032F64651D02026E751D02026F6E1D010330202B1D02022C301D02022E2E1D0202302E1D0301301D0301361D020233641D020235641D020236341D020237371D020238621D020262381D020263311D020264311D020266201D0301661D01033120401D020230301D0301661D020263321D0301361D020266661D01033235651D0301661D020236611D020265631D01033335661D020264301D020265661D0103340A3E1D020230331D0202340A1D020237381D020264321D01033534371D0301641D020235391D020236321D020239311D020261351D020264301D020265371D020266661D01033632361D020234341D020235351D020238391D020261621D01033730371D020232651D020237321D020238641D020262631D01033830631D020237621D020239331D020262391D020264351D01033930641D020231301D020233351D020236381D01033A0A3E1D020220771D01033E202B1D03012D1D0301401D0301451D0301641D0301651D0301691D03016E1D03016F1D0103400A3E1D0202202D1D0202400A1D0301201D01034144291D020250501D010344293A1D02025D201D02026F201D01034541441D0202445D1D020256491D02025D201D02026E641D020276611D01034769761D01034845411D01034953451D01034F56451D01035050521D0202524F1D01035245561D02024F561D020265761D010353455D1D01035468651D01035645441D020249531D01035B41501D020252451D01035D20661D0301691D0103610A0A1D0202206C1D02022C201D02022F6F1D020235341D0301611D020262661D02026C6C1D0301751D02026E201D0301641D0301671D0301731D020273201D03013A1D03016B1D020274201D0301651D020275741D020277611D0202792E1D0301731D0103622F6F1D020238301D020239361D020263611D020265671D0202660A1D020279201D01036331661D020232351D020236351D020238371D0202610A1D03012C1D03016E1D020268201D0301611D0301651D03016F1D02026B651D02026F6D1D0202742C1D01036420611D0301621D03016F1D0301791D020230381D0301661D020231631D020232351D020235341D020265201D0301761D0301781D020269631D0301661D0301741D0103650A0A1D020220281D0301311D03013E1D0301611D0301631D0301691D03016D1D03016F1D0301741D02022E201D0301741D020230621D020237301D020261351D020263381D0301681D03016B1D020264201D0301691D020266661D020267691D020272201D0301641D0301651D0202762F1D0301651D0301691D020277201D020278201D0103660A3E1D0202202D1D0301481D0301651D0301741D020230351D020231631D020233651D020234301D020265611D020266201D0301301D0301311D0301331D0301341D0301651D0301661D0202696C1D02026F6C1D01036765201D03012E1D0202696E1D0301741D010368205B1D0301691D0301791D0202616E1D0301741D020265201D0301631D0301721D020269631D02026F201D0301721D0202726F1D01036963681D0301741D020265771D020266201D0301661D02026C651D02026E641D0301651D0301731D020273201D03012C1D020274201D03013A1D0301681D020276651D01036B20771D020265641D01036C0A3E1D020220741D0202616E1D020265201D0202696E1D02026C0A1D0301201D03016F1D02026F771D020275611D020279201D01036D69741D02026D691D02026F641D020275731D01036E20611D03016C1D020264201D0301651D0202650A1D0301201D03012E1D0301771D020267651D02026C791D02026F741D020273201D0301771D0202756C1D01036F206E1D03016F1D020264651D020266201D02026C6C1D02026D6D1D02026E201D0301651D03016C1D020272201D020274201D020275201D0301721D0301741D020277651D03016E1D01037220611D0301631D0301731D0301761D0301771D0301791D020264691D0202652E1D02026F771D01037320631D0301691D0301741D0301771D02022C201D02023A0A1D020261791D02026B201D020274201D020277651D0103740A0A1D03013E1D020220391D0301611D0301621D0301631D0301641D0301651D0301681D0301691D03016D1D03016F1D02022C201D02023A201D020261731D020265201D0301761D020268201D0301611D0301651D03016F1D0301721D0202776F1D020278741D01037520631D020261741D02026C6C1D020272201D020273741D020274201D0301681D0103762F6E1D0202616C1D020265201D0301721D020269651D01037720631D0301661D020261731D0301791D020265641D0301721D020268611D0301691D020269741D02026E201D02026F2E1D01037820301D0202740A1D0301201D01037920611D03016F1D02022E0A1D02026F751D0202733A1D0406040505050605040405040505050505050505050505040504040404040405040405040405050404050405050404040504050405040504040405050404050504040506060605040505060405060504040505060504050505060505060505050404050505050505050505040605040504050604050506050506050505050604050505050505050605050505060505050506050505050605050506050604040404040404040605050406050605050605050505050606060606050605050606060506050604060505050504050504050404040504040504050505040605050505050506050505050404050404040505050604040405040505050504040504040605040404040404040405040505050504040504050505040405040405050605040404050505050505040404040404050506040504060404050405040405050405060405050405050404050405040405060506050505050504040505050605050506040504050404040505050504050604050505050504040505050404050406040404040405050506040404050505050505060405040404040404040404050505050405040404040505060505050505040605050405060405040504050405050506050406040505');
INSERT INTO prompt_trigram_idx VALUES (1,X'',2);
INSERT INTO prompt_trigram_idx VALUES (2,X'',2);
INSERT INTO prompt_trigram_idx VALUES (3,X'',2);
INSERT INTO prompt_trigram_config VALUES ('version',4);
INSERT INTO command_trigram_data VALUES (1,X'06885D');
INSERT INTO command_trigram_data VALUES (10,X'000000000106060006010101020101030101040101050101060101');
INSERT INTO command_trigram_data VALUES (137438953473,X'000000AF04302027650A02022D630A020233270A02023E200A020265780A020268610A01032765630A01032D63200A01032E74780A01033B20650A01033E20680A0103616C660A01036320270A0202686F0A01036563680A020278690A010366203E0A02022E740A010368202D0A0202616C0A02026F200A01036974200A01036C66200A03012E0A01036F20680A01037368200A01037420330A02023B200A020278740A01037869740A0202743B0A04060505050505060606060606060506050605060505060604060606050506');
INSERT INTO command_trigram_data VALUES (274877906945,X'000000CF04302027650E02022D630E02023E200E020245640E020265630E020268650E02026F700E01032765630E01032D63200E01032E74780E01033B20650E01033E20680E01034564690E01036320270E0202686F0E01036469740E01036563680E020264270E02026C6C0E02026E200E010368202D0E0202656C0E02026F200E01036974650E01036C6C6F0E02026F2E0E01036E203E0E01036F20450E03016F0E02022E740E020270650E010370656E0E01037368200E0103743B200E020265640E020278740E010378743B0E04060505050505050606060606060605060605050506050506060506060405050606060505');
INSERT INTO command_trigram_data VALUES (412316860417,X'000000A104302027651302022D631302023E20130202686513020272691301032765631301032D63201301032E74781301033E2068130103616C20130103632027130202686F1301036563681302026C6C13010368202D130202656C1302026F201301036976611301036C203E1302026C6F1302026F2E1301036F20721302022E7413010372697613010373682013010374787413010376616C1301037874271304060505050506060606060605060506050506060505060506060606');
INSERT INTO command_trigram_data VALUES (549755813889,X'000004B304300A0A411803014F180301541802023E20180202416E1802024F741802025468180103202224180202275C180301651802022D631803016E18020231291802023E20180202436F180202456E1802025B521802026120180301671803016E18030173180301741802026265180202636F180202646F180202686518020269731802026B651802026C61180301691803016F1802026F661803016E18030174180202706118020272651802027361180301681803016F1802027461180301681803016F1802027768180301691803016F180202796F1802027C2018010322207C1802022428180301311802022720180103242870180202312218010325735C1801032720221803017318020225731802022720180301251802025C271802026563180301761801032870721801032922271801032C20611803016F180301731801032D63201802026E201801032E0A0A1802022045180202747818010331222018020229221801033A0A3E1801033E20431803016F180103416E6F180103436F75180103455649180202575D1802026E641801034945571801034F7468180103524556180103546861180103564945180103575D201801035B52451801035C27271802026E271801035D206118010361206C180202642018020267651802026C201802026E641803017318020272671803017418020273201803016B18020274201803012E1802027973180103626567180103632027180202686F1802026F6418010364202D180301731803017918020265721802026F2018010365203E1803016F180301741802022E7418020261641802026368180202657018020267691802026E74180202702018020272201803012C18020276611803016918020277201801036620271803016118010367656E18030172180202696E1801036820271803012D1803015B180301611802026174180202652018030161180301721802026F201801036965771802026C6C1802026E651803017318030174180202732018020274681801036B20611802022E201802023A0A18020265651801036C2022180301721802026172180202696E1802026C201802026F6F1801036E2031180202275C180202642018020265201803012E1802026F74180202732018030177180202740A1803012018030166180301731801036F206B1803016C1803016F1803017418030179180202646518020266201802026B201802026E651802026F6B180202726B1802027468180202756E18030172180103702074180202617218020272691801037220611803017018030174180301771802022C2018020265761802026765180202696E1802026B2E180202732E180202742C180301731801037320631803016418030177180301791802022C201802022E0A1802025C6E180202617918020268201802026B3A1802026F201802027765180103740A0A18020220621803016918030174180301771802022C201802022E2718020261731802026620180202682018030161180301651802026F2018020273201803012C1802027874180103756E7418020272201803017318010376616C180202696518010377207918020265721802026861180202696C180301741802026F7218010378740A180103796F7518020273201801037C20681804060404050505050605040504050505050505040404040505050505050504040504040505050404050404050404050506050405060506060405050405050406060604040605060505060506060406060605050606060606060606050606050505050405040504050405060605050604040505060404050505050505050504050405060406040506040404050504040506050504040505060505050604050505050605050504050504050404040604040404050505050505050504060505060404040505050505050504060404040505050505050505060504040405050505050404050504050605040605060505050405060605');
INSERT INTO command_trigram_data VALUES (687194767361,X'000008FB04300A0A451E0301541E02023E201E0202456E1E020254681E01032027521E03015C1E0301651E020228671E02022B2B1E0301311E03016F1E02022D2D1E0301301E0301631E02022F641E020230301E020231301E020239301E02023E201E020240401E0202446F1E020245761E020246691E020247691E020248451E02025B411E0301521E020261201E03012F1E03016C1E03016E1E0301731E0301751E0301771E0202622F1E0301651E0301791E020263611E0301681E03016F1E020264691E020265301E0301631E0301641E020266691E03016F1E020268651E020269661E03016E1E0301731E0301741E02026C611E0301691E02026D6F1E0301751E02026E651E03016F1E02026F661E03016E1E0301721E0301751E020273611E0301681E020274611E0301681E0301771E020276651E020277611E0301681E0301691E0202796F1E01032720731E020227201E0301271E03015B1E020252651E02025B411E02025C271E020265631E01032867691E0103293A0A1E01032B20621E02022B201E03012B1E020231201E02026F6E1E01032C206F1E0301771E020230201E01032D202F1E02022D201E03012D1E0301671E0202302C1E020263201E020267691E01032E0A0A1E020220441E0301471E02022E351E020235361E020274781E01032F64651E02026E751E02026F6E1E010330202B1E02022C301E02022E2E1E0202302E1E0301301E0301361E020233641E020235641E020236341E020237371E020238621E020262381E020263311E020264311E020266201E0301661E01033120401E020230301E0301661E020263321E0301361E020266661E01033235651E0301661E020236611E020265631E01033335661E020264301E020265661E0103340A3E1E020230331E0202340A1E020237381E020264321E01033534371E0301641E020235391E020236321E020239311E020261351E020264301E020265371E020266661E01033632361E020234341E020235351E020238391E020261621E01033730371E020232651E020237321E020238641E020262631E01033830631E020237621E020239331E020262391E020264351E01033930641E020231301E020233351E020236381E01033A0A3E1E020220771E01033E202B1E03012D1E0301401E0301451E0301641E0301651E0301691E03016E1E03016F1E0103400A3E1E0202202D1E0202400A1E0301201E01034144291E020250501E010344293A1E02025D201E02026F201E01034541441E0202445D1E020256491E02025D201E02026E641E020276611E010346696E1E01034769761E01034845411E01034953451E01034F56451E01035050521E0202524F1E01035245561E02024F561E020265761E010353455D1E01035468651E01035645441E020249531E01035B41501E020252451E01035C27271E01035D20461E0301661E0301691E0103610A0A1E0202206C1E02022C201E02022F6F1E020235341E0301611E020262661E02026C6C1E0301751E02026E201E0301641E0301671E0301731E020273201E03013A1E03016B1E020274201E0301651E020275741E020277611E0202792E1E0301731E0103622F6F1E020238301E020239361E020263611E020265671E0202660A1E020279201E01036320271E020231661E020232351E020236351E020238371E0202610A1E03012C1E03016E1E020268201E0301611E0301651E03016F1E02026B651E02026F6D1E0202742C1E01036420611E0301621E03016F1E0301791E020230381E0301661E020231631E020232351E020235341E020265201E0301761E0301781E020269631E0301661E0301741E0103650A0A1E020220281E0301311E03013E1E0301611E0301631E0301691E03016D1E03016F1E0301741E0202275C1E02022E201E0301741E020230621E020237301E020261351E020263381E0301681E03016B1E020264201E0301691E020266661E020267691E020272201E0301641E0301651E0202762F1E0301651E0301691E020277201E020278201E0103660A3E1E0202202D1E0301481E0301651E0301741E020230351E020231631E020233651E020234301E020265611E020266201E0301301E0301311E0301331E0301341E0301651E0301661E0202696C1E02026F6C1E01036765201E03012E1E0202696E1E0301741E01036820271E03012D1E03015B1E0301691E0301791E0202616E1E0301741E020265201E0301631E0301721E020269631E02026F201E0301721E0202726F1E01036963681E0301741E020265771E020266201E0301661E02026C651E02026E641E0301651E0301731E020273201E03012C1E020274201E03013A1E0301681E020276651E01036B20771E020265641E01036C0A3E1E020220741E0202616E1E020265201E0202696E1E02026C0A1E0301201E03016F1E02026F771E020275611E020279201E01036D69741E02026D691E02026F641E020275731E01036E20611E03016C1E020264201E0301651E0202650A1E0301201E0301271E03012E1E0301771E020267651E02026C791E02026F741E020273201E0301771E0202756C1E01036F20271E03016E1E03016F1E02022E271E020264651E020266201E02026C6C1E02026D6D1E02026E201E0301651E03016C1E020272201E020274201E020275201E0301721E0301741E020277651E03016E1E01037220611E0301631E0301731E0301761E0301771E0301791E020264691E0202652E1E02026F771E01037320631E0301691E0301741E0301771E02022C201E02023A0A1E020261791E020268201E02026B201E020274201E020277651E0103740A0A1E03013E1E020220391E0301611E0301621E0301631E0301641E0301651E0301681E0301691E03016D1E03016F1E02022C201E02023A201E020261731E020265201E0301761E020268201E0301611E0301651E03016F1E0301721E0202776F1E020278741E01037520631E020261741E02026C6C1E020272201E020273741E020274201E0301681E0103762F6E1E0202616C1E020265201E0301721E020269651E01037720631E0301661E020261731E0301791E020265641E0301721E020268611E0301691E020269741E02026E201E02026F2E1E01037820301E0202740A1E0301201E01037920611E03016F1E02022E0A1E02026F751E0202733A1E04060405050506040405050404050404050505050505050505050505040504040404040405040405040405050404050405050404040504050405040504040405040504040505040405060504040505050506060605040505060405060504040505050605040505050605050605050504040505050505050505050406050405040506040505060505060505050506040505050505050506050505050605050505060505050506050505060506040404040404040406050504060506050506050505050506060606060605060505060606050605060604040605050505040505040504040405040405040505050406050505050505060505050505040405040404050505060404040504050505050404050404060504040404040404040505040505050504040504050505040405040405050605040404050505050505040404040404050506040504060404040405040504040505040506040505040505040405040504040506050605050505050404050505060505050604050405040404040505050504050604040505050505050404050505040405040604040404040505050604040405050505050505060405040404040404040404050505050405040404040505060505050505040605050405060405040504050405050506050406040505');
INSERT INTO command_trigram_data VALUES (824633720833,X'000000A504302027652302022D632302023E2023020264722302026B652301032765632301032D63202301032E74782301033E2064230103632027230202686F230103642E74230202726F230103656368230202642E230202707423010368202D2302026F202301036B65702301036F206B230202707023010370656423020270652302027420230103726F7023010373682023010374203E2302027874230103787427230406050505050606060606050605060505060506060506050506060605');
INSERT INTO command_trigram_idx VALUES (1,X'',2);
INSERT INTO command_trigram_idx VALUES (2,X'',2);
INSERT INTO command_trigram_idx VALUES (3,X'',2);
INSERT INTO command_trigram_idx VALUES (4,X'',2);
INSERT INTO command_trigram_idx VALUES (5,X'',2);
INSERT INTO command_trigram_idx VALUES (6,X'',2);
INSERT INTO command_trigram_config VALUES ('version',4);
INSERT INTO checkpoint VALUES (1,'01MAC3KCGSXD1PBN95NF80026A','60b903e7c9d361f4cc22bca425678e184918d1b2','1432491a995337f712176c45606b54a1ea0dd1a1','5d9500b8ad14c995dab0c4f388f0360b8a6e5e37','agent',0,'01MAC3KCGSXD1PBN95NF80026A','claude-code:manual','model-1','26e27c87e5f334c92d9fc8674f602966','0a56ff880c0c78712289567c22c2516c',1797850248183,NULL);
INSERT INTO checkpoint VALUES (2,'01MAC3KDKW7NA178J0CKRD564C','1427359e7daa574e1312e3b4ecc4ae883079a69d','e0b80c1ff05d08b968935ff403d0fff1c655910f','b436b61cec4d28f3ffd2b462620c518a4f911394','agent',0,'01MAC3KDKW7NA178J0CKRD564C','shell:local',NULL,NULL,NULL,1797850248969,NULL);
INSERT INTO checkpoint VALUES (3,'01MAC3KDSXBENZ1P75HFR6QGEH','22178151e273dcee4eefadbe78afed0b5ddafb33','e0b80c1ff05d08b968935ff403d0fff1c655910f','fbd0e53ef352635c8efd9820d2080a7b0f93f077','agent',0,'01MAC3KDSXBENZ1P75HFR6QGEH','shell:local',NULL,NULL,NULL,1797850249146,NULL);
INSERT INTO checkpoint VALUES (4,'01MAC3KE3J8S30QM7BFBP3N9KM','ab66ab349d576153d8da786e5842c9615940b90d','e0b80c1ff05d08b968935ff403d0fff1c655910f','dd23bbc2089580d7243173e787a649e91550e513','agent',0,'01MAC3KE3J8S30QM7BFBP3N9KM','shell:local',NULL,NULL,NULL,1797850249471,NULL);
INSERT INTO checkpoint VALUES (5,'01MAC3KEE64CFB1T1Q99Q76JPK','6fd28ee5a86ecd0673230253f4ef0b0e46b37907','e0b80c1ff05d08b968935ff403d0fff1c655910f','7fc53daf3efb2ee4da362553e73aefe2ea23efcd','agent',0,'01MAC3KEE64CFB1T1Q99Q76JPK','script:main',NULL,'01MAC3KEJCGWTK2JSGC1K8MJ88:prompt',NULL,1797850249918,NULL);
INSERT INTO checkpoint VALUES (6,'01MAC3KFM9DVQ4842ESYWQWMCV','a1de91c4961d0d3a0ef25d023018a3da19301226','e0b80c1ff05d08b968935ff403d0fff1c655910f','8d8cabce4b1e5c308c8f130c25ba6f81f678eda5','agent',0,'01MAC3KFM9DVQ4842ESYWQWMCV','shell:local',NULL,NULL,NULL,1797850250993,NULL);
INSERT INTO turn_boundary VALUES ('01MAC3KCGSXD1PBN95NF80026A',1797850248160,1);
INSERT INTO annotation VALUES ('01MAC3KCGSXD1PBN95NF80026A',1,1);
INSERT INTO attempt_check VALUES (1,'01MAC3KCGSXD1PBN95NF80026A','5d9500b8ad14c995dab0c4f388f0360b8a6e5e37','pre_merge','test -f hello.txt',0,2,'2026-12-21T10:50:48Z','','5d9500b8ad14c995dab0c4f388f0360b8a6e5e37');
INSERT INTO attempt_check VALUES (2,'01MAC3KDSXBENZ1P75HFR6QGEH','fbd0e53ef352635c8efd9820d2080a7b0f93f077','test','true',0,2,'2026-12-21T10:50:49Z','',NULL);
INSERT INTO attempt_check VALUES (3,'01MAC3KEE64CFB1T1Q99Q76JPK','7fc53daf3efb2ee4da362553e73aefe2ea23efcd','test','true',0,3,'2026-12-21T10:50:50Z','',NULL);
INSERT INTO attempt_check VALUES (4,'01MAC3KEE64CFB1T1Q99Q76JPK','7fc53daf3efb2ee4da362553e73aefe2ea23efcd','test','test -f hello.txt',0,6,'2026-12-21T10:50:50Z','',NULL);
INSERT INTO history VALUES (1,'01MAC3KD7XS8F109QWT5W8TPY5','promote','promote landed to main','2026-12-21T10:50:48Z','["01MAC3KCGSXD1PBN95NF80026A"]','{"before":[{"id":"01MAC3KCGSXD1PBN95NF80026A","head":"e0b80c1ff05d08b968935ff403d0fff1c655910f","files":{"index":"5d9500b8ad14c995dab0c4f388f0360b8a6e5e37","files":"5d9500b8ad14c995dab0c4f388f0360b8a6e5e37"},"base":"1432491a995337f712176c45606b54a1ea0dd1a1","target":"main","reported":"finished","verified":"succeeded","promotion_ref":null,"promotion_oid":null}],"after":[{"id":"01MAC3KCGSXD1PBN95NF80026A","head":"e0b80c1ff05d08b968935ff403d0fff1c655910f","files":null,"base":"1432491a995337f712176c45606b54a1ea0dd1a1","target":"main","reported":"finished","verified":"promoted","promotion_ref":"refs/heads/main","promotion_oid":"e0b80c1ff05d08b968935ff403d0fff1c655910f"}],"moves":[{"ref":"refs/heads/main","from":"1432491a995337f712176c45606b54a1ea0dd1a1","to":"e0b80c1ff05d08b968935ff403d0fff1c655910f"}],"checkout":null}',0,NULL,NULL);
INSERT INTO history VALUES (2,'01MAC3KFTEJNRZVJZFS67MMCJG','discard','discard dropped','2026-12-21T10:50:51Z','["01MAC3KFM9DVQ4842ESYWQWMCV"]','{"before":[{"id":"01MAC3KFM9DVQ4842ESYWQWMCV","head":"b76e70c0bab9312cd97737eafe326e11bae4ab9a","files":{"index":"8d8cabce4b1e5c308c8f130c25ba6f81f678eda5","files":"8d8cabce4b1e5c308c8f130c25ba6f81f678eda5"},"base":"e0b80c1ff05d08b968935ff403d0fff1c655910f","target":"main","reported":"finished","verified":"succeeded","promotion_ref":null,"promotion_oid":null}],"after":[{"id":"01MAC3KFM9DVQ4842ESYWQWMCV","head":"b76e70c0bab9312cd97737eafe326e11bae4ab9a","files":null,"base":"e0b80c1ff05d08b968935ff403d0fff1c655910f","target":"main","reported":"finished","verified":"discarded","promotion_ref":null,"promotion_oid":null}],"moves":[],"checkout":null}',0,NULL,NULL);
INSERT INTO operation VALUES (1,'01MAC3KCHDQV6DJV63XV23Q7RA','create','01MAC3KCGSXD1PBN95NF80026A','done','{"path":".ait/worktrees/landed","branch":"ait/landed","base_oid":"1432491a995337f712176c45606b54a1ea0dd1a1"}','2026-12-21T10:50:47Z','2026-12-21T10:50:47Z');
INSERT INTO operation VALUES (2,'01MAC3KD9EF4BD97RPFVS82MYX','rework','01MAC3KCGSXD1PBN95NF80026A','done','{"head":"e0b80c1ff05d08b968935ff403d0fff1c655910f","base":"1432491a995337f712176c45606b54a1ea0dd1a1","target":"main","aside":null}','2026-12-21T10:50:48Z','2026-12-21T10:50:48Z');
INSERT INTO operation VALUES (3,'01MAC3KDBCEX6T24YDYQC8AZTQ','promote','01MAC3KCGSXD1PBN95NF80026A','done','{"ref":"refs/heads/main","from":"1432491a995337f712176c45606b54a1ea0dd1a1","to":"e0b80c1ff05d08b968935ff403d0fff1c655910f","holder":"","promoted":{"01MAC3KCGSXD1PBN95NF80026A":"e0b80c1ff05d08b968935ff403d0fff1c655910f"}}','2026-12-21T10:50:48Z','2026-12-21T10:50:48Z');
INSERT INTO operation VALUES (4,'01MAC3KDEJJW6QAY98Q1CJ06VC','remove','01MAC3KCGSXD1PBN95NF80026A','done','{"trash":"1797850248629-landed","backup_ref":"refs/ait/backups/landed","branch_tip":"e0b80c1ff05d08b968935ff403d0fff1c655910f","precious":false,"discard":false}','2026-12-21T10:50:48Z','2026-12-21T10:50:48Z');
INSERT INTO operation VALUES (5,'01MAC3KDM42BP3KNF5FQQM2WP6','create','01MAC3KDKW7NA178J0CKRD564C','done','{"path":".ait/worktrees/failed","branch":"ait/failed","base_oid":"e0b80c1ff05d08b968935ff403d0fff1c655910f"}','2026-12-21T10:50:48Z','2026-12-21T10:50:48Z');
INSERT INTO operation VALUES (6,'01MAC3KDT75844P6ECYM0P9K3G','create','01MAC3KDSXBENZ1P75HFR6QGEH','done','{"path":".ait/worktrees/open","branch":"ait/open","base_oid":"e0b80c1ff05d08b968935ff403d0fff1c655910f"}','2026-12-21T10:50:49Z','2026-12-21T10:50:49Z');
INSERT INTO operation VALUES (7,'01MAC3KE3Z6F151HQP2JZVZ9FP','create','01MAC3KE3J8S30QM7BFBP3N9KM','done','{"path":".ait/worktrees/rival","branch":"ait/rival","base_oid":"e0b80c1ff05d08b968935ff403d0fff1c655910f"}','2026-12-21T10:50:49Z','2026-12-21T10:50:49Z');
INSERT INTO operation VALUES (8,'01MAC3KEEMD81RBCXCMCB92X0J','create','01MAC3KEE64CFB1T1Q99Q76JPK','done','{"path":".ait/worktrees/echo-one-one-txt","branch":"ait/echo-one-one-txt","base_oid":"e0b80c1ff05d08b968935ff403d0fff1c655910f"}','2026-12-21T10:50:49Z','2026-12-21T10:50:49Z');
INSERT INTO operation VALUES (9,'01MAC3KEREYEX4FBFFDJNKRT7D','create','01MAC3KEE64CFB1T1Q99Q76JPK','rolled_back','{"path":".ait/worktrees/.scratch-01MAC3KERDQP3CK2RG2M2NCTHD","branch":null,"base_oid":"90d1c25ff3effea5a5478d54d25e70772ec87bca"}','2026-12-21T10:50:49Z','2026-12-21T10:50:50Z');
INSERT INTO operation VALUES (10,'01MAC3KEWDXYTC5HTHFSSBTVXV','create','01MAC3KEW3FKPPQEFRD7V5BCZ0','done','{"path":".ait/worktrees/review-echo-one-one-txt","branch":"ait/review-echo-one-one-txt","base_oid":"90d1c25ff3effea5a5478d54d25e70772ec87bca"}','2026-12-21T10:50:50Z','2026-12-21T10:50:50Z');
INSERT INTO operation VALUES (11,'01MAC3KF4S1DZJX5CXGA0WSF8K','remove','01MAC3KEW3FKPPQEFRD7V5BCZ0','done','{"trash":"1797850250375-review-echo-one-one-txt","backup_ref":null,"branch_tip":"90d1c25ff3effea5a5478d54d25e70772ec87bca","precious":false,"discard":true}','2026-12-21T10:50:50Z','2026-12-21T10:50:50Z');
INSERT INTO operation VALUES (12,'01MAC3KF6M7PTGVA9STGH8FNJP','promote','01MAC3KEE64CFB1T1Q99Q76JPK','done','{"ref":"refs/heads/devlog","from":null,"to":"f4613c8a62d483af5b448ba08d98a5105b079eb6","holder":null,"promoted":{}}','2026-12-21T10:50:50Z','2026-12-21T10:50:50Z');
INSERT INTO operation VALUES (13,'01MAC3KFMFCKEFTGTQZRAKZ8TK','create','01MAC3KFM9DVQ4842ESYWQWMCV','done','{"path":".ait/worktrees/dropped","branch":"ait/dropped","base_oid":"e0b80c1ff05d08b968935ff403d0fff1c655910f"}','2026-12-21T10:50:50Z','2026-12-21T10:50:50Z');
INSERT INTO operation VALUES (14,'01MAC3KFVTCW47R62WN16T2S8Z','remove','01MAC3KFM9DVQ4842ESYWQWMCV','done','{"trash":"1797850251109-dropped","backup_ref":"refs/ait/backups/dropped","branch_tip":"b76e70c0bab9312cd97737eafe326e11bae4ab9a","precious":false,"discard":true}','2026-12-21T10:50:51Z','2026-12-21T10:50:51Z');
INSERT INTO operation VALUES (15,'01MAC3KFY8ZCPSWRZZ31NH0V46','create','01MAC3KFY13RAH55H5HQBWVYEN','done','{"path":".ait/worktrees/harness","branch":"ait/harness","base_oid":"e0b80c1ff05d08b968935ff403d0fff1c655910f"}','2026-12-21T10:50:51Z','2026-12-21T10:50:51Z');
INSERT INTO note VALUES (1,'01MAC3KCGSXD1PBN95NF80026A','attempt-memory','Add a greeting
Status: promoted (attempt landed by claude-code:manual, confidence high)
Summary: The greeting is in greeting.txt.
Files: greeting.txt
Commit: e0b80c1f Add a greeting','attempt-memory:01MAC3KCGSXD1PBN95NF80026A','2026-12-21T10:50:47Z','2026-12-21T10:50:48Z',1,'attempt','Add a greeting','settled','01MAC3KCGSXD1PBN95NF80026A','["greeting.txt"]','e0b80c1ff05d08b968935ff403d0fff1c655910f','refs/heads/main');
INSERT INTO note VALUES (2,'01MAC3KDJWNBTGVXR0E9APDM80','style','Greetings are in lower case','manual','2026-12-21T10:50:48Z','2026-12-21T10:50:48Z',1,'note','Greetings are in lower case','settled',NULL,'[]','e0b80c1ff05d08b968935ff403d0fff1c655910f',NULL);
INSERT INTO note VALUES (3,'01MAC3KDKW7NA178J0CKRD564C','attempt-memory','Break it
Status: failed (attempt failed by shell:local, confidence medium)
Failed: exit status 3; workspace changed
Command failed: sh -c ''echo half > half.txt; exit 3''
Files: half.txt','attempt-memory:01MAC3KDKW7NA178J0CKRD564C','2026-12-21T10:50:48Z','2026-12-21T10:50:48Z',1,'attempt','Break it','dropped','01MAC3KDKW7NA178J0CKRD564C','["half.txt"]','e0b80c1ff05d08b968935ff403d0fff1c655910f','main');
INSERT INTO note VALUES (4,'01MAC3KDSXBENZ1P75HFR6QGEH','attempt-memory','Edit hello
Status: succeeded (attempt open by shell:local, confidence high)
Files: hello.txt
Commit: 65e6d0bd Edit hello','attempt-memory:01MAC3KDSXBENZ1P75HFR6QGEH','2026-12-21T10:50:49Z','2026-12-21T10:50:49Z',1,'attempt','Edit hello','open','01MAC3KDSXBENZ1P75HFR6QGEH','["hello.txt"]','e0b80c1ff05d08b968935ff403d0fff1c655910f','main');
INSERT INTO note VALUES (5,'01MAC3KE3J8S30QM7BFBP3N9KM','attempt-memory','Edit hello too
Status: succeeded (attempt rival by shell:local, confidence high)
Files: hello.txt
Commit: 56d99ea6 Edit hello too','attempt-memory:01MAC3KE3J8S30QM7BFBP3N9KM','2026-12-21T10:50:49Z','2026-12-21T10:50:49Z',1,'attempt','Edit hello too','open','01MAC3KE3J8S30QM7BFBP3N9KM','["hello.txt"]','e0b80c1ff05d08b968935ff403d0fff1c655910f','main');
INSERT INTO note VALUES (6,'01MAC3KEE64CFB1T1Q99Q76JPK','attempt-memory','Count
Status: succeeded (attempt echo-one-one-txt by script:main, confidence high)
Checker approver, approved: Fine
Files: one.txt
Commit: 90d1c25f echo one > one.txt','attempt-memory:01MAC3KEE64CFB1T1Q99Q76JPK','2026-12-21T10:50:49Z','2026-12-21T10:50:49Z',1,'attempt','Count','open','01MAC3KEE64CFB1T1Q99Q76JPK','["one.txt"]','e0b80c1ff05d08b968935ff403d0fff1c655910f','main');
INSERT INTO note VALUES (7,'01MAC3KFM9DVQ4842ESYWQWMCV','attempt-memory','Try and drop
Status: discarded (attempt dropped by shell:local, confidence high)
Files: dropped.txt
Commit: b76e70c0 Try and drop','attempt-memory:01MAC3KFM9DVQ4842ESYWQWMCV','2026-12-21T10:50:50Z','2026-12-21T10:50:50Z',1,'attempt','Try and drop','dropped','01MAC3KFM9DVQ4842ESYWQWMCV','["dropped.txt"]','e0b80c1ff05d08b968935ff403d0fff1c655910f','main');
INSERT INTO note VALUES (8,'01MAC3KFX8Y168NFE0F7YBJS8N',NULL,'Work through the socket','intent:01MAC3KFX8Y168NFE0F7YBJS8N','2026-12-21T10:50:51Z','2026-12-21T10:50:51Z',1,'intent','Work through the socket','open',NULL,'[]',NULL,NULL);
INSERT INTO note_file VALUES ('greeting.txt',1);
INSERT INTO note_file VALUES ('half.txt',3);
INSERT INTO note_file VALUES ('hello.txt',4);
INSERT INTO note_file VALUES ('hello.txt',5);
INSERT INTO note_file VALUES ('one.txt',6);
INSERT INTO note_file VALUES ('dropped.txt',7);
INSERT INTO note_index_data VALUES (1,X'080F550C8132');
INSERT INTO note_index_data VALUES (10,X'00000000FF000001010E14000E0101010101010101020101020201010103010103030000010401010404000001050101050500000106010106060101010701010707000001080101080801010109010109090000010A01010A0A0101010B01010B0B0101010C01010C0C0000010D01010D0D0000010E01010E0E000001');
INSERT INTO note_index_data VALUES (137438953473,X'000000C00330316101020303026464010202030467656E740106010102020567726565740102040202736801060101030103333031010601030204186D6163336B63677378643170626E39356E66383030323661010601030802016101060103070205636C617564010601030A03036F6465010601030B02076B636773786431010601030402046C616E64010601030902046D616333010601030304046E75616C010601030C02076E6638303032360106010306020570626E393501060103050407070B0A090A1F080C0A0E0B0B0B0E');
INSERT INTO note_index_data VALUES (274877906945,X'000001840330316101020303026464010202030467656E74010601010B02056772656574010C040101030504020169010601010403016E010601010502027368010601010C02037468650108010102090302787401060101070205776F726C64010601010A01063267726565740106010202020374787401060102030103333031010601030204186D6163336B63677378643170626E39356E66383030323661010601030802016101060103070205636C617564010601030A03036F6465010601030B0204646F6E650106010316020765306238306331010601030E090166010601030F0A206630356430386239363839333566663430336430666666316336353539313066010601030D02056772656574010801031105020169010601031203016E010601031302076B636773786431010601030402046C616E64010601030902046D616333010601030304046E75616C010601030C02076E6638303032360106010306020570626E39350106010305020374686501060103100302787401060103150407070B0F0808090B090C0D0A0A1F080C0A0B0E08270D08080E0B0B0B0E0C0A');
INSERT INTO note_index_data VALUES (412316860417,X'00000045053031617265020601010302046361736502060101060205677265657402060101020202696E020601010402056C6F776572020601010502057374796C65020202040B0B0C090C');
INSERT INTO note_index_data VALUES (549755813889,X'000001840330316101020303026464010202030467656E74010601010B02056772656574010C040101030504020169010601010403016E010601010502027368010601010C02037468650108010102090302787401060101070205776F726C64010601010A01063267726565740106010202020374787401060102030103333031010601030204186D6163336B63677378643170626E39356E66383030323661010601030802016101060103070205636C617564010601030A03036F6465010601030B0204646F6E650106010316020765306238306331010601030E090166010601030F0A206630356430386239363839333566663430336430666666316336353539313066010601030D02056772656574010801031105020169010601031203016E010601031302076B636773786431010601030402046C616E64010601030902046D616333010601030304046E75616C010601030C02076E6638303032360106010306020570626E39350106010305020374686501060103100302787401060103150407070B0F0808090B090C0D0A0A1F080C0A0B0E08270D08080E0B0B0B0E0C0A');
INSERT INTO note_index_data VALUES (687194767361,X'0000015F0330313303080101040C0205627265616B0302020201630306010108030468616E67030601010602046563686F0306010109030378697403080101020D020468616C66030801010A030202697403020302027368030601010703047461747503060101030203747874030601010C0208776F726B73706163030601010501053268616C660306010202020374787403060102030103333031030601030204186D6163336B646B77376E613137386A30636B7264353634630306010309020133030601031402016303080103080803066B7264353634030601030702046563686F030601030F0303786974030601031302046661696C030601030A020468616C6603080103100302026A30030601030602056B646B7737030601030402056C6F63616C030601030C02046D616333030601030302056E61313738030601030502027368030601030D0403656C6C030601030B02037478740306010312040A0A080B0B0B0C07090B0A0F0C0A0A1F08090D0B0A0B0C090C0C0B0C090A');
INSERT INTO note_index_data VALUES (824633720833,X'0000009F06303165646974040202020568656C6C6F0402030103333031040601030204186D6163336B64737862656E7A3170373568667236716765680406010308020468667236040601030602096B64737862656E7A31040601030402056C6F63616C040601030B02046D616333040601030302046F70656E040601030902037037350406010305020471676568040601030702057368656C6C040601030A040A0A0A1F0B100C0B0B0A0B');
INSERT INTO note_index_data VALUES (962072674305,X'0000012F06303165646974040202020568656C6C6F04020301063268656C6C6F0406010202020374787404060102030103333031040601030204186D6163336B64737862656E7A3170373568667236716765680406010308020736356536643062040601030D090164040601030E0A203831663436396333633039343365613366316564333533306634303036356161040601030C020163040601031002046563686F0408010311060303646974040801031603020568656C6C6F04060103130303667236040601030602096B64737862656E7A31040601030402056C6F63616C040601030B02046D616333040601030302046F70656E04080103090B02037037350406010305020471676568040601030702027368040601030F0403656C6C040601030A02037478740406010314040A0A0D0A0A1F0E0827080C0B0C0A100C0B0C0A0B090A');
INSERT INTO note_index_data VALUES (1099511627777,X'0000010F06303165646974050202020568656C6C6F0502030203746F6F05020401063268656C6C6F0506010202020374787405060102030103333031050601030204186D6163336B65336A38733330716D3762666270336E396B6D050601030B020735366439396561050601031009013605060103110A206363343865306434663564323665343662306262326463623761663631383039050601030F02056266627033050601030802026A38050601030502036B6533050601030403016D050601030A02056C6F63616C050601030E02046D616333050601030302026E3905060103090203716D3705060103070205726976616C050601030C02037333300506010306030468656C6C050601030D040A0A080D0A0A1F0E08270C090A080C0B090A0C0A');
INSERT INTO note_index_data VALUES (1236950581249,X'0000014006303165646974050202020568656C6C6F0502030203746F6F05020401063268656C6C6F0506010202020374787405060102030103333031050601030204186D6163336B65336A38733330716D3762666270336E396B6D050601030B020735366439396561050601031009013605060103110A206363343865306434663564323665343662306262326463623761663631383039050601030F020562666270330506010308020163050601031302046563686F0506010314020568656C6C6F050601031602026A38050601030502036B6533050601030403016D050601030A02056C6F63616C050601030E02046D616333050601030302026E3905060103090203716D3705060103070205726976616C050801030C0B0203733330050601030603016805060103120403656C6C050601030D02037478740506010317040A0A080D0A0A1F0E08270C080B0C090A080C0B090A0D0A080A');
INSERT INTO note_index_data VALUES (1374389534721,X'0000020D03303161060A01010A051A030467656E7406080101120C03026E64060601012B04036F7468060601011B040473776572060601012303017406060101300205626567696E06060101280205636F646572060601010B0403756E740608020101100202646F060601011302046563686F060601010203026E640606010121020169060601010702046B656570060601011802066C6172676572060601010E0303696E65060601012603036F6F6B060601012F02026F66060601010C03026E6506080101030303047468657206080101110602047061727406080101090F0206726576696577060801011E0E0203736169060601012C03016F060601011702047461736B060601010F0303686174060801010623040165060601011403016F060801011917030278740606010105020477686174060601012D0303696C6C060601011D0402746806080101240703036F726B06060101200204796F7572060C0101081407050103333031060601030204186D6163336B656536346366623174317139397137366A706B060601030A020463666231060601030502046563686F060601030B02036A706B060601030902056B65653634060601030402046D61633306060103030402696E060601031002036F6E65060801030C03020371373606060103080302393906060103070206736372697074060601030F02027431060601030603027874060601030E040B0C090A0B080C0C0B090B09080B0D0A0A090A0C0C0E0A080B0B0809090B0A0A0A0E0A1F0B0B0A0C0B090B0A090D09');
INSERT INTO note_index_data VALUES (1511828488193,X'000003ED03303161060A01010A051A030467656E7406080101120C03026E64060601012B04036F7468060601011B040473776572060601012303017406060101300205626567696E06060101280205636F646572060601010B0403756E740608020101100202646F060601011302046563686F06080101023103026E640606010121020169060601010702046B656570060601011802066C6172676572060601010E0303696E65060601012603036F6F6B060601012F02026F66060601010C03026E65060C01010303300303047468657206080101110602047061727406080101090F0206726576696577060801011E0E0203736169060601012C03016F060601011702047461736B060601010F0303686174060801010623040165060601011403016F06080101191703027874060801010531020477686174060601012D0303696C6C060601011D0402746806080101240703036F726B06060101200204796F7572060C0101081407050104326F6E650606010202020374787406060102030103333031060601030204186D6163336B656536346366623174317139397137366A706B060601030A020131060801031A05020739306431633235060601031209016606060103130A2066336566666561356135343738643534643235653730373732656338376263610606010311020161060A010327051A030467656E74060801032F0C03026E64060601034804036F746806060103380404737765720606010340030174060601034D0205626567696E060601034502016306060103150303666231060601030503046F64657206060103280403756E74060601032D0202646F060601033002046563686F060801030B1603026E64060601033E030376616C0606010316020468656164060601031B020169060601032402036A706B060601030902056B656536340606010304050170060601033502066C6172676572060601032B0303696E65060601034303036F6F6B060601034C02046D61633306060103030402696E060601031002016E06080103190502026F66060601032903026E65060C01030C031503030474686572060801032E0602047061727406080103260F030572696E74660606010317020371373606060103080302393906060103070206726576696577060801033B0E020173060601031803026169060601034903056372697074060601030F03016806080103140C03016F0606010334020274310606010306030361736B060601032C0303686174060801032323040165060601033103016F06080103361703027874060801030E16020477686174060601034A0303696C6C060601033A0402746806080103410703036F726B060601033D0204796F7572060C010325140705040B0C090A0B080C0C0B090C09080B0D0A0A090C0C0C0E0A080B0B08090A0B0A0A0A0E0B0A0A1F090E08270A0C090A0B080C080A0B0A090C090A0B080A0C080D0A0A0B0909090C0C0C0C0A090E08090C0908090A0B08090A0B0A0A0A');
INSERT INTO note_index_data VALUES (1649267441665,X'000003F803303161060A01010B051A030467656E7406080101130C03026E64060601012C04036F7468060601011C040473776572060601012403017406060101310205626567696E06060101290205636F646572060601010C0403756E740608020101110202646F060601011402046563686F06080101033103026E640606010122020466696E650606010102020169060601010802046B656570060601011902066C6172676572060601010F0303696E65060601012703036F6F6B060601013002026F66060601010D03026E65060C010104033003030474686572060801011206020470617274060801010A0F0206726576696577060801011F0E0203736169060601012D03016F060601011802047461736B06060101100303686174060801010723040165060601011503016F060801011A1703027874060801010631020477686174060601012E0303696C6C060601011E0402746806080101250703036F726B06060101210204796F7572060C0101091407050104326F6E650606010202020374787406060102030103333031060601030204186D6163336B656536346366623174317139397137366A706B060601030A020131060801031A05020739306431633235060601031209016606060103130A2066336566666561356135343738643534643235653730373732656338376263610606010311020161060A010327051A030467656E74060801032F0C03026E64060601034804036F746806060103380404737765720606010340030174060601034D0205626567696E060601034502016306060103150303666231060601030503046F64657206060103280403756E74060601032D0202646F060601033002046563686F060801030B1603026E64060601033E030376616C0606010316020468656164060601031B020169060601032402036A706B060601030902056B656536340606010304050170060601033502066C6172676572060601032B0303696E65060601034303036F6F6B060601034C02046D61633306060103030402696E060601031002016E06080103190502026F66060601032903026E65060C01030C031503030474686572060801032E0602047061727406080103260F030572696E74660606010317020371373606060103080302393906060103070206726576696577060801033B0E020173060601031803026169060601034903056372697074060601030F03016806080103140C03016F0606010334020274310606010306030361736B060601032C0303686174060801032323040165060601033103016F06080103361703027874060801030E16020477686174060601034A0303696C6C060601033A0402746806080103410703036F726B060601033D0204796F7572060C010325140705040B0C090A0B080C0C0B090C090B080B0D0A0A090C0C0C0E0A080B0B08090A0B0A0A0A0E0B0A0A1F090E08270A0C090A0B080C080A0B0A090C090A0B080A0C080D0A0A0B0909090C0C0C0C0A090E08090C0908090A0B08090A0B0A0A0A');
INSERT INTO note_index_data VALUES (1786706395137,X'0000011E053031616E64070203020464726F70070204020374727907020201053264726F700706010202020374787407060102030103333031070601030204186D6163336B666D39647671343834326573797771776D63760706010307020762373665373063070601030C090130070601030D0A206261623933313263643937373337656166653332366531316261653461623961070601030B020163070601030F020464726F7007080103080C0306767134383432070601030502046563686F0706010310030873797771776D6376070601030602046B65707407060103110303666D39070601030402056C6F63616C070601030A02046D616333070601030302027368070601030E0403656C6C070601030902037478740706010313040909080C0A0A1F0E0827080C0D0B0F0B0A0C0B090A');
INSERT INTO note_index_data VALUES (1924145348609,X'00000033083031736F636B65740806010105020374686508060101040405726F75676808060101030204776F726B0806010102040E0A0C');
INSERT INTO note_index_data VALUES (9007336693694464,X'04000000000000010000000000000001000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000');
INSERT INTO note_index_data VALUES (9007474132647936,X'04000000000000010000000000000001000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000');
INSERT INTO note_index_data VALUES (9008023888461824,X'04000000000000010000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000');
INSERT INTO note_index_data VALUES (9008298766368768,X'04000000000000010000000000000000000000000000000000000000000000050000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000');
INSERT INTO note_index_data VALUES (9008573644275712,X'04000000000000010000000000000000000000000000000000000000000000000000000600000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000');
INSERT INTO note_index_data VALUES (9008711083229184,X'04000000000000010000000000000000000000000000000000000000000000000000000600000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000');
INSERT INTO note_index_idx VALUES (1,X'',2);
INSERT INTO note_index_idx VALUES (2,X'',2);
INSERT INTO note_index_idx VALUES (3,X'',2);
INSERT INTO note_index_idx VALUES (4,X'',2);
INSERT INTO note_index_idx VALUES (5,X'',2);
INSERT INTO note_index_idx VALUES (6,X'',2);
INSERT INTO note_index_idx VALUES (7,X'',2);
INSERT INTO note_index_idx VALUES (8,X'',2);
INSERT INTO note_index_idx VALUES (9,X'',2);
INSERT INTO note_index_idx VALUES (10,X'',2);
INSERT INTO note_index_idx VALUES (11,X'',2);
INSERT INTO note_index_idx VALUES (12,X'',2);
INSERT INTO note_index_idx VALUES (13,X'',2);
INSERT INTO note_index_idx VALUES (14,X'',2);
INSERT INTO note_index_docsize VALUES (1,X'030B0215',4);
INSERT INTO note_index_docsize VALUES (2,X'01050000',3);
INSERT INTO note_index_docsize VALUES (3,X'020D0213',5);
INSERT INTO note_index_docsize VALUES (4,X'02000216',7);
INSERT INTO note_index_docsize VALUES (5,X'03000216',9);
INSERT INTO note_index_docsize VALUES (6,X'0134024C',12);
INSERT INTO note_index_docsize VALUES (7,X'03000212',13);
INSERT INTO note_index_docsize VALUES (8,X'00040000',14);
INSERT INTO note_index_config VALUES ('version',4);
INSERT INTO note_delivery VALUES (1,'01MAC3KEW3FKPPQEFRD7V5BCZ0',NULL,'01MAC3KEE64CFB1T1Q99Q76JPK','Count','attempt-memory:01MAC3KEE64CFB1T1Q99Q76JPK','start','2026-12-21T10:50:50Z');
INSERT INTO note_due VALUES (1,'attempt','01MAC3KFY13RAH55H5HQBWVYEN');
INSERT INTO swarm VALUES (1,'01MAC3KEBY505AZ88RZ740JCSD','count','01MAC3KEBY96GR6DWMZCHKZM12','split','Count','main','e0b80c1ff05d08b968935ff403d0fff1c655910f','{"max_agents":2,"checks":["true"],"checker":"approver","max_rounds":5,"timeout_seconds":null,"max_tokens":null,"auto_merge":false}','finished',NULL,'2026-12-21T10:50:49Z','2026-12-21T10:50:50Z',1797850250512,'[]','[]');
INSERT INTO subtask VALUES (1,'01MAC3KEBY505AZ88RZ740JCSD','1','{"id":"1","role":"coder","task":"echo one > one.txt","files":[],"depends_on":[],"agent":"script"}','script','done',NULL,'01MAC3KEE64CFB1T1Q99Q76JPK','2026-12-21T10:50:49Z','2026-12-21T10:50:50Z',1,0);
INSERT INTO turn VALUES ('01MAC3KEBY505AZ88RZ740JCSD/1/work/1','01MAC3KEE64CFB1T1Q99Q76JPK','script','echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.','01MAC3KEJCGWTK2JSGC1K8MJ88',0,'',NULL);
INSERT INTO turn VALUES ('01MAC3KEBY505AZ88RZ740JCSD/1/review/1','01MAC3KEW3FKPPQEFRD7V5BCZ0','approver','Review commit 90d1c25ff3effea5a5478d54d25e70772ec87bca, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit 90d1c25ff3effea5a5478d54d25e70772ec87bca

The change (git diff e0b80c1ff05d08b968935ff403d0fff1c655910f HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.','01MAC3KEZE9X01W8PQDFAFK5C4',0,'[APPROVED] Fine
',NULL);
INSERT INTO review_round VALUES (1,'01MAC3KEE64CFB1T1Q99Q76JPK','01MAC3KEBY505AZ88RZ740JCSD',1,'90d1c25ff3effea5a5478d54d25e70772ec87bca','approver','Evaluate commit 90d1c25ff3effea5a5478d54d25e70772ec87bca','[REVIEW] Evaluate commit 90d1c25ff3effea5a5478d54d25e70772ec87bca','approved','Fine','2026-12-21T10:50:50Z','2026-12-21T10:50:50Z');
INSERT INTO meta VALUES ('schema_version','8');
CREATE INDEX "flyway_schema_history_s_idx" ON "flyway_schema_history" ("success");
CREATE INDEX intent_by_creation ON intent (created_at);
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
CREATE INDEX intent_tag_by_tag ON intent_tag (tag);
CREATE INDEX attempt_by_intent ON attempt (intent_id);
CREATE INDEX attempt_by_reported_status ON attempt (reported_status);
CREATE INDEX attempt_by_verified_status ON attempt (verified_status);
CREATE INDEX attempt_by_start ON attempt (started_at);
CREATE INDEX attempt_by_presence ON attempt (workspace_present);
CREATE INDEX attempt_by_tokens ON attempt (tokens);
CREATE INDEX attempt_by_cost ON attempt (cost_usd);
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
CREATE INDEX attempt_file_by_path ON attempt_file (path, kind);
CREATE TRIGGER known_path_on_insert AFTER INSERT ON attempt_file BEGIN
    INSERT INTO known_path VALUES (new.path) ON CONFLICT DO NOTHING;
END;
CREATE INDEX attempt_commit_by_oid ON attempt_commit (oid);
CREATE INDEX run_by_attempt ON run (attempt_id);
CREATE INDEX run_by_end ON run (ended_ms);
CREATE INDEX agent_session_by_adapter ON agent_session (adapter, active_ms);
CREATE INDEX agent_session_by_id ON agent_session (session_id, adapter);
CREATE INDEX charge_by_attempt ON charge (attempt_id);
CREATE INDEX event_by_kind ON event (attempt_id, kind, at_ms);
CREATE INDEX event_by_time ON event (at_ms);
CREATE TRIGGER prompt_trigram_on_insert AFTER INSERT ON event WHEN new.kind = 'prompt' BEGIN
    INSERT INTO prompt_trigram (rowid, text) VALUES (new.seq, new.text);
END;
CREATE TRIGGER command_trigram_on_insert AFTER INSERT ON event WHEN new.category = 'command' BEGIN
    INSERT INTO command_trigram (rowid, text) VALUES (new.seq, new.text);
END;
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
