"""Commands on a database of 100,000 attempts and 5 million events, against their time on one of 1,000."""

import os
from statistics import median

from . import records, trees
from .report import Report
from .sandbox import BenchError, Sandbox
from .timing import Program

GOAL = 2.0
SMALL = 1000
LARGE = 100_000
WARM_UP_ROUNDS = 8
ROUNDS = 9

# These scan every row. They are shown, but not held to the goal.
SCANS = {
    "`query`, sorted by tool calls": ["query", "--sort", "observed.tool_calls:desc"],
    "`query`, no event's text matches": ["query", 'event.text ~ "no such text"'],
}


def commands(attempts: int) -> dict[str, list[str]]:
    """The rare values occur in one attempt, in the middle of the history."""
    middle, day = attempts // 2, records.moment(86400)
    long_ago = f'started_at >= "{records.moment(middle * 600)}" AND started_at < "{records.moment(middle * 600 - 7200)}"'
    queries = {
        "everything": [""],
        "by status and agent": ['verified_status = "failed" AND agent.harness = "claude-code"'],
        "by id": [f'id = "{records.attempt_id(middle)}"'],
        "by commit": [f'commit_oid = "{records.commit_id(middle)}"'],
        "a common file": [f'files_changed = "{trees.path(0)}"'],
        "a rare file": [f'files_changed = "{records.RARE_FILE}"'],
        "a common part of a path": ['files_changed ~ "part0/"'],
        "a rare part of a path": ['files_changed ~ "rare/"'],
        "a common word in titles": ['title ~ "Fix"'],
        "a rare word in titles": [f'title ~ "{records.RARE_WORD}"'],
        "a rare word in prompts": [f'prompt ~ "{records.RARE_WORD}"'],
        "a rare word in commands": [f'command ~ "{records.RARE_WORD}"'],
        "part of a name": [f'name ~ "t-{middle}"'],
        "sorted by cost": ["--sort", "cost:desc"],
        "sorted by tokens": ["--sort", "tokens:desc"],
        "by tool": ['tool = "Bash"'],
        "two hours long ago": [long_ago],
        "the last day, by cost": [f'started_at > "{day}" AND cost > 0.5', "--sort", "cost:desc"],
        "intents": ["--on", "intent", 'verified_status = "promoted"'],
        "events": ["--on", "event", ""],
        "the last day's failed calls": ["--on", "event", f'tool = "Bash" AND event.success = FALSE AND event.at > "{day}"'],
    }
    return {
        **{f"`query`, {name}": ["query", *args] for name, args in queries.items()},
        "`attempt show`": ["attempt", "show", f"past-{middle}"],
        "`attempt show`, by part of an id": ["attempt", "show", records.attempt_id(middle)[-8:]],
        "`attempt log`": ["attempt", "log", f"past-{middle}"],
        "`list`": ["list"],
        "`run` of one edit": ["run", "--intent", "past", "--", "sh", "-c", f"echo more >>{trees.path(0)}"],
        **SCANS,
    }


def measure(box: Sandbox) -> Report:
    records.install(box, SMALL)
    with box.another() as large:
        records.install(large, LARGE)
        sizes = [(box, commands(SMALL)), (large, commands(LARGE))]
        for sandbox, _ in sizes:
            sandbox.env["AIT_WARM_UP"] = "0"
        report = Report(["Command", f"{SMALL:,} attempts", f"{LARGE:,} attempts", "Ratio"])
        for name in sizes[0][1]:
            few, many = compare(name, [(sandbox, args[name]) for sandbox, args in sizes])
            report.rows.append([name, f"{few:.1f} ms", f"{many:.1f} ms", f"{many / few:.1f}"])
            if many > GOAL * few and name not in SCANS:
                report.missed.append(f"{name} takes {many / few:.1f} times as long, not at most {GOAL:g}")
    return report


def compare(name: str, calls: list[tuple[Sandbox, list[str]]]) -> list[float]:
    """Returns the median times. Checks the results, because a query that found nothing would look fast."""
    times: list[list[float]] = [[] for _ in calls]
    for number in range(3 if name in SCANS else WARM_UP_ROUNDS + ROUNDS):
        for (box, args), own in zip(calls, times):
            os.chdir(box.repo)
            if number == 0 and name not in SCANS and not box.ait(*args):
                raise BenchError(f"{name} finds nothing")
            own.append(Program(box.bin / "ait", ["--no-hints", *args], box.env).time())
    return [median(own[-ROUNDS:]) for own in times]
