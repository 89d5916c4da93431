"""The time of `ait blame` as a ratio to `git blame`, on files of a real history that agents and people have changed."""

import random
import shlex
from statistics import median

from .replay import History, Replay
from .report import Report
from .sandbox import Sandbox
from .timing import Program

FILES = 30
REPEATS = 3
FIRST_CALL_GOAL = 1.3


def measure(box: Sandbox, replay: Replay) -> Report:
    history = History(box, replay)
    (box.repo / ".git/objects/info/alternates").write_text(history.objects + "\n")
    box.run("git", "reset", "--quiet", "--hard", history.head)
    versions = history.versions()
    paths = sorted(path for path, blobs in versions.items() if len(blobs) > 1 and (box.repo / path).is_file())
    random.Random(replay.seed).shuffle(paths)
    paths = [path for path in paths[: 2 * FILES] if history.text(versions[path][-1])][: FILES + FILES // 3]
    _change(box, paths)
    # A daemon that has just started would be timed loading its classes.
    warm_up, timed = paths[: len(paths) // 4], paths[len(paths) // 4 :]
    for path in warm_up:
        box.run("ait", "blame", path)
    samples = _time(box, timed)
    box.run("ait", "run", "--in-place", "--", "sh", "-c", _append(paths, "uncommitted work in file"))
    box.run("sh", "-c", _append(paths, "uncommitted work by hand in file"))
    for path in warm_up:
        box.run("ait", "blame", path)
    uncommitted = _time(box, timed)
    half = len(samples) // 2
    report = Report(["Files", "git blame", "First call", "Repeat", "Worst first call", "Worst repeat"])
    for name, group in (
        ("quicker half", samples[:half]),
        ("slower half", samples[half:]),
        ("with uncommitted lines", uncommitted),
        (f"all {len(samples)}", samples),
    ):
        firsts = [first / git for git, first, _ in group]
        repeats = [repeat / git for git, _, repeat in group]
        ratios = (median(firsts), median(repeats), max(firsts), max(repeats))
        report.rows.append(
            [name, f"{median(git for git, _, _ in group):.0f} ms", *(f"{ratio:.2f}x" for ratio in ratios)]
        )
    if median(firsts) > FIRST_CALL_GOAL:
        report.missed.append(f"a first call within {FIRST_CALL_GOAL} times git blame")
    if median(repeats) >= 1:
        report.missed.append("a repeat faster than git blame")
    return report


def _time(box: Sandbox, paths: list[str]) -> list[tuple[float, float, float]]:
    """For each file the time of git, of ait's first call and of a repeat, the quickest file first."""
    samples = []
    for path in paths:
        git = Program(box.bin / "git", ["blame", "--", path], box.env)
        ait = Program(box.bin / "ait", ["blame", "--", path], box.env)
        before, first, after = git.time(), ait.time(), git.time()
        samples.append(((before + after) / 2, first, median(ait.time() for _ in range(REPEATS))))
    return sorted(samples)


def _append(paths: list[str], text: str) -> str:
    return "\n".join(
        f"printf '\\n{text} {number}\\nand a second line for it\\n' >> {shlex.quote(path)}"
        for number, path in enumerate(paths)
    )


def _change(box: Sandbox, paths: list[str]) -> None:
    """Each file gets lines from a promotion, from a squash that must be matched, from a run in place and from a person."""
    box.run("ait", "run", "--name=landed", "--", "sh", "-c", _append(paths, "promoted work in file"))
    box.run("ait", "attempt", "promote", "landed")
    box.run("ait", "run", "--name=hosted", "--", "sh", "-c", _append(paths, "squashed work in file"))
    box.run("git", "merge", "--quiet", "--squash", "ait/hosted")
    box.run("git", "commit", "--quiet", "--message=Squashed")
    box.run("ait", "run", "--in-place", "--", "sh", "-c", _append(paths, "work in place in file"))
    box.run("sh", "-c", _append(paths, "work by hand in file"))
    box.run("git", "commit", "--quiet", "--all", "--message=By hand")
