"""What the command line gives to every measurement."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

REAL_PACKAGES = "real"


@dataclass(frozen=True)
class Options:
    """All paths are absolute. A peer is an executable, and is compared only if it is given."""

    repo: Path | None = None
    cache: Path | None = None
    python_ait: Path | None = None
    worktrunk: Path | None = None
    git_ai: Path | None = None
    sizes: tuple[str, ...] = (REAL_PACKAGES, "100000")
    rounds: int | None = None
    scenarios: str = ""
    runs: int = 2000
