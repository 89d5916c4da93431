"""With ten times the files, history, output or diff, no step's time may grow faster than its input."""

import time
from collections.abc import Callable

from . import trees
from .report import Report
from .runs import await_spare, configure
from .sandbox import Sandbox

FACTOR = 10
# Each step is timed once, so this leaves room for noise.
GOAL = 13.0

Steps = dict[str, float]


def measure(box: Sandbox) -> Report:
    scenes: list[tuple[str, int, Callable[[Sandbox, int], Steps]]] = [
        ("files", 10_000, files),
        ("commits", 10_000, commits),
        ("lines of output", 200_000, output),
        ("changed files", 1000, diff),
    ]
    report = Report(["Usual size", "Step", "Usual", f"{FACTOR} times that", "Ratio"])
    for unit, size, scene in scenes:
        results = []
        for count in (size, FACTOR * size):
            with box.another() as own:
                own.env["AIT_WARM_UP"] = "0"
                configure(own, "spares = 0")
                steps(own, "echo hi >hello.txt", "first")
                results.append(scene(own, count))
        for step, usual in results[0].items():
            ratio = results[1][step] / usual
            report.rows.append([f"{size:,} {unit}", step, f"{usual:.0f} ms", f"{results[1][step]:.0f} ms", f"{ratio:.1f}"])
            if ratio > GOAL:
                report.missed.append(f"{step} takes {ratio:.1f} times as long with {FACTOR} times the {unit}")
    return report


def files(box: Sandbox, count: int) -> Steps:
    trees.generate(box, files=count, commits=1)
    configure(box, "spares = 1")
    box.run("ait", "init")
    await_spare(box)
    time.sleep(2)
    run = timed(box, "run", "--name", "work", "--", "sh", "-c", f"echo more >>{trees.path(0)}")
    # The next spare would compete with the other steps.
    configure(box, "spares = 0")
    return {"`run`": run} | review(box, "work")


def commits(box: Sandbox, count: int) -> Steps:
    trees.generate(box, files=100, commits=count)
    return steps(box, f"echo more >>{trees.path(0)}", "work")


def output(box: Sandbox, count: int) -> Steps:
    box.use("seq")
    script = f"echo more >>hello.txt; seq -f 'line %.0f of what a build or a test suite prints' {count}"
    run = timed(box, "run", "--format=text", "--name", "work", "--", "sh", "-c", script)
    return {"`run`": run, "`attempt logs`": timed(box, "attempt", "logs", "work")}


def diff(box: Sandbox, count: int) -> Steps:
    trees.generate(box, files=count, commits=1)
    return steps(box, 'for file in */*/*/*; do echo more >>"$file"; done', "work")


def steps(box: Sandbox, script: str, name: str) -> Steps:
    return {"`run`": timed(box, "run", "--name", name, "--", "sh", "-c", script)} | review(box, name)


def review(box: Sandbox, name: str) -> Steps:
    return {
        "`list`": timed(box, "list"),
        "`attempt show`": timed(box, "attempt", "show", name),
        "`attempt diff`": timed(box, "attempt", "diff", name),
        "`attempt promote`": timed(box, "attempt", "promote", name),
    }


def timed(box: Sandbox, *args: str) -> float:
    start = time.perf_counter()
    box.run("ait", *args)
    return (time.perf_counter() - start) * 1000
