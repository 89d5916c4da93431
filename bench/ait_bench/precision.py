"""How often memory gives an agent notes that it has no use for."""

from __future__ import annotations

import json
from contextlib import closing
from pathlib import Path

from . import history, memory
from .report import Report
from .sandbox import BenchError, Sandbox
from .timing import Program

UNRELATED = Path(__file__).with_name("unrelated_tasks.txt")


def measure(box: Sandbox) -> Report:
    if box.options.repo is None:
        return Report(["Skipped"], [["It needs --repo"]])
    source = history.load(box.options.repo)
    memory.remember(box, source)
    memory.await_index(box)
    attempt = box.ait(
        "run", "--intent", "Take prompts", "--", "sh", "-c", "echo hi >hi.txt"
    )

    report = Report(
        [
            "Tasks",
            "Count",
            "Given anything",
            "Notes for each",
            "Given a correct note",
            "Correct notes",
        ]
    )
    related = [
        (task.subject, source.relevant(task))
        for task in source.later
        if source.relevant(task)
    ]
    groups = {"The project's next commits": related}
    groups |= {
        name: [(task, set[str]()) for task in tasks]
        for name, tasks in unrelated_tasks().items()
    }
    for name, tasks in groups.items():
        given = [
            (given_notes(box, attempt, f"{name} {n}", task), correct)
            for n, (task, correct) in enumerate(tasks)
        ]
        notes = sum(len(found) for found, _ in given)
        if tasks is related and not notes:
            raise BenchError("the hooks recalled nothing")
        right = [
            f"{sum(bool(found & correct) for found, correct in given) / len(given):.0%}",
            f"{sum(len(found & correct) for found, correct in given) / max(1, notes):.0%}",
        ]
        anything = f"{sum(bool(found) for found, _ in given) / len(given):.0%}"
        report.rows.append(
            [
                name,
                str(len(given)),
                anything,
                f"{notes / len(given):.1f}",
                *(right if tasks is related else ["", ""]),
            ]
        )
    return report


def unrelated_tasks() -> dict[str, list[str]]:
    """Each paragraph of the file is a heading and its tasks."""
    paragraphs = [
        paragraph.splitlines() for paragraph in UNRELATED.read_text().split("\n\n")
    ]
    return {heading.removeprefix("# "): tasks for heading, *tasks in paragraphs}


def given_notes(
    box: Sandbox, attempt: dict[str, str], session: str, prompt: str
) -> set[str]:
    """Sends Claude Code's hook for the first prompt of a conversation."""
    payload = box.root / "prompt.json"
    event = {
        "hook_event_name": "UserPromptSubmit",
        "session_id": session,
        "prompt": prompt,
    }
    payload.write_text(json.dumps(event | {"cwd": attempt["workspace_ref"]}))
    Program(
        box.bin / "ait",
        ["hook", "claude-code"],
        memory.hook_environment(box, attempt),
        payload,
    ).time()
    with closing(memory.open_database(box)) as database:
        return {
            note
            for (note,) in database.execute(
                "SELECT note_id FROM note_delivery WHERE session_id = ?", [session]
            )
        }
