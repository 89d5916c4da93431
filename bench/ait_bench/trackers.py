"""The tools whose attribution the scenarios measure, each driven through Claude Code's hooks."""

from __future__ import annotations

import json
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from . import peers
from .sandbox import BenchError, Sandbox

# git-ai ignores an editor's report of a save that comes within a second of an agent's edit.
PERSONS_PAUSE_SECONDS = 1.1


@dataclass(frozen=True)
class Verdict:
    """What a tool says about one line."""

    origin: str = "unknown"
    evidence: str = "none"
    prompt: str | None = None


class Tracker:
    """A tool that records an agent which works in the user's checkout."""

    def __init__(self, box: Sandbox) -> None:
        self.box = box
        self.env = box.env

    @contextmanager
    def installed(self) -> Iterator[None]:
        yield

    def sh(self, directory: Path, script: str, stdin: str = "") -> str:
        done = subprocess.run(
            ["sh", "-ec", script], cwd=directory, env=self.env, input=stdin, capture_output=True, text=True, check=False
        )
        if done.returncode != 0:
            raise BenchError(f"'{script}' exited with {done.returncode}: {(done.stdout + done.stderr).strip()}")
        return done.stdout.strip()

    def begin(self, name: str) -> Path:
        """Returns where the agent and the person work."""
        return self.box.repo

    def hook(self, directory: Path, payload: dict[str, object]) -> None:
        self.sh(directory, "ait hook claude-code", json.dumps(payload))

    @contextmanager
    def person_saves(self, file: Path) -> Iterator[None]:
        yield

    def settle(self) -> None:
        """Waits until the tool has taken in what git has just done."""

    def commit(self) -> str:
        """Commits all that is left, and returns the branch that has it."""
        self.sh(self.box.repo, "git add -A; git diff --cached --quiet || git commit -qm 'Finish the work'")
        self.settle()
        return "main"

    def land(self) -> None:
        self.commit()

    def hosted_squash(self, host: Path, head: str) -> None:
        """The host has squashed the branch `topic`, which was at `head`."""

    def blame(self, path: str) -> dict[int, Verdict]:
        return {
            line["line"]: Verdict(line["origin"], line["evidence"], line.get("prompt"))
            for line in self.box.ait("blame", path)["lines"]
        }

    def end(self) -> None:
        """Clears up after a scenario, also after one that failed."""


class InPlace(Tracker):
    @contextmanager
    def installed(self) -> Iterator[None]:
        self.box.run("ait", "daemon", "start")
        yield


class Wrapped(InPlace):
    """The agent and the person work in an attempt's worktree, and ait commits and promotes the result."""

    def __init__(self, box: Sandbox) -> None:
        super().__init__(box)
        self._run: subprocess.Popen[str] | None = None
        self._name = ""

    def begin(self, name: str) -> Path:
        agent = self.box.root / "agent"
        agent.write_text('#!/bin/sh\necho "$AIT_ATTEMPT_ID $PWD"\nread -r _\nexit 0\n')
        agent.chmod(0o755)
        argv = ["ait", "run", "--format=text", "--adapter=claude-code", f"--name={name}", "--", str(agent)]
        pipe = subprocess.PIPE
        self._run = subprocess.Popen(argv, env=self.box.env, stdin=pipe, stdout=pipe, stderr=pipe, text=True)
        started = self._run.stdout.readline().strip() if self._run.stdout else ""
        if not started:
            raise BenchError(f"the run did not start: {self._run.communicate()[1]}")
        attempt, directory = started.split(" ", 1)
        self.env = self.box.env | {"AIT_ATTEMPT_ID": attempt}
        self._name = name
        return Path(directory)

    def commit(self) -> str:
        self.end()
        return f"ait/{self._name}"

    def land(self) -> None:
        merges = self.sh(self.box.repo, f"git rev-list --merges main..{self.commit()}")
        self.sh(self.box.repo, "git merge -q --ff-only origin/main")
        self.box.run("ait", "attempt", "promote", self._name, f"--strategy={'merge' if merges else 'rebase'}")

    def end(self) -> None:
        if self._run:
            self._run.communicate("\n")
        self._run = None
        self.env = self.box.env


class GitAi(Tracker):
    """With its editor plug-in, which reports the person's saves, and its step in the host's CI."""

    def __init__(self, box: Sandbox, program: Path) -> None:
        super().__init__(box)
        self._program = program

    @contextmanager
    def installed(self) -> Iterator[None]:
        with peers.git_ai(self.box, self._program):
            self.env = self.box.env
            yield

    def hook(self, directory: Path, payload: dict[str, object]) -> None:
        if "tool_name" in payload:
            self.sh(directory, "git-ai checkpoint claude --hook-input stdin", json.dumps(payload))
            self.settle()

    @contextmanager
    def person_saves(self, file: Path) -> Iterator[None]:
        time.sleep(PERSONS_PAUSE_SECONDS)
        yield
        self.box.run("git-ai", "checkpoint", "mock_known_human", str(file))
        self.settle()

    def settle(self) -> None:
        self.box.run("git-ai", "await")

    def hosted_squash(self, host: Path, head: str) -> None:
        self.sh(
            host,
            "git-ai ci local merge --merge-commit-sha $(git rev-parse main) --base-sha $(git rev-parse main^)"
            f" --base-ref main --head-ref topic --head-sha {head}",
        )

    def blame(self, path: str) -> dict[int, Verdict]:
        found = {}
        for lines, author in json.loads(self.box.run("git-ai", "blame", "--json", path))["lines"].items():
            first, _, last = lines.partition("-")
            for line in range(int(first), int(last or first) + 1):
                found[line] = Verdict("human" if author.startswith("h_") else "agent", "imported")
        return found
