"""From `ait run` to a usable `node_modules`, against `git worktree add` and `npm ci` with a warm cache."""

from __future__ import annotations

import os
import random
import time
from pathlib import Path
from statistics import median

from . import packages
from .options import REAL_PACKAGES
from .report import Report
from .runs import Contestant, configure, plain
from .sandbox import BenchError, Sandbox
from .timing import wait_until

GOAL = 0.1
REAL_ROUNDS = 3
# Each round at 100,000 files writes 1 GB.
GENERATED_ROUNDS = 1

NPM = "`git worktree add`, `npm ci`"
AIT = "ait"
NO_SPARE = "ait, no spare"

# After its first instruction, the agent edits the file only if it can load the package from its own worktree.
AGENT = """echo >{{fifo}}; node -e 'require("./node_modules/{package}")' && echo "$0" >>{{file}}"""


def measure(box: Sandbox) -> Report:
    report = Report(["Installed files", "What", "Time", "Ratio", "Disk"])
    for size in box.options.sizes:
        with box.another() as bare, box.another() as own:
            Comparison(own, bare, size).add_to(report)
            packages.delete_all(own)
            packages.delete_all(bare)
    return report


class Comparison:
    """One project in two repositories: `box` has the default settings, and `bare` keeps no spare.

    npm's own times are measured only with the real packages, since generated ones say little about them.
    """

    def __init__(self, box: Sandbox, bare: Sandbox, size: str) -> None:
        self._box = box
        self._real = size == REAL_PACKAGES
        self._spare = box.attempt_home / ".packages"
        self._refills: list[float] = []
        self._disk: dict[str, str] = {}

        configure(bare, "spares = 0")
        for each in (box, bare):
            packages.use_npm(each, box.root / "npm-cache")
            # Warm up, so that the measured daemon has done a run before.
            each.run("ait", "-C", str(each.repo), "run", "--name=first", "--", "sh", "-c", "echo hi >hello.txt")
        box.use("du")
        os.chdir(box.repo)
        package = packages.install_real(box) if self._real else packages.install_generated(box, int(size))
        self._files = packages.count_files(box.repo)
        # This has the daemon make the first spare.
        box.run("ait", "init")
        packages.copy_project(box, bare)

        def ait(name: str, agent: str) -> list[str]:
            return ["ait", "run", "--name", name, "--", "sh", "-c", agent, name]

        agent = AGENT.format(package=package)
        self._contestants = {NPM: Contestant(bare, plain(install="npm ci && "), agent)} if self._real else {}
        self._contestants |= {AIT: Contestant(box, ait, agent), NO_SPARE: Contestant(bare, ait, agent)}

    def add_to(self, report: Report) -> None:
        order = random.Random(0)
        for number in range(self._box.options.rounds or (REAL_ROUNDS if self._real else GENERATED_ROUNDS)):
            if self._real:
                self._reinstall()
            for place, tool in enumerate(order.sample(list(self._contestants), len(self._contestants))):
                self._run(tool, f"edit-{number}-{place}")
        self._await_spare()

        files = f"{self._files:,}, {'real' if self._real else 'generated'}"
        times = {tool: median(contestant.starts) for tool, contestant in self._contestants.items()}
        for tool, start in times.items():
            ratio = f"{start / times[NPM]:.3f}" if self._real else ""
            report.rows.append([files, tool, f"{start:.0f} ms", ratio, self._disk[tool]])
        report.rows.append([files, "The spare", "", "", self._disk_usage(self._spare)])
        if self._real:
            report.rows.append([files, "From a reinstall to a new spare", f"{median(self._refills):.0f} ms", "", ""])
            if (share := times[AIT] / times[NPM]) > GOAL:
                report.missed.append(f"the start takes {share:.3f} times as long as with npm, not at most {GOAL:g}")

    def _run(self, tool: str, name: str) -> None:
        # Making a spare would slow down whoever is measured meanwhile.
        self._await_spare()
        spare = (self._spare / "files/node_modules").stat()
        contestant = self._contestants[tool]
        contestant.run(name, "hello.txt")
        worktree = (contestant.box.root if tool == NPM else contestant.box.worktrees) / name
        if (files := packages.count_files(worktree)) != self._files:
            raise BenchError(f"{worktree} has {files} of the {self._files} installed files")
        if tool == AIT and not os.path.samestat(spare, (worktree / "node_modules").stat()):
            raise BenchError("the attempt did not get the spare copy of the packages")
        if tool not in self._disk:
            self._disk[tool] = self._disk_usage(worktree)

    def _reinstall(self) -> None:
        self._await_spare()
        self._box.run("npm", "ci")
        begin = time.perf_counter()
        self._await_spare()
        self._refills.append((time.perf_counter() - begin) * 1000)
        # The daemon may have noticed the install twice, and then checks the new spare once more.
        time.sleep(2)

    def _await_spare(self) -> None:
        """npm writes its record last, so a stamp that is older belongs to an earlier install."""
        installed = (self._box.repo / "node_modules/.package-lock.json").stat().st_mtime_ns

        def is_ready() -> bool:
            try:
                return (self._spare / "stamp").stat().st_mtime_ns >= installed
            except FileNotFoundError:
                return False

        wait_until("a spare copy of the packages is ready", is_ready)

    def _disk_usage(self, directory: Path) -> str:
        """Where the file system clones files, this counts the shared blocks too."""
        return f"{int(self._box.run('du', '-sk', str(directory)).split()[0]) / 1024:.0f} MiB"
