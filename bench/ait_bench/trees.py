"""Repositories of a chosen size, for measurements that are given none or need several sizes."""

import subprocess
from collections.abc import Iterator

from .sandbox import Sandbox

TEXT = "".join(f"    line {number} of a source file, of an ordinary length\n" for number in range(40))


def fill(box: Sandbox) -> None:
    """Checks out the repository that was given, or else one of 10,000 files."""
    if box.options.repo:
        box.check_out(box.options.repo)
    else:
        generate(box, files=10_000, commits=100)


def generate(box: Sandbox, files: int, commits: int) -> None:
    """Ten files to a directory, three levels down. Each commit after the first changes one of them."""
    script = "".join(_history(files, commits)).encode()
    subprocess.run(["git", "fast-import", "--quiet", "--force"], input=script, cwd=box.repo, env=box.env, check=True)
    box.run("git", "reset", "--quiet", "--hard")


def path(number: int) -> str:
    return f"module{number // 1000}/part{number // 100 % 10}/unit{number // 10 % 10}/File{number}.txt"


def a_file(box: Sandbox) -> str:
    """A tracked text file to edit."""
    listing = box.run("git", "ls-files", "--eol", "-z").split("\0")
    return next(entry.split("\t", 1)[1] for entry in listing if entry.startswith("i/lf") and "\t." not in entry)


def _history(files: int, commits: int) -> Iterator[str]:
    for commit in range(commits):
        yield f"commit refs/heads/main\ncommitter A <a@example.com> {1_600_000_000 + commit} +0000\ndata 6\nChange\n"
        for number in range(files) if commit == 0 else [commit * 7 % files]:
            content = f"{number} {commit}\n{TEXT}"
            yield f"M 100644 inline {path(number)}\ndata {len(content)}\n{content}\n"
