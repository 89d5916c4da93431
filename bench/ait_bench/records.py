"""Fills ait's database with a long past: an attempt every ten minutes, each with 50 events."""

import hashlib
import itertools
import json
import random
import shutil
import sqlite3
import time
from contextlib import closing
from pathlib import Path

from . import trees
from .history import insert
from .sandbox import Sandbox

EVENTS = 50
NOW = 1_780_000_000
FILES = 10_000
AGENTS = ["claude-code", "claude-code", "claude-code", "codex", "gemini"]
OUTCOMES = ["promoted"] * 6 + ["discarded"] * 2 + ["succeeded", "failed"]
VERBS = ["Fix", "Add", "Remove", "Rename", "Test", "Document", "Speed up", "Simplify"]
SYLLABLES = [consonant + vowel for consonant in "bdfgklmnprtvz" for vowel in "aiou"]
WORDS = random.Random(0).sample(["".join(parts) for parts in itertools.product(SYLLABLES, repeat=3)], 5000)

# Only the attempt in the middle of the history has these.
RARE_WORD = "quixotic"
RARE_FILE = "rare/Only.txt"

TOOL_CALLS = f"""
WITH RECURSIVE call(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM call WHERE n < {EVENTS - 2})
INSERT INTO event (attempt_id, event_id, kind, at_ms, text, tool, call_id, category, duration_ms, success, files_json)
SELECT :id, 'toolu_' || (n * 7919 % 1000) || :id, 'tool', :at + n * 5000, iif(n % 4 = 0, :command || n, NULL),
    iif(n % 4 = 0, 'Bash', iif(n % 4 = 1, 'Edit', 'Read')), 'call' || n,
    iif(n % 4 = 0, 'command', iif(n % 4 = 1, 'write', 'read')), n * 13, (n + :at / 600000) % 37 > 0, :files
FROM call
"""


def install(box: Sandbox, attempts: int) -> None:
    """Leaves the daemon stopped. The attempts are named `past-1`, which is the oldest, and so on."""
    trees.generate(box, files=100, commits=1)
    box.run("ait", "daemon", "start")
    box.run("ait", "daemon", "stop")
    file = box.repo / ".git/ait/state.sqlite3"
    kept = box.options.cache / f"{attempts}-{_version(file)}.sqlite3" if box.options.cache else None
    if kept and kept.exists():
        shutil.copyfile(kept, file)
        return
    head = box.run("git", "rev-parse", "HEAD").strip()
    with closing(sqlite3.connect(file)) as database, database:
        database.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -500000")
        chance = random.Random(1)
        for number in range(1, attempts + 1):
            _add(database, chance, number, attempts, head)
        # Skip memory indexing, which has its own measurement and would run throughout this one.
        database.execute("DELETE FROM note_due")
    if kept:
        kept.parent.mkdir(parents=True, exist_ok=True)
        for older in kept.parent.glob(f"{attempts}-*.sqlite3"):
            older.unlink()
        shutil.copyfile(file, kept.with_suffix(".draft"))
        kept.with_suffix(".draft").rename(kept)


def moment(seconds_ago: int) -> str:
    return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(NOW - seconds_ago))


def attempt_id(number: int) -> str:
    return f"01{number:08}{hashlib.sha1(str(number).encode()).hexdigest()[:16].upper()}"


def commit_id(number: int) -> str:
    return hashlib.sha1(attempt_id(number).encode()).hexdigest()


def _skewed(chance: random.Random, count: int) -> int:
    """A few are common and most are rare, as with words and with the files that change."""
    return int(count ** chance.random()) - 1


def _add(database: sqlite3.Connection, chance: random.Random, number: int, attempts: int, head: str) -> None:
    def words(count: int) -> str:
        return " ".join(WORDS[_skewed(chance, len(WORDS))] for _ in range(count))

    def paths(count: int) -> set[str]:
        return {trees.path(_skewed(chance, FILES)) for _ in range(count)}

    rare = number == attempts // 2
    own, name, age = attempt_id(number), f"past-{number}", (attempts - number + 1) * 600
    at, at_ms = moment(age), (NOW - age) * 1000
    title = f"{chance.choice(VERBS)} {words(4)}" + (f" {RARE_WORD}" if rare else "")
    changed = paths(3) | ({RARE_FILE} if rare else set())
    agent, outcome, intent = chance.choice(AGENTS), chance.choice(OUTCOMES), "0" + "Z" + own[2:]
    insert(database, "intent", id=intent, title=title, status="finished", created_at=at, actor_type="user", actor_id="b")
    place = {"workspace_kind": "worktree", "workspace_path": f".ait/worktrees/{name}", "workspace_present": False}
    code = {"branch": f"ait/{name}", "base_oid": head, "head_oid": head, "target": "main"}
    state = {"started_at": at, "ended_at": moment(age - 300), "reported_status": "finished", "verified_status": outcome}
    who = {"agent_id": f"{agent}:local", "agent_harness": agent, "token_hash": "", "tool_calls": EVENTS - 2}
    cost = chance.random() / 3
    total = {"tokens": 3 * 10_300, "cost_usd": 3 * cost}
    insert(database, "attempt", id=own, name=name, intent_id=intent, ordinal=1, **place, **code, **state, **who, **total)
    for kind, files in (("changed", changed), ("touched", changed), ("read", paths(6))):
        database.executemany("INSERT INTO attempt_file VALUES (?, ?, ?)", [(own, kind, file) for file in files])
    change = {"subject": title, "insertions": 20, "deletions": 5, "files_json": json.dumps(sorted(changed))}
    insert(database, "attempt_commit", attempt_id=own, oid=commit_id(number), position=1, parent_oid=head, **change)
    run = {"adapter": agent, "agent_id": f"{agent}:local", "command": agent, "owns_workspace": True, "auto_commit": True}
    insert(database, "run", id=own, attempt_id=own, **run, started_ms=at_ms, ended_ms=at_ms + 300_000, exit_code=0)
    used = {"input_tokens": 900, "cached_tokens": 9000, "output_tokens": 400, "cost_usd": cost}
    for reply in range(3):
        insert(database, "charge", adapter=agent, reply_id=f"{own}{reply}", attempt_id=own, at_ms=at_ms, **used)
    insert(database, "event", attempt_id=own, event_id="p", kind="prompt", at_ms=at_ms, text=f"{title}. {words(25)}")
    access = json.dumps([{"path": min(changed), "access": "read"}])
    command = f"make {RARE_WORD if rare else words(1)} test"
    database.execute(TOOL_CALLS, {"id": own, "at": at_ms, "files": access, "command": command})
    insert(database, "event", attempt_id=own, event_id="a", kind="answer", at_ms=at_ms + 290_000, text=words(30))


def _version(file: Path) -> str:
    """Changes with the schema and with this generator."""
    with closing(sqlite3.connect(file)) as database:
        checksums = database.execute("SELECT checksum FROM flyway_schema_history").fetchall()
    return hashlib.sha1(repr(checksums).encode() + Path(__file__).read_bytes()).hexdigest()[:12]
