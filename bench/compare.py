#!/usr/bin/env python3
"""Time a folder of queries on two SPARQL endpoints in turn: compare.py OURS PEER [QUERY_DIR]

$N in a query takes a new three-digit value on each run, so a result cache does not help.
The answers are compared as multisets of lexical values. Exits 1 where any differ.
"""
import http.client
import json
import statistics
import sys
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlencode, urlsplit

RUNS, WARM_UPS = 7, 1
HEADERS = {"Content-Type": "application/x-www-form-urlencoded", "Accept": "application/sparql-results+json"}
QUERIES = Path(__file__).parent / "queries"
VARIATIONS = Path(__file__).parent / "variations"

Answer = Counter[frozenset[tuple[str, str]]]


def query_text(path: Path, run: int) -> str:
    return (QUERIES / "prefixes.txt").read_text() + path.read_text().replace("$N", str(101 + 37 * run))


def fetch(endpoint: str, query: str) -> tuple[float, bytes]:
    """Return the seconds from sending a query to its answer's last byte, and the answer."""
    url = urlsplit(endpoint)
    connection = http.client.HTTPConnection(url.netloc, timeout=300)
    connection.connect()
    start = time.perf_counter()
    connection.request("POST", url.path, urlencode({"query": query}).encode(), HEADERS)
    response = connection.getresponse()
    body = response.read()
    seconds = time.perf_counter() - start
    connection.close()
    if response.status != 200:
        raise RuntimeError(f"{endpoint}: {response.status} {body[:300]!r}")
    return seconds, body


def ask(endpoint: str, query: str) -> tuple[float, Answer]:
    seconds, body = fetch(endpoint, query)
    rows = json.loads(body)["results"]["bindings"]
    return seconds, Counter(frozenset((name, term["value"]) for name, term in row.items()) for row in rows)


@dataclass
class Timing:
    """The median seconds of one query on both endpoints."""

    name: str
    rows: int
    ours: float
    peer: float
    same: bool

    @property
    def ratio(self) -> float:
        return self.ours / self.peer


def compare(ours: str, peer: str, path: Path, runs: int = RUNS, warm_ups: int = WARM_UPS) -> Timing:
    pairs, same = [], True
    for run in range(warm_ups + runs):
        query = query_text(path, run)
        (our_time, our_rows), (peer_time, peer_rows) = ask(ours, query), ask(peer, query)
        same &= our_rows == peer_rows
        pairs.append((our_time, peer_time))
    our_time, peer_time = (statistics.median(times) for times in zip(*pairs[warm_ups:]))
    return Timing(path.stem, peer_rows.total(), our_time, peer_time, same)


def time_alone(endpoint: str, path: Path, runs: int = 3 * RUNS) -> float:
    """Return a query's median seconds on one endpoint."""
    times = [fetch(endpoint, query_text(path, run))[0] for run in range(WARM_UPS + runs)]
    return statistics.median(times[WARM_UPS:])


def queries_in(folder: Path) -> list[Path]:
    return sorted(folder.glob("*.rq"))


def main(ours: str, peer: str, folder: str | Path = QUERIES) -> int:
    timings = []
    print(f"{'query':24}{'rows':>7}{'ours ms':>10}{'peer ms':>10}{'ours/peer':>11}")
    for path in queries_in(Path(folder)):
        timings.append(t := compare(ours, peer, path))
        print(f"{t.name:24}{t.rows:7}{t.ours * 1e3:10.1f}{t.peer * 1e3:10.1f}{t.ratio:11.2f}" + ("" if t.same else "  ANSWERS DIFFER"))
    ratios, differing = [t.ratio for t in timings], sum(not t.same for t in timings)
    print(f"geometric mean {statistics.geometric_mean(ratios):.2f}, worst {max(ratios):.2f}, {differing} differ")
    return 1 if differing else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
