"""`ait list` with 20 open attempts, against `git status` in each worktree and worktrunk's `wt list`."""

import time
from pathlib import Path
from statistics import median

from . import trees
from .report import Report
from .runs import configure
from .sandbox import BenchError, Sandbox
from .timing import Program, wait_until

ATTEMPTS = 20
ROUNDS = 5

GIT = "`git status` in each worktree"
AIT = "`ait list`"
WORKTRUNK = "`wt list`"

EACH = 'for tree in . "$0"/*; do git -C "$tree" status --porcelain || exit; done'


def measure(box: Sandbox) -> Report:
    prepare(box)
    programs = {
        GIT: Program(box.bin / "sh", ["-c", EACH, str(box.worktrees)], box.env),
        AIT: Program(box.bin / "ait", ["list"], box.env),
    }
    if box.options.worktrunk:
        quiet = 'exec "$0" list 2>/dev/null'
        programs[WORKTRUNK] = Program(box.bin / "sh", ["-c", quiet, str(box.options.worktrunk)], box.env)

    # git's first status refreshes the indexes, which would otherwise help whichever tool came second.
    time.sleep(1)
    programs[GIT].time()
    first = {name: programs[name].time() for name in reversed(programs)}
    await_calm(box.repo / ".git/ait/indexes")
    times: dict[str, list[float]] = {name: [] for name in programs}
    for _ in range(ROUNDS):
        for name, program in programs.items():
            times[name].append(program.time())
    works = [row["work"] for row in box.ait("list") if row["attempt"]]
    if sum(work["uncommitted"] for work in works) != ATTEMPTS // 4 or any(work["ahead"] != 1 for work in works):
        raise BenchError("the listing does not show the attempts' work")

    report = Report([f"{ATTEMPTS} open attempts", "First call", "Later calls", "Ratio"])
    for name, later in times.items():
        ratio = median(later) / median(times[GIT])
        report.rows.append([name, f"{first[name]:.0f} ms", f"{median(later):.0f} ms", f"{ratio:.2f}"])
    if WORKTRUNK in times and (median(times[AIT]) > median(times[WORKTRUNK]) or first[AIT] > first[WORKTRUNK]):
        report.missed.append("ait list is no slower than worktrunk's")
    return report


def prepare(box: Sandbox) -> None:
    """Each attempt is a commit ahead and a commit behind, and every fourth has an uncommitted edit too."""
    trees.fill(box)
    configure(box, "spares = 0")
    for number in range(ATTEMPTS):
        run = box.ait("run", "--intent", f"Add part {number}", "--", "sh", "-c", f"echo {number} >part-{number}.txt")
        if number % 4 == 0:
            (Path(run["workspace_ref"]) / f"part-{number}.txt").write_text("more\n")
    (box.repo / "later.txt").write_text("later\n")
    box.run("git", "add", "later.txt")
    box.run("git", "commit", "--quiet", "--message=Move on")


def await_calm(copies: Path) -> None:
    """After a listing, the daemon copies large indexes in the background."""
    time.sleep(2)
    wait_until("the daemon is idle", lambda: not copies.exists() or time.time() - copies.stat().st_mtime > 1.5)
