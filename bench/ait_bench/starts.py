"""From `ait run` to the agent's first instruction, with carried changes and with dependencies."""

from __future__ import annotations

import os
import random
import shlex
import time
from collections.abc import Callable
from statistics import median

from . import packages, trees
from .report import Report
from .runs import (
    GIT,
    ROUNDS,
    START_GOAL,
    Contestant,
    await_spare,
    configure,
    plain,
    worktrunk,
)
from .sandbox import Sandbox
from .timing import wait_until

PACKAGE_FILES = 5000
CARRIED = ("draft.txt", "notes.txt")

# After its first instruction, the agent edits the file only if it has got what it was to get.
AGENT = 'echo >{{fifo}}; {test} && echo "$0" >>{{file}}'
HAS_CHANGES = " && ".join(f"test -s {name}" for name in CARRIED)


def measure(box: Sandbox) -> Report:
    with box.another() as shared, box.another() as installed:
        trees.fill(shared)
        for each in (installed, box):
            os.chdir(each.repo)
            trees.fill(each)
            configure(each, "spare_min_files = 0")
        file = trees.a_file(box)
        os.chdir(installed.repo)
        packages.use_npm(installed, installed.root / "npm-cache")
        has_packages = f"test -s node_modules/{shlex.quote(packages.install_generated(installed, PACKAGE_FILES))}/index.js"

        contestants = {
            GIT: Contestant(shared, plain()),
            "ait, carried changes": Contestant(box, ait("--carry"), AGENT.format(test=HAS_CHANGES)),
            "ait, dependencies": Contestant(installed, ait(), AGENT.format(test=has_packages)),
            "ait, both": Contestant(installed, ait("--carry"), AGENT.format(test=f"{HAS_CHANGES} && {has_packages}")),
        }
        if box.options.worktrunk:
            contestants["worktrunk"] = Contestant(shared, worktrunk(box.options.worktrunk))
        for each in (box, installed):
            make_changes(each)
            # Warm up, so that the measured daemon has done a run before.
            Contestant(each, ait("--carry")).run("first", file)

        order = random.Random(0)
        for number in range(box.options.rounds or ROUNDS):
            for place, name in enumerate(order.sample(list(contestants), len(contestants))):
                # Making a spare would slow down whoever is measured meanwhile.
                await_spare(box)
                await_spare(installed)
                wait_until("a spare copy of the packages is ready", (installed.attempt_home / ".packages/stamp").exists)
                contestants[name].run(f"edit-{number}-{place}", file)

    report = Report(["Tool", "To the first instruction", "Ratio"])
    for name, contestant in contestants.items():
        ratio = median(contestant.starts) / median(contestants[GIT].starts)
        report.rows.append([name, f"{median(contestant.starts):.0f} ms", f"{ratio:.2f}"])
        if name.startswith("ait") and ratio > START_GOAL:
            report.missed.append(f"'{name}' takes {ratio:.2f} times as long as git, not at most {START_GOAL:g}")
    return report


def ait(*options: str) -> Callable[[str, str], list[str]]:
    return lambda name, agent: ["ait", "run", "--name", name, *options, "--", "sh", "-c", agent, name]


def make_changes(box: Sandbox) -> None:
    """One edit of a tracked file, and one untracked file."""
    (box.repo / CARRIED[0]).touch()
    box.run("git", "-C", str(box.repo), "add", CARRIED[0])
    # git rereads every file that is as new as the index, which a real checkout has long left behind.
    time.sleep(1.1)
    box.run("git", "-C", str(box.repo), "commit", "--quiet", "--message=Begin a draft")
    for name in CARRIED:
        (box.repo / name).write_text("not committed\n")
