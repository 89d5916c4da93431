"""Headless Chromium, through chromedriver."""

import json
import os
import re
import shutil
import subprocess
import urllib.error
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from .sandbox import BenchError, Sandbox

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-dev-shm-usage",
    "--window-size=1400,900",
]


class Browser:
    def __init__(self, address: str) -> None:
        self._address = address

    def open(self, url: str) -> None:
        self.send("/url", {"url": url})

    def run(self, script: str) -> Any:
        """The result of an asynchronous function with this body."""
        return self.send("/execute/sync", {"script": f"return (async () => {{ {script} }})()", "args": []})

    def send(self, path: str, body: object, method: str = "POST") -> Any:
        request = urllib.request.Request(self._address + path, json.dumps(body).encode(), method=method)
        try:
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as response:
                return json.load(response)["value"]
        except urllib.error.HTTPError as error:
            raise BenchError(f"the browser failed: {json.load(error)['value']['message']}") from error


@contextmanager
def chromium(box: Sandbox) -> Iterator[Browser]:
    binary, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if binary is None or driver is None:
        raise BenchError("chromium and chromedriver must be on PATH")
    # Debian's chromium is a script that needs the usual tools.
    env = {**box.env, "PATH": os.defpath}
    with subprocess.Popen([driver, "--port=0"], env=env, stdout=subprocess.PIPE, text=True) as server:
        try:
            ports = (re.search(r"successfully on port (\d+)", line) for line in server.stdout or [])
            port = next(filter(None, ports), None)
            if port is None:
                raise BenchError("chromedriver did not start")
            address = f"http://127.0.0.1:{port[1]}/session"
            options = {"binary": binary, "args": FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else [])}
            wanted = {"goog:chromeOptions": options, "timeouts": {"script": 120_000}}
            session = Browser(address).send("", {"capabilities": {"alwaysMatch": wanted}})
            browser = Browser(f"{address}/{session['sessionId']}")
            try:
                yield browser
            finally:
                browser.send("", {}, "DELETE")
        finally:
            server.terminate()
