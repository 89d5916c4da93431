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
INSERT INTO flyway_schema_history VALUES (1,'1','attempts','SQL','V1__attempts.sql',-2130833666,'','2026-12-21 07:39:44.308',214,1);
INSERT INTO setting VALUES ('memory.exclusions','64e4266267710e838bbba86e96fa11459d1266f2349cefea57bb8a3f37c64b1d');
INSERT INTO setting VALUES ('repo_id','01MABRPDAXJ9FQWFTYFZGGS2MJ');
INSERT INTO intent VALUES (1,'01MABRNX88D883JQEGQPR82VQ8','Add a greeting',0,0,NULL,'feature','finished','2026-12-21T07:39:56Z','user','cli',NULL);
INSERT INTO intent VALUES (2,'01MABRP35EY21SP87893E4EE94','Break it',0,0,NULL,'shell-run','running','2026-12-21T07:40:02Z','user','cli',NULL);
INSERT INTO intent VALUES (3,'01MABRP4CSJB8YMKM7HKVFK6N5','Edit hello',0,0,NULL,'shell-run','finished','2026-12-21T07:40:03Z','user','cli',NULL);
INSERT INTO intent VALUES (4,'01MABRP67ZNX31A8FDBZJTPFE5','Edit hello too',0,0,NULL,'shell-run','finished','2026-12-21T07:40:05Z','user','cli',NULL);
INSERT INTO intent VALUES (5,'01MABRP7AQH8J78H91A0FVYMBE','Count',0,1,NULL,'swarm','finished','2026-12-21T07:40:06Z','user','cli',NULL);
INSERT INTO intent VALUES (6,'01MABRPCCKEVTKNQRS1K96WE32','Try and drop',0,0,NULL,'shell-run','finished','2026-12-21T07:40:11Z','user','cli',NULL);
INSERT INTO intent VALUES (7,'01MABRPDATNPKF1ZMN6J36GKSK','Work through the socket',0,0,NULL,NULL,'open','2026-12-21T07:40:12Z','user','cli',NULL);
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
INSERT INTO intent_tag VALUES ('01MABRPDATNPKF1ZMN6J36GKSK','sdk');
INSERT INTO attempt VALUES (1,'01MABRNX95QH3EGFKBNPDN75BT','landed','01MABRNX88D883JQEGQPR82VQ8',1,'claude-code:manual','model-1','claude-code','ait-run','worktree','.ait/worktrees/landed',0,'ait/landed','f95a0f80b257c6a32b819fcdb0ea26184be28cbf','main','56227b5d3aa089e410a2bb89b5cf457a2940204a','2026-12-21T07:39:56Z','2026-12-21T07:39:58Z','2026-12-21T07:40:00Z','finished','promoted','2026-12-21T07:40:00Z',NULL,'e1024f43a41714f2048d4ef484cef213676d99937a6c0605f4cbc61fc0478679','.git/ait/traces/01MABRNX95QH3EGFKBNPDN75BT.txt',NULL,0,0,'refs/heads/main','56227b5d3aa089e410a2bb89b5cf457a2940204a','refs/ait/backups/landed','.ait/trash/1797838800940-landed/files',NULL,26614,1,0,1,0,0,0,0,0,NULL,NULL);
INSERT INTO attempt VALUES (2,'01MABRP37KPSHMMRFJR4EJNWQK','failed','01MABRP35EY21SP87893E4EE94',1,'shell:local',NULL,'shell','ait-run','worktree','.ait/worktrees/failed',1,'ait/failed','56227b5d3aa089e410a2bb89b5cf457a2940204a','main','56227b5d3aa089e410a2bb89b5cf457a2940204a','2026-12-21T07:40:02Z','2026-12-21T07:40:02Z','2026-12-21T07:40:03Z','finished','failed','2026-12-21T07:40:03Z',NULL,'a26f3224842f655649bfe981c31cdd7dd1ccf297cc4d7d4254eacf92812e9778','.git/ait/traces/01MABRP37KPSHMMRFJR4EJNWQK.txt',NULL,3,0,NULL,NULL,NULL,NULL,NULL,26615,1,0,0,1,186,0,0,0,NULL,NULL);
INSERT INTO attempt VALUES (3,'01MABRP4PFGNTPY4XZK6352EXZ','open','01MABRP4CSJB8YMKM7HKVFK6N5',1,'shell:local',NULL,'shell','ait-run','worktree','.ait/worktrees/open',1,'ait/open','56227b5d3aa089e410a2bb89b5cf457a2940204a','main','05f0658b62161cd2e209596979d10fa83dfeded0','2026-12-21T07:40:03Z','2026-12-21T07:40:04Z','2026-12-21T07:40:04Z','finished','succeeded','2026-12-21T07:40:04Z',NULL,'e9f035a1800dcfd868e9307951c13b181d6ab5785b35f4b19f65fc8b025ebeb8','.git/ait/traces/01MABRP4PFGNTPY4XZK6352EXZ.txt',NULL,0,0,NULL,NULL,NULL,NULL,'review',26616,1,0,0,1,213,0,0,0,NULL,NULL);
INSERT INTO attempt VALUES (4,'01MABRP68CBGPB09GXBYXW4TMM','rival','01MABRP67ZNX31A8FDBZJTPFE5',1,'shell:local',NULL,'shell','ait-run','worktree','.ait/worktrees/rival',1,'ait/rival','56227b5d3aa089e410a2bb89b5cf457a2940204a','main','2f3f65c8d27cb2108c1b43a2a2caa985b8a2907e','2026-12-21T07:40:05Z','2026-12-21T07:40:05Z','2026-12-21T07:40:06Z','finished','succeeded','2026-12-21T07:40:06Z',NULL,'d112c38ba6cadfbd3c8078b3eb08d52e1b65bce867ab1f93ba4e5f6274abbb99','.git/ait/traces/01MABRP68CBGPB09GXBYXW4TMM.txt',NULL,0,0,NULL,NULL,NULL,NULL,NULL,26617,1,0,0,1,123,0,0,0,NULL,NULL);
INSERT INTO attempt VALUES (5,'01MABRP7K69BS7Y1KG8WVRPGGD','echo-one-one-txt','01MABRP7AQH8J78H91A0FVYMBE',1,'script:main',NULL,'script','ait-run','worktree','.ait/worktrees/echo-one-one-txt',1,'ait/echo-one-one-txt','56227b5d3aa089e410a2bb89b5cf457a2940204a','main','c7c1454423b34463c9b07fc492f07fc3f04e642d','2026-12-21T07:40:06Z','2026-12-21T07:40:07Z','2026-12-21T07:40:09Z','finished','succeeded','2026-12-21T07:40:08Z',NULL,'006c910530565a72d57cdc9a753193c015d0ffca475de27c89ad944e3fcbc10e','.git/ait/traces/01MABRP7K69BS7Y1KG8WVRPGGD.txt',NULL,0,0,NULL,NULL,NULL,NULL,NULL,26618,1,0,0,1,521,0,0,0,NULL,NULL);
INSERT INTO attempt VALUES (6,'01MABRPB3T3Q8XJQ1FC9R4RG5G','review-echo-one-one-txt','01MABRP7AQH8J78H91A0FVYMBE',2,'approver:checker',NULL,'approver','ait-run','worktree','.ait/worktrees/review-echo-one-one-txt',0,'ait/review-echo-one-one-txt','c7c1454423b34463c9b07fc492f07fc3f04e642d','main','c7c1454423b34463c9b07fc492f07fc3f04e642d','2026-12-21T07:40:10Z','2026-12-21T07:40:10Z','2026-12-21T07:40:11Z','finished','discarded','2026-12-21T07:40:11Z',NULL,'ed6d2eda9d72568f39d411f89070b99720df42257780a01ab7ded166880075b7','.git/ait/traces/01MABRPB3T3Q8XJQ1FC9R4RG5G.txt',NULL,0,0,NULL,NULL,NULL,'.ait/trash/1797838810958-review-echo-one-one-txt/files',NULL,26619,1,0,0,1,244,0,0,0,NULL,NULL);
INSERT INTO attempt VALUES (7,'01MABRPCCYSWC411C2J412YY1Q','dropped','01MABRPCCKEVTKNQRS1K96WE32',1,'shell:local',NULL,'shell','ait-run','worktree','.ait/worktrees/dropped',0,'ait/dropped','56227b5d3aa089e410a2bb89b5cf457a2940204a','main','4e126f1cfa2e7ba08650689cd89016321ebe0556','2026-12-21T07:40:11Z','2026-12-21T07:40:11Z','2026-12-21T07:40:12Z','finished','discarded','2026-12-21T07:40:12Z',NULL,'04b4c4f9d41ed7b7468d94ba11a982fbbbafc17d25a3bae02b605778a84ac7d4','.git/ait/traces/01MABRPCCYSWC411C2J412YY1Q.txt',NULL,0,0,NULL,NULL,'refs/ait/backups/dropped','.ait/trash/1797838812305-dropped/files',NULL,26620,1,0,0,1,140,0,0,0,NULL,NULL);
INSERT INTO attempt VALUES (8,'01MABRPDFZBMNK5MX4T3XPYYSZ','harness','01MABRPDATNPKF1ZMN6J36GKSK',1,'bot:one',NULL,'bot',NULL,'worktree','.ait/worktrees/harness',1,'ait/harness','56227b5d3aa089e410a2bb89b5cf457a2940204a','main','56227b5d3aa089e410a2bb89b5cf457a2940204a','2026-12-21T07:40:12Z',NULL,NULL,'created','pending',NULL,NULL,'2f0e1fd528ecd3e9c489776f2709c0d1f368b1eef32ebc1a3e5fbc534e9ea855',NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,NULL,26621,0,0,0,0,0,0,0,0,NULL,NULL);
INSERT INTO attempt_file VALUES ('01MABRPCCYSWC411C2J412YY1Q','changed','dropped.txt');
INSERT INTO attempt_file VALUES ('01MABRNX95QH3EGFKBNPDN75BT','changed','greeting.txt');
INSERT INTO attempt_file VALUES ('01MABRNX95QH3EGFKBNPDN75BT','touched','greeting.txt');
INSERT INTO attempt_file VALUES ('01MABRP37KPSHMMRFJR4EJNWQK','changed','half.txt');
INSERT INTO attempt_file VALUES ('01MABRP4PFGNTPY4XZK6352EXZ','changed','hello.txt');
INSERT INTO attempt_file VALUES ('01MABRP68CBGPB09GXBYXW4TMM','changed','hello.txt');
INSERT INTO attempt_file VALUES ('01MABRP7K69BS7Y1KG8WVRPGGD','changed','one.txt');
INSERT INTO known_path VALUES ('dropped.txt');
INSERT INTO known_path VALUES ('greeting.txt');
INSERT INTO known_path VALUES ('half.txt');
INSERT INTO known_path VALUES ('hello.txt');
INSERT INTO known_path VALUES ('one.txt');
INSERT INTO attempt_commit VALUES ('01MABRNX95QH3EGFKBNPDN75BT','56227b5d3aa089e410a2bb89b5cf457a2940204a',1,'f95a0f80b257c6a32b819fcdb0ea26184be28cbf','Add a greeting',2,0,'["greeting.txt"]');
INSERT INTO attempt_commit VALUES ('01MABRP4PFGNTPY4XZK6352EXZ','05f0658b62161cd2e209596979d10fa83dfeded0',1,'56227b5d3aa089e410a2bb89b5cf457a2940204a','Edit hello',1,1,'["hello.txt"]');
INSERT INTO attempt_commit VALUES ('01MABRP68CBGPB09GXBYXW4TMM','2f3f65c8d27cb2108c1b43a2a2caa985b8a2907e',1,'56227b5d3aa089e410a2bb89b5cf457a2940204a','Edit hello too',1,1,'["hello.txt"]');
INSERT INTO attempt_commit VALUES ('01MABRP7K69BS7Y1KG8WVRPGGD','c7c1454423b34463c9b07fc492f07fc3f04e642d',1,'56227b5d3aa089e410a2bb89b5cf457a2940204a','echo one > one.txt',1,0,'["one.txt"]');
INSERT INTO attempt_commit VALUES ('01MABRPCCYSWC411C2J412YY1Q','4e126f1cfa2e7ba08650689cd89016321ebe0556',1,'56227b5d3aa089e410a2bb89b5cf457a2940204a','Try and drop',1,0,'["dropped.txt"]');
INSERT INTO run VALUES (1,'01MABRNX8CMR4V2D89K2TH03JA','01MABRNX95QH3EGFKBNPDN75BT','claude-code','claude-code:manual','model-1','sh agent.sh','agent.sh',1,0,NULL,1,NULL,1797838796597,1797838798868,0);
INSERT INTO run VALUES (2,'01MABRP35MWBP19HPJPXRGCVAY','01MABRP37KPSHMMRFJR4EJNWQK','shell','shell:local',NULL,'sh -c ''echo half > half.txt; exit 3''',NULL,1,0,NULL,1,NULL,1797838802537,1797838802723,3);
INSERT INTO run VALUES (3,'01MABRP4CSWMV881PHB17ZQEHP','01MABRP4PFGNTPY4XZK6352EXZ','shell','shell:local',NULL,'sh -c ''echo open > hello.txt; echo Edited''',NULL,1,0,NULL,1,NULL,1797838803892,1797838804105,0);
INSERT INTO run VALUES (4,'01MABRP67ZWB8JYKQ5FQ6CJGKM','01MABRP68CBGPB09GXBYXW4TMM','shell','shell:local',NULL,'sh -c ''echo rival > hello.txt''',NULL,1,0,NULL,1,NULL,1797838805714,1797838805837,0);
INSERT INTO run VALUES (5,'01MABRP82SM8RGSRZMEXRXNSVS','01MABRP7K69BS7Y1KG8WVRPGGD','script','script:main',NULL,'sh -c ''eval "$(printf ''\''''%s\n''\'''' "$1" | head -n 1)"'' sh ''echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.''','echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.',0,0,NULL,1,'echo one > one.txt',1797838807129,1797838807650,0);
INSERT INTO run VALUES (6,'01MABRPBCCEQB6ABY2RAF38RR0','01MABRPB3T3Q8XJQ1FC9R4RG5G','approver','approver:main',NULL,'sh -c ''echo ''\''''[APPROVED] Fine''\'''''' sh ''Review commit c7c1454423b34463c9b07fc492f07fc3f04e642d, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit c7c1454423b34463c9b07fc492f07fc3f04e642d

The change (git diff 56227b5d3aa089e410a2bb89b5cf457a2940204a HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.''','Review commit c7c1454423b34463c9b07fc492f07fc3f04e642d, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit c7c1454423b34463c9b07fc492f07fc3f04e642d

The change (git diff 56227b5d3aa089e410a2bb89b5cf457a2940204a HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.',0,0,NULL,1,'Review commit c7c1454423b34463c9b07fc492f07fc3f04e642d, which is checke…',1797838810509,1797838810753,0);
INSERT INTO run VALUES (7,'01MABRPCCKM1PTKFPD8FDFJST9','01MABRPCCYSWC411C2J412YY1Q','shell','shell:local',NULL,'sh -c ''echo kept > dropped.txt''',NULL,1,0,NULL,1,NULL,1797838811588,1797838811728,0);
INSERT INTO agent_session VALUES (1,'01MABRNX95QH3EGFKBNPDN75BT','claude-code','s1',NULL,'',1797838798280);
INSERT INTO event VALUES (1,'01MABRNX95QH3EGFKBNPDN75BT','01MABRNXX0NKW8MWJ0Q6XYF9YR','started',1797838796597,'sh agent.sh',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (2,'01MABRNX95QH3EGFKBNPDN75BT','a958318f0e3ac81a974b58bedb20c4ff','prompt',1797838797286,'Greet the world',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (3,'01MABRNX95QH3EGFKBNPDN75BT','b50752d30182165cf33e2162e3d0bd20','tool',1797838797851,NULL,'Write','t1','write',0,1,'[{"path":"greeting.txt","access":"write"}]');
INSERT INTO event VALUES (4,'01MABRNX95QH3EGFKBNPDN75BT','054893fa0d06551be1d1278cd68eaa24','answer',1797838798280,'The greeting is in greeting.txt.',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (5,'01MABRNX95QH3EGFKBNPDN75BT','01MABRP09AD9EH707ENNYW4HDN','committed',1797838799146,'Add a greeting',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (6,'01MABRNX95QH3EGFKBNPDN75BT','01MABRP0F9JMMZ48F25ZY0QK96','finished',1797838799337,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (7,'01MABRNX95QH3EGFKBNPDN75BT','01MABRP1P40ZCBDPCC0ME0KRW1','check',1797838800580,'passed: test -f hello.txt',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (8,'01MABRNX95QH3EGFKBNPDN75BT','01MABRP1SKS7XRZ6WANVEAMGKB','promoted',1797838800691,'to main',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (9,'01MABRP37KPSHMMRFJR4EJNWQK','01MABRP3KG28PBKA23ENQP348E','started',1797838802537,'sh -c ''echo half > half.txt; exit 3''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (10,'01MABRP37KPSHMMRFJR4EJNWQK','01MABRP35MWBP19HPJPXRGCVAY','tool',1797838802723,'sh -c ''echo half > half.txt; exit 3''','shell',NULL,'command',186,0,'[]');
INSERT INTO event VALUES (11,'01MABRP37KPSHMMRFJR4EJNWQK','01MABRP43VR05YF5F6E70T2BW7','finished',1797838803067,'exit status 3',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (12,'01MABRP4PFGNTPY4XZK6352EXZ','01MABRP4XMCGX6BVY7F57Q93J8','started',1797838803892,'sh -c ''echo open > hello.txt; echo Edited''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (13,'01MABRP4PFGNTPY4XZK6352EXZ','01MABRP5GBH7N9XSX7FRT21FZC','committed',1797838804491,'Edit hello',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (14,'01MABRP4PFGNTPY4XZK6352EXZ','01MABRP4CSWMV881PHB17ZQEHP','tool',1797838804105,'sh -c ''echo open > hello.txt; echo Edited''','shell',NULL,'command',213,1,'[]');
INSERT INTO event VALUES (15,'01MABRP4PFGNTPY4XZK6352EXZ','01MABRP5P060NTXEYJWQRK8GG9','finished',1797838804672,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (16,'01MABRP4PFGNTPY4XZK6352EXZ','01MABRP5ZTSKQX4QMNEG9APCR6','check',1797838804986,'passed: true',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (17,'01MABRP68CBGPB09GXBYXW4TMM','01MABRP6PKERT27174J4S54DGN','started',1797838805714,'sh -c ''echo rival > hello.txt''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (18,'01MABRP68CBGPB09GXBYXW4TMM','01MABRP76S9DY2HEHWT12PNRW7','committed',1797838806233,'Edit hello too',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (19,'01MABRP68CBGPB09GXBYXW4TMM','01MABRP67ZWB8JYKQ5FQ6CJGKM','tool',1797838805837,'sh -c ''echo rival > hello.txt''','shell',NULL,'command',123,1,'[]');
INSERT INTO event VALUES (20,'01MABRP68CBGPB09GXBYXW4TMM','01MABRP77DNKX5JH833RDBSQCP','finished',1797838806253,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (21,'01MABRP7K69BS7Y1KG8WVRPGGD','01MABRP82TFCYW1EE4TAMB8M5X','started',1797838807129,'sh -c ''eval "$(printf ''\''''%s\n''\'''' "$1" | head -n 1)"'' sh ''echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (22,'01MABRP7K69BS7Y1KG8WVRPGGD','01MABRP82SM8RGSRZMEXRXNSVS:prompt','prompt',1797838807129,'echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (23,'01MABRP7K69BS7Y1KG8WVRPGGD','01MABRP942QMZA1QGG691BBC1D','committed',1797838808194,'echo one > one.txt',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (24,'01MABRP7K69BS7Y1KG8WVRPGGD','01MABRP82SM8RGSRZMEXRXNSVS','tool',1797838807650,'sh -c ''eval "$(printf ''\''''%s\n''\'''' "$1" | head -n 1)"'' sh ''echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.''','script',NULL,'command',521,1,'[]');
INSERT INTO event VALUES (25,'01MABRP7K69BS7Y1KG8WVRPGGD','01MABRP9D31NFXWYZT4EH4M6DK','finished',1797838808483,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (26,'01MABRP7K69BS7Y1KG8WVRPGGD','01MABRPAN7DBQEV024381ENNY7','check',1797838809767,'passed: true',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (27,'01MABRP7K69BS7Y1KG8WVRPGGD','01MABRPARXYQ3FM6B9SC8R7HWZ','check',1797838809885,'passed: test -f hello.txt',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (28,'01MABRPB3T3Q8XJQ1FC9R4RG5G','01MABRPBCEMH33FWQ9SKJ3XDQJ','started',1797838810509,'sh -c ''echo ''\''''[APPROVED] Fine''\'''''' sh ''Review commit c7c1454423b34463c9b07fc492f07fc3f04e642d, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit c7c1454423b34463c9b07fc492f07fc3f04e642d

The change (git diff 56227b5d3aa089e410a2bb89b5cf457a2940204a HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (29,'01MABRPB3T3Q8XJQ1FC9R4RG5G','01MABRPBCCEQB6ABY2RAF38RR0:prompt','prompt',1797838810509,'Review commit c7c1454423b34463c9b07fc492f07fc3f04e642d, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit c7c1454423b34463c9b07fc492f07fc3f04e642d

The change (git diff 56227b5d3aa089e410a2bb89b5cf457a2940204a HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (30,'01MABRPB3T3Q8XJQ1FC9R4RG5G','01MABRPBCCEQB6ABY2RAF38RR0','tool',1797838810753,'sh -c ''echo ''\''''[APPROVED] Fine''\'''''' sh ''Review commit c7c1454423b34463c9b07fc492f07fc3f04e642d, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit c7c1454423b34463c9b07fc492f07fc3f04e642d

The change (git diff 56227b5d3aa089e410a2bb89b5cf457a2940204a HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.''','approver',NULL,'command',244,1,'[]');
INSERT INTO event VALUES (31,'01MABRPB3T3Q8XJQ1FC9R4RG5G','01MABRPBN1X7CKB27MS223NXRA','finished',1797838810785,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (32,'01MABRPB3T3Q8XJQ1FC9R4RG5G','01MABRPC0D8FGBAZ1PAX7RW9H8','discarded',1797838811149,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (33,'01MABRPCCYSWC411C2J412YY1Q','01MABRPCE5B63VB3PQB6QMHXQ6','started',1797838811588,'sh -c ''echo kept > dropped.txt''',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (34,'01MABRPCCYSWC411C2J412YY1Q','01MABRPCNJG7Y27H00MAWBK9WA','committed',1797838811826,'Try and drop',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (35,'01MABRPCCYSWC411C2J412YY1Q','01MABRPCCKM1PTKFPD8FDFJST9','tool',1797838811728,'sh -c ''echo kept > dropped.txt''','shell',NULL,'command',140,1,'[]');
INSERT INTO event VALUES (36,'01MABRPCCYSWC411C2J412YY1Q','01MABRPCPWQTE8NXVR9AKC07M2','finished',1797838811868,'exit status 0',NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO event VALUES (37,'01MABRPCCYSWC411C2J412YY1Q','01MABRPD6ANPVKGETXR2Y16AYH','discarded',1797838812362,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO prompt_trigram_data VALUES (1,X'038701');
INSERT INTO prompt_trigram_data VALUES (10,X'000000000103030003010101020101030101');
INSERT INTO prompt_trigram_data VALUES (137438953473,X'0000004D0430207468020202776F020103477265020103652077020202657402020274200201036865200201036F726C0201037265650202026C640201037420740202026865020103776F720204060506060505060606050605');
INSERT INTO prompt_trigram_data VALUES (274877906945,X'000003A604300A0A411603014F160301541602023E20160202416E1602024F741602025468160103203E20160202436F160202456E1602025B521602026120160301671603016E16030173160301741602026265160202636F160202646F16020269731602026B651602026C61160301691603016F1602026F661603016E160301741602027061160202726516020273611603016F1602027461160301681603016F1602027768160301691603016F160202796F1601032C20611603016F160301731601032E0A0A160202204516020274781601033A0A3E1601033E20431603016F160103416E6F160103436F75160103455649160202575D1602026E641601034945571601034F7468160103524556160103546861160103564945160103575D201601035B52451601035D206116010361206C16020267651602026E641603017316020272671603017416020273201603016B16020274201603012E160202797316010362656716010363686F1602026F641601036420731603017916020265721602026F2016010365203E1603016F160301741602022E741602026368160202657016020267691602026E74160202702016020272201603012C1602027669160202772016010366206116010367656E16030172160202696E16010368205B1603016116020261741602026520160301721602026F201601036965771602026C6C1602026E6516030173160202732016020274681601036B20611602022E201602023A0A16020265651601036C20721602026172160202696E1602026C201602026F6F1601036E642016020265201603012E1602026F74160202732016030177160202740A16030120160301731601036F206B1603016C1603016F1603017416030179160202646516020266201602026B201602026E651602026F6B160202726B1602027468160202756E1603017216010370207416020261721601037220611603017016030174160301771602022C20160202657616020267651602026B2E160202732E160202742C160301731601037320631603016416030177160301791602022C201602022E0A16020261791602026B3A1602026F201602027765160103740A0A16020220621603016916030174160301771602022C201602026173160202682016030161160301651602026F2016020273201603012C1602027874160103756E7416020272201603017316010376696516010377207916020265721602026861160202696C160301741602026F7216010378740A160103796F75160202732016040604040505050506050505050404040405050505050504040504040505050405040405040405060404060505060604060606050506060606060606060605050405040504050405060605060405050604040505050505050504050506060405060405050405060505040505060505050605050505060504050504050404060404040405050505050505050406050604040405050505050504060404040505050505050605040404050505040405050405060504060605050504050606');
INSERT INTO prompt_trigram_data VALUES (412316860417,X'0000087404300A0A451D0301541D02023E201D0202456E1D020254681D01032028671D02022B2B1D0301311D03016F1D02022D2D1D0301301D02022F641D020230301D020231301D020235361D02023E201D020240401D0202446F1D020245761D020247691D020248451D02025B411D0301521D020261201D03012F1D03016C1D03016E1D0301731D0301751D0301771D0202622F1D0301651D0301791D020263371D0301611D0301681D03016F1D020264691D020265631D0301641D020266691D03016F1D020268651D020269661D03016E1D0301731D0301741D02026C611D0301691D02026D6F1D0301751D02026E651D03016F1D02026F661D03016E1D0301721D0301751D020273611D020274611D0301681D0301771D020276651D020277611D0301681D0301691D0202796F1D01032867691D0103293A0A1D01032B20621D02022B201D03012B1D020231201D02026F6E1D01032C206F1D0301771D020230201D01032D202F1D02022D201D03012D1D0301671D0202302C1D020267691D01032E0A0A1D020220441D0301471D02022E351D020235361D020274781D01032F64651D02026E751D02026F6E1D010330202B1D02022C301D02022E2E1D0202302E1D0301301D0301361D020232301D020234611D0301651D020236341D020237661D020238391D020261321D01033120401D020230301D0301611D020234351D01033230341D020232371D020233621D020236611D020237621D020239341D020262621D0202640A1D03012C1D020266301D01033334341D020261611D020262331D020263391D020266301D0103340A3E1D020230321D020231301D020232331D0301641D0202340A1D0301321D0301361D020235341D0301371D020236331D020239321D020261201D020265361D01033534341D020236321D020237611D020263661D020264331D01033632321D0301361D020233631D020234321D0301341D020261621D01033761321D020262351D020263311D020266631D01033839621D0301651D01033932661D020234301D020262301D0301351D020265341D01033A0A3E1D020220771D01033E202B1D03012D1D0301401D0301451D0301641D0301651D0301691D03016E1D03016F1D0103400A3E1D0202202D1D0202400A1D0301201D01034144291D020250501D010344293A1D02025D201D02026F201D01034541441D0202445D1D020256491D02025D201D02026E641D020276611D01034769761D01034845411D01034953451D01034F56451D01035050521D0202524F1D01035245561D02024F561D020265761D010353455D1D01035468651D01035645441D020249531D01035B41501D020252451D01035D20661D0301691D01036120481D03016C1D02022F6F1D020230381D020232391D0301621D020261301D020262661D02026C6C1D0301751D02026E201D0301641D0301671D0301731D020273201D03013A1D03016B1D020274201D0301651D020275741D020277611D0202792E1D0301731D0103622F6F1D020230371D020233341D020235631D0301641D020238391D020262381D020265671D0202660A1D020279201D01036331341D020233661D020234391D020237631D020239621D0202616E1D020266341D020268201D0301611D0301651D03016F1D02026B651D02026F6D1D0202742C1D0103640A0A1D020220611D0301621D03016F1D0301791D02022C201D020233611D020265201D0301761D0301781D020269631D0301661D0301741D0103650A0A1D020220281D0301311D03013E1D0301611D0301631D0301691D03016D1D03016F1D0301741D02022E201D0301741D020234311D020236341D020263681D03016B1D020264201D0301691D020267691D020272201D0301641D0301651D0202762F1D0301651D0301691D020277201D020278201D0103660A3E1D0202202D1D0301351D0301741D020230341D0301371D020234351D020263331D0301341D020266201D0202696C1D02026F6C1D01036765201D03012E1D0202696E1D0301741D010368205B1D0301691D0301791D0202616E1D0301741D020265201D0301631D0301721D020269631D02026F201D0301721D0202726F1D01036963681D0301741D020265771D020266201D0301661D02026C651D02026E641D0301651D0301731D020273201D03012C1D020274201D03013A1D0301681D020276651D01036B20771D020265641D01036C0A3E1D020220741D0202616E1D020265201D0202696E1D02026C0A1D0301201D03016F1D02026F771D020275611D020279201D01036D69741D02026D691D02026F641D020275731D01036E20611D03016C1D020264201D0301651D0202650A1D0301201D03012E1D0301771D020267651D02026C791D02026F741D020273201D0301771D0202756C1D01036F206E1D03016F1D020264651D020266201D02026C6C1D02026D6D1D02026E201D0301651D03016C1D020272201D020274201D020275201D0301721D0301741D020277651D03016E1D01037220611D0301631D0301731D0301761D0301771D0301791D020264691D0202652E1D02026F771D01037320631D0301691D0301741D0301771D02022C201D02023A0A1D020261791D02026B201D020274201D020277651D0103740A0A1D03013E1D020220611D0301621D0301631D0301641D0301651D0301681D0301691D03016D1D03016F1D02022C201D02023A201D020261731D020265201D0301761D020268201D0301611D0301651D03016F1D0301721D0202776F1D020278741D01037520631D020261741D02026C6C1D020272201D020273741D020274201D0301681D0103762F6E1D0202616C1D020265201D0301721D020269651D01037720631D0301661D020261731D0301791D020265641D0301721D020268611D0301691D020269741D02026E201D02026F2E1D01037820301D0202740A1D0301201D01037920611D03016F1D02022E0A1D02026F751D0202733A1D0406040505050605040405040505050505050505050505040504040404040405040405040404050504050405050404040504050405040504040405050404050504040506060605040505060405060504040505060504050505060505060505050404050504050505050605040506050505050505050405060505050506050505040504040504050505050605050505060405050405060505050604060505040506050604040404040404040605050406050605050605050505050606060606050605050606060506050604060405050504050505040504040405040405040505050406050505040505050505060505050505050504040405050506050404040505050404050404060504040404040404040504050505040504050504040504040505060504040504050504050505060405040604040504050404050504050604050504050504040504050404050605060505050505040405050506050505060405040504040405050505040506040505050505040405050504040504060404040404050505060404040505050505050604050404040404040404050505050405040404040505060505050505040605050405060405040504050405050506050406040505');
INSERT INTO prompt_trigram_idx VALUES (1,X'',2);
INSERT INTO prompt_trigram_idx VALUES (2,X'',2);
INSERT INTO prompt_trigram_idx VALUES (3,X'',2);
INSERT INTO prompt_trigram_config VALUES ('version',4);
INSERT INTO checkpoint VALUES (1,'01MABRNX95QH3EGFKBNPDN75BT','cc596479ae1617f883047aef6b2cf4f9afa135b1','f95a0f80b257c6a32b819fcdb0ea26184be28cbf','5d9500b8ad14c995dab0c4f388f0360b8a6e5e37','agent',0,'01MABRNX95QH3EGFKBNPDN75BT','claude-code:manual','model-1','a958318f0e3ac81a974b58bedb20c4ff','b50752d30182165cf33e2162e3d0bd20',1797838798329);
INSERT INTO checkpoint VALUES (2,'01MABRP37KPSHMMRFJR4EJNWQK','69aa50b08fe84871aaec60bb0d56f27fb670f909','56227b5d3aa089e410a2bb89b5cf457a2940204a','b436b61cec4d28f3ffd2b462620c518a4f911394','agent',0,'01MABRP37KPSHMMRFJR4EJNWQK','shell:local',NULL,NULL,NULL,1797838803013);
INSERT INTO checkpoint VALUES (3,'01MABRP4PFGNTPY4XZK6352EXZ','92c5ac7936d66b8ed9829864fef0bb9bcebd999d','56227b5d3aa089e410a2bb89b5cf457a2940204a','fbd0e53ef352635c8efd9820d2080a7b0f93f077','agent',0,'01MABRP4PFGNTPY4XZK6352EXZ','shell:local',NULL,NULL,NULL,1797838804190);
INSERT INTO checkpoint VALUES (4,'01MABRP68CBGPB09GXBYXW4TMM','81905287a679f5407c2727095fa616d3339f0df1','56227b5d3aa089e410a2bb89b5cf457a2940204a','dd23bbc2089580d7243173e787a649e91550e513','agent',0,'01MABRP68CBGPB09GXBYXW4TMM','shell:local',NULL,NULL,NULL,1797838806183);
INSERT INTO checkpoint VALUES (5,'01MABRP7K69BS7Y1KG8WVRPGGD','43b42d4927058584acc125b68a9a0e87d75be541','56227b5d3aa089e410a2bb89b5cf457a2940204a','7fc53daf3efb2ee4da362553e73aefe2ea23efcd','agent',0,'01MABRP7K69BS7Y1KG8WVRPGGD','script:main',NULL,'01MABRP82SM8RGSRZMEXRXNSVS:prompt',NULL,1797838808011);
INSERT INTO checkpoint VALUES (6,'01MABRPCCYSWC411C2J412YY1Q','11966f3f8eee95f6aa049d363277bc86ff5be8f3','56227b5d3aa089e410a2bb89b5cf457a2940204a','8d8cabce4b1e5c308c8f130c25ba6f81f678eda5','agent',0,'01MABRPCCYSWC411C2J412YY1Q','shell:local',NULL,NULL,NULL,1797838811762);
INSERT INTO turn_boundary VALUES ('01MABRNX95QH3EGFKBNPDN75BT',1797838798280,1);
INSERT INTO annotation VALUES ('01MABRNX95QH3EGFKBNPDN75BT',1,1);
INSERT INTO attempt_check VALUES (1,'01MABRNX95QH3EGFKBNPDN75BT','5d9500b8ad14c995dab0c4f388f0360b8a6e5e37','pre_merge','test -f hello.txt',0,3,'2026-12-21T07:40:00Z','');
INSERT INTO attempt_check VALUES (2,'01MABRP4PFGNTPY4XZK6352EXZ','fbd0e53ef352635c8efd9820d2080a7b0f93f077','test','true',0,2,'2026-12-21T07:40:04Z','');
INSERT INTO attempt_check VALUES (3,'01MABRP7K69BS7Y1KG8WVRPGGD','7fc53daf3efb2ee4da362553e73aefe2ea23efcd','test','true',0,46,'2026-12-21T07:40:09Z','');
INSERT INTO attempt_check VALUES (4,'01MABRP7K69BS7Y1KG8WVRPGGD','7fc53daf3efb2ee4da362553e73aefe2ea23efcd','test','test -f hello.txt',0,23,'2026-12-21T07:40:09Z','');
INSERT INTO history VALUES (1,'01MABRP15DHAREFYQWXKDZ4S81','promote','promote landed to main','2026-12-21T07:40:00Z','["01MABRNX95QH3EGFKBNPDN75BT"]','{"before":[{"id":"01MABRNX95QH3EGFKBNPDN75BT","head":"56227b5d3aa089e410a2bb89b5cf457a2940204a","files":{"index":"5d9500b8ad14c995dab0c4f388f0360b8a6e5e37","files":"5d9500b8ad14c995dab0c4f388f0360b8a6e5e37"},"base":"f95a0f80b257c6a32b819fcdb0ea26184be28cbf","target":"main","reported":"finished","verified":"succeeded","promotion_ref":null,"promotion_oid":null}],"after":[{"id":"01MABRNX95QH3EGFKBNPDN75BT","head":"56227b5d3aa089e410a2bb89b5cf457a2940204a","files":null,"base":"f95a0f80b257c6a32b819fcdb0ea26184be28cbf","target":"main","reported":"finished","verified":"promoted","promotion_ref":"refs/heads/main","promotion_oid":"56227b5d3aa089e410a2bb89b5cf457a2940204a"}],"moves":[{"ref":"refs/heads/main","from":"f95a0f80b257c6a32b819fcdb0ea26184be28cbf","to":"56227b5d3aa089e410a2bb89b5cf457a2940204a"}],"checkout":null}',0,NULL,NULL);
INSERT INTO history VALUES (2,'01MABRPD1J7SMYA7EDVC4G5035','discard','discard dropped','2026-12-21T07:40:12Z','["01MABRPCCYSWC411C2J412YY1Q"]','{"before":[{"id":"01MABRPCCYSWC411C2J412YY1Q","head":"4e126f1cfa2e7ba08650689cd89016321ebe0556","files":{"index":"8d8cabce4b1e5c308c8f130c25ba6f81f678eda5","files":"8d8cabce4b1e5c308c8f130c25ba6f81f678eda5"},"base":"56227b5d3aa089e410a2bb89b5cf457a2940204a","target":"main","reported":"finished","verified":"succeeded","promotion_ref":null,"promotion_oid":null}],"after":[{"id":"01MABRPCCYSWC411C2J412YY1Q","head":"4e126f1cfa2e7ba08650689cd89016321ebe0556","files":null,"base":"56227b5d3aa089e410a2bb89b5cf457a2940204a","target":"main","reported":"finished","verified":"discarded","promotion_ref":null,"promotion_oid":null}],"moves":[],"checkout":null}',0,NULL,NULL);
INSERT INTO operation VALUES (1,'01MABRNXCEA7BTJVZVNCEKNMBD','create','01MABRNX95QH3EGFKBNPDN75BT','done','{"path":".ait/worktrees/landed","branch":"ait/landed","base_oid":"f95a0f80b257c6a32b819fcdb0ea26184be28cbf"}','2026-12-21T07:39:56Z','2026-12-21T07:39:56Z');
INSERT INTO operation VALUES (2,'01MABRP1M9H142R2ATMS9NETXP','rework','01MABRNX95QH3EGFKBNPDN75BT','done','{"head":"56227b5d3aa089e410a2bb89b5cf457a2940204a","base":"f95a0f80b257c6a32b819fcdb0ea26184be28cbf","target":"main","aside":null}','2026-12-21T07:40:00Z','2026-12-21T07:40:00Z');
INSERT INTO operation VALUES (3,'01MABRP1PWXJ8K6WXQ4N9DKHMK','promote','01MABRNX95QH3EGFKBNPDN75BT','done','{"ref":"refs/heads/main","from":"f95a0f80b257c6a32b819fcdb0ea26184be28cbf","to":"56227b5d3aa089e410a2bb89b5cf457a2940204a","holder":"","promoted":{"01MABRNX95QH3EGFKBNPDN75BT":"56227b5d3aa089e410a2bb89b5cf457a2940204a"}}','2026-12-21T07:40:00Z','2026-12-21T07:40:00Z');
INSERT INTO operation VALUES (4,'01MABRP24YW98GA4JSM6DBMVWT','remove','01MABRNX95QH3EGFKBNPDN75BT','done','{"trash":"1797838800940-landed","backup_ref":"refs/ait/backups/landed","branch_tip":"56227b5d3aa089e410a2bb89b5cf457a2940204a","precious":false,"discard":false}','2026-12-21T07:40:01Z','2026-12-21T07:40:01Z');
INSERT INTO operation VALUES (5,'01MABRP3BW1Y7Z1KDKTH7ECHMV','create','01MABRP37KPSHMMRFJR4EJNWQK','done','{"path":".ait/worktrees/failed","branch":"ait/failed","base_oid":"56227b5d3aa089e410a2bb89b5cf457a2940204a"}','2026-12-21T07:40:02Z','2026-12-21T07:40:02Z');
INSERT INTO operation VALUES (6,'01MABRP4RPK7XQHVPB8BHXA0JX','create','01MABRP4PFGNTPY4XZK6352EXZ','done','{"path":".ait/worktrees/open","branch":"ait/open","base_oid":"56227b5d3aa089e410a2bb89b5cf457a2940204a"}','2026-12-21T07:40:03Z','2026-12-21T07:40:03Z');
INSERT INTO operation VALUES (7,'01MABRP68JVW0P7ETX5REASB6J','create','01MABRP68CBGPB09GXBYXW4TMM','done','{"path":".ait/worktrees/rival","branch":"ait/rival","base_oid":"56227b5d3aa089e410a2bb89b5cf457a2940204a"}','2026-12-21T07:40:05Z','2026-12-21T07:40:05Z');
INSERT INTO operation VALUES (8,'01MABRP7NWEAJ16RNBZ3ZX5CQK','create','01MABRP7K69BS7Y1KG8WVRPGGD','done','{"path":".ait/worktrees/echo-one-one-txt","branch":"ait/echo-one-one-txt","base_oid":"56227b5d3aa089e410a2bb89b5cf457a2940204a"}','2026-12-21T07:40:06Z','2026-12-21T07:40:06Z');
INSERT INTO operation VALUES (9,'01MABRP9HAVN0EY5EFVAYTKRVM','create','01MABRP7K69BS7Y1KG8WVRPGGD','rolled_back','{"path":".ait/worktrees/.scratch-01MABRP9GM22F0S3QB15RHP6RJ","branch":null,"base_oid":"c7c1454423b34463c9b07fc492f07fc3f04e642d"}','2026-12-21T07:40:08Z','2026-12-21T07:40:09Z');
INSERT INTO operation VALUES (10,'01MABRPB419M2G34RC40TW56PW','create','01MABRPB3T3Q8XJQ1FC9R4RG5G','done','{"path":".ait/worktrees/review-echo-one-one-txt","branch":"ait/review-echo-one-one-txt","base_oid":"c7c1454423b34463c9b07fc492f07fc3f04e642d"}','2026-12-21T07:40:10Z','2026-12-21T07:40:10Z');
INSERT INTO operation VALUES (11,'01MABRPBZQ5D65XMP1CH7WXY5X','remove','01MABRPB3T3Q8XJQ1FC9R4RG5G','done','{"trash":"1797838810958-review-echo-one-one-txt","backup_ref":null,"branch_tip":"c7c1454423b34463c9b07fc492f07fc3f04e642d","precious":false,"discard":true}','2026-12-21T07:40:11Z','2026-12-21T07:40:11Z');
INSERT INTO operation VALUES (12,'01MABRPC5QQZWN5G0CTNF3XPR7','promote','01MABRP7K69BS7Y1KG8WVRPGGD','done','{"ref":"refs/heads/devlog","from":null,"to":"36e76976a22ac428ea25e7d88cf9fb92aa63bd91","holder":null,"promoted":{}}','2026-12-21T07:40:11Z','2026-12-21T07:40:11Z');
INSERT INTO operation VALUES (13,'01MABRPCD8G2MEJ9RJ441G1CHX','create','01MABRPCCYSWC411C2J412YY1Q','done','{"path":".ait/worktrees/dropped","branch":"ait/dropped","base_oid":"56227b5d3aa089e410a2bb89b5cf457a2940204a"}','2026-12-21T07:40:11Z','2026-12-21T07:40:11Z');
INSERT INTO operation VALUES (14,'01MABRPD5119E3R9P9DGAE7JAR','remove','01MABRPCCYSWC411C2J412YY1Q','done','{"trash":"1797838812305-dropped","backup_ref":"refs/ait/backups/dropped","branch_tip":"4e126f1cfa2e7ba08650689cd89016321ebe0556","precious":false,"discard":true}','2026-12-21T07:40:12Z','2026-12-21T07:40:12Z');
INSERT INTO operation VALUES (15,'01MABRPDGKA56H7P3ESCBR8BWT','create','01MABRPDFZBMNK5MX4T3XPYYSZ','done','{"path":".ait/worktrees/harness","branch":"ait/harness","base_oid":"56227b5d3aa089e410a2bb89b5cf457a2940204a"}','2026-12-21T07:40:12Z','2026-12-21T07:40:12Z');
INSERT INTO note VALUES (1,'01MABRNX95QH3EGFKBNPDN75BT','attempt-memory','Add a greeting
Status: promoted (attempt landed by claude-code:manual, confidence high)
Summary: The greeting is in greeting.txt.
Files: greeting.txt
Commit: 56227b5d Add a greeting','attempt-memory:01MABRNX95QH3EGFKBNPDN75BT','2026-12-21T07:39:56Z','2026-12-21T07:39:58Z',1,'attempt','Add a greeting','settled','01MABRNX95QH3EGFKBNPDN75BT','["greeting.txt"]','56227b5d3aa089e410a2bb89b5cf457a2940204a','refs/heads/main');
INSERT INTO note VALUES (2,'01MABRP2ZHNWXVVKD3GVRS73PP','style','Greetings are in lower case','manual','2026-12-21T07:40:01Z','2026-12-21T07:40:01Z',1,'note','Greetings are in lower case','settled',NULL,'[]','56227b5d3aa089e410a2bb89b5cf457a2940204a',NULL);
INSERT INTO note VALUES (3,'01MABRP37KPSHMMRFJR4EJNWQK','attempt-memory','Break it
Status: failed (attempt failed by shell:local, confidence medium)
Failed: exit status 3; workspace changed
Command failed: sh -c ''echo half > half.txt; exit 3''
Files: half.txt','attempt-memory:01MABRP37KPSHMMRFJR4EJNWQK','2026-12-21T07:40:02Z','2026-12-21T07:40:02Z',1,'attempt','Break it','dropped','01MABRP37KPSHMMRFJR4EJNWQK','["half.txt"]','56227b5d3aa089e410a2bb89b5cf457a2940204a','main');
INSERT INTO note VALUES (4,'01MABRP4PFGNTPY4XZK6352EXZ','attempt-memory','Edit hello
Status: succeeded (attempt open by shell:local, confidence high)
Files: hello.txt
Commit: 05f0658b Edit hello','attempt-memory:01MABRP4PFGNTPY4XZK6352EXZ','2026-12-21T07:40:03Z','2026-12-21T07:40:04Z',1,'attempt','Edit hello','open','01MABRP4PFGNTPY4XZK6352EXZ','["hello.txt"]','56227b5d3aa089e410a2bb89b5cf457a2940204a','main');
INSERT INTO note VALUES (5,'01MABRP68CBGPB09GXBYXW4TMM','attempt-memory','Edit hello too
Status: succeeded (attempt rival by shell:local, confidence high)
Files: hello.txt
Commit: 2f3f65c8 Edit hello too','attempt-memory:01MABRP68CBGPB09GXBYXW4TMM','2026-12-21T07:40:05Z','2026-12-21T07:40:05Z',1,'attempt','Edit hello too','open','01MABRP68CBGPB09GXBYXW4TMM','["hello.txt"]','56227b5d3aa089e410a2bb89b5cf457a2940204a','main');
INSERT INTO note VALUES (7,'01MABRP7K69BS7Y1KG8WVRPGGD','attempt-memory','Count
Status: succeeded (attempt echo-one-one-txt by script:main, confidence high)
Checker approver, approved: Fine
Files: one.txt
Commit: c7c14544 echo one > one.txt','attempt-memory:01MABRP7K69BS7Y1KG8WVRPGGD','2026-12-21T07:40:06Z','2026-12-21T07:40:07Z',1,'attempt','Count','open','01MABRP7K69BS7Y1KG8WVRPGGD','["one.txt"]','56227b5d3aa089e410a2bb89b5cf457a2940204a','main');
INSERT INTO note VALUES (8,'01MABRPCCYSWC411C2J412YY1Q','attempt-memory','Try and drop
Status: discarded (attempt dropped by shell:local, confidence high)
Files: dropped.txt
Commit: 4e126f1c Try and drop','attempt-memory:01MABRPCCYSWC411C2J412YY1Q','2026-12-21T07:40:11Z','2026-12-21T07:40:11Z',1,'attempt','Try and drop','dropped','01MABRPCCYSWC411C2J412YY1Q','["dropped.txt"]','56227b5d3aa089e410a2bb89b5cf457a2940204a','main');
INSERT INTO note VALUES (9,'01MABRPDATNPKF1ZMN6J36GKSK',NULL,'Work through the socket','intent:01MABRPDATNPKF1ZMN6J36GKSK','2026-12-21T07:40:12Z','2026-12-21T07:40:12Z',1,'intent','Work through the socket','open',NULL,'[]',NULL,NULL);
INSERT INTO note_file VALUES ('greeting.txt',1);
INSERT INTO note_file VALUES ('half.txt',3);
INSERT INTO note_file VALUES ('hello.txt',4);
INSERT INTO note_file VALUES ('hello.txt',5);
INSERT INTO note_file VALUES ('one.txt',7);
INSERT INTO note_file VALUES ('dropped.txt',8);
INSERT INTO note_index_data VALUES (1,X'080F550C8129');
INSERT INTO note_index_data VALUES (10,X'00000000FF000001020724000711010101100101060101011111010101020101121201010103010113130000010401011414010101050101151500000106010116160000010000');
INSERT INTO note_index_data VALUES (137438953473,X'000002F003303031070601030203186D61627270376B363962733779316B6738777672706767640706010309010131070801031905010161071001010D1A0103291A020467656E7407100101120C01032E0C02026E64070C01012B01034703036F7468070C01011B010337030473776572070C01012301033F020173070C01010A010326020174070C01013001034C0105626567696E070C010128010344020273370706010305010163070601031402063763313435340706010311080134070601031209203233623334343633633962303766633439326630376663336630346536343264070601031002046F646572070C01010B0103270303756E74070E0201011001032C0102646F070C01011301032F01046563686F07100101023101030A1602026E64070C01012101033D020376616C0706010315010468656164070601031A01026973070C01010701032301036B363907060103040203656570070C01011801033402026738070601030701066C6172676572070C01010E01032A0203696E65070C01012601034202036F6F6B070C01012F01034B01066D616272703707060103030302696E070601030F01016E07080103180501026F66070C01010C01032802016E071E01010303300301020201030B03150302047468657207100101110601032D0601047061727407100101090F0103250F020572696E746607060103160106726576696577071001011E0E01033A0E010173070601031702026169070C01012C01034802056372697074070601030E02016807080103130C02016F070C01011701033301047461736B070C01010F01032B020368617407100101062301032223030165070C01011401033002016F071001011917010335170202787407160101053101020301030D16010477686174070C01012D0103490203696C6C070C01011D010339030274680710010124070103400702036F726B070C01012001033C0206767270676764070601030801027931070601030602036F7572071801010814070501032414070504091F090D100C0D0E0B0B0F09080D08270E0E0C100C0A0B0C0A0D09100D0D0D09090C1410100C12080C0C090B0E0F0B0D110E0D0E0D0D09');
INSERT INTO note_index_data VALUES (274877906945,X'000002F003303031070601030203186D61627270376B363962733779316B6738777672706767640706010309010131070801031905010161071001010D1A0103291A020467656E7407100101120C01032E0C02026E64070C01012B01034703036F7468070C01011B010337030473776572070C01012301033F020173070C01010A010326020174070C01013001034C0105626567696E070C010128010344020273370706010305010163070601031402063763313435340706010311080134070601031209203233623334343633633962303766633439326630376663336630346536343264070601031002046F646572070C01010B0103270303756E74070E0201011001032C0102646F070C01011301032F01046563686F07100101023101030A1602026E64070C01012101033D020376616C0706010315010468656164070601031A01026973070C01010701032301036B363907060103040203656570070C01011801033402026738070601030701066C6172676572070C01010E01032A0203696E65070C01012601034202036F6F6B070C01012F01034B01066D616272703707060103030302696E070601030F01016E07080103180501026F66070C01010C01032802016E071E01010303300301020201030B03150302047468657207100101110601032D0601047061727407100101090F0103250F020572696E746607060103160106726576696577071001011E0E01033A0E010173070601031702026169070C01012C01034802056372697074070601030E02016807080103130C02016F070C01011701033301047461736B070C01010F01032B020368617407100101062301032223030165070C01011401033002016F071001011917010335170202787407160101053101020301030D16010477686174070C01012D0103490203696C6C070C01011D010339030274680710010124070103400702036F726B070C01012001033C0206767270676764070601030801027931070601030602036F7572071801010814070501032414070504091F090D100C0D0E0B0B0F09080D08270E0E0C100C0A0B0C0A0D09100D0D0D09090C1410100C12080C0C090B0E0F0B0D110E0D0E0D0D09');
INSERT INTO note_index_data VALUES (412316860417,X'000002FB03303031070601030203186D61627270376B363962733779316B6738777672706767640706010309010131070801031905010161071001010E1A0103291A020467656E7407100101130C01032E0C02026E64070C01012C01034703036F7468070C01011C010337030473776572070C01012401033F020173070C01010B010326020174070C01013101034C0105626567696E070C010129010344020273370706010305010163070601031402063763313435340706010311080134070601031209203233623334343633633962303766633439326630376663336630346536343264070601031002046F646572070C01010C0103270303756E74070E0201011101032C0102646F070C01011401032F01046563686F07100101033101030A1602026E64070C01012201033D020376616C0706010315010466696E650706010102010468656164070601031A01026973070C01010801032301036B363907060103040203656570070C01011901033402026738070601030701066C6172676572070C01010F01032A0203696E65070C01012701034202036F6F6B070C01013001034B01066D616272703707060103030302696E070601030F01016E07080103180501026F66070C01010D01032802016E071E01010403300301020201030B03150302047468657207100101120601032D06010470617274071001010A0F0103250F020572696E746607060103160106726576696577071001011F0E01033A0E010173070601031702026169070C01012D01034802056372697074070601030E02016807080103130C02016F070C01011801033301047461736B070C01011001032B020368617407100101072301032223030165070C01011501033002016F071001011A17010335170202787407160101063101020301030D16010477686174070C01012E0103490203696C6C070C01011E010339030274680710010125070103400702036F726B070C01012101033C0206767270676764070601030801027931070601030602036F7572071801010914070501032414070504091F090D100C0D0E0B0B0F09080D08270E0E0C100C0A0B0B0C0A0D09100D0D0D09090C1410100C12080C0C090B0E0F0B0D110E0D0E0D0D09');
INSERT INTO note_index_data VALUES (549755813889,X'0000010C03303031080601030203186D6162727063637973776334313163326A343132797931710806010308010734653132366631080601030D080163080601030E09206661326537626130383635303638396364383930313633323165626530353536080601030C0103616E6408020301016308060103100201320806010304010464726F700810040102020103090C01046563686F080601031101046A343132080601030501046B657074080601031201056C6F63616C080601030B010E6D616272706363797377633431310806010303010171080601030701027368080601030F0303656C6C080601030A010374727908020202027874080C0102030103140103797931080601030604091F0E0827080808100B0B0B0C1508090A080C');
INSERT INTO note_index_data VALUES (687194767361,X'0000010C03303031080601030203186D6162727063637973776334313163326A343132797931710806010308010734653132366631080601030D080163080601030E09206661326537626130383635303638396364383930313633323165626530353536080601030C0103616E6408020301016308060103100201320806010304010464726F700810040102020103090C01046563686F080601031101046A343132080601030501046B657074080601031201056C6F63616C080601030B010E6D616272706363797377633431310806010303010171080601030701027368080601030F0303656C6C080601030A010374727908020202027874080C0102030103140103797931080601030604091F0E0827080808100B0B0B0C1508090A080C');
INSERT INTO note_index_data VALUES (824633720833,X'000000320730736F636B65740906010105010374686509060101040305726F75676809060101030104776F726B0906010102040D0A0C');
INSERT INTO note_index_data VALUES (2336462209025,X'000005B1033030310106010302020601030201060103020106010302020601030203186D6162726E7839357168336567666B626E70646E37356274010601030707147033376B7073686D6D72666A7234656A6E77716B03060103060813347066676E74707934787A6B3633353265787A0406010307081336386362677062303967786279787734746D6D05060103070813376B363962733779316B67387776727067676407060103090206356630363538040601030C080162040601030D09203632313631636432653230393539363937396431306661383364666564656430040601030B010732663366363563050601030C080138050601030D091F64323763623231303863316234336132613263616139383562386132393037050601030B010133030E0101040C010311010735363232376235010601030D080164010601030E09203361613038396534313061326262383962356366343537613239343032303461010601030C010161010203060801010D1A02026464010202020467656E74010601010B06080101120C02026E64070601012B03036F7468070601011B03047377657207060101230201720206010103020173070601010A02017407060101300105626567696E070601012802047265616B0302020202733707060103050201740106010306010163030C01010801030B010601030F010601030F0203617365020601010602066267706230390506010304020468616E67030601010602046C617564010601030902036F6465010601030A050172070601010B0303756E740708020101100102646F070601011303026E65010601031501046563686F030C01010901030C0108010310060106010310020C01010201030A0203646974040A0201031503010202020A67666B626E70646E3735010601030502056A6E77716B030601030502026E6407060101210203786974030E0101020D01031003017A040601030601046661696C030601030701056772656574011A04010103050401020201031005010601010202067862797877340506010305010468616C66031601010A0301020201030D030204656C6C6F040E03010202010312010E030102020103120102696E010C0101050103120106010104020173010C010104010311060601010702017403020301036B3639070601030402036565700706010118020267380706010307020A7073686D6D72666A7234030601030401046C616E640106010308030472676572070601010E0203696E65070601012602046F63616C0306010309010601030A010601030A03026F6B070601012F0303776572020601010501086D6162726E783935010601030305037033370306010303060134040601030306023638050601030306013707060103030302696E070601030F03046E75616C010601030B01026F66070601010C02016E07100101030301030B03020370656E04080103080B02047468657207080101110601047061727407080101090F020766676E747079340406010304010371683301060103040106726576696577070801011E0E02046976616C05080103080B0103736169070601012C02056372697074070601030E020168010601010C020C01010701030A010601030E010601030E0303656C6C03060103080106010309010601030902016F070601011702047461747503060101030303796C6502020201047461736B070601010F0203686174070801010623030165010E0101020901030F060601011402026D6D050601030602016F07080101191703016F050204020278740112010107010203010314021201010C01020301030F010C010203010313010C010203010313020C01010501030D010477686174070601012D0203696C6C070601011D0302746807080101240702036F726B0706010120050473706163030601010504026C64010601010A020676727067676407060103080107787A6B36333532040601030501027931070601030602036F7572070C010108140705041D1F1B1A1A1A0D08270E08260C0E08270C0711090A0B0808080C090908150A0D0B0B0A080B0909210F110C090E080B1B0D13181110060A0A09110B0B0A15090A0F0A080908090B090D0B0C0C0E0A0E0C0A0C1A14080B080B0B11090906320B0A0A0A0B090D0E09');
INSERT INTO note_index_data VALUES (9007336693694464,X'04000000000000010000000000000000000000000000000000000000000000000000000000000007000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000');
INSERT INTO note_index_data VALUES (9007474132647936,X'04000000000000010000000000000000000000000000000000000000000000000000000000000007000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000');
INSERT INTO note_index_data VALUES (9007749010554880,X'04000000000000010000000000000000000000000000000000000000000000000000000000000000000000080000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000');
INSERT INTO note_index_data VALUES (9009535716950016,X'04000000000000010000000000000000000000000000000000000000000000000000000000000007000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000');
INSERT INTO note_index_idx VALUES (1,X'',2);
INSERT INTO note_index_idx VALUES (2,X'',2);
INSERT INTO note_index_idx VALUES (3,X'',2);
INSERT INTO note_index_idx VALUES (4,X'',2);
INSERT INTO note_index_idx VALUES (5,X'',2);
INSERT INTO note_index_idx VALUES (6,X'',2);
INSERT INTO note_index_idx VALUES (17,X'',2);
INSERT INTO note_index_docsize VALUES (1,X'030B0214',5);
INSERT INTO note_index_docsize VALUES (2,X'01050000',6);
INSERT INTO note_index_docsize VALUES (3,X'020D0210',8);
INSERT INTO note_index_docsize VALUES (4,X'02000215',11);
INSERT INTO note_index_docsize VALUES (5,X'03000212',13);
INSERT INTO note_index_docsize VALUES (7,X'0134024B',19);
INSERT INTO note_index_docsize VALUES (8,X'03000213',21);
INSERT INTO note_index_docsize VALUES (9,X'00040000',22);
INSERT INTO note_index_config VALUES ('version',4);
INSERT INTO note_delivery VALUES (1,'01MABRPB3T3Q8XJQ1FC9R4RG5G',NULL,'01MABRP7K69BS7Y1KG8WVRPGGD','Count','attempt-memory:01MABRP7K69BS7Y1KG8WVRPGGD','start','2026-12-21T07:40:10Z');
INSERT INTO note_due VALUES (1,'attempt','01MABRPDFZBMNK5MX4T3XPYYSZ');
INSERT INTO swarm VALUES (1,'01MABRP7AQB1NHC0CC1F07A4E8','count','01MABRP7AQH8J78H91A0FVYMBE','split','Count','main','56227b5d3aa089e410a2bb89b5cf457a2940204a','{"max_agents":2,"checks":["true"],"checker":"approver","max_rounds":5,"timeout_seconds":null,"max_tokens":null,"auto_merge":false}','finished',NULL,'2026-12-21T07:40:06Z','2026-12-21T07:40:11Z',1797838811383,'[]','[]');
INSERT INTO subtask VALUES (1,'01MABRP7AQB1NHC0CC1F07A4E8','1','{"id":"1","role":"coder","task":"echo one > one.txt","files":[],"depends_on":[],"agent":"script"}','script','done',NULL,'01MABRP7K69BS7Y1KG8WVRPGGD','2026-12-21T07:40:06Z','2026-12-21T07:40:11Z',1,0);
INSERT INTO turn VALUES ('01MABRP7AQB1NHC0CC1F07A4E8/1/work/1','01MABRP7K69BS7Y1KG8WVRPGGD','script','echo one > one.txt

That is your part, as coder, of a larger task:
> Count

Other agents do the other parts, so keep to yours.

Another agent will review your work. End your answer with a line that begins with [REVIEW] and says what to look at.','01MABRP82SM8RGSRZMEXRXNSVS',0,'',NULL);
INSERT INTO turn VALUES ('01MABRP7AQB1NHC0CC1F07A4E8/1/review/1','01MABRPB3T3Q8XJQ1FC9R4RG5G','approver','Review commit c7c1454423b34463c9b07fc492f07fc3f04e642d, which is checked out here. Do not edit or commit: whatever you change is thrown away.

The task was:
> echo one > one.txt

The author says:
> Evaluate commit c7c1454423b34463c9b07fc492f07fc3f04e642d

The change (git diff 56227b5d3aa089e410a2bb89b5cf457a2940204a HEAD):
> diff --git a/one.txt b/one.txt
> new file mode 100644
> index 0000000..5626abf
> --- /dev/null
> +++ b/one.txt
> @@ -0,0 +1 @@
> +one

End your answer with your verdict, on a line that begins with [APPROVED] if the commit can land as it is, or with [REVISE] followed by all that must change. Give only one of the two.','01MABRPBCCEQB6ABY2RAF38RR0',0,'[APPROVED] Fine
',NULL);
INSERT INTO review_round VALUES (1,'01MABRP7K69BS7Y1KG8WVRPGGD','01MABRP7AQB1NHC0CC1F07A4E8',1,'c7c1454423b34463c9b07fc492f07fc3f04e642d','approver','Evaluate commit c7c1454423b34463c9b07fc492f07fc3f04e642d','[REVIEW] Evaluate commit c7c1454423b34463c9b07fc492f07fc3f04e642d','approved','Fine','2026-12-21T07:40:10Z','2026-12-21T07:40:11Z');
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
