"""A public repository's commits, as past attempts and as the tasks that came after them."""

import json
import sqlite3
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from .sandbox import BenchError

PAST = 1000
LATER = 150
# A sweeping commit shares a file with nearly every other, which says nothing of search.
MAX_FILES = 30


@dataclass(frozen=True)
class Commit:
    oid: str
    at: str
    subject: str
    files: frozenset[str]
    copy: int = 0

    @property
    def id(self) -> str:
        return f"{self.oid[:20]}{self.copy:06}".upper()


@dataclass(frozen=True)
class History:
    repository: Path
    past: list[Commit]
    later: list[Commit]

    def relevant(self, task: Commit) -> set[str]:
        return {commit.id for commit in self.past if commit.files & task.files}


def load(named: Path) -> History:
    """The newest commits of the repository, oldest first."""
    argv = ["git", "-C", str(named), "log", "--no-merges", "--no-renames", "--name-only", "--format=%x00%H %ct %s"]
    log = subprocess.run(
        [*argv, f"-{2 * (PAST + LATER)}"], capture_output=True, text=True, errors="replace", check=False
    )
    commits = []
    for record in log.stdout.split("\0")[1:]:
        head, *files = filter(None, record.split("\n"))
        oid, seconds, subject = head.split(" ", 2)
        if 0 < len(files) <= MAX_FILES:
            at = time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(int(seconds)))
            commits.append(Commit(oid, at, subject, frozenset(files)))
    if len(commits) < PAST + LATER:
        raise BenchError(f"{named} has fewer than {PAST + LATER} usable commits {log.stderr.strip()}")
    commits = commits[: PAST + LATER][::-1]
    return History(named, commits[:PAST], commits[PAST:])


def insert(database: sqlite3.Connection, table: str, **row: object) -> None:
    database.execute(f"INSERT INTO {table} ({', '.join(row)}) VALUES ({', '.join('?' * len(row))})", [*row.values()])


def shared_columns(commit: Commit) -> dict[str, object]:
    return {
        "id": commit.id,
        "intent_id": "I" + commit.id,
        "ordinal": 1,
        "agent_id": "shell:local",
        "workspace_kind": "worktree",
        "started_at": commit.at,
        "ended_at": commit.at,
        "reported_status": "finished",
        "verified_status": "promoted",
    }


def fill(database: sqlite3.Connection, commits: list[Commit]) -> None:
    """Records each commit as a promoted attempt in ait's database."""
    for commit in commits:
        intent = {"id": "I" + commit.id, "title": commit.subject, "status": "finished", "created_at": commit.at}
        insert(database, "intent", **intent, actor_type="user", actor_id="bench")
        place = {"name": commit.id, "branch": "ait/" + commit.id, "workspace_path": ".ait/worktrees/" + commit.id}
        oids = {"base_oid": commit.oid, "head_oid": commit.oid, "promotion_oid": commit.oid}
        rest = {"workspace_present": False, "token_hash": "", "promotion_ref": "refs/heads/main"}
        insert(database, "attempt", **shared_columns(commit), **place, **oids, **rest)
        for path in commit.files:
            insert(database, "attempt_file", attempt_id=commit.id, kind="changed", path=path)
        change = {"subject": commit.subject, "insertions": 0, "deletions": 0, "files_json": json.dumps([*commit.files])}
        insert(database, "attempt_commit", attempt_id=commit.id, oid=commit.oid, position=1, parent_oid="", **change)


def fill_python(database: sqlite3.Connection, commits: list[Commit]) -> None:
    """The same, in the Python ait's database."""
    for commit in commits:
        intent = {"id": "I" + commit.id, "title": commit.subject, "status": "finished", "created_at": commit.at}
        origin = {"created_by_actor_type": "user", "created_by_actor_id": "bench", "trigger_source": "cli"}
        insert(database, "intents", **intent, **origin, schema_version=7, repo_id="r", root_intent_id=intent["id"])
        rest = {"workspace_ref": "", "base_ref_oid": commit.oid, "ownership_token": "", "result_exit_code": 0}
        insert(database, "attempts", **shared_columns(commit), **rest, schema_version=7)
        for path in commit.files:
            insert(database, "evidence_files", attempt_id=commit.id, kind="changed", file_path=path)
        insert(database, "attempt_commits", attempt_id=commit.id, commit_oid=commit.oid, base_commit_oid="")
