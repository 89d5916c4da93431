"""A throwaway HOME, PATH and repository."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from .options import Options


class BenchError(Exception):
    """What was to be measured did not work."""


class Sandbox:
    """While it is entered, the repository is this process's directory. PATH holds only ait, git and sh."""

    def __init__(self, ait: Path, options: Options) -> None:
        self.options = options
        self.root = Path(tempfile.mkdtemp(prefix="ait-bench-")).resolve()
        self.repo = self.root / "repo"
        self.attempt_home = self.root / "repo.ait"
        self.worktrees = self.attempt_home / "worktrees"
        self.bin = self.root / "bin"
        self.env = {
            "HOME": str(self.root / "home"),
            "PATH": str(self.bin),
            "LANG": "C.UTF-8",
            "GIT_CONFIG_NOSYSTEM": "1",
        }
        self._ait = ait
        self._outside = Path.cwd()

    def __enter__(self) -> Sandbox:  # noqa: PYI034 (Self needs Python 3.11)
        for directory in (self.repo, self.bin, Path(self.env["HOME"])):
            directory.mkdir()
        (self.bin / "ait").symlink_to(self._ait)
        self.use("git", "sh")
        os.chdir(self.repo)
        self.run("git", "config", "--global", "user.name", "Bench")
        self.run("git", "config", "--global", "user.email", "bench@example.com")
        self.run("git", "init", "--quiet", "--initial-branch=main")
        (self.repo / "hello.txt").write_text("hello\n")
        self.run("git", "add", "hello.txt")
        self.run("git", "commit", "--quiet", "--message=Start")
        return self

    def __exit__(self, *error: object) -> None:
        try:
            os.chdir(self.repo)
            self.run("ait", "daemon", "stop")
        finally:
            os.chdir(self._outside)
            # With dozens of large worktrees, shutil.rmtree would take longer than the measurement.
            subprocess.run(["rm", "-rf", self.root], check=True)

    def another(self) -> Sandbox:
        """A second one, to be entered while this one is."""
        return Sandbox(self._ait, self.options)

    def check_out(self, source: Path) -> None:
        """Checks out another repository's HEAD, borrowing its objects. The source is not changed."""
        ask = ["git", "-c", "safe.directory=*", "-C", str(source), "rev-parse", "--path-format=absolute"]
        (self.repo / ".git/objects/info/alternates").write_text(self.run(*ask, "--git-path", "objects"))
        self.run("git", "-C", str(self.repo), "reset", "--quiet", "--hard", self.run(*ask, "HEAD").strip())

    def use(self, *tools: str) -> None:
        for tool in tools:
            found = shutil.which(tool)
            if found is None:
                raise BenchError(f"{tool} is not on PATH")
            (self.bin / tool).symlink_to(Path(found).absolute())

    def run(self, *argv: str) -> str:
        """The output of a command, which must succeed."""
        done = subprocess.run(argv, env=self.env, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise BenchError(f"'{' '.join(argv)}' exited with {done.returncode}: {done.stderr.strip()}")
        return done.stdout

    def ait(self, *args: str) -> Any:
        """The JSON result of an ait command."""
        return json.loads(self.run("ait", "--json", *args))
