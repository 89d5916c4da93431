"""How well memory finds the past attempts that a task is about, and how fast it recalls among many notes."""

from __future__ import annotations

import importlib
import json
import random
import sqlite3
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from . import history
from .history import History
from .report import Report
from .sandbox import BenchError, Sandbox
from .timing import Program

DEPTH = 10
TIMES_THE_BASELINE = 1.5
NOTES = 100_000
RECALL_MS = 30
MAX_GROWTH = 2
WARM_UP_SECONDS = 5

Search = Callable[[str], list[str]]


def quality(box: Sandbox) -> Report:
    if box.options.repo is None or box.options.python_ait is None:
        return Report(["Skipped"], [["It needs --repo and --python-ait"]])
    source = history.load(box.options.repo)
    baselines = python_searches(box, source, box.options.python_ait)
    remember(box, source)
    tasks = [(task.subject, relevant) for task in source.later if (relevant := source.relevant(task))]

    def ours(query: str) -> list[str]:
        return [hit["id"] for hit in box.ait("memory", "search", f"--limit={DEPTH}", "--", query)]

    scores = {name: score(search, tasks) for name, search in {"ait": ours, **baselines}.items()}
    report = Report([f"{len(tasks)} queries, {len(source.past)} attempts", "Recall at 5", f"MRR at {DEPTH}"])
    report.rows += [[name, *(f"{value:.3f}" for value in values)] for name, values in scores.items()]
    ratios = [mine / theirs for mine, theirs in zip(scores["ait"], scores["Python ait, vector"])]
    report.rows.append(["ait over the Python ait's default", *(f"{ratio:.2f}" for ratio in ratios)])
    if min(ratios) < TIMES_THE_BASELINE:
        report.missed.append(f"{TIMES_THE_BASELINE} times the Python ait's score")
    return report


def speed(box: Sandbox) -> Report:
    if box.options.repo is None:
        return Report(["Skipped"], [["It needs --repo"]])
    source = history.load(box.options.repo)
    remember(box, source, NOTES - len(source.past))
    return recall_times(box, source)


def recall_times(box: Sandbox, source: History) -> Report:
    """Each row starts with a new daemon, so that none gains from another's caches."""
    await_index(box)
    attempt = box.ait("run", "--intent", "Take prompts", "--", "sh", "-c", "echo hi >hi.txt")
    report = Report([f"Among {NOTES} notes", "Median", "95th percentile"])
    kinds = {"`ait memory recall`": commands(box, source, "recall"), "A prompt's hook": prompt_hooks(box, source, attempt)}
    for name, programs in kinds.items():
        restart(box)
        for turn in ("first", "second"):
            median, slow = spread(programs)
            report.rows.append([f"{name}, each query's {turn} time", f"{median:.1f} ms", f"{slow:.1f} ms"])
            if median >= RECALL_MS:
                report.missed.append(f"{name} in under {RECALL_MS} ms, the {turn} time")
    if not box.ait("attempt", "show", attempt["attempt_id"])["memory_given"]:
        raise BenchError("the hooks recalled nothing")
    return report


def growth(box: Sandbox) -> Report:
    if box.options.repo is None:
        return Report(["Skipped"], [["It needs --repo"]])
    source = history.load(box.options.repo)
    remember(box, source)
    few = search_times(box, source)
    multiply(box, source)
    many = search_times(box, source)
    report = Report(["`ait memory search`, each query's first time", "Median", "95th percentile"])
    for count, times in ((len(source.past), few), (NOTES, many)):
        report.rows.append([f"{count} attempts", *(f"{ms:.1f} ms" for ms in times)])
    report.rows.append(["Ratio", *(f"{large / small:.2f}" for large, small in zip(many, few))])
    if many[0] > MAX_GROWTH * few[0]:
        report.missed.append(f"at most {MAX_GROWTH} times as long at {NOTES} attempts")
    return report


def search_times(box: Sandbox, source: History) -> tuple[float, float]:
    await_index(box)
    restart(box)
    return spread(commands(box, source, "search"))


def multiply(box: Sandbox, source: History) -> None:
    """Adds attempts with the commit and files of a real one, and two real subjects for a title."""
    chance = random.Random(1)
    pairs = (chance.sample(source.past, 2) for _ in range(NOTES - len(source.past)))
    more = [
        replace(one, subject=f"{one.subject}. {other.subject}", copy=number)
        for number, (one, other) in enumerate(pairs, 1)
    ]
    with closing(open_database(box)) as database, database:
        history.fill(database, more)


def commands(box: Sandbox, source: History, name: str) -> list[Program]:
    return [Program(box.bin / "ait", ["memory", name, "--json", "--", task.subject], box.env) for task in source.later]


def prompt_hooks(box: Sandbox, source: History, attempt: dict[str, str]) -> list[Program]:
    """What Claude Code sends with a prompt, each in a conversation of its own."""
    env = hook_environment(box, attempt)
    programs = []
    for task in source.later:
        payload = box.root / f"{task.id}.json"
        event = {"hook_event_name": "UserPromptSubmit", "session_id": task.id, "prompt": task.subject}
        payload.write_text(json.dumps(event | {"cwd": attempt["workspace_ref"]}))
        programs.append(Program(box.bin / "ait", ["hook", "claude-code"], env, payload))
    return programs


def hook_environment(box: Sandbox, attempt: dict[str, str]) -> dict[str, str]:
    return box.env | {"AIT_ATTEMPT_ID": attempt["attempt_id"], "AIT_STATE_DIR": str(box.repo / ".git/ait")}


def spread(programs: list[Program]) -> tuple[float, float]:
    times = sorted(program.time() for program in programs)
    return statistics.median(times), times[len(times) * 95 // 100]


def await_index(box: Sandbox) -> None:
    box.ait("memory", "search", "waits until all is indexed")


def restart(box: Sandbox) -> None:
    box.ait("daemon", "stop")
    box.ait("daemon", "start")
    time.sleep(WARM_UP_SECONDS)


def open_database(box: Sandbox) -> sqlite3.Connection:
    return sqlite3.connect(box.repo / ".git/ait/state.sqlite3", timeout=60)


def score(search: Search, tasks: list[tuple[str, set[str]]]) -> tuple[float, float]:
    """Recall at 5 is relative to the most relevant hits that five results could contain."""
    recalls, reciprocals = [], []
    for query, relevant in tasks:
        hits = [found in relevant for found in search(query)]
        recalls.append(sum(hits[:5]) / min(5, len(relevant)))
        reciprocals.append(1 / (hits.index(True) + 1) if True in hits else 0)
    return statistics.mean(recalls), statistics.mean(reciprocals)


def remember(box: Sandbox, source: History, notes: int = 0) -> None:
    """The branch points at the last past commit, so the later commits cannot affect staleness."""
    objects = box.run(
        "git", "-C", str(source.repository), "rev-parse", "--path-format=absolute", "--git-path", "objects"
    )
    (box.repo / ".git/objects/info/alternates").write_text(objects)
    box.run("git", "update-ref", "refs/heads/main", source.past[-1].oid)
    box.ait("daemon", "start")
    chance = random.Random(1)
    with closing(open_database(box)) as database, database:
        for number in range(notes):
            one, other = chance.sample(source.past, 2)
            body = f"{one.subject}. {other.subject}. See {min(one.files)}"
            history.insert(
                database, "note", id=f"N{number}", body=body, source="manual", created_at=one.at, updated_at=one.at
            )
        history.fill(database, source.past)


def python_searches(box: Sandbox, source: History, executable: Path) -> dict[str, Search]:
    """Runs the Python ait's own search in this process, on a database of its own."""
    packages = sorted(executable.parents[1].glob("lib/python*/site-packages/ait"))
    if not packages:
        raise BenchError(f"{executable} is not in a virtual environment that has the Python ait")
    sys.path.insert(0, str(packages[0].parent))
    storage, memory = importlib.import_module("ait.db"), importlib.import_module("ait.memory.search")
    root = box.root / "python"
    subprocess.run(["git", "init", "--quiet", root], env=box.env, check=True)
    (root / ".ait").mkdir()
    database = storage.connect_db(root / ".ait/state.sqlite3")
    storage.run_migrations(database)
    with database:
        history.fill_python(database, source.past)

    def with_ranker(ranker: str) -> Search:
        options = {"limit": DEPTH, "ranker": ranker, "repo_root": root}
        return lambda query: [
            hit.id for hit in memory.search_repo_memory_with_connection(database, query=query, **options)
        ]

    return {f"Python ait, {ranker}": with_ranker(ranker) for ranker in ("vector", "lexical")}
