"""Acknowledged protocol events a second, from 16 clients that each wait for every acknowledgement."""

from __future__ import annotations

import json
import select
import socket
import time
import uuid
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

from . import peers
from .report import Report
from .sandbox import BenchError, Sandbox

# Times the rate of the Python ait. No swarm comes near even that.
GOAL = 2.0
CLIENTS = 16
FILES = 200
ROUNDS = 5
ROUND_SECONDS = 2.0

Command = Callable[..., Any]


class Client:
    """One attempt's connection. It does as little as it can, as it shares the machine with the daemon."""

    def __init__(self, address: Path, attempt: dict[str, str]) -> None:
        self.attempt_id = attempt["attempt_id"]
        self.acknowledged = 0
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.connect(str(address))
        files = [{"path": "src/file%d.py", "access": "read"}]
        event = {
            "schema_version": 1,
            "event_id": f"{uuid.uuid4().hex}-%08d",
            "event_type": "tool_event",
            "sent_at": "%s",
            "attempt_id": self.attempt_id,
            "ownership_token": attempt["ownership_token"],
            "payload": {"tool_name": "Read", "category": "read", "duration_ms": 1, "success": True, "files": files},
        }
        self._line = json.dumps(event).encode() + b"\n"

    def send(self, now: bytes) -> None:
        self.socket.sendall(self._line % (self.acknowledged, now, self.acknowledged % FILES))

    def receive(self) -> None:
        reply = self.socket.recv(65536)
        while reply and not reply.endswith(b"\n"):
            reply += self.socket.recv(65536)
        if b'"ok":true' not in reply and b'"ok": true' not in reply:
            raise BenchError(f"an event was refused: {reply.decode().strip() or 'the daemon hung up'}")
        self.acknowledged += 1


def timestamp() -> bytes:
    now = time.time()
    return b"%s.%03dZ" % (time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(now)).encode(), now % 1 * 1000)


class Load:
    """The clients of one daemon."""

    def __init__(self, repo: Path, ait: Command) -> None:
        self._ait = ait
        intent = ait("intent", "new", "Report events")["intent_id"]
        attempts = [ait("attempt", "new", intent) for _ in range(CLIENTS)]
        self._clients = [Client(repo / ".ait/daemon.sock", attempt) for attempt in attempts]

    def rate(self) -> float:
        by_descriptor = {client.socket.fileno(): client for client in self._clients}
        poller = select.poll()
        start = time.perf_counter()
        for descriptor, client in by_descriptor.items():
            poller.register(descriptor, select.POLLIN)
            client.send(timestamp())
        count, waiting = 0, CLIENTS
        while waiting:
            ready = poller.poll(30_000)
            if not ready:
                raise BenchError("an event was not acknowledged within 30 s")
            now = timestamp()
            over = time.perf_counter() - start > ROUND_SECONDS
            for descriptor, _ in ready:
                client = by_descriptor[descriptor]
                client.receive()
                count += 1
                if over:
                    waiting -= 1
                else:
                    client.send(now)
        return count / (time.perf_counter() - start)

    def close(self) -> None:
        """Fails unless the daemon has counted each acknowledged event once."""
        for client in self._clients:
            client.socket.close()
            stored = self._ait("attempt", "show", client.attempt_id)["evidence_summary"]["observed_tool_calls"]
            if stored != client.acknowledged:
                raise BenchError(f"{client.acknowledged} events were acknowledged, and {stored} are stored")


def measure(box: Sandbox) -> Report:
    ours = Load(box.repo, partial(box.ait, "-C", str(box.repo)))
    if box.options.python_ait is None:
        return compare({"ait": ours})
    with box.another() as other, peers.python_ait(other, box.options.python_ait):
        other.run("python-ait", "daemon", "start")
        theirs = Load(other.repo, lambda *args: json.loads(other.run("python-ait", *args)))
        return compare({"ait": ours, "Python ait": theirs})


def compare(loads: dict[str, Load]) -> Report:
    """Measures the daemons in turn. The first round is not counted."""
    rounds = [{name: load.rate() for name, load in loads.items()} for _ in range(ROUNDS + 1)][1:]
    report = Report(["Daemon", "Events a second", "Slowest round", "Ratio to the Python ait"])
    medians = {name: median(rates[name] for rates in rounds) for name in loads}
    for name, load in loads.items():
        load.close()
        ratio = medians[name] / medians["Python ait"] if "Python ait" in loads else None
        slowest = min(rates[name] for rates in rounds)
        report.rows.append([name, f"{medians[name]:,.0f}", f"{slowest:,.0f}", f"{ratio:.1f}" if ratio else ""])
        if name == "ait" and ratio and ratio < GOAL:
            report.missed.append(f"ait takes {ratio:.1f} times as many events as the Python ait, not {GOAL:g}")
    return report
