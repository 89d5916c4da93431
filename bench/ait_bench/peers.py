"""Sets the other tools up in a sandbox, with all that would use the network turned off."""

import json
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .sandbox import Sandbox
from .timing import wait_until

GIT_AI_OFFLINE = {
    "telemetry_oss": "off",
    "disable_version_checks": True,
    "disable_auto_updates": True,
    "prompt_storage": "local",
    "feature_flags": {"daemon_log_upload": False},
}


@contextmanager
def python_ait(box: Sandbox, program: Path) -> Iterator[None]:
    """As `python-ait` on the sandbox's PATH."""
    (box.bin / "python-ait").symlink_to(program)
    box.run("python-ait", "init")
    try:
        yield
    finally:
        box.run("python-ait", "daemon", "stop")


@contextmanager
def git_ai(box: Sandbox, program: Path) -> Iterator[None]:
    """Sets git-ai up as if installed: its service runs and observes every git command."""
    (box.bin / "git-ai").symlink_to(program)
    home = Path(box.env["HOME"]) / ".git-ai"
    home.mkdir()
    (home / "config.json").write_text(json.dumps(GIT_AI_OFFLINE | {"git_path": str((box.bin / "git").resolve())}))
    socket = home / "internal/daemon/trace2.sock"
    quiet = subprocess.DEVNULL
    with subprocess.Popen(["git-ai", "bg", "run"], env=box.env, stdin=quiet, stdout=quiet, stderr=quiet) as service:
        try:
            wait_until("git-ai's service listens", socket.exists)
            box.env |= {"GIT_TRACE2_EVENT": f"af_unix:stream:{socket}", "GIT_TRACE2_EVENT_NESTING": "0"}
            yield
        finally:
            service.terminate()
