"""Blame in awkward scenarios, for a wrapped agent and for one in place. docs/internals/provenance.md has the method."""

from __future__ import annotations

import re
import sys
from dataclasses import dataclass, field
from pathlib import Path

from . import porcelain, rewrites, shells, workday  # noqa: F401 (they add their scenarios)
from .replay import Replay
from .report import Report
from .sandbox import BenchError, Sandbox
from .scenarios import SCENARIOS
from .stage import Stage
from .trackers import GitAi, InPlace, Tracker, Wrapped

GOAL = 75 / 80
MARK = re.compile(r"// (A\d+|P|E)$")
HEADINGS = ["Tool", "Scenarios right", "Agent lines", "Missed", "Other lines", "Falsely the agent's"]


@dataclass
class Tally:
    agent_lines: int = 0
    missed: int = 0
    other_lines: int = 0
    false: int = 0
    false_as_tool: int = 0
    agent_as_human: int = 0
    wrong_prompts: int = 0
    wrong: list[str] = field(default_factory=list)

    def mistakes(self) -> int:
        return self.missed + self.false + self.wrong_prompts


def measure(box: Sandbox, replay: Replay) -> Report:
    names = [name for name in SCENARIOS if re.search(box.options.scenarios, name)]
    if not names:
        raise BenchError(f"no scenario matches '{box.options.scenarios}'")
    report = Report([*HEADINGS, "...as `tool`", "Agent's as `human`", "Wrong prompts", "Wrong scenarios"])
    for tool in ["ait, wrapped", "ait, in place", *(["git-ai"] if box.options.git_ai else [])]:
        with box.another() as own:
            program = box.options.git_ai
            tracker = GitAi(own, program) if tool == "git-ai" and program else (Wrapped if "wrapped" in tool else InPlace)(own)
            tally = _play_all(tracker, names, replay.seed)
        right = len(names) - len(tally.wrong)
        counts = [tally.agent_lines, tally.missed, tally.other_lines, tally.false]
        details = [tally.false_as_tool, tally.agent_as_human, tally.wrong_prompts]
        report.rows.append(
            [
                tool,
                f"{right} of {len(names)}",
                *map(str, counts),
                *("" if tool == "git-ai" else str(count) for count in details),
                ", ".join(tally.wrong),
            ]
        )
        if tool != "git-ai" and (right < GOAL * len(names) or any(details)):
            report.missed.append(f"{tool}: {GOAL:.0%} right, and no wrong prompt, `tool` or `human`")
    return report


def _play_all(tracker: Tracker, names: list[str], seed: int) -> Tally:
    box = tracker.box
    box.use("cat", "sed", "mv", "rm", "true", "basename", "uname")
    host = box.root / "host"
    tracker.sh(box.root, "git clone -q --bare repo origin.git; git clone -q origin.git host")
    tracker.sh(host, "git config user.email colleague@example.com; git config user.name Colleague")
    tracker.sh(box.repo, f"git remote add origin '{box.root}/origin.git'")
    tally = Tally()
    with tracker.installed():
        for name in names:
            before = tally.mistakes()
            stage = Stage(tracker, host, f"s{list(SCENARIOS).index(name)}", seed)
            try:
                SCENARIOS[name](stage)
            finally:
                tracker.end()
            for file in sorted((box.repo / stage.name).iterdir()):
                _score(tracker, file.relative_to(box.repo), tally, name)
            if tally.mistakes() > before:
                tally.wrong.append(name)
            tracker.sh(box.repo, "rm -f .git/hooks/pre-commit; git update-ref -d refs/heads/topic")
            tracker.sh(box.repo, "git update-ref -d refs/heads/side")
            tracker.sh(box.root / "origin.git", "git update-ref -d refs/heads/topic; git update-ref -d refs/heads/other")
    return tally


def _score(tracker: Tracker, path: Path, tally: Tally, name: str) -> None:
    """Lines without a mark, such as braces, have no certain author and do not count."""
    verdicts = tracker.blame(str(path))
    for number, text in enumerate((tracker.box.repo / path).read_text().splitlines(), 1):
        mark = MARK.search(text)
        verdict = verdicts.get(number)
        credited = verdict is not None and verdict.origin == "agent"
        before = tally.mistakes()
        if mark and mark[1].startswith("A"):
            tally.agent_lines += 1
            tally.missed += not credited
            tally.agent_as_human += verdict is not None and verdict.origin == "human"
            tally.wrong_prompts += verdict is not None and verdict.prompt not in (None, f"Task {mark[1]}")
        elif mark:
            tally.other_lines += 1
            tally.false += credited
            tally.false_as_tool += verdict is not None and verdict.evidence == "tool"
        if tally.mistakes() > before:
            print(f"{type(tracker).__name__}, {name}: {text.strip()}: {verdict}", file=sys.stderr)
