"""The parts that make.py drives: a private PostgreSQL, the released program, a webhook receiver and a browser."""

import html
import json
import os
import re
import shutil
import socket
import subprocess
import threading
import time
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from http.cookiejar import CookieJar
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

OPERATOR_KEY = "the-operator-key-of-the-tests"


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def wait_until(what: str, condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + 150
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"Timed out waiting until {what}.")
        time.sleep(0.2)


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


@dataclass(frozen=True)
class Database:
    binaries: Path
    port: int

    def query(self, sql: str) -> list[str]:
        return self._run("psql", "--no-psqlrc", "--quiet", "--tuples-only", "--no-align", "--command", sql).splitlines()

    def dump(self) -> str:
        """Plain statements that any driver can run: no COPY, and none of psql's own commands."""
        sql = self._run("pg_dump", "--no-owner", "--no-privileges", "--rows-per-insert=200")
        return re.sub(r"^\\(un)?restrict .*\n", "", sql, flags=re.MULTILINE)

    def _run(self, tool: str, *arguments: str) -> str:
        return output_of(self.binaries / tool, f"--dbname=postgresql://monitoring@127.0.0.1:{self.port}/postgres", *arguments)


@contextmanager
def private_postgres(binaries: Path) -> Iterator[Database]:
    # PostgreSQL refuses to run as root.
    user = "postgres" if os.geteuid() == 0 else None
    port = free_port()
    with TemporaryDirectory() as folder:
        if user:
            shutil.chown(folder, user)

        def run(tool: str, *arguments: str) -> None:
            command = [str(binaries / tool), "--pgdata=data", *arguments]
            subprocess.run(command, check=True, cwd=folder, user=user, stdout=subprocess.DEVNULL)

        run("initdb", "--username=monitoring", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync")
        run("pg_ctl", "start", "--log=log", f"--options=-p {port} -h 127.0.0.1 -k '' -c timezone=UTC")
        try:
            yield Database(binaries, port)
        finally:
            run("pg_ctl", "stop", "--mode=immediate")


@dataclass(frozen=True)
class Client:
    """Talks to /api/v1 with one key. Any answer but success is an error."""

    site: str
    key: str

    def send(self, method: str, path: str, body: object = None) -> bytes:
        """Text is sent as a file, and anything else as JSON."""
        request = urllib.request.Request(f"{self.site}/api/v1{path}", method=method)
        request.add_header("Authorization", f"Bearer {self.key}")
        if isinstance(body, str):
            request.data = body.encode()
            request.add_header("Content-Type", "application/octet-stream")
        elif body is not None:
            request.data = json.dumps(body).encode()
            request.add_header("Content-Type", "application/json")
        try:
            with urllib.request.urlopen(request) as response:
                return bytes(response.read())
        except urllib.error.HTTPError as error:
            raise RuntimeError(f"{method} {path} answered {error.code}: {error.read().decode()}") from None

    def call(self, method: str, path: str, body: object = None) -> Any:
        return json.loads(self.send(method, path, body) or "null")

    def answers(self, paths: list[str]) -> dict[str, str]:
        return {path: self.send("GET", path).decode() for path in paths}


@contextmanager
def serving(program: Path, database: Database) -> Iterator[str]:
    """Gives the site's address. Leaving the block kills the program with SIGKILL."""
    port = free_port()
    site = f"http://127.0.0.1:{port}"
    settings = {
        "ConnectionStrings__Monitoring": f"Host=127.0.0.1;Port={database.port};Username=monitoring;Database=postgres",
        "Monitoring__OperatorKey": OPERATOR_KEY,
        "Monitoring__PublicUrl": "https://monitoring.example.org",
        "Monitoring__Scans__Scheduled": "false",
        "Monitoring__Webhooks__AllowPrivateAddresses": "true",
    }

    def is_listening() -> bool:
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    with subprocess.Popen([str(program), "serve", "--urls", site], env=os.environ | settings) as process:
        try:
            wait_until("the program listens", is_listening)
            yield site
        finally:
            process.kill()


class Receiver:
    """A webhook receiver on loopback. While it is down, it asks for a retry in just under a minute."""

    def __init__(self) -> None:
        self.is_down = False
        self.refused: list[dict[str, str]] = []
        receiver = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self) -> None:
                body = self.rfile.read(int(self.headers["Content-Length"])).decode()
                if receiver.is_down:
                    receiver.refused.append({"id": self.headers["webhook-id"], "body": body})
                    self.send_response_only(503)
                    # Only a retry that is due within a minute gets a scheduled message of its own.
                    self.send_header("Retry-After", "58")
                else:
                    self.send_response_only(204)
                self.end_headers()

        server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{server.server_port}/hook"
        threading.Thread(target=server.serve_forever, daemon=True).start()


def join(site: str, invitation_path: str, name: str, password: str) -> str:
    """Accepts an invitation as a browser would, and gives the session's cookie."""
    cookies = CookieJar()
    browser = urllib.request.build_opener(urllib.request.HTTPCookieProcessor(cookies))
    page = browser.open(site + invitation_path).read().decode()
    token = re.findall(r'name="__RequestVerificationToken" value="([^"]+)"', page)[0]
    form = {"_handler": "join", "__RequestVerificationToken": html.unescape(token), "Name": name, "Password": password}
    browser.open(site + invitation_path, urllib.parse.urlencode(form).encode()).close()
    return next(f"{cookie.name}={cookie.value}" for cookie in cookies if cookie.name == "monitoring")
