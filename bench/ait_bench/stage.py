"""What a scenario can do. Each line that it writes ends in its author's mark, so that no diff decides the truth."""

from __future__ import annotations

import itertools
import random
import shlex
from collections.abc import Callable
from pathlib import Path

from .replay import WORDS
from .trackers import Tracker

PERSON = "P"
EARLIER = "E"
Change = Callable[[str], str]

_calls = itertools.count()


def top(text: str) -> Change:
    return lambda old: text + old


def bottom(text: str) -> Change:
    return lambda old: old + text


def swap(old: str, new: str) -> Change:
    return lambda text: text.replace(old, new, 1)


def below(anchor: str, text: str) -> Change:
    return swap(anchor, anchor + text)


class Stage:
    """One scenario, in a directory of its own. `app` and `lib` are its two files, of three functions each."""

    def __init__(self, tracker: Tracker, host: Path, name: str, seed: int) -> None:
        self.tracker = tracker
        self.name = name
        self.app = f"{name}/app.c"
        self.lib = f"{name}/lib.c"
        self.session = "one"
        self._host = host
        self._rng = random.Random(f"{seed} {name}")
        self._marks: dict[str, str] = {}
        self._turns = itertools.count(1)
        self._checkout = self.directory = tracker.box.repo
        self.old = [self.function(EARLIER) for _ in range(6)]
        (self.directory / name).mkdir()
        self.put(self.app, bottom("".join(self.old[:3])))
        self.put(self.lib, bottom("".join(self.old[3:])))
        self.sh("git add -A; git commit -qm Base; git push -qf origin main")
        self.directory = tracker.begin(name)

    def line(self, mark: str = "") -> str:
        """A statement. Without a mark it is the agent's, in answer to its latest prompt."""
        one, two, three = self._rng.sample(WORDS, 3)
        return f"    {one} = {two}('{three}', {self._rng.randrange(1000)}); // {self._mark(mark)}\n"

    def short_line(self, mark: str = "") -> str:
        return f"    n += {self._rng.randrange(100)}; // {self._mark(mark)}\n"

    def function(self, mark: str = "") -> str:
        name = "_".join(self._rng.sample(WORDS, 3))
        return f"void {name}() {{ // {self._mark(mark)}\n{self.line(mark)}{self.line(mark)}}}\n\n"

    def prompt(self, session: str = "one") -> None:
        self.session = session
        self._marks[session] = f"A{next(self._turns)}"
        self.hook("UserPromptSubmit", prompt=f"Task {self._marks[session]}")

    def stop(self) -> None:
        self.hook("Stop")

    def edit(self, path: str, change: Change, meanwhile: Callable[[], object] = lambda: None) -> None:
        """The agent's Write for a new file, and otherwise its Edit of the lines that change and the one before them."""
        file = self.directory / path
        if file.exists():
            old, new = _differing(self.read(path), change(self.read(path)))
            tool, given = "Edit", {"old_string": old, "new_string": new}
        else:
            tool, given = "Write", {"content": change("")}

        def effect() -> None:
            meanwhile()
            self.put(path, change)

        self.call(tool, {"file_path": str(file), **given}, effect)

    def turn(self, path: str, change: Callable[[], Change]) -> None:
        self.prompt()
        self.edit(path, change())
        self.stop()

    def bash(self, command: str, meanwhile: Callable[[], object] = lambda: None) -> None:
        self.call("Bash", {"command": command}, lambda: (meanwhile(), self.sh(command)))

    def call(self, tool: str, given: dict[str, object], effect: Callable[[], object]) -> None:
        call = {"tool_name": tool, "tool_use_id": f"call-{next(_calls)}", "tool_input": given}
        session = self.session
        self.hook("PreToolUse", **call)
        effect()
        self.session = session
        self.hook("PostToolUse", **call)

    def hook(self, event: str, **fields: object) -> None:
        session = f"{self.name}-{self.session}"
        transcript = self.tracker.box.root / f"{session}.jsonl"
        transcript.touch()
        common = {"session_id": session, "transcript_path": str(transcript), "cwd": str(self.directory)}
        self.tracker.hook(self.directory, {"hook_event_name": event, **common, **fields})

    def save(self, path: str, change: Change) -> None:
        """The person edits a file."""
        with self.tracker.person_saves(self.directory / path):
            self.put(path, change)

    def put(self, path: str, change: Change) -> None:
        (self.directory / path).write_text(change(self.read(path)))

    def read(self, path: str) -> str:
        file = self.directory / path
        return file.read_text() if file.exists() else ""

    def sh(self, script: str) -> str:
        output = self.tracker.sh(self.directory, script)
        self.tracker.settle()
        return output

    def program(self, name: str, body: str) -> Path:
        """Puts a shell script on PATH."""
        file = self.tracker.box.bin / name
        file.write_text(f"#!/bin/sh\n{body}\n")
        file.chmod(0o755)
        return file

    def pre_commit(self, body: str) -> None:
        (self._checkout / ".git/hooks/pre-commit").symlink_to(self.program("pre-commit", body))

    def stage_only(self, path: str, change: Change) -> None:
        """Stages a changed copy of the file, as `git add -p` does."""
        blob = self.tracker.sh(self.directory, "git hash-object -w --stdin", change(self.read(path)))
        self.sh(f"git update-index --add --cacheinfo 100644,{blob},{shlex.quote(path)}")

    def colleague(self, path: str, change: Change, branch: str = "main") -> None:
        """Someone else pushes a change to a branch, which starts from main if it is new."""
        self._on_host(f"git fetch -qp; git checkout -qB {branch} origin/{branch} || git checkout -qB {branch} origin/main")
        (self._host / path).write_text(change((self._host / path).read_text()))
        self._on_host(f"git commit -qam 'Their change'; git push -q origin {branch}")
        self.sh("git fetch -q")

    def land(self) -> None:
        """Puts all the work on main. The rest of the scenario is in the checkout."""
        self.tracker.land()
        self.directory = self._checkout

    def another_session(self) -> None:
        """After the work has landed or been published, a new conversation starts, in a new attempt if it is wrapped."""
        self.directory = self.tracker.begin(f"{self.name}-next")
        self.prompt("next")

    def publish(self) -> None:
        """Pushes all the work as the branch `topic`, and leaves main without it."""
        branch = self.tracker.commit()
        self.directory = self._checkout
        self.sh(f"git branch topic {branch}")
        self.sh("git push -q origin topic")
        self.sh("git reset -q --hard origin/main")

    def squash_on_host(self) -> None:
        """The host squashes `topic` under the pull request's title. The user pulls that, and deletes the branch."""
        self._on_host("git fetch -q; git checkout -qB main origin/main; git merge -q --squash origin/topic")
        self._on_host("git commit -qm 'The title of the pull request'; git push -q origin main")
        self.tracker.hosted_squash(self._host, self._on_host("git rev-parse origin/topic"))
        self.sh("git pull -q --ff-only origin main")
        self.sh("git branch -qD topic; git push -q origin :topic")

    def _on_host(self, script: str) -> str:
        return self.tracker.sh(self._host, f"unset GIT_TRACE2_EVENT; {script}")

    def _mark(self, mark: str) -> str:
        return mark or self._marks[self.session]


def _differing(old: str, new: str) -> tuple[str, str]:
    one, other = old.splitlines(keepends=True), new.splitlines(keepends=True)
    while len(one) > 1 and len(other) > 1 and one[:2] == other[:2]:
        one, other = one[1:], other[1:]
    while len(one) > 1 and len(other) > 1 and one[-1] == other[-1]:
        one, other = one[:-1], other[:-1]
    return "".join(one), "".join(other)
