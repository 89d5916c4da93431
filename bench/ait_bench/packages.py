"""Projects with their packages installed by npm: real ones, or generated ones of a chosen size."""

from __future__ import annotations

import io
import json
import os
import subprocess
import tarfile
from pathlib import Path

from . import trees
from .sandbox import BenchError, Sandbox

REAL = {"eslint": "8.57.1", "jest": "29.7.0", "lodash": "4.17.21", "rxjs": "7.8.1", "typescript": "5.6.3"}
# This pins the packages that those depend on.
PUBLISHED_BEFORE = "2025-01-01"
FILES_IN_A_PACKAGE = 100

NETWORK_VARIABLES = {"npm_config_registry", "node_extra_ca_certs", "http_proxy", "https_proxy", "no_proxy"}


def use_npm(box: Sandbox, cache: Path) -> None:
    """npm installs from its cache alone and runs no script, which is the fastest that it can be."""
    box.use("node", "npm")
    settings = {"cache": cache, "offline": "true", "ignore-scripts": "true"}
    settings |= dict.fromkeys(("audit", "fund", "update-notifier"), "false")
    Path(box.env["HOME"], ".npmrc").write_text("".join(f"{key}={value}\n" for key, value in settings.items()))
    # The cache is keyed by the registry's address.
    box.env |= {name: value for name, value in os.environ.items() if name.lower() in NETWORK_VARIABLES}


def install_real(box: Sandbox) -> str:
    """Downloads the packages, which fills the cache. Returns the name of one."""
    _install(box, REAL, "--offline=false", f"--before={PUBLISHED_BEFORE}")
    return "typescript"


def install_generated(box: Sandbox, files: int) -> str:
    """Installs about that many files from tarballs. Returns the name of one package."""
    tarballs = box.root / "tarballs"
    tarballs.mkdir()
    names = [f"generated-{number}" for number in range(max(1, files // FILES_IN_A_PACKAGE))]
    _install(box, {name: f"file:{_pack(name, tarballs)}" for name in names})
    return names[-1]


def copy_project(source: Sandbox, target: Sandbox) -> None:
    """Copies the packages too, which is faster than installing them again."""
    target.check_out(source.repo)
    if subprocess.run(["cp", "-pPR", source.repo / "node_modules", target.repo], check=False).returncode != 0:
        raise BenchError("cannot copy node_modules")


def count_files(project: Path) -> int:
    return sum(len(files) for _, _, files in os.walk(project / "node_modules"))


def delete_all(box: Sandbox) -> None:
    """Deletes many packages at once. On a disk mounted with `discard`, a single `rm` takes ten times as long."""
    # Otherwise the daemon would treat this as an install.
    box.run("ait", "-C", str(box.repo), "daemon", "stop")
    patterns = ("*/node_modules/*", "*/*/*/node_modules/*")
    paths = b"\0".join(bytes(path) for pattern in patterns for path in box.root.glob(pattern))
    subprocess.run(["xargs", "-0", "-P32", "-n4", "rm", "-rf"], input=paths, check=True)


def _install(box: Sandbox, dependencies: dict[str, str], *options: str) -> None:
    manifest = {"name": "project", "private": True, "devDependencies": dependencies}
    (box.repo / "package.json").write_text(json.dumps(manifest, indent=2) + "\n")
    with open(box.repo / ".gitignore", "a") as patterns:
        patterns.write("\nnode_modules/\n")
    box.run("npm", "install", *options)
    box.run("git", "add", ".gitignore", "package.json", "package-lock.json")
    box.run("git", "commit", "--quiet", "--message=Add the dependencies")


def _pack(name: str, directory: Path) -> Path:
    """Ten files to a directory."""
    files = {"package.json": json.dumps({"name": name, "version": "1.0.0"}), "index.js": "exports.loaded = true;\n"}
    for number in range(FILES_IN_A_PACKAGE - len(files)):
        files[f"part{number // 10}/file{number}.js"] = f"/* {name} {number}\n{trees.TEXT}*/\n"
    tarball = directory / f"{name}.tgz"
    with tarfile.open(tarball, "w:gz", compresslevel=1) as archive:
        for path, text in files.items():
            entry = tarfile.TarInfo(f"package/{path}")
            entry.size = len(text)
            archive.addfile(entry, io.BytesIO(text.encode()))
    return tarball
