"""The measurements. Each leaves the two databases of `load` as it found them, so any can be run again."""
import itertools
import json
import random
import re
import shutil
import statistics
import subprocess
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

import inputs
from compare import QUERIES, VARIATIONS, Timing, compare, fetch, queries_in, query_text, time_alone
from generate import BASE, Registry, Triple, nquads, ntriples
from report import Section, Table, ms, number
from servers import Lodestone, Server, body_of, environment, megabytes, run_import
from workspace import Workspace

POINT_QUERIES = [QUERIES / f"{name}.rq" for name in ("01-one-record", "02-by-identifier", "12-one-graph")]
HEAVY_QUERY = QUERIES / "09-collaborations.rq"
ROUNDS = 6  # of replacements
# These three put numbers to "stay quick", "stops growing" and "linear".
QUICK_MS = 50
STEADY_DISK = 1.1
LINEAR = 1.25


def load(w: Workspace) -> Section:
    data, s = w.data(), Section("Load")
    for _ in inputs.chunks(data):  # so that neither side reads it from the disk
        pass
    ours = run_import(w.binary, store := w.fresh("store"), data)
    size = megabytes(store)
    (w.folder / "load-seconds").write_text(str(ours.seconds))
    with w.lodestone() as server:
        start = time.perf_counter()
        server.await_index()
        indexing = time.perf_counter() - start
        server.await_rest()
    w.fresh("virtuoso")
    with w.virtuoso() as peer:
        peer_seconds, peer_memory = peer.load(data), peer.peak_megabytes()
        peer_size = (w.folder / "virtuoso/virtuoso.db").stat().st_size / 1e6
    seconds = ours.seconds + server.start_seconds
    s.at_most("Load, until durable and queryable", f"{number(seconds)} s; Virtuoso {number(peer_seconds)} s", seconds / peer_seconds, 0.33)
    s.at_most("Heap during the load", f"Virtuoso's resident peak is {number(peer_memory / 1e3)} GB", ours.heap_mb / 1e3, 1.5, " GB")
    s.at_most("Triple store on disk", f"{number(size)} MB; Virtuoso {number(peer_size)} MB", size / peer_size, 0.5)
    s.notes.append(f"{ours.triples:,} quads, {number(data.stat().st_size / 1e6)} MB. `import` took {number(ours.seconds)} s, and `serve` was ready "
                   f"{number(server.start_seconds)} s later. It then built the search index in the background in {number(indexing)} s; "
                   f"that index takes {number(megabytes(store / 'search'))} MB more.")
    return s


def query_table(timings: list[Timing]) -> Table:
    return [["Query", "Rows", "Lodestone, ms", "Virtuoso, ms", "Ratio"],
            *([t.name, f"{t.rows:,}" if t.same else "**differ**", ms(t.ours), ms(t.peer), number(t.ratio)] for t in timings)]


def against_peer(w: Workspace, title: str, folder: Path) -> Section:
    with w.lodestone() as ours, w.virtuoso() as peer:
        ours.await_rest()
        timings = [compare(ours.endpoint, peer.endpoint, path) for path in queries_in(folder)]
    s, worst, same = Section(title, details=[query_table(timings)]), max(timings, key=lambda t: t.ratio), sum(t.same for t in timings)
    mean = statistics.geometric_mean
    s.at_most(f"{title}, geometric mean", f"{ms(mean(t.ours for t in timings))} ms; Virtuoso {ms(mean(t.peer for t in timings))} ms",
              mean(t.ratio for t in timings), 0.5)
    s.at_most(f"{title}, worst ratio", worst.name, worst.ratio, 1.25)
    s.target(f"{title}, same answers", "", f"{same} of {len(timings)}", "all", same == len(timings))
    return s


def mean_time(server: Server, paths: list[Path], runs: int = 21) -> float:
    return statistics.geometric_mean(time_alone(server.endpoint, path, runs) for path in paths)


def queries(w: Workspace) -> Section:
    s = against_peer(w, "Queries", QUERIES)
    shutil.rmtree(w.fresh("copy", "store") / "search")
    with w.lodestone("copy") as server:
        seconds, throughout = mean_time(server, queries_in(QUERIES), 7), server.is_indexing()
    s.notes.append(f"The search index was complete. On a server that has just started to build it, the geometric mean is {ms(seconds)} ms "
                   f"(indexing {'went on throughout' if throughout else 'ended before the last query'}).")
    return s


def variations(w: Workspace) -> Section:
    return against_peer(w, "Variations", VARIATIONS)


def put_each(server: Lodestone, records: dict[int, list[Triple]]) -> float:
    """Replace records by one request and one commit each, and return the seconds."""
    bodies = {n: ntriples(triples).encode() for n, triples in records.items()}
    headers, start = server.authorization | {"Content-Type": "application/n-triples"}, time.perf_counter()
    with closing(server.connect()) as connection:
        for n, body in bodies.items():
            connection.request("PUT", f"/graphs?graph={BASE}graph/collection/{n}", body, headers)
            body_of(connection.getresponse())
    return time.perf_counter() - start


def same_answers_after(w: Workspace, ours: Server, records: dict[int, list[Triple]]) -> int:
    """Replace the records in a copy of Virtuoso's database too, and count the queries that agree."""
    (changes := w.folder / "changes.nq").write_text("".join(nquads(f"collection/{n}", triples) for n, triples in records.items()))
    w.fresh("virtuoso-copy", "virtuoso")
    with w.virtuoso("virtuoso-copy") as peer:
        peer.sql("".join(f"DELETE FROM DB.DBA.RDF_QUAD TABLE OPTION (INDEX RDF_QUAD_GS) WHERE G = iri_to_id('{BASE}graph/collection/{n}');\n" for n in records))
        peer.load(changes)
        return sum(compare(ours.endpoint, peer.endpoint, path, runs=1, warm_ups=0).same for path in queries_in(QUERIES))


def replace(w: Workspace) -> Section:
    registry, picker, count, paths = Registry(w.records), random.Random(1), w.records // 20, queries_in(QUERIES)

    def new_versions() -> dict[int, list[Triple]]:
        return {n: registry.collection(n) for n in picker.sample(range(w.records), count)}

    triples = w.fresh("copy", "store") / "triples"
    with w.lodestone("copy") as server:
        server.await_rest()
        before, sizes = mean_time(server, paths), [megabytes(triples)]
        times = [put_each(server, first := new_versions())]
        sizes.append(megabytes(triples))
        server.await_rest()
        after, same = mean_time(server, paths), same_answers_after(w, server, first)
        for _ in range(ROUNDS - 1):
            times.append(put_each(server, new_versions()))
            sizes.append(megabytes(triples))
        server.await_rest()
        last = mean_time(server, paths)
    s, early, late = Section("Replacements"), max(sizes[:ROUNDS // 2 + 1]), max(sizes[ROUNDS // 2 + 1:])
    s.at_most(f"Queries after {count:,} replacements", f"{ms(after)} ms; before, {ms(before)} ms", after / before, 1.3)
    s.target("Same answers after them", "", f"{same} of {len(paths)}", "all", same == len(paths))
    s.at_most("Disk stops growing", f"up to {number(late)} MB in the second {count * ROUNDS // 2:,} replacements; {number(early)} MB in the first",
              late / early, STEADY_DISK)
    s.details.append([["Replacements", *(f"{count * n:,}" for n in range(ROUNDS + 1))], ["MB on disk", *map(number, sizes)],
                      ["Commits a second", "", *(number(count / seconds) for seconds in times)]])
    s.notes.append(f"After all {count * ROUNDS:,}, the queries take {number(last / before)} times as long as at first.")
    return s


@dataclass
class Traffic:
    rate: float
    median_ms: float
    p99_ms: float
    errors: int

    def row(self, name: str) -> list[str]:
        return [name, number(self.rate), number(self.median_ms), number(self.p99_ms), str(self.errors)]


TRAFFIC_HEAD = ["", "Queries a second", "Median, ms", "99th percentile, ms", "Errors"]


def wrk(w: Workspace, server: Server, clients: int = 16) -> Traffic:
    command = ["wrk", "-t1", f"-c{clients}", f"-d{w.seconds}s", "--timeout", "30s", "-s", str(Path(__file__).with_name("point.lua")),
               server.endpoint, "--", str(w.records)]
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return Traffic(**json.loads(output.splitlines()[-1]))


def warm_wrk(w: Workspace, server: Server, clients: int = 16) -> Traffic:
    wrk(w, server, clients)
    return wrk(w, server, clients)


@contextmanager
def repeating(work: Callable[[int], object]) -> Iterator[None]:
    """Do some work over and over on another thread, until the block has ended."""
    ended = threading.Event()

    def repeat() -> None:
        for n in itertools.takewhile(lambda _: not ended.is_set(), itertools.count()):
            work(n)

    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(repeat)
        try:
            yield
        finally:
            ended.set()
        running.result()


def point(w: Workspace) -> Section:
    def beside_heavy_query(server: Server) -> Traffic:
        with repeating(lambda n: fetch(server.endpoint, query_text(HEAVY_QUERY, n % 20))):
            return wrk(w, server)

    with w.virtuoso() as peer:
        theirs, theirs_heavy = warm_wrk(w, peer), beside_heavy_query(peer)
    part = b"".join(itertools.islice(inputs.chunks(w.template()), w.records // 1000))
    w.fresh("copy", "store")
    with w.lodestone("copy") as server:
        server.await_rest()
        alone, heavy = warm_wrk(w, server), beside_heavy_query(server)
        with repeating(lambda n: server.request("POST", "/records?from=nquads", part.replace(inputs.MARK, b"%d" % (n % 10)), server.authorization)):
            importing = wrk(w, server)
    s = Section("Point queries")
    s.at_least("Point queries, 16 clients", f"{number(alone.rate)} a second; Virtuoso {number(theirs.rate)}", alone.rate / theirs.rate, 2)
    for name, traffic in (("a heavy query", heavy), ("an import", importing)):
        s.at_most(f"Their 99th percentile beside {name}", f"{number(traffic.rate)} a second", traffic.p99_ms, QUICK_MS, " ms")
    s.details.append([TRAFFIC_HEAD, alone.row("Lodestone"), heavy.row("beside query 09"), importing.row("beside imports"),
                      theirs.row("Virtuoso"), theirs_heavy.row("beside query 09")])
    if errors := alone.errors + heavy.errors + importing.errors:
        s.target("Point queries that failed", "", str(errors), "none", False)
    return s


def tenfold(w: Workspace) -> Section:
    copies = (inputs.renamed_copy(w.template(), digit) for digit in range(1, 10))
    large = run_import(w.binary, store := w.fresh("tenfold"), itertools.chain(inputs.chunks(w.data()), *copies))
    size, small = megabytes(store), float((w.folder / "load-seconds").read_text())
    with w.lodestone() as server:
        server.await_rest()
        before, random_before = mean_time(server, POINT_QUERIES), warm_wrk(w, server, 1)
    with w.lodestone("tenfold") as server:
        random_after, after, indexing = warm_wrk(w, server, 1), mean_time(server, POINT_QUERIES), server.is_indexing()
    s = Section("Ten times the data")
    s.at_most("Ten times the data: load", f"{number(large.seconds)} s; once, {number(small)} s", large.seconds / small, 13)
    s.at_most("Ten times the data: heap", "", large.heap_mb / 1e3, 4, " GB")
    s.at_most("Ten times the data: point queries", f"{ms(after)} ms; once, {ms(before)} ms", after / before, 2)
    s.details.append([TRAFFIC_HEAD, random_before.row("One client, the data once"), random_after.row("One client, ten times the data")])
    s.notes.append(f"{large.triples:,} quads take {number(size)} MB, and `serve` is ready in {number(server.start_seconds)} s. "
                   f"The large store's search index was {'still being built' if indexing else 'complete'} when its queries ended.")
    return s


def convert(w: Workspace) -> Section:
    files = sorted(map(str, w.ead.glob("*.xml")))
    if not files:
        return Section("Conversion", notes=[f"Not measured: there are no finding aids in {w.ead}."])

    def seconds(command: list[str]) -> float:
        start = time.perf_counter()
        # Both commands fail on an ill-formed file, after reading the others.
        subprocess.run(command + files, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=environment(), check=False)
        return time.perf_counter() - start

    command = [str(w.binary), "convert", "--to", "nquads"]
    quads = subprocess.run(command + files, capture_output=True, env=environment(), check=False).stdout.count(b"\n")
    if not quads:
        raise RuntimeError("convert wrote nothing")
    pairs = [(seconds(command), seconds(["xmllint", "--nonet", "--noout"])) for _ in range(21)]
    ours, theirs = map(statistics.median, zip(*pairs))
    s = Section("Conversion", notes=[f"{len(files)} finding aids, {number(megabytes(w.ead))} MB, give {quads:,} quads."])
    s.at_most("`convert --to nquads` of EAD", f"{ms(ours)} ms; `xmllint --noout` {ms(theirs)} ms", ours / theirs, 6)
    return s


def harvest(server: Server) -> tuple[int, float]:
    """Harvest everything as rif, and return the number of different records and the seconds."""
    identifiers, query, start = set(), "metadataPrefix=rif", time.perf_counter()
    while query:
        page = server.request("GET", f"/oai?verb=ListRecords&{query}")
        identifiers.update(re.findall(rb"<header>\s*<identifier>([^<]+)", page))
        token = re.search(rb"<resumptionToken[^>]*>([^<]+)</resumptionToken>", page[-2000:])
        query = f"resumptionToken={quote(token[1], safe='')}" if token else ""
    return len(identifiers), time.perf_counter() - start


def records(w: Workspace) -> Section:
    rates: dict[str, dict[int, float]] = {"Import": {}, "Harvest as rif": {}}
    for count, path in w.rif().items():
        imported = run_import(w.binary, store := w.fresh("records"), path)
        with w.lodestone("records") as server:
            harvested, seconds = harvest(server)
        if not imported.records == harvested == count + 1:
            raise RuntimeError(f"of {count + 1} records, {imported.records} were imported and {harvested} harvested")
        rates["Import"][count], rates["Harvest as rif"][count] = count / imported.seconds, count / seconds
    s = Section("Records")
    for name, by_count in rates.items():
        (few, few_rate), (many, many_rate) = by_count.items()
        s.at_most(f"{name}: time a record, {many:,} against {few:,}", f"{number(many_rate)} and {number(few_rate)} records a second",
                  few_rate / many_rate, LINEAR)
    s.notes.append(f"Importing {count:,} records peaks at {number(imported.heap_mb / 1e3)} GB of heap. The triples take "
                   f"{number(megabytes(store / 'triples'))} MB and the search index {number(megabytes(store / 'search'))} MB.")
    return s


ROWS: dict[str, Callable[[Workspace], Section]] = {
    row.__name__: row for row in (load, queries, variations, replace, point, tenfold, convert, records)
}
NEED_LOAD = {"queries", "variations", "replace", "point", "tenfold"}
