"""Runs the chosen measurements, each in a sandbox of its own, and prints them as Markdown."""

import argparse
import os
import platform
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from . import (
    attribution,
    authors,
    blame,
    confinement,
    conflicts,
    database,
    dependencies,
    events,
    footprint,
    growth,
    hosts,
    latency,
    listing,
    memory,
    page,
    precision,
    promotion,
    runs,
    soak,
    starts,
    swarm,
    turns,
)
from .options import REAL_PACKAGES, Options
from .replay import Replay
from .report import Report
from .sandbox import BenchError, Sandbox

CHECKOUT = Path(__file__).resolve().parents[2]
MEASUREMENTS: dict[str, Callable[[Sandbox], Report]] = {
    "run": runs.measure,
    "start": starts.measure,
    "promote": promotion.measure,
    "conflicts": conflicts.measure,
    "sandbox": confinement.measure,
    "dependencies": dependencies.measure,
    "list": listing.measure,
    "database": database.measure,
    "growth": growth.measure,
    "latency": latency.measure,
    "turns": turns.measure,
    "events": events.measure,
    "daemon": footprint.measure,
    "memory": memory.quality,
    "precision": precision.measure,
    "recall": memory.speed,
    "search": memory.growth,
    "swarm": swarm.measure,
    "hosts": hosts.measure,
    "page": page.measure,
    "soak": soak.measure,
}
REPLAYS: dict[str, Callable[[Sandbox, Replay], Report]] = {
    "authors": authors.measure,
    "attribution": attribution.measure,
    "blame": blame.measure,
}
NAMES = [*MEASUREMENTS, *REPLAYS]
DEFAULT_NAMES = [name for name in NAMES if name != "soak"]


def main() -> int:
    parser = argparse.ArgumentParser(prog="bench/run", description="Measures ait. Exits with 1 if a goal is missed.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of: {', '.join(NAMES)} (default: all but soak)")
    parser.add_argument("--ait", type=Path, help="an installed bin/ait (default: this checkout's, built if stale)")
    parser.add_argument("--repo", type=existing, help="a repository to measure on; only read (default: generated)")
    parser.add_argument("--python-ait", type=existing, metavar="FILE", help="the Python ait's executable, to compare")
    parser.add_argument("--worktrunk", type=existing, metavar="FILE", help="worktrunk's wt, to compare")
    parser.add_argument("--git-ai", type=existing, metavar="FILE", help="git-ai's executable, to compare")
    parser.add_argument("--cache", type=Path, metavar="DIR", help="keeps large generated inputs for the next time")
    parser.add_argument("--seed", type=int, default=1, help="picks the files and edits to replay (default: 1)")
    parser.add_argument("--cases", type=int, default=3, help="how many attempts attribution makes (default: 3)")
    parser.add_argument(
        "--sizes",
        type=sizes,
        default=Options.sizes,
        metavar="SIZE,...",
        help=f"the projects for dependencies: '{REAL_PACKAGES}' (downloaded), or a number of generated files "
        f"(default: {','.join(Options.sizes)})",
    )
    parser.add_argument(
        "--rounds",
        type=positive,
        help=f"the rounds of start, promote, sandbox and turns (default: {runs.ROUNDS}), and of dependencies at each size (default: "
        f"{dependencies.REAL_ROUNDS} with real packages, {dependencies.GENERATED_ROUNDS} with generated ones)",
    )
    parser.add_argument("--scenarios", default="", metavar="REGEX", help="the scenarios of authors (default: all)")
    parser.add_argument("--runs", type=positive, default=Options.runs, help="the runs of soak (default: %(default)s)")
    args = parser.parse_args()
    replay = Replay(args.repo, args.seed, args.cases)
    cache = args.cache and args.cache.resolve()
    options = Options(
        args.repo,
        cache,
        args.python_ait,
        args.worktrunk,
        args.git_ai,
        args.sizes,
        args.rounds,
        args.scenarios,
        runs=args.runs,
    )
    for name in args.names:
        if name not in NAMES:
            parser.error(f"'{name}' is not one of: {', '.join(NAMES)}")
    try:
        return 0 if run(args.names or DEFAULT_NAMES, args.ait or build(), options, replay) else 1
    except (BenchError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1


def existing(text: str) -> Path:
    if not Path(text).exists():
        raise argparse.ArgumentTypeError(f"{text} does not exist")
    return Path(text).resolve()


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a positive number")
    return int(text)


def sizes(text: str) -> tuple[str, ...]:
    return tuple(size if size == REAL_PACKAGES else str(positive(size)) for size in text.split(","))


def build() -> Path:
    if subprocess.run([CHECKOUT / "packaging/build-if-stale.sh"], check=False).returncode != 0:
        raise BenchError("there is no build to measure")
    return CHECKOUT / "ait-cli/target/dist/bin/ait"


def run(names: list[str], ait: Path, options: Options, replay: Replay) -> bool:
    """Returns whether every goal was met."""
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}")
    met = True
    for name in names:
        with Sandbox(ait.resolve(strict=True), options) as box:
            report = REPLAYS[name](box, replay) if name in REPLAYS else MEASUREMENTS[name](box)
        print(f"\n## {name}\n\n{report.markdown()}")
        met = met and not report.missed
    return met
