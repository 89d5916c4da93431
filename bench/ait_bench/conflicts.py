"""`ait conflicts` and `ait list` when 200 attempts edit one file, against `git merge-tree` and worktrunk's `wt list`."""

import random
import subprocess
import time
from itertools import combinations
from statistics import median

from .report import Report
from .sandbox import BenchError, Sandbox
from .timing import Program

ATTEMPTS = 200
LINES = 150
GOAL_MS = 2000
ROUNDS = 3
SAMPLE = 300

FILE = "shared.txt"
AIT = "`ait conflicts`"


def measure(box: Sandbox) -> Report:
    names = prepare(box)
    quiet = 'exec "$@" 2>/dev/null'
    commands = {AIT: ["ait", "conflicts"], "`ait list`": ["ait", "list"]}
    if box.options.worktrunk:
        commands["`wt list`"] = [str(box.options.worktrunk), "list"]

    report = Report([f"{ATTEMPTS} attempts that edit one file", "First call", "Later calls"])
    for name, argv in commands.items():
        # A new daemon has none of the answers cached. It first warms itself up.
        box.run("ait", "daemon", "stop")
        box.run("ait", "daemon", "start")
        time.sleep(5)
        program = Program(box.bin / "sh", ["-c", quiet, "sh", *argv], box.env)
        first, later = program.time(), median(program.time() for _ in range(ROUNDS))
        report.rows.append([name, f"{first:.0f} ms", f"{later:.0f} ms"])
        if name == AIT and first > GOAL_MS:
            report.missed.append(f"ait conflicts takes {first:.0f} ms, not at most {GOAL_MS}")

    pairs = list(combinations(names, 2))
    each = check_sample(box, pairs)
    report.rows.append([f"`git merge-tree` for each pair, going by {SAMPLE}", f"{each * len(pairs):.0f} ms", ""])
    return report


def prepare(box: Sandbox) -> list[str]:
    """Each attempt replaces a few lines somewhere. Half-way, the target gets a commit to the same file."""
    pick = random.Random(0)
    lines = [f"line {number}\n" for number in range(LINES)]
    names = [f"edit-{number}" for number in range(ATTEMPTS)]
    for number, name in enumerate(names):
        if number in (0, ATTEMPTS // 2):
            lines[-1] = f"version {number}\n"
            (box.repo / FILE).write_text("".join(lines))
            box.run("git", "add", FILE)
            box.run("git", "commit", "--quiet", "--message=Change the shared file")
        at = pick.randrange(LINES)
        text = "".join([*lines[:at], f"{name}\n", *lines[at + pick.randrange(10) :]])
        box.run("ait", "run", "--name", name, "--", "sh", "-c", f'printf %s "$0" >{FILE}', text)
    return names


def check_sample(box: Sandbox, pairs: list[tuple[str, str]]) -> float:
    """Fails unless ait and git agree on a sample of the pairs. Returns git's milliseconds for one."""
    found = {tuple(pair["names"]): bool(pair["conflicts"]) for pair in box.ait("conflicts")["pairs"]}
    if set(found) != set(pairs):
        raise BenchError(f"ait reports {len(found)} of the {len(pairs)} pairs")
    begin = time.perf_counter()
    for one, other in random.Random(0).sample(pairs, SAMPLE):
        argv = ["git", "merge-tree", "--write-tree", f"ait/{one}", f"ait/{other}"]
        if subprocess.run(argv, env=box.env, capture_output=True, check=False).returncode != found[one, other]:
            raise BenchError(f"ait and git disagree on whether {one} and {other} conflict")
    return (time.perf_counter() - begin) * 1000 / SAMPLE
