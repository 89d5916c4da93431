"""What bubblewrap adds to the time from `ait run` to the agent's first instruction, and to a whole run."""

import time
from statistics import median

from . import trees
from .report import Report
from .runs import await_spare, configure
from .sandbox import BenchError, Sandbox

GOAL_MS = 50
WARM_UPS = 2
ROUNDS = 5

# A sandbox shares no directory with the benchmark, so the agent notes the time itself.
AGENT = "date +%s%N >started.txt"


def measure(box: Sandbox) -> Report:
    box.use("bwrap", "date")
    trees.fill(box)
    configure(box, "spare_min_files = 0")
    box.run("ait", "init")
    flags = ["--no-sandbox", "--sandbox"]
    times: dict[str, list[tuple[float, float]]] = {flag: [] for flag in flags}
    for number in range(WARM_UPS + (box.options.rounds or ROUNDS)):
        for flag in flags[:: 1 if number % 2 else -1]:
            await_spare(box)
            times[flag].append(run(box, flag, f"{flag[2:]}-{number}"))

    bare, confined = ([median(column) for column in zip(*times[flag][WARM_UPS:])] for flag in flags)
    added = [inside - outside for inside, outside in zip(confined, bare)]
    report = Report(["Run", "To the first instruction", "Whole run"])
    for name, row in (("Without a sandbox", bare), ("With a sandbox", confined), ("Added", added)):
        report.rows.append([name, *(f"{value:.0f} ms" for value in row)])
    if added[0] >= GOAL_MS:
        report.missed.append(f"a sandbox adds {added[0]:.0f} ms to a start, not under {GOAL_MS} ms")
    return report


def run(box: Sandbox, flag: str, name: str) -> tuple[float, float]:
    """The milliseconds until the agent starts, and until its edit is committed."""
    begin = time.time_ns()
    box.run("ait", "run", flag, "--name", name, "--", "sh", "-c", AGENT)
    end = time.time_ns()
    started = int(box.run("git", "show", f"ait/{name}:started.txt"))
    if (box.repo / ".git/worktrees" / name / "ait-sandbox").exists() != (flag == "--sandbox"):
        raise BenchError(f"'ait run {flag}' did not do as asked")
    return (started - begin) / 1e6, (end - begin) / 1e6
