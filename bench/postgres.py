#!/usr/bin/env python3
"""Measure Lodestone on PostgreSQL beside Lodestone on badger, and print the results as Markdown.

Needs Linux, Python 3.11, Go and Debian's postgresql, of which it starts a cluster of its own on loopback.
Exits 1 if warm queries take over 1.5 times as long by geometric mean, or if any answers differ.
"""
import argparse
import os
import secrets
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from urllib.parse import urlencode

from compare import QUERIES, compare, queries_in
from generate import Registry
from servers import Lodestone, Server, environment, free_port, run_import

PROJECT = Path(__file__).resolve().parent.parent
TARGET, RUNS, WRITES = 1.5, 21, 50


@contextmanager
def cluster() -> Iterator[str]:
    """Run PostgreSQL with its default settings, and yield its URL."""
    binaries = max(Path("/usr/lib/postgresql").glob("*/bin"), default=None)
    if not binaries:
        sys.exit("PostgreSQL not found: install postgresql")
    user = "postgres" if os.geteuid() == 0 else None  # it refuses to be root
    port, password = str(free_port()), secrets.token_hex()
    with tempfile.TemporaryDirectory(prefix="lodestone-postgres-") as folder:
        if user:
            shutil.chown(folder, user)
        Path(folder, "password").write_text(password)
        subprocess.run([binaries / "initdb", "-D", "data", "-U", "lodestone", "--pwfile", "password", "-A", "scram-sha-256", "--no-sync"],
                       cwd=folder, user=user, stdout=subprocess.DEVNULL, check=True)
        with subprocess.Popen([binaries / "postgres", "-D", "data", "-p", port, "-h", "127.0.0.1", "-k", ""],
                              cwd=folder, user=user, stderr=subprocess.DEVNULL) as server:
            try:
                while subprocess.run([binaries / "pg_isready", "-q", "-h", "127.0.0.1", "-p", port]).returncode:
                    if server.poll() is not None:
                        sys.exit("PostgreSQL did not start")
                    time.sleep(0.1)
                yield f"postgres://lodestone:{password}@127.0.0.1:{port}/postgres?sslmode=disable"
            finally:
                server.send_signal(signal.SIGINT)


class OnDatabase(Lodestone):
    def __init__(self, binary: Path, url: str, folder: Path) -> None:
        port, token = free_port(), secrets.token_hex()
        self.authorization = {"Authorization": f"Bearer {token}"}
        env = environment(LODESTONE_TOKEN=token, LODESTONE_STORE=url, XDG_CACHE_HOME=str(folder))
        Server.__init__(self, [str(binary), "serve", "--addr", f"127.0.0.1:{port}"], folder, port, "/healthz", env)


def writes_a_second(servers: list[Lodestone], clients: int) -> float:
    def write(client: int) -> None:
        server = servers[client % len(servers)]
        headers = server.authorization | {"Content-Type": "application/x-www-form-urlencoded"}
        for _ in range(WRITES):
            update = f"INSERT DATA {{ <urn:x:{secrets.token_hex(8)}> <urn:x:p> 1 }}"
            server.request("POST", "/sparql", urlencode({"update": update}).encode(), headers)

    start = time.perf_counter()
    with ThreadPoolExecutor(clients) as pool:
        list(pool.map(write, range(clients)))
    return clients * WRITES / (time.perf_counter() - start)


def time_queries(shared: Lodestone, local: Lodestone) -> bool:
    print("| Query | PostgreSQL, ms | badger, ms | Ratio |\n|---|--:|--:|--:|")
    timings = []
    for path in queries_in(QUERIES):
        timings.append(t := compare(shared.endpoint, local.endpoint, path, RUNS))
        print(f"| {t.name} | {t.ours * 1e3:.2f} | {t.peer * 1e3:.2f} | {t.ratio:.2f}{'' if t.same else ', answers differ'} |")
    mean = statistics.geometric_mean(t.ratio for t in timings)
    print(f"| Geometric mean | | | {mean:.2f} |\n")
    return mean <= TARGET and all(t.same for t in timings)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--records", type=int, default=200_000, help="the size of the registry, at least 1000")
    parser.add_argument("--binary", type=Path, help="the lodestone to measure; by default it is built from this checkout")
    args = parser.parse_args()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # unwinding stops the servers
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="lodestone-bench-")))
        binary, data, store = (args.binary or folder / "lodestone").resolve(), folder / "data.nq", folder / "store"
        if not args.binary:
            subprocess.run(["go", "build", "-o", str(binary), "./cmd/lodestone"], cwd=PROJECT, check=True)
        with data.open("w", encoding="utf-8") as out:
            out.writelines(Registry(args.records).everything())
        os.environ["XDG_CACHE_HOME"] = str(folder)
        url = stack.enter_context(cluster())
        into_database, into_folder = run_import(binary, url, data), run_import(binary, store, data)
        shared, local = stack.enter_context(OnDatabase(binary, url, folder)), stack.enter_context(Lodestone(binary, store))
        shared.await_index()
        local.await_index()
        print(f"{into_folder.triples:,} quads, {os.cpu_count()} cores, load average {os.getloadavg()[0]:.1f}.\n")
        met = time_queries(shared, local)

        print("| | PostgreSQL | badger |\n|---|--:|--:|")
        print(f"| Import, s | {into_database.seconds:.1f} | {into_folder.seconds:.1f} |")
        print(f"| Small writes a second, 1 client | {writes_a_second([shared], 1):.0f} | {writes_a_second([local], 1):.0f} |")
        print(f"| Small writes a second, 8 clients | {writes_a_second([shared], 8):.0f} | {writes_a_second([local], 8):.0f} |")
        three = [shared, *(stack.enter_context(OnDatabase(binary, url, folder)) for _ in range(2))]
        for server in three:
            server.await_index()
        print(f"| Small writes a second, 8 clients on 3 servers | {writes_a_second(three, 8):.0f} | |")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
