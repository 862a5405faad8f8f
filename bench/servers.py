"""Start and stop Lodestone and Virtuoso. Both listen on loopback, on free ports."""
import http.client
import json
import os
import re
import secrets
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Self

VIRTUOSO_INI = """[Database]
DatabaseFile = virtuoso.db
TransactionFile = virtuoso.trx
ErrorLogFile = virtuoso.log
[Parameters]
ServerPort = 127.0.0.1:{sql_port}
DisableUnixSocket = 1
NumberOfBuffers = 680000
MaxDirtyBuffers = 500000
MaxQueryMem = 2G
ThreadsPerQuery = {cores}
DirsAllowed = ., {data_folder}
[HTTPServer]
ServerPort = 127.0.0.1:{port}
ServerThreads = 20
MaxKeepAlives = 20
KeepAliveTimeout = 60
[SPARQL]
ResultSetMaxRows = 1000000
"""


def free_port() -> int:
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return listener.getsockname()[1]


def environment(**extra: str) -> dict[str, str]:
    """Leave out the caller's Lodestone settings, which could name a real store or server."""
    return {name: value for name, value in os.environ.items() if not name.startswith("LODESTONE_")} | extra


def megabytes(folder: Path) -> float:
    """Return the disk space in use under a folder, in which files may come and go."""
    blocks = 0
    for parent, _, names in os.walk(folder):
        for name in names:
            with suppress(FileNotFoundError):
                blocks += os.stat(os.path.join(parent, name)).st_blocks
    return blocks * 512 / 1e6


class Server:
    """A child process that answers HTTP until the end of a with block."""

    def __init__(self, command: list[str], folder: Path, port: int, ready_path: str, env: dict[str, str]) -> None:
        self.address = f"127.0.0.1:{port}"
        self.endpoint = f"http://{self.address}/sparql"
        start = time.perf_counter()
        with (folder / "server.log").open("ab") as log:
            self.process = subprocess.Popen(command, cwd=folder, env=env, stdout=log, stderr=log)
        try:
            self.wait_until(lambda: self.answers(ready_path), 0.02)
        except BaseException:
            self.stop()
            raise
        self.start_seconds = time.perf_counter() - start

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def stop(self) -> None:
        self.process.terminate()
        try:
            self.process.wait(60)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()

    def wait_until(self, condition: Callable[[], bool], interval: float) -> None:
        deadline = time.monotonic() + 1800
        while not condition():
            if self.process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"{self.process.args!r} ended or hangs; see its server.log")
            time.sleep(interval)

    def connect(self) -> http.client.HTTPConnection:
        return http.client.HTTPConnection(self.address, timeout=600)

    def request(self, method: str, path: str, body: bytes | None = None, headers: dict[str, str] | None = None) -> bytes:
        connection = self.connect()
        try:
            connection.request(method, path, body, headers or {})
            return body_of(connection.getresponse())
        finally:
            connection.close()

    def answers(self, path: str) -> bool:
        try:
            self.request("GET", path)
        except (OSError, RuntimeError):
            return False
        return True

    def processor_seconds(self) -> float:
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def is_idle(self) -> bool:
        before = self.processor_seconds()
        time.sleep(0.5)
        return self.processor_seconds() - before < 0.05

    def peak_megabytes(self) -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6


def body_of(response: http.client.HTTPResponse) -> bytes:
    body = response.read()
    if response.status >= 300:
        raise RuntimeError(f"{response.status} {body[:300]!r}")
    return body


class Lodestone(Server):
    def __init__(self, binary: Path, store: Path) -> None:
        port, token = free_port(), secrets.token_hex()
        self.authorization = {"Authorization": f"Bearer {token}"}
        command = [str(binary), "serve", "--store", str(store), "--addr", f"127.0.0.1:{port}"]
        super().__init__(command, store.parent, port, "/healthz", environment(LODESTONE_TOKEN=token))

    def is_indexing(self) -> bool:
        answer = self.request("GET", "/search?q=absent", headers={"Accept": "application/json"})
        return json.loads(answer).get("indexing", False)

    def await_index(self) -> None:
        self.wait_until(lambda: not self.is_indexing(), 0.5)

    def await_rest(self) -> None:
        """Wait until the search index is complete and the cache is filled."""
        self.await_index()
        self.wait_until(self.is_idle, 0)


class Virtuoso(Server):
    """Virtuoso on the database in a folder, which it makes if there is none."""

    def __init__(self, folder: Path, data_folder: Path) -> None:
        port, self.sql_port = free_port(), free_port()
        folder.mkdir(exist_ok=True)
        (folder / "virtuoso.ini").write_text(
            VIRTUOSO_INI.format(port=port, sql_port=self.sql_port, cores=os.cpu_count(), data_folder=data_folder))
        super().__init__(["virtuoso-t", "+foreground", "+configfile", "virtuoso.ini"], folder, port, "/sparql", environment())

    def sql(self, statements: str) -> None:
        # Every new database has the account dba. isql exits with 0 even after an error.
        done = subprocess.run(["isql-vt", f"127.0.0.1:{self.sql_port}", "dba", "dba"], input=statements + "\n",
                              text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=True)
        if "*** Error" in done.stdout:
            raise RuntimeError(done.stdout[done.stdout.index("*** Error"):][:500])

    def load(self, data: Path) -> float:
        """Load N-Quads with one loader, and return the seconds until they are durable."""
        start, path = time.perf_counter(), str(data).replace("'", "''")
        self.sql(f"ld_add('{path}', 'http://registry.example/');\nrdf_loader_run();\ncheckpoint;")
        return time.perf_counter() - start


@dataclass
class Import:
    """What one `lodestone import` took. The heap is its largest size, garbage included, at any collection."""

    seconds: float
    heap_mb: float
    records: int
    triples: int


def run_import(binary: Path, store: Path | str, source: Path | Iterable[bytes]) -> Import:
    """Import a file, or pipe in N-Quads."""
    piped = not isinstance(source, Path)
    command = [str(binary), "import", "--json", "--store", str(store), *(["--from", "nquads", "-"] if piped else [str(source)])]
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        start = time.perf_counter()
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=out, stderr=err, env=environment(GODEBUG="gctrace=1")) as process:
            if piped:
                with suppress(BrokenPipeError):  # its exit status tells why
                    process.stdin.writelines(source)
        seconds = time.perf_counter() - start
        out.seek(0)
        err.seek(0)
        report, trace = out.read(), err.read()
    if process.returncode:
        raise RuntimeError(f"the import failed: {report[:500]!r} {trace[-500:]!r}")
    counts = json.loads(report)
    heap = max(map(int, re.findall(rb"\d+->(\d+)->\d+ MB", trace)), default=0)
    return Import(seconds, heap * 2**20 / 1e6, counts["added"], counts["triples"])
