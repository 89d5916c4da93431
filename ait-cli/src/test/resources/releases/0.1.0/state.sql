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
    build_passed          BOOLEAN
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
DELETE FROM note_index_config;
DELETE FROM note_index_docsize;
DELETE FROM note_index_idx;
DELETE FROM title_trigram_data;
DELETE FROM prompt_trigram_idx;
DELETE FROM title_trigram_idx;
DELETE FROM note_index_data;
DELETE FROM title_trigram_config;
DELETE FROM prompt_trigram_config;
DELETE FROM prompt_trigram_data;
INSERT INTO flyway_schema_history VALUES (1,'1','attempts','SQL','V1__attempts.sql',-2130833666,'','2026-12-21 08:01:17.600',12,1);
INSERT INTO setting VALUES ('memory.exclusions','64e4266267710e838bbba86e96fa11459d1266f2349cefea57bb8a3f37c64b1d');
INSERT INTO setting VALUES ('repo_id','01MABSX9353H607ME965PRF4S0');
INSERT INTO intent VALUES (1,'01MABSX45RKYJKDGERSQG3Y6F4','Add a greeting',0,0,NULL,'feature','finished','2026-12-21T08:01:21Z','user','cli',NULL);
INSERT INTO intent VALUES (2,'01MABSX5Y8KKWH5RWE5R7EAP0C','Break it',0,0,NULL,'shell-run','running','2026-12-21T08:01:22Z','user','cli',NULL);
INSERT INTO intent VALUES (3,'01MABSX63PQBRWDT8R0JTZJ18C','Edit hello',0,0,NULL,'shell-run','finished','2026-12-21T08:01:23Z','user','cli',NULL);
INSERT INTO intent VALUES (4,'01MABSX6F5ZQM5JBWVKYQMCCK4','Edit hello too',0,0,NULL,'shell-run','finished','2026-12-21T08:01:23Z','user','cli',NULL);
INSERT INTO intent VALUES (5,'01MABSX6TVRW9V3K98NAR53Q2E','Count',0,1,NULL,'swarm','finished','2026-12-21T08:01:23Z','user','cli',NULL);
INSERT INTO intent VALUES (6,'01MABSX8JGW5QYVQE23GY5NSH2','Try and drop',0,0,NULL,'shell-run','finished','2026-12-21T08:01:25Z','user','cli',NULL);
INSERT INTO intent VALUES (7,'01MABSX934A6AXSED2Z3299F1P','Work through the socket',0,0,NULL,NULL,'open','2026-12-21T08:01:26Z','user','cli',NULL);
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
INSERT INTO intent_tag VALUES ('01MABSX934A6AXSED2Z3299F1P','sdk');
INSERT INTO attempt VALUES (1,'01MABSX47VFC7T0PXW0D3FDH84','landed','01MABSX45RKYJKDGERSQG3Y6F4',1,'claude-code:manual','model-1','claude-code','ait-run','worktree','.ait/worktrees/landed',0,'ait/landed','ab3ac533d3d69815b46dee425560e514e14534df','main','1eed27811308a87e6dc608da758d057528ffa548','2026-12-21T08:01:21Z','2026-12-21T08:01:21Z','2026-12-21T08:01:22Z','finished','promoted','2026-12-21T08:01:22Z',NULL,'9c3168656caa37776cbe6eca533917001419a3239fad8ec82e04188b75679492','.git/ait/traces/01MABSX47VFC7T0PXW0D3FDH84.txt',NULL,0,0,'refs/heads/main','1eed27811308a87e6dc608da758d057528ffa548','refs/ait/backups/landed','.ait/trash/1797840082485-landed/files',NULL,29591,1,0,1,0,0,0,0,0,NULL,NULL);
INSERT INTO attempt VALUES (2,'01MABSX5YKQQF3VTYBJZKXB9XX','failed','01MABSX5Y8KKWH5RWE5R7EAP0C',1,'shell:local',NULL,'shell','ait-run','worktree','.ait/worktrees/failed',1,'ait/failed','1eed27811308a87e6dc608da758d057528ffa548','main','1eed27811308a87e6dc608da758d057528ffa548','2026-12-21T08:01:22Z','2026-12-21T08:01:22Z','2026-12-21T08:01:23Z','finished','failed','2026-12-21T08:01:23Z',NULL,'1d8c98bf2e5b12a536e43f8395fba20f1520a8ac2a8279bdf0099d05197eb047','.git/ait/traces/01MABSX5YKQQF3VTYBJZKXB9XX.txt',NULL,3,0,NULL,NULL,NULL,NULL,NULL,29592,1,0,0,1,25,0,0,0,NULL,NULL);
INSERT INTO attempt VALUES (3,'01MABSX640MCVEGJJFZSPPYTZD','open','01MABSX63PQBRWDT8R0JTZJ18C',1,'shell:local',NULL,'shell','ait-run','worktree','.ait/worktrees/open',1,'ait/open','1eed27811308a87e6dc608da758d057528ffa548','main','5fd41be7104a1e0a87a1add94f8f70df6785f370','2026-12-21T08:01:23Z','2026-12-21T08:01:23Z','2026-12-21T08:01:23Z','finished','succeeded','2026-12-21T08:01:23Z',NULL,'40f9bf717a4e0cec320ecf0c5201a6ea1da71aa8828fe7710e68414f58b5d95b','.git/ait/traces/01MABSX640MCVEGJJFZSPPYTZD.txt',NULL,0,0,NULL,NULL,NULL,NULL,'review',29593,1,0,0,1,24,0,0,0,NULL,NULL);
INSERT INTO attempt VALUES (4,'01MABSX6FS8YMK18YZBEPPAMG5','rival','01MABSX6F5ZQM5JBWVKYQMCCK4',1,'shell:local',NULL,'shell','ait-run','worktree','.ait/worktrees/rival',1,'ait/rival','1eed27811308a87e6dc608da758d057528ffa548','main','a14e9b398a370a82f5f761d1e6bbde44ed07cce5','2026-12-21T08:01:23Z','2026-12-21T08:01:23Z','2026-12-21T08:01:23Z','finished','succeeded','2026-12-21T08:01:23Z',NULL,'854b85743a2e1f38eb3db1aaed50be6b0dc4da9cc1024cb2ae4d25952488310e','.git/ait/traces/01MABSX6FS8YMK18YZBEPPAMG5.txt',NULL,0,0,NULL,NULL,NULL,NULL,NULL,29594,1,0,0,1,30,0,0,0,NULL,NULL);
INSERT INTO attempt VALUES (5,'01MABSX71T7F8SG0PVZX66WDY1','echo-one-one-txt','01MABSX6TVRW9V3K98NAR53Q2E',1,'script:main',NULL,'script','ait-run','worktree','.ait/worktrees/echo-one-one-txt',1,'ait/echo-one-one-txt','1eed27811308a87e6dc608da758d057528ffa548','main','4d13fa3ab8ff04c176f7f166770f18bbcadbf50e','2026-12-21T08:01:24Z','2026-12-21T08:01:24Z','2026-12-21T08:01:24Z','finished','succeeded','2026-12-21T08:01:24Z',NULL,'cd82da61e85015ed24deffc0a703e810a5bf1b6ea9ff666c4d4f1b52a9793b37','.git/ait/traces/01MABSX71T7F8SG0PVZX66WDY1.txt',NULL,0,0,NULL,NULL,NULL,NULL,NULL,29595,1,0,0,1,134,0,0,0,NULL,NULL);
INSERT INTO attempt VALUES (6,'01MABSX7RRYXWMFXNXCR2H1S5C','review-echo-one-one-txt','01MABSX6TVRW9V3K98NAR53Q2E',2,'approver:checker',NULL,'approver','ait-run','worktree','.ait/worktrees/review-echo-one-one-txt',0,'ait/review-echo-one-one-txt','4d13fa3ab8ff04c176f7f166770f18bbcadbf50e','main','4d13fa3ab8ff04c176f7f166770f18bbcadbf50e','2026-12-21T08:01:24Z','2026-12-21T08:01:24Z','2026-12-21T08:01:25Z','finished','discarded','2026-12-21T08:01:25Z',NULL,'e83574bf7391dfd53be49df337490755a12c8cc191b2f73a5b0941e0fce5d84e','.git/ait/traces/01MABSX7RRYXWMFXNXCR2H1S5C.txt',NULL,0,0,NULL,NULL,NULL,'.ait/trash/1797840085048-review-echo-one-one-txt/files',NULL,29596,1,0,0,1,40,0,0,0,NULL,NULL);
INSERT INTO attempt VALUES (7,'01MABSX8K4342BGRNFH9SC9QTW','dropped','01MABSX8JGW5QYVQE23GY5NSH2',1,'shell:local',NULL,'shell','ait-run','worktree','.ait/worktrees/dropped',0,'ait/dropped','1eed27811308a87e6dc608da758d057528ffa548','main','86a98a593a06ada570730803196664762dd93b0b','2026-12-21T08:01:25Z','2026-12-21T08:01:25Z','2026-12-21T08:01:26Z','finished','discarded','2026-12-21T08:01:26Z',NULL,'f61d914d63c722b9dac1199bc33cd7b11783c55cef6e10133aafbd8923282e48','.git/ait/traces/01MABSX8K4342BGRNFH9SC9QTW.txt',NULL,0,0,NULL,NULL,'refs/ait/backups/dropped','.ait/trash/1797840085971-dropped/files',NULL,29597,1,0,0,1,40,0,0,0,NULL,NULL);
INSERT INTO attempt VALUES (8,'01MABSX93VM0D6M8ZQ1PVMH5AG','harness','01MABSX934A6AXSED2Z3299F1P',1,'bot:one',NULL,'bot',NULL,'worktree','.ait/worktrees/harness',1,'ait/harness','1eed27811308a87e6dc608da758d057528ffa548','main','1eed27811308a87e6dc608da758d057528ffa548','2026-12-21T08:01:26Z',NULL,NULL,'created','pending',NULL,NULL,'62db01b107a9d2095a48285bbccec8fa76307ca1c4e8b6ccd9db90fd4e341900',NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,29598,0,0,0,0,0,0,0,0,NULL,NULL);
INSERT INTO attempt_file VALUES ('01MABSX8K4342BGRNFH9SC9QTW','changed','dropped.txt');
INSERT INTO attempt_file VALUES ('01MABSX47VFC7T0PXW0D3FDH84','changed','greeting.txt');
INSERT INTO attempt_file VALUES ('01MABSX47VFC7T0PXW0D3FDH84','touched','greeting.txt');
INSERT INTO attempt_file VALUES ('01MABSX5YKQQF3VTYBJZKXB9XX','changed','half.txt');
INSERT INTO attempt_file VALUES ('01MABSX640MCVEGJJFZSPPYTZD','changed','hello.txt');
INSERT INTO attempt_file VALUES ('01MABSX6FS8YMK18YZBEPPAMG5','changed','hello.txt');
INSERT INTO attempt_file VALUES ('01MABSX71T7F8SG0PVZX66WDY1','changed','one.txt');
INSERT INTO known_path VALUES ('dropped.txt');
INSERT INTO known_path VALUES ('greeting.txt');
INSERT INTO known_path VALUES ('half.txt');
INSERT INTO known_path VALUES ('hello.txt');
INSERT INTO known_path VALUES ('one.txt');
INSERT INTO attempt_commit VALUES ('01MABSX47VFC7T0PXW0D3FDH84','1eed27811308a87e6dc608da758d057528ffa548',1,'ab3ac533d3d69815b46dee425560e514e14534df','Add a greeting',2,0,'["greeting.txt"]');
INSERT INTO attempt_commit VALUES ('01MABSX640MCVEGJJFZSPPYTZD','5fd41be7104a1e0a87a1add94f8f70df6785f370',1,'1eed27811308a87e6dc608da758d057528ffa548','Edit hello',1,1,'["hello.txt"]');
INSERT INTO attempt_commit VALUES ('01MABSX6FS8YMK18YZBEPPAMG5','a14e9b398a370a82f5f761d1e6bbde44ed07cce5',1,'1eed27811308a87e6dc608da758d057528ffa548','Edit hello too',1,1,'["hello.txt"]');
INSERT INTO attempt_commit VALUES ('01MABSX71T7F8SG0PVZX66WDY1','4d13fa3ab8ff04c176f7f166770f18bbcadbf50e',1,'1eed27811308a87e6dc608da758d057528ffa548','echo one > one.txt',1,0,'["one.txt"]');
INSERT INTO attempt_commit VALUES ('01MABSX8K4342BGRNFH9SC9QTW','86a98a593a06ada570730803196664762dd93b0b',1,'1eed27811308a87e6dc608da758d057528ffa548','Try and drop',1,0,'["dropped.txt"]');
INSERT INTO run VALUES (1,'01MABSX45Z6AJVZEVR6T6XYZ63','01MABSX47VFC7T0PXW0D3FDH84','claude-code','claude-code:manual','model-1','sh agent.sh','agent.sh',1,0,NULL,1,NULL,1797840081297,1797840081916,0);
INSERT INTO run VALUES (2,'01MABSX5Y9N316RE3S5YFT9TBM','01MABSX5YKQQF3VTYBJZKXB9XX','shell','shell:local',NULL,'sh -c ''echo half > half.txt; exit 3''',NULL,1,0,NULL,1,NULL,1797840082938,1797840082963,3);
INSERT INTO run VALUES (3,'01MABSX63PPN8KGZ8XVTW0A6EA','01MABSX640MCVEGJJFZSPPYTZD','shell','shell:local',NULL,'sh -c ''echo open > hello.txt; echo Edited''',NULL,1,0,NULL,1,NULL,1797840083113,1797840083137,0);
INSERT INTO run VALUES (4,'01MABSX6F5K50F97C3C7FKJ03N','01MABSX6FS8YMK18YZBEPPAMG5','shell','shell:local',NULL,'sh -c ''echo rival > hello.txt''',NULL,1,0,NULL,1,NULL,1797840083500,1797840083530,0);
INSERT INTO run VALUES (5,'01MABSX7AP2FYQDEQTDNNZ1J4A','01MABSX71T7F8SG0PVZX66WDY1','script','script:main',NULL,'sh -c ''eval "$(printf ''\''''%s\n''\'''' "$1" | head -n 1)"'' sh ''echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.''','echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.',0,0,NULL,1,'echo one > one.txt',1797840084310,1797840084444,0);
INSERT INTO run VALUES (6,'01MABSX7WMHNWF0YSGRVCX1K1B','01MABSX7RRYXWMFXNXCR2H1S5C','approver','approver:main',NULL,'sh -c ''echo ''\''''[APPROVED] Fine''\'''''' sh ''Review commit 4d13fa3ab8ff04c176f7f166770f18bbcadbf50e, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit 4d13fa3ab8ff04c176f7f166770f18bbcadbf50e

The change (git diff 1eed27811308a87e6dc608da758d057528ffa548 HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.''','Review commit 4d13fa3ab8ff04c176f7f166770f18bbcadbf50e, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit 4d13fa3ab8ff04c176f7f166770f18bbcadbf50e

The change (git diff 1eed27811308a87e6dc608da758d057528ffa548 HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.',0,0,NULL,1,'Review commit 4d13fa3ab8ff04c176f7f166770f18bbcadbf50e, which is checke…',1797840084889,1797840084929,0);
INSERT INTO run VALUES (7,'01MABSX8JH34X1NZHECKPXKQS4','01MABSX8K4342BGRNFH9SC9QTW','shell','shell:local',NULL,'sh -c ''echo kept > dropped.txt''',NULL,1,0,NULL,1,NULL,1797840085692,1797840085732,0);
INSERT INTO agent_session VALUES (1,'01MABSX47VFC7T0PXW0D3FDH84','claude-code','s1',NULL,'',1797840081859);
INSERT INTO event VALUES (1,'01MABSX47VFC7T0PXW0D3FDH84','01MABSX4CP8SCRYZT2ERHPH6XN','started',1797840081297,'sh agent.sh',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (2,'01MABSX47VFC7T0PXW0D3FDH84','70e16c50bd11c676c9972d796a656f8d','prompt',1797840081707,'Greet the world',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (3,'01MABSX47VFC7T0PXW0D3FDH84','49b24b38c7a69cd9dce3d14f92c5f358','tool',1797840081806,NULL,'Write','t1','write',0,1,'[{"path":"greeting.txt","access":"write"}]');
INSERT INTO event VALUES (4,'01MABSX47VFC7T0PXW0D3FDH84','28d76246225ea96a9e02f0fb68d3da42','answer',1797840081859,'The greeting is in greeting.txt.',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (5,'01MABSX47VFC7T0PXW0D3FDH84','01MABSX538QZKHBXG5GR1K37XX','committed',1797840082024,'Add a greeting',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (6,'01MABSX47VFC7T0PXW0D3FDH84','01MABSX54JVJHXPDDQ5M78ZC8Q','finished',1797840082066,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (7,'01MABSX47VFC7T0PXW0D3FDH84','01MABSX5E8RYF0N1ATY5RVP9BB','check',1797840082376,'passed: test -f hello.txt',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (8,'01MABSX47VFC7T0PXW0D3FDH84','01MABSX5FN70F7ATMNA510T16D','promoted',1797840082421,'to main',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (9,'01MABSX5YKQQF3VTYBJZKXB9XX','01MABSX5ZTSSM2NNFS012YWD9Q','started',1797840082938,'sh -c ''echo half > half.txt; exit 3''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (10,'01MABSX5YKQQF3VTYBJZKXB9XX','01MABSX5Y9N316RE3S5YFT9TBM','tool',1797840082963,'sh -c ''echo half > half.txt; exit 3''','shell',NULL,'command',25,0,'[]');
INSERT INTO event VALUES (11,'01MABSX5YKQQF3VTYBJZKXB9XX','01MABSX6212BMRQXJSSZA7MQYT','finished',1797840083009,'exit status 3',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (12,'01MABSX640MCVEGJJFZSPPYTZD','01MABSX65902FV4MG56GD5ZYA0','started',1797840083113,'sh -c ''echo open > hello.txt; echo Edited''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (13,'01MABSX640MCVEGJJFZSPPYTZD','01MABSX68FFCFCGVKPQM8C20V0','committed',1797840083215,'Edit hello',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (14,'01MABSX640MCVEGJJFZSPPYTZD','01MABSX63PPN8KGZ8XVTW0A6EA','tool',1797840083137,'sh -c ''echo open > hello.txt; echo Edited''','shell',NULL,'command',24,1,'[]');
INSERT INTO event VALUES (15,'01MABSX640MCVEGJJFZSPPYTZD','01MABSX692RC4MTRMN7V24M31J','finished',1797840083234,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (16,'01MABSX640MCVEGJJFZSPPYTZD','01MABSX6BK84F6CBXE8CQH0ZBE','check',1797840083315,'passed: true',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (17,'01MABSX6FS8YMK18YZBEPPAMG5','01MABSX6HDXB6SEY0X7965SQSC','started',1797840083500,'sh -c ''echo rival > hello.txt''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (18,'01MABSX6FS8YMK18YZBEPPAMG5','01MABSX6MRTM1DVXEH0N336RE8','committed',1797840083608,'Edit hello too',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (19,'01MABSX6FS8YMK18YZBEPPAMG5','01MABSX6F5K50F97C3C7FKJ03N','tool',1797840083530,'sh -c ''echo rival > hello.txt''','shell',NULL,'command',30,1,'[]');
INSERT INTO event VALUES (20,'01MABSX6FS8YMK18YZBEPPAMG5','01MABSX6PTDA7445T7KEMY2ARG','finished',1797840083674,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (21,'01MABSX71T7F8SG0PVZX66WDY1','01MABSX7AQH39JS689GJWH4W9Z','started',1797840084310,'sh -c ''eval "$(printf ''\''''%s\n''\'''' "$1" | head -n 1)"'' sh ''echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (22,'01MABSX71T7F8SG0PVZX66WDY1','01MABSX7AP2FYQDEQTDNNZ1J4A:prompt','prompt',1797840084310,'echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (23,'01MABSX71T7F8SG0PVZX66WDY1','01MABSX7HHNHJ6MQGJZ991FD7R','committed',1797840084529,'echo one > one.txt',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (24,'01MABSX71T7F8SG0PVZX66WDY1','01MABSX7AP2FYQDEQTDNNZ1J4A','tool',1797840084444,'sh -c ''eval "$(printf ''\''''%s\n''\'''' "$1" | head -n 1)"'' sh ''echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.''','script',NULL,'command',134,1,'[]');
INSERT INTO event VALUES (25,'01MABSX71T7F8SG0PVZX66WDY1','01MABSX7J5XN1PJZNXJ515D91H','finished',1797840084549,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (26,'01MABSX71T7F8SG0PVZX66WDY1','01MABSX7PVS4TB2JSDYDDG20G9','check',1797840084699,'passed: true',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (27,'01MABSX71T7F8SG0PVZX66WDY1','01MABSX7Q8CNX92FFX7ASVTSB8','check',1797840084712,'passed: test -f hello.txt',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (28,'01MABSX7RRYXWMFXNXCR2H1S5C','01MABSX7WTBM3KBX4956V8D07P','started',1797840084889,'sh -c ''echo ''\''''[APPROVED] Fine''\'''''' sh ''Review commit 4d13fa3ab8ff04c176f7f166770f18bbcadbf50e, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit 4d13fa3ab8ff04c176f7f166770f18bbcadbf50e

The change (git diff 1eed27811308a87e6dc608da758d057528ffa548 HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (29,'01MABSX7RRYXWMFXNXCR2H1S5C','01MABSX7WMHNWF0YSGRVCX1K1B:prompt','prompt',1797840084889,'Review commit 4d13fa3ab8ff04c176f7f166770f18bbcadbf50e, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit 4d13fa3ab8ff04c176f7f166770f18bbcadbf50e

The change (git diff 1eed27811308a87e6dc608da758d057528ffa548 HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (30,'01MABSX7RRYXWMFXNXCR2H1S5C','01MABSX7WMHNWF0YSGRVCX1K1B','tool',1797840084929,'sh -c ''echo ''\''''[APPROVED] Fine''\'''''' sh ''Review commit 4d13fa3ab8ff04c176f7f166770f18bbcadbf50e, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit 4d13fa3ab8ff04c176f7f166770f18bbcadbf50e

The change (git diff 1eed27811308a87e6dc608da758d057528ffa548 HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.''','approver',NULL,'command',40,1,'[]');
INSERT INTO event VALUES (31,'01MABSX7RRYXWMFXNXCR2H1S5C','01MABSX7YW5Y1BVRRSHHWFBVV5','finished',1797840084956,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (32,'01MABSX7RRYXWMFXNXCR2H1S5C','01MABSX82ZW6FDVHR6V4ZEK9DW','discarded',1797840085087,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (33,'01MABSX8K4342BGRNFH9SC9QTW','01MABSX8NWVN412E838KSDZ8CN','started',1797840085692,'sh -c ''echo kept > dropped.txt''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (34,'01MABSX8K4342BGRNFH9SC9QTW','01MABSX8TMT06563XXX5SHXXAK','committed',1797840085844,'Try and drop',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (35,'01MABSX8K4342BGRNFH9SC9QTW','01MABSX8JH34X1NZHECKPXKQS4','tool',1797840085732,'sh -c ''echo kept > dropped.txt''','shell',NULL,'command',40,1,'[]');
INSERT INTO event VALUES (36,'01MABSX8K4342BGRNFH9SC9QTW','01MABSX8V68FNVRCC2VY13MZ8A','finished',1797840085862,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (37,'01MABSX8K4342BGRNFH9SC9QTW','01MABSX8ZX21KDYYDPH61CFA4H','discarded',1797840086013,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO prompt_trigram_data VALUES (1,X'038701');
INSERT INTO prompt_trigram_data VALUES (10,X'000000000103030003010101020101030101');
INSERT INTO prompt_trigram_data VALUES (137438953473,X'0000004D0430207468020202776F020103477265020103652077020202657402020274200201036865200201036F726C0201037265650202026C640201037420740202026865020103776F720204060506060505060606050605');
INSERT INTO prompt_trigram_data VALUES (274877906945,X'000003A604300A0A411603014F160301541602023E20160202416E1602024F741602025468160103203E20160202436F160202456E1602025B521602026120160301671603016E16030173160301741602026265160202636F160202646F16020269731602026B651602026C61160301691603016F1602026F661603016E160301741602027061160202726516020273611603016F1602027461160301681603016F1602027768160301691603016F160202796F1601032C20611603016F160301731601032E0A0A160202204516020274781601033A0A3E1601033E20431603016F160103416E6F160103436F75160103455649160202575D1602026E641601034945571601034F7468160103524556160103546861160103564945160103575D201601035B52451601035D206116010361206C16020267651602026E641603017316020272671603017416020273201603016B16020274201603012E160202797316010362656716010363686F1602026F641601036420731603017916020265721602026F2016010365203E1603016F160301741602022E741602026368160202657016020267691602026E74160202702016020272201603012C1602027669160202772016010366206116010367656E16030172160202696E16010368205B1603016116020261741602026520160301721602026F201601036965771602026C6C1602026E6516030173160202732016020274681601036B20611602022E201602023A0A16020265651601036C20721602026172160202696E1602026C201602026F6F1601036E642016020265201603012E1602026F74160202732016030177160202740A16030120160301731601036F206B1603016C1603016F1603017416030179160202646516020266201602026B201602026E651602026F6B160202726B1602027468160202756E1603017216010370207416020261721601037220611603017016030174160301771602022C20160202657616020267651602026B2E160202732E160202742C160301731601037320631603016416030177160301791602022C201602022E0A16020261791602026B3A1602026F201602027765160103740A0A16020220621603016916030174160301771602022C201602026173160202682016030161160301651602026F2016020273201603012C1602027874160103756E7416020272201603017316010376696516010377207916020265721602026861160202696C160301741602026F7216010378740A160103796F75160202732016040604040505050506050505050404040405050505050504040504040505050405040405040405060404060505060604060606050506060606060606060605050405040504050405060605060405050604040505050505050504050506060405060405050405060505040505060505050605050505060504050504050404060404040405050505050505050406050604040405050505050504060404040505050505050605040404050505040405050405060504060605050504050606');
INSERT INTO prompt_trigram_data VALUES (412316860417,X'0000087F04300A0A451D0301541D02023E201D0202456E1D020254681D01032028671D02022B2B1D0301311D03016F1D02022D2D1D0301301D02022F641D020230301D020231301D0301651D020234641D02023E201D020240401D0202446F1D020245761D020247691D020248451D02025B411D0301521D020261201D03012F1D03016C1D03016E1D0301731D0301751D0301771D0202622F1D0301651D0301791D020263611D0301681D03016F1D020264691D020265631D0301641D020266691D03016F1D020268651D020269661D03016E1D0301731D0301741D02026C611D0301691D02026D6F1D0301751D02026E651D03016F1D02026F661D03016E1D0301721D0301751D020273611D020274611D0301681D0301771D020276651D020277611D0301681D0301691D0202796F1D01032867691D0103293A0A1D01032B20621D02022B201D03012B1D020231201D02026F6E1D01032C206F1D0301771D020230201D01032D202F1D02022D201D03012D1D0301671D0202302C1D020267691D01032E0A0A1D020220441D0301471D02022E351D020235361D020274781D01032F64651D02026E751D02026F6E1D010330202B1D02022C301D02022E2E1D0202302E1D0301301D0301361D020234631D020235371D020236341D020238611D0301641D0202650A1D03012C1D020266311D01033120401D020230301D020231331D020233301D0301661D020236361D020237361D020238621D020265651D01033236611D020237381D020238661D01033330381D020261621D020266611D0103340A3E1D0202340A1D020238201D020263311D020264311D01033530651D020232381D020234381D020236321D020237351D020238641D01033630381D020232361D020234341D020236371D020237371D020261621D020264631D020266371D01033730661D020235321D0301381D020236661D020237301D020238311D020265361D020266311D01033820481D020231311D020237651D020261381D020262621D020264301D0301611D020266661D01033A0A3E1D020220771D01033E202B1D03012D1D0301401D0301451D0301641D0301651D0301691D03016E1D03016F1D0103400A3E1D0202202D1D0202400A1D0301201D01034144291D020250501D010344293A1D02025D201D02026F201D01034541441D0202445D1D020256491D02025D201D02026E641D020276611D01034769761D01034845411D01034953451D01034F56451D01035050521D0202524F1D01035245561D02024F561D020265761D010353455D1D01035468651D01035645441D020249531D01035B41501D020252451D01035D20661D0301691D010361206C1D02022F6F1D020233611D020235341D020237351D020238371D020262381D0301661D020264621D02026C6C1D0301751D02026E201D0301641D0301671D0301731D020273201D03013A1D03016B1D020274201D0301651D020275741D020277611D0202792E1D0301731D0103622F6F1D020238661D020262631D020263611D020265671D0202660A1D0301351D020279201D01036331371D020236301D020261641D03016E1D020268201D0301611D0301651D03016F1D02026B651D02026F6D1D0202742C1D01036420611D0301621D03016F1D0301791D020230351D020231331D020232371D020261371D020262661D020263361D020265201D0301761D0301781D020269631D0301661D0301741D0103650A0A1D020220281D0301311D03013E1D0301611D0301631D0301691D03016D1D03016F1D0301741D02022C201D02022E201D0301741D020236641D020263681D03016B1D020264201D0301321D0301691D020265641D020267691D020272201D0301641D0301651D0202762F1D0301651D0301691D020277201D020278201D0103660A3E1D0202202D1D0301311D0301741D020230341D020231361D0301381D020235301D020237661D020261331D0301351D020266201D0301301D0301611D0202696C1D02026F6C1D01036765201D03012E1D0202696E1D0301741D010368205B1D0301691D0301791D0202616E1D0301741D020265201D0301631D0301721D020269631D02026F201D0301721D0202726F1D01036963681D0301741D020265771D020266201D0301661D02026C651D02026E641D0301651D0301731D020273201D03012C1D020274201D03013A1D0301681D020276651D01036B20771D020265641D01036C0A3E1D020220741D0202616E1D020265201D0202696E1D02026C0A1D0301201D03016F1D02026F771D020275611D020279201D01036D69741D02026D691D02026F641D020275731D01036E20611D03016C1D020264201D0301651D0202650A1D0301201D03012E1D0301771D020267651D02026C791D02026F741D020273201D0301771D0202756C1D01036F206E1D03016F1D020264651D020266201D02026C6C1D02026D6D1D02026E201D0301651D03016C1D020272201D020274201D020275201D0301721D0301741D020277651D03016E1D01037220611D0301631D0301731D0301761D0301771D0301791D020264691D0202652E1D02026F771D01037320631D0301691D0301741D0301771D02022C201D02023A0A1D020261791D02026B201D020274201D020277651D0103740A0A1D03013E1D020220341D0301611D0301621D0301631D0301641D0301651D0301681D0301691D03016D1D03016F1D02022C201D02023A201D020261731D020265201D0301761D020268201D0301611D0301651D03016F1D0301721D0202776F1D020278741D01037520631D020261741D02026C6C1D020272201D020273741D020274201D0301681D0103762F6E1D0202616C1D020265201D0301721D020269651D01037720631D0301661D020261731D0301791D020265641D0301721D020268611D0301691D020269741D02026E201D02026F2E1D01037820301D0202740A1D0301201D01037920611D03016F1D02022E0A1D02026F751D0202733A1D04060405050506050404050405050504050505050505050504050404040404040504040504040505040504050504040405040504050405040404050504040505040405060606050405050604050605040405050605040505050605050605050504040505050504050405060505050405050505060505060505060505050506050505050506050505050505050605040505050505060505050505040506050604040404040404040605050406050605050605050505050606060606050605050606060506050604060505050505050405050405040404050404050405050504060505050505040506050504050404040505050604040405050505050505040405040406050404040404040404050504050504050404050505040405040405050605040405050405050504050404050506040504060404050405040405050405060405050405050404050405040405060506050505050504040505050605050506040504050404040505050504050604050505050504040505050404050406040404040405050506040404050505050505060405040404040404040404050505050405040404040505060505050505040605050405060405040504050405050506050406040505');
INSERT INTO prompt_trigram_idx VALUES (1,X'',2);
INSERT INTO prompt_trigram_idx VALUES (2,X'',2);
INSERT INTO prompt_trigram_idx VALUES (3,X'',2);
INSERT INTO prompt_trigram_config VALUES ('version',4);
INSERT INTO checkpoint VALUES (1,'01MABSX47VFC7T0PXW0D3FDH84','dc3382b8acead9d4d9290eff8735ad0ac1034b59','ab3ac533d3d69815b46dee425560e514e14534df','5d9500b8ad14c995dab0c4f388f0360b8a6e5e37','agent',0,'01MABSX47VFC7T0PXW0D3FDH84','claude-code:manual','model-1','70e16c50bd11c676c9972d796a656f8d','49b24b38c7a69cd9dce3d14f92c5f358',1797840081869);
INSERT INTO checkpoint VALUES (2,'01MABSX5YKQQF3VTYBJZKXB9XX','e16d6901a317fa0aa7ddfe6d8ea24062c2b46166','1eed27811308a87e6dc608da758d057528ffa548','b436b61cec4d28f3ffd2b462620c518a4f911394','agent',0,'01MABSX5YKQQF3VTYBJZKXB9XX','shell:local',NULL,NULL,NULL,1797840082997);
INSERT INTO checkpoint VALUES (3,'01MABSX640MCVEGJJFZSPPYTZD','d16661208e29e62babb73dbc471ad22a1b986488','1eed27811308a87e6dc608da758d057528ffa548','fbd0e53ef352635c8efd9820d2080a7b0f93f077','agent',0,'01MABSX640MCVEGJJFZSPPYTZD','shell:local',NULL,NULL,NULL,1797840083185);
INSERT INTO checkpoint VALUES (4,'01MABSX6FS8YMK18YZBEPPAMG5','68be1f278bffa822ae07fa3942fa26863153192f','1eed27811308a87e6dc608da758d057528ffa548','dd23bbc2089580d7243173e787a649e91550e513','agent',0,'01MABSX6FS8YMK18YZBEPPAMG5','shell:local',NULL,NULL,NULL,1797840083571);
INSERT INTO checkpoint VALUES (5,'01MABSX71T7F8SG0PVZX66WDY1','39d56d3d0f8c56194ec65ec8719a44b3bb121b08','1eed27811308a87e6dc608da758d057528ffa548','7fc53daf3efb2ee4da362553e73aefe2ea23efcd','agent',0,'01MABSX71T7F8SG0PVZX66WDY1','script:main',NULL,'01MABSX7AP2FYQDEQTDNNZ1J4A:prompt',NULL,1797840084497);
INSERT INTO checkpoint VALUES (6,'01MABSX8K4342BGRNFH9SC9QTW','d18be7eca4187ff05f35dc4a0febc792ee92d2e3','1eed27811308a87e6dc608da758d057528ffa548','8d8cabce4b1e5c308c8f130c25ba6f81f678eda5','agent',0,'01MABSX8K4342BGRNFH9SC9QTW','shell:local',NULL,NULL,NULL,1797840085814);
INSERT INTO turn_boundary VALUES ('01MABSX47VFC7T0PXW0D3FDH84',1797840081859,1);
INSERT INTO annotation VALUES ('01MABSX47VFC7T0PXW0D3FDH84',1,1);
INSERT INTO attempt_check VALUES (1,'01MABSX47VFC7T0PXW0D3FDH84','5d9500b8ad14c995dab0c4f388f0360b8a6e5e37','pre_merge','test -f hello.txt',0,4,'2026-12-21T08:01:22Z','');
INSERT INTO attempt_check VALUES (2,'01MABSX640MCVEGJJFZSPPYTZD','fbd0e53ef352635c8efd9820d2080a7b0f93f077','test','true',0,3,'2026-12-21T08:01:23Z','');
INSERT INTO attempt_check VALUES (3,'01MABSX71T7F8SG0PVZX66WDY1','7fc53daf3efb2ee4da362553e73aefe2ea23efcd','test','true',0,3,'2026-12-21T08:01:24Z','');
INSERT INTO attempt_check VALUES (4,'01MABSX71T7F8SG0PVZX66WDY1','7fc53daf3efb2ee4da362553e73aefe2ea23efcd','test','test -f hello.txt',0,2,'2026-12-21T08:01:24Z','');
INSERT INTO history VALUES (1,'01MABSX5A5ECVPZM219VJ66KV1','promote','promote landed to main','2026-12-21T08:01:22Z','["01MABSX47VFC7T0PXW0D3FDH84"]','{"before":[{"id":"01MABSX47VFC7T0PXW0D3FDH84","head":"1eed27811308a87e6dc608da758d057528ffa548","files":{"index":"5d9500b8ad14c995dab0c4f388f0360b8a6e5e37","files":"5d9500b8ad14c995dab0c4f388f0360b8a6e5e37"},"base":"ab3ac533d3d69815b46dee425560e514e14534df","target":"main","reported":"finished","verified":"succeeded","promotion_ref":null,"promotion_oid":null}],"after":[{"id":"01MABSX47VFC7T0PXW0D3FDH84","head":"1eed27811308a87e6dc608da758d057528ffa548","files":null,"base":"ab3ac533d3d69815b46dee425560e514e14534df","target":"main","reported":"finished","verified":"promoted","promotion_ref":"refs/heads/main","promotion_oid":"1eed27811308a87e6dc608da758d057528ffa548"}],"moves":[{"ref":"refs/heads/main","from":"ab3ac533d3d69815b46dee425560e514e14534df","to":"1eed27811308a87e6dc608da758d057528ffa548"}],"checkout":null}',0,NULL,NULL);
INSERT INTO history VALUES (2,'01MABSX8XJK6RZD0GM0PRYE1DJ','discard','discard dropped','2026-12-21T08:01:25Z','["01MABSX8K4342BGRNFH9SC9QTW"]','{"before":[{"id":"01MABSX8K4342BGRNFH9SC9QTW","head":"86a98a593a06ada570730803196664762dd93b0b","files":{"index":"8d8cabce4b1e5c308c8f130c25ba6f81f678eda5","files":"8d8cabce4b1e5c308c8f130c25ba6f81f678eda5"},"base":"1eed27811308a87e6dc608da758d057528ffa548","target":"main","reported":"finished","verified":"succeeded","promotion_ref":null,"promotion_oid":null}],"after":[{"id":"01MABSX8K4342BGRNFH9SC9QTW","head":"86a98a593a06ada570730803196664762dd93b0b","files":null,"base":"1eed27811308a87e6dc608da758d057528ffa548","target":"main","reported":"finished","verified":"discarded","promotion_ref":null,"promotion_oid":null}],"moves":[],"checkout":null}',0,NULL,NULL);
INSERT INTO operation VALUES (1,'01MABSX48GWDX1HR2DSMR32YRM','create','01MABSX47VFC7T0PXW0D3FDH84','done','{"path":".ait/worktrees/landed","branch":"ait/landed","base_oid":"ab3ac533d3d69815b46dee425560e514e14534df"}','2026-12-21T08:01:21Z','2026-12-21T08:01:21Z');
INSERT INTO operation VALUES (2,'01MABSX5C8E8CB25TR2566WFB6','rework','01MABSX47VFC7T0PXW0D3FDH84','done','{"head":"1eed27811308a87e6dc608da758d057528ffa548","base":"ab3ac533d3d69815b46dee425560e514e14534df","target":"main","aside":null}','2026-12-21T08:01:22Z','2026-12-21T08:01:22Z');
INSERT INTO operation VALUES (3,'01MABSX5EM0MEXFBDMTG8WYHY1','promote','01MABSX47VFC7T0PXW0D3FDH84','done','{"ref":"refs/heads/main","from":"ab3ac533d3d69815b46dee425560e514e14534df","to":"1eed27811308a87e6dc608da758d057528ffa548","holder":"","promoted":{"01MABSX47VFC7T0PXW0D3FDH84":"1eed27811308a87e6dc608da758d057528ffa548"}}','2026-12-21T08:01:22Z','2026-12-21T08:01:22Z');
INSERT INTO operation VALUES (4,'01MABSX5JT7YZS163ZSYYA0JAK','remove','01MABSX47VFC7T0PXW0D3FDH84','done','{"trash":"1797840082485-landed","backup_ref":"refs/ait/backups/landed","branch_tip":"1eed27811308a87e6dc608da758d057528ffa548","precious":false,"discard":false}','2026-12-21T08:01:22Z','2026-12-21T08:01:22Z');
INSERT INTO operation VALUES (5,'01MABSX5YVSEH68HV95J8SHF9H','create','01MABSX5YKQQF3VTYBJZKXB9XX','done','{"path":".ait/worktrees/failed","branch":"ait/failed","base_oid":"1eed27811308a87e6dc608da758d057528ffa548"}','2026-12-21T08:01:22Z','2026-12-21T08:01:22Z');
INSERT INTO operation VALUES (6,'01MABSX647EB5YC3TTPDPAQZPV','create','01MABSX640MCVEGJJFZSPPYTZD','done','{"path":".ait/worktrees/open","branch":"ait/open","base_oid":"1eed27811308a87e6dc608da758d057528ffa548"}','2026-12-21T08:01:23Z','2026-12-21T08:01:23Z');
INSERT INTO operation VALUES (7,'01MABSX6G10ZK1CVEM32KHRS1Y','create','01MABSX6FS8YMK18YZBEPPAMG5','done','{"path":".ait/worktrees/rival","branch":"ait/rival","base_oid":"1eed27811308a87e6dc608da758d057528ffa548"}','2026-12-21T08:01:23Z','2026-12-21T08:01:23Z');
INSERT INTO operation VALUES (8,'01MABSX73B60SSJZ86D9C46CT6','create','01MABSX71T7F8SG0PVZX66WDY1','done','{"path":".ait/worktrees/echo-one-one-txt","branch":"ait/echo-one-one-txt","base_oid":"1eed27811308a87e6dc608da758d057528ffa548"}','2026-12-21T08:01:24Z','2026-12-21T08:01:24Z');
INSERT INTO operation VALUES (9,'01MABSX7MA7S2904WV5VF95CRM','create','01MABSX71T7F8SG0PVZX66WDY1','rolled_back','{"path":".ait/worktrees/.scratch-01MABSX7MA1CK0P3KKJAG4RRR6","branch":null,"base_oid":"4d13fa3ab8ff04c176f7f166770f18bbcadbf50e"}','2026-12-21T08:01:24Z','2026-12-21T08:01:24Z');
INSERT INTO operation VALUES (10,'01MABSX7RYNRNMTSRD9E8ZT6C4','create','01MABSX7RRYXWMFXNXCR2H1S5C','done','{"path":".ait/worktrees/review-echo-one-one-txt","branch":"ait/review-echo-one-one-txt","base_oid":"4d13fa3ab8ff04c176f7f166770f18bbcadbf50e"}','2026-12-21T08:01:24Z','2026-12-21T08:01:24Z');
INSERT INTO operation VALUES (11,'01MABSX826GSE7B03WFCF9CKBP','remove','01MABSX7RRYXWMFXNXCR2H1S5C','done','{"trash":"1797840085048-review-echo-one-one-txt","backup_ref":null,"branch_tip":"4d13fa3ab8ff04c176f7f166770f18bbcadbf50e","precious":false,"discard":true}','2026-12-21T08:01:25Z','2026-12-21T08:01:25Z');
INSERT INTO operation VALUES (12,'01MABSX843E831DAZ2983NW5HK','promote','01MABSX71T7F8SG0PVZX66WDY1','done','{"ref":"refs/heads/devlog","from":null,"to":"e9f593b196ad5dd750cff4d38b30d5d869ed288f","holder":null,"promoted":{}}','2026-12-21T08:01:25Z','2026-12-21T08:01:25Z');
INSERT INTO operation VALUES (13,'01MABSX8KM87S3VNSEAW93DDFK','create','01MABSX8K4342BGRNFH9SC9QTW','done','{"path":".ait/worktrees/dropped","branch":"ait/dropped","base_oid":"1eed27811308a87e6dc608da758d057528ffa548"}','2026-12-21T08:01:25Z','2026-12-21T08:01:25Z');
INSERT INTO operation VALUES (14,'01MABSX8Z43K1P5Q680FEG9WBV','remove','01MABSX8K4342BGRNFH9SC9QTW','done','{"trash":"1797840085971-dropped","backup_ref":"refs/ait/backups/dropped","branch_tip":"86a98a593a06ada570730803196664762dd93b0b","precious":false,"discard":true}','2026-12-21T08:01:25Z','2026-12-21T08:01:26Z');
INSERT INTO operation VALUES (15,'01MABSX941CBWEZFP3RZRG0G1Y','create','01MABSX93VM0D6M8ZQ1PVMH5AG','done','{"path":".ait/worktrees/harness","branch":"ait/harness","base_oid":"1eed27811308a87e6dc608da758d057528ffa548"}','2026-12-21T08:01:26Z','2026-12-21T08:01:26Z');
INSERT INTO note VALUES (1,'01MABSX47VFC7T0PXW0D3FDH84','attempt-memory','Add a greeting
Status: promoted (attempt landed by claude-code:manual, confidence high)
Summary: The greeting is in greeting.txt.
Files: greeting.txt
Commit: 1eed2781 Add a greeting','attempt-memory:01MABSX47VFC7T0PXW0D3FDH84','2026-12-21T08:01:21Z','2026-12-21T08:01:21Z',1,'attempt','Add a greeting','settled','01MABSX47VFC7T0PXW0D3FDH84','["greeting.txt"]','1eed27811308a87e6dc608da758d057528ffa548','refs/heads/main');
INSERT INTO note VALUES (2,'01MABSX5XGQZFPXYWYGVMXM3EV','style','Greetings are in lower case','manual','2026-12-21T08:01:22Z','2026-12-21T08:01:22Z',1,'note','Greetings are in lower case','settled',NULL,'[]','1eed27811308a87e6dc608da758d057528ffa548',NULL);
INSERT INTO note VALUES (3,'01MABSX5YKQQF3VTYBJZKXB9XX','attempt-memory','Break it
Status: failed (attempt failed by shell:local, confidence medium)
Failed: exit status 3; workspace changed
Command failed: sh -c ''echo half > half.txt; exit 3''
Files: half.txt','attempt-memory:01MABSX5YKQQF3VTYBJZKXB9XX','2026-12-21T08:01:22Z','2026-12-21T08:01:22Z',1,'attempt','Break it','dropped','01MABSX5YKQQF3VTYBJZKXB9XX','["half.txt"]','1eed27811308a87e6dc608da758d057528ffa548','main');
INSERT INTO note VALUES (4,'01MABSX640MCVEGJJFZSPPYTZD','attempt-memory','Edit hello
Status: succeeded (attempt open by shell:local, confidence high)
Files: hello.txt
Commit: 5fd41be7 Edit hello','attempt-memory:01MABSX640MCVEGJJFZSPPYTZD','2026-12-21T08:01:23Z','2026-12-21T08:01:23Z',1,'attempt','Edit hello','open','01MABSX640MCVEGJJFZSPPYTZD','["hello.txt"]','1eed27811308a87e6dc608da758d057528ffa548','main');
INSERT INTO note VALUES (5,'01MABSX6FS8YMK18YZBEPPAMG5','attempt-memory','Edit hello too
Status: succeeded (attempt rival by shell:local, confidence high)
Files: hello.txt
Commit: a14e9b39 Edit hello too','attempt-memory:01MABSX6FS8YMK18YZBEPPAMG5','2026-12-21T08:01:23Z','2026-12-21T08:01:23Z',1,'attempt','Edit hello too','open','01MABSX6FS8YMK18YZBEPPAMG5','["hello.txt"]','1eed27811308a87e6dc608da758d057528ffa548','main');
INSERT INTO note VALUES (7,'01MABSX71T7F8SG0PVZX66WDY1','attempt-memory','Count
Status: succeeded (attempt echo-one-one-txt by script:main, confidence high)
Checker approver, approved: Fine
Files: one.txt
Commit: 4d13fa3a echo one > one.txt','attempt-memory:01MABSX71T7F8SG0PVZX66WDY1','2026-12-21T08:01:24Z','2026-12-21T08:01:24Z',1,'attempt','Count','open','01MABSX71T7F8SG0PVZX66WDY1','["one.txt"]','1eed27811308a87e6dc608da758d057528ffa548','main');
INSERT INTO note VALUES (8,'01MABSX8K4342BGRNFH9SC9QTW','attempt-memory','Try and drop
Status: succeeded (attempt dropped by shell:local, confidence high)
Files: dropped.txt
Commit: 86a98a59 Try and drop','attempt-memory:01MABSX8K4342BGRNFH9SC9QTW','2026-12-21T08:01:25Z','2026-12-21T08:01:25Z',1,'attempt','Try and drop','open','01MABSX8K4342BGRNFH9SC9QTW','["dropped.txt"]','1eed27811308a87e6dc608da758d057528ffa548','main');
INSERT INTO note_file VALUES ('greeting.txt',1);
INSERT INTO note_file VALUES ('half.txt',3);
INSERT INTO note_file VALUES ('hello.txt',4);
INSERT INTO note_file VALUES ('hello.txt',5);
INSERT INTO note_file VALUES ('one.txt',7);
INSERT INTO note_file VALUES ('dropped.txt',8);
INSERT INTO note_index_data VALUES (1,X'070F510C812A');
INSERT INTO note_index_data VALUES (10,X'00000000FF000001010F17000F0101010101010101020101020201010103010103030101010401010404000001050101050500000106010106060000010701010707010101080101080800000109010109090101010A01010A0A0000010B01010B0B0101010C01010C0C0101010D01010D0D0101010E01010E0E0000010F01010F0F000001');
INSERT INTO note_index_data VALUES (137438953473,X'000000C70330316101020303026464010202030467656E740106010102020567726565740102040202736801060101030103333031010601030204186D616273783437766663377430707877306433666468383401060103090205636C617564010601030B03036F6465010601030C02026433010601030702056664683834010601030802046C616E64010601030A02076D616273783437010601030304046E75616C010601030D020470787730010601030602027430010601030502047666633701060103040407070B0A090A1F0C0A090C0B0E0B0B09');
INSERT INTO note_index_data VALUES (274877906945,X'0000012B0330316101020303026464010202030467656E74010601010B02056772656574010C040101030504020169010601010403016E010601010502027368010601010C02037468650108010102090302787401060101070205776F726C64010601010A0103333031010601030204186D616273783437766663377430707877306433666468383401060103090205636C617564010601030B03036F6465010601030C02026433010601030702056664683834010601030802056772656574010801030F05020169010601031003016E010601031102046C616E64010601030A02076D616273783437010601030304046E75616C010601030D020470787730010601030602027430010601030503026865010601030E03027874010601031302047666633701060103040407070B0F0808090B090C0A1F0C0A090C0D08080B0E0B0B090909');
INSERT INTO note_index_data VALUES (412316860417,X'000001890330316101020303026464010202030467656E74010601010B02056772656574010C040101030504020169010601010403016E010601010502027368010601010C02037468650108010102090302787401060101070205776F726C64010601010A01063267726565740106010202020374787401060102030103333031010601030204186D61627378343776666337743070787730643366646838340106010309020731656564323738010601030F09013101060103100A203133303861383765366463363038646137353864303537353238666661353438010601030E0205636C617564010601030B03036F6465010601030C02026433010601030703036F6E65010601031702056664683834010601030802056772656574010801031205020169010601031303016E010601031402046C616E64010601030A02076D616273783437010601030304046E75616C010601030D020470787730010601030602027430010601030503026865010601031103027874010601031602047666633701060103040407070B0F0808090B090C0D0A0A1F0E08270C0A090A0C0D08080B0E0B0B090909');
INSERT INTO note_index_data VALUES (549755813889,X'000001890330316101020303026464010202030467656E74010601010B02056772656574010C040101030504020169010601010403016E010601010502027368010601010C02037468650108010102090302787401060101070205776F726C64010601010A01063267726565740106010202020374787401060102030103333031010601030204186D61627378343776666337743070787730643366646838340106010309020731656564323738010601030F09013101060103100A203133303861383765366463363038646137353864303537353238666661353438010601030E0205636C617564010601030B03036F6465010601030C02026433010601030703036F6E65010601031702056664683834010601030802056772656574010801031205020169010601031303016E010601031402046C616E64010601030A02076D616273783437010601030304046E75616C010601030D020470787730010601030602027430010601030503026865010601031103027874010601031602047666633701060103040407070B0F0808090B090C0D0A0A1F0E08270C0A090A0C0D08080B0E0B0B090909');
INSERT INTO note_index_data VALUES (687194767361,X'00000045053031617265020601010302046361736502060101060205677265657402060101020202696E020601010402056C6F776572020601010502057374796C65020202040B0B0C090C');
INSERT INTO note_index_data VALUES (824633720833,X'000001590330313303080101040C0205627265616B0302020201630306010108030468616E67030601010602046563686F0306010109030378697403080101020D020468616C66030801010A030202697403020302027368030601010703047461747503060101030203747874030601010C0208776F726B73706163030601010501053268616C660306010202020374787403060102030103333031030601030204186D6162737835796B71716633767479626A7A6B786239787803060103070201330306010312020163030601030C02046563686F030601030D0303786974030601031102046661696C0306010308020468616C66030801030E0302056C6F63616C030601030A02066D6162737835030601030302027368030601030B0403656C6C030601030902037478740306010310020A767479626A7A6B78623903060103050202787803060103060206796B717166330306010304040A0A080B0B0B0C07090B0A0F0C0A0A1F08080B0A0B0C0C0D090A0A1109');
INSERT INTO note_index_data VALUES (962072674305,X'0000011A06303165646974040202020568656C6C6F04020301063268656C6C6F0406010202020374787404060102030103333031040601030204186D616273783634306D637665676A6A667A73707079747A640406010305020735666434316265040601030A090137040601030B0A2031303461316530613837613161646439346638663730646636373835663337300406010309020163040601030D02046563686F040801030E060303646974040801031303020568656C6C6F040601031002056C6F63616C040601030802086D616273783634300406010303030F637665676A6A667A73707079747A64040601030402046F70656E04080103060B02027368040601030C0403656C6C040601030702037478740406010311040A0A0D0A0A1F0E0827080C0B0C0C0F160C090A');
INSERT INTO note_index_data VALUES (1099511627777,X'0000011A06303165646974040202020568656C6C6F04020301063268656C6C6F0406010202020374787404060102030103333031040601030204186D616273783634306D637665676A6A667A73707079747A640406010305020735666434316265040601030A090137040601030B0A2031303461316530613837613161646439346638663730646636373835663337300406010309020163040601030D02046563686F040801030E060303646974040801031303020568656C6C6F040601031002056C6F63616C040601030802086D616273783634300406010303030F637665676A6A667A73707079747A64040601030402046F70656E04080103060B02027368040601030C0403656C6C040601030702037478740406010311040A0A0D0A0A1F0E0827080C0B0C0C0F160C090A');
INSERT INTO note_index_data VALUES (1236950581249,X'000000A006303165646974050202020568656C6C6F0502030203746F6F0502040103333031050601030204186D6162737836667338796D6B3138797A62657070616D673505060103070203667338050601030402056C6F63616C050601030A02066D616273783605060103030205726976616C050601030802057368656C6C05060103090205796D6B3138050601030503097A62657070616D67350506010306040A0A080A1F0A0C0D0C0C0C');
INSERT INTO note_index_data VALUES (1374389534721,X'0000012506303165646974050202020568656C6C6F0502030203746F6F05020401063268656C6C6F0506010202020374787405060102030103333031050601030204186D6162737836667338796D6B3138797A62657070616D67350506010307020761313465396233050601030C090139050601030D0A203861333730613832663566373631643165366262646534346564303763636535050601030B020163050601030F02046563686F050601031002036673380506010304020568656C6C6F050601031202056C6F63616C050601030A02066D616273783605060103030205726976616C05080103080B02027368050601030E0403656C6C0506010309020374787405060103130205796D6B3138050601030503097A62657070616D67350506010306040A0A080D0A0A1F0E0827080B0A0C0C0D0D090A0A0C');
INSERT INTO note_index_data VALUES (1511828488193,X'00000011073031636F756E74060601010204');
INSERT INTO note_index_data VALUES (1649267441665,X'0000020603303161070A01010A051A030467656E7407080101120C03026E64070601012B04036F7468070601011B040473776572070601012303017407060101300205626567696E07060101280205636F646572070601010B0403756E740708020101100202646F070601011302046563686F070601010203026E640706010121020169070601010702046B656570070601011802066C6172676572070601010E0303696E65070601012603036F6F6B070601012F02026F66070601010C03026E6507080101030303047468657207080101110602047061727407080101090F0206726576696577070801011E0E0203736169070601012C03016F070601011702047461736B070601010F0303686174070801010623040165070601011403016F070801011917030278740706010105020477686174070601012D0303696C6C070601011D0402746807080101240703036F726B07060101200204796F7572070C0101081407050103333031070601030204186D6162737837317437663873673070767A78363677647931070601030902046563686F070601030A02026638070601030502076D61627378373107060103030402696E070601030F02036F6E65070801030B03020670767A78363607060103070206736372697074070601030E03026730070601030602027437070601030403027874070601030D0204776479310706010308040B0C090A0B080C0C0B090B09080B0D0A0A090A0C0C0E0A080B0B0809090B0A0A0A0E0A1F0B090E090B0D0D090909');
INSERT INTO note_index_data VALUES (1786706395137,X'000003E703303161070A01010A051A030467656E7407080101120C03026E64070601012B04036F7468070601011B040473776572070601012303017407060101300205626567696E07060101280205636F646572070601010B0403756E740708020101100202646F070601011302046563686F07080101023103026E640706010121020169070601010702046B656570070601011802066C6172676572070601010E0303696E65070601012603036F6F6B070601012F02026F66070601010C03026E65070C01010303300303047468657207080101110602047061727407080101090F0206726576696577070801011E0E0203736169070601012C03016F070601011702047461736B070601010F0303686174070801010623040165070601011403016F07080101191703027874070801010531020477686174070601012D0303696C6C070601011D0402746807080101240703036F726B07060101200204796F7572070C0101081407050104326F6E650706010202020374787407060102030103333031070601030204186D6162737837317437663873673070767A783636776479310706010309020131070801031905020734643133666133070601031109016107060103120A1F623866663034633137366637663136363737306631386262636164626635300706010310020161070A010326051A030467656E74070801032E0C03026E64070601034704036F74680706010337040473776572070601033F030174070601034C0205626567696E0706010344020163070601031403046F64657207060103270403756E74070601032C0202646F070601032F02046563686F070801030A1603026E64070601033D030376616C0706010315020266380706010305020468656164070601031A020169070601032302046B656570070601033402066C6172676572070601032A0303696E65070601034203036F6F6B070601034B02076D61627378373107060103030402696E070601030F02016E07080103180502026F66070601032803026E65070C01030B031503030474686572070801032D0602047061727407080103250F030572696E746607060103160305767A78363607060103070206726576696577070801033A0E020173070601031703026169070601034803056372697074070601030E03026730070601030603016807080103130C03016F0706010333020274370706010304030361736B070601032B0303686174070801032223040165070601033003016F07080103351703027874070801030D160204776479310706010308030368617407060103490303696C6C07060103390402746807080103400703036F726B070601033C0204796F7572070C010324140705040B0C090A0B080C0C0B090C09080B0D0A0A090C0C0C0E0A080B0B08090A0B0A0A0A0E0B0A0A1F090E08260A0C090A0B080C080B0A090C090A090B080B0D0A0A0E0909090C0C0C0C0C0E08090C090908090A0B08090A0B0A0A0A0A');
INSERT INTO note_index_data VALUES (1924145348609,X'000003F203303161070A01010B051A030467656E7407080101130C03026E64070601012C04036F7468070601011C040473776572070601012403017407060101310205626567696E07060101290205636F646572070601010C0403756E740708020101110202646F070601011402046563686F07080101033103026E640706010122020466696E650706010102020169070601010802046B656570070601011902066C6172676572070601010F0303696E65070601012703036F6F6B070601013002026F66070601010D03026E65070C010104033003030474686572070801011206020470617274070801010A0F0206726576696577070801011F0E0203736169070601012D03016F070601011802047461736B07060101100303686174070801010723040165070601011503016F070801011A1703027874070801010631020477686174070601012E0303696C6C070601011E0402746807080101250703036F726B07060101210204796F7572070C0101091407050104326F6E650706010202020374787407060102030103333031070601030204186D6162737837317437663873673070767A783636776479310706010309020131070801031905020734643133666133070601031109016107060103120A1F623866663034633137366637663136363737306631386262636164626635300706010310020161070A010326051A030467656E74070801032E0C03026E64070601034704036F74680706010337040473776572070601033F030174070601034C0205626567696E0706010344020163070601031403046F64657207060103270403756E74070601032C0202646F070601032F02046563686F070801030A1603026E64070601033D030376616C0706010315020266380706010305020468656164070601031A020169070601032302046B656570070601033402066C6172676572070601032A0303696E65070601034203036F6F6B070601034B02076D61627378373107060103030402696E070601030F02016E07080103180502026F66070601032803026E65070C01030B031503030474686572070801032D0602047061727407080103250F030572696E746607060103160305767A78363607060103070206726576696577070801033A0E020173070601031703026169070601034803056372697074070601030E03026730070601030603016807080103130C03016F0706010333020274370706010304030361736B070601032B0303686174070801032223040165070601033003016F07080103351703027874070801030D160204776479310706010308030368617407060103490303696C6C07060103390402746807080103400703036F726B070601033C0204796F7572070C010324140705040B0C090A0B080C0C0B090C090B080B0D0A0A090C0C0C0E0A080B0B08090A0B0A0A0A0E0B0A0A1F090E08260A0C090A0B080C080B0A090C090A090B080B0D0A0A0E0909090C0C0C0C0C0E08090C090908090A0B08090A0B0A0A0A0A');
INSERT INTO note_index_data VALUES (2061584302081,X'00000126053031616E64080203020464726F70080204020374727908020201053264726F700806010202020374787408060102030103333031080601030204186D61627378386B343334326267726E6668397363397174770806010308020738366139386135080601030D090139080601030E0A203361303661646135373037333038303331393636363437363264643933623062080601030C02076267726E66683908060103050201630806010310020464726F7008080103090C02046563686F080601031102056B3433343208060103040303657074080601031202056C6F63616C080601030B02066D616273783808060103030203717477080601030702037363390806010306030168080601030F0403656C6C080601030A02037478740806010314040909080C0A0A1F0E08270E080C0B0C0A0C0D0A0A080A');
INSERT INTO note_index_data VALUES (9007336693694464,X'04000000000000010000000000000001000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000');
INSERT INTO note_index_data VALUES (9007474132647936,X'04000000000000010000000000000001000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000');
INSERT INTO note_index_data VALUES (9007611571601408,X'04000000000000010000000000000001000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000');
INSERT INTO note_index_data VALUES (9008161327415296,X'04000000000000010000000000000000000000000000000000000004000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000');
INSERT INTO note_index_data VALUES (9008436205322240,X'04000000000000010000000000000000000000000000000000000000000000050000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000');
INSERT INTO note_index_data VALUES (9008711083229184,X'04000000000000010000000000000000000000000000000000000000000000000000000600000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000');
INSERT INTO note_index_data VALUES (9008848522182656,X'04000000000000010000000000000000000000000000000000000000000000000000000000000007000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000');
INSERT INTO note_index_data VALUES (9008985961136128,X'04000000000000010000000000000000000000000000000000000000000000000000000000000007000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000');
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
INSERT INTO note_index_idx VALUES (15,X'',2);
INSERT INTO note_index_docsize VALUES (1,X'030B0216',4);
INSERT INTO note_index_docsize VALUES (2,X'01050000',5);
INSERT INTO note_index_docsize VALUES (3,X'020D0211',6);
INSERT INTO note_index_docsize VALUES (4,X'02000213',8);
INSERT INTO note_index_docsize VALUES (5,X'03000212',10);
INSERT INTO note_index_docsize VALUES (7,X'0134024B',14);
INSERT INTO note_index_docsize VALUES (8,X'03000213',15);
INSERT INTO note_index_config VALUES ('version',4);
INSERT INTO note_delivery VALUES (1,'01MABSX7RRYXWMFXNXCR2H1S5C',NULL,'01MABSX71T7F8SG0PVZX66WDY1','Count','attempt-memory:01MABSX71T7F8SG0PVZX66WDY1','start','2026-12-21T08:01:24Z');
INSERT INTO note_due VALUES (1,'attempt','01MABSX8K4342BGRNFH9SC9QTW');
INSERT INTO note_due VALUES (2,'intent','01MABSX934A6AXSED2Z3299F1P');
INSERT INTO note_due VALUES (3,'attempt','01MABSX93VM0D6M8ZQ1PVMH5AG');
INSERT INTO swarm VALUES (1,'01MABSX6TV6RT87CTZS43740QQ','count','01MABSX6TVRW9V3K98NAR53Q2E','split','Count','main','1eed27811308a87e6dc608da758d057528ffa548','{"max_agents":2,"checks":["true"],"checker":"approver","max_rounds":5,"timeout_seconds":null,"max_tokens":null,"auto_merge":false}','finished',NULL,'2026-12-21T08:01:23Z','2026-12-21T08:01:25Z',1797840085165,'[]','[]');
INSERT INTO subtask VALUES (1,'01MABSX6TV6RT87CTZS43740QQ','1','{"id":"1","role":"coder","task":"echo one > one.txt","files":[],"depends_on":[],"agent":"script"}','script','done',NULL,'01MABSX71T7F8SG0PVZX66WDY1','2026-12-21T08:01:23Z','2026-12-21T08:01:25Z',1,0);
INSERT INTO turn VALUES ('01MABSX6TV6RT87CTZS43740QQ/1/work/1','01MABSX71T7F8SG0PVZX66WDY1','script','echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.','01MABSX7AP2FYQDEQTDNNZ1J4A',0,'',NULL);
INSERT INTO turn VALUES ('01MABSX6TV6RT87CTZS43740QQ/1/review/1','01MABSX7RRYXWMFXNXCR2H1S5C','approver','Review commit 4d13fa3ab8ff04c176f7f166770f18bbcadbf50e, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit 4d13fa3ab8ff04c176f7f166770f18bbcadbf50e

The change (git diff 1eed27811308a87e6dc608da758d057528ffa548 HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.','01MABSX7WMHNWF0YSGRVCX1K1B',0,'[APPROVED] Fine
',NULL);
INSERT INTO review_round VALUES (1,'01MABSX71T7F8SG0PVZX66WDY1','01MABSX6TV6RT87CTZS43740QQ',1,'4d13fa3ab8ff04c176f7f166770f18bbcadbf50e','approver','Evaluate commit 4d13fa3ab8ff04c176f7f166770f18bbcadbf50e','[REVIEW] Evaluate commit 4d13fa3ab8ff04c176f7f166770f18bbcadbf50e','approved','Fine','2026-12-21T08:01:24Z','2026-12-21T08:01:25Z');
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
CREATE INDEX attempt_file_by_path ON attempt_file (path, kind);
CREATE TRIGGER known_path_on_insert AFTER INSERT ON attempt_file BEGIN
    INSERT INTO known_path VALUES (new.path) ON CONFLICT DO NOTHING;
END;
CREATE INDEX attempt_commit_by_oid ON attempt_commit (oid);
CREATE INDEX run_by_attempt ON run (attempt_id);
CREATE INDEX run_by_end ON run (ended_ms);
CREATE INDEX agent_session_by_adapter ON agent_session (adapter, active_ms);
CREATE INDEX charge_by_attempt ON charge (attempt_id);
CREATE INDEX event_by_kind ON event (attempt_id, kind, at_ms);
CREATE INDEX event_by_time ON event (at_ms);
CREATE TRIGGER prompt_trigram_on_insert AFTER INSERT ON event WHEN new.kind = 'prompt' BEGIN
    INSERT INTO prompt_trigram (rowid, text) VALUES (new.seq, new.text);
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
