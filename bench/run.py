#!/usr/bin/env python3
"""Measure Lodestone beside Virtuoso, and print the results as Markdown.

Needs Linux, Python 3.11, Go, and Debian's virtuoso-opensource-7-bin, wrk and libxml2-utils.
docs/performance.md gives the method. Exits 1 if a target is missed.
"""
import argparse
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from dataclasses import asdict
from pathlib import Path

from report import Section, markdown
from rows import NEED_LOAD, ROWS
from workspace import Workspace

PROJECT = Path(__file__).resolve().parent.parent


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"any of {', '.join(ROWS)}; by default all")
    parser.add_argument("--work", type=Path, help="a folder in which to keep inputs, databases and results, so that a row can be run again")
    parser.add_argument("--records", type=int, default=200_000, help="the size of the registry, from which the other sizes follow")
    parser.add_argument("--binary", type=Path, help="the lodestone to measure; by default it is built from this checkout")
    parser.add_argument("--ead", type=Path, default=PROJECT.parent / "shared/corpus/ead", help="a folder of finding aids to convert")
    parser.add_argument("--seconds", type=int, default=5, help="the length of each run of wrk")
    parser.add_argument("--prepare", action="store_true", help="only make the inputs")
    args = parser.parse_args()
    if unknown := set(args.rows) - set(ROWS):
        parser.error(f"no such row: {', '.join(sorted(unknown))}")
    if args.records < 1000:
        parser.error("the queries need at least 1000 records")
    if missing := [tool for tool in ("virtuoso-t", "isql-vt", "wrk", "xmllint") if not shutil.which(tool)]:
        parser.error(f"{', '.join(missing)} not found: install virtuoso-opensource-7-bin, wrk and libxml2-utils")
    return args


def log(message: str) -> None:
    print(f"{time.strftime('%H:%M:%S')} {message} (load average {os.getloadavg()[0]:.2f})", file=sys.stderr)


def measure(w: Workspace, wanted: set[str]) -> list[Section]:
    """Run some rows, and return their sections with those that earlier runs left."""
    results = {name: w.folder / f"{name}.json" for name in ROWS}
    if wanted & NEED_LOAD and not results["load"].exists():
        wanted.add("load")
    for name, row in ROWS.items():
        if name in wanted:
            log(name)
            results[name].unlink(missing_ok=True)
            os.sync()  # or this row would pay for the writes of the last
            results[name].write_text(json.dumps(asdict(row(w))))
    log("done")
    return [Section(**json.loads(path.read_text())) for path in results.values() if path.exists()]


def main() -> int:
    args = arguments()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # unwinding stops the servers
    with ExitStack() as stack:
        work = args.work or Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="lodestone-bench-")))
        folder = work.resolve() / str(args.records)
        folder.mkdir(parents=True, exist_ok=True)
        w = Workspace(folder, (args.binary or folder / "lodestone").resolve(), args.records, args.ead, args.seconds)
        log("making the inputs")
        w.template()
        w.rif()
        if args.prepare:
            return 0
        if not args.binary:
            subprocess.run(["go", "build", "-o", str(w.binary), "./cmd/lodestone"], cwd=PROJECT, check=True)
        sections = measure(w, set(args.rows or ROWS))
    print(markdown(sections))
    return 0 if all(row[-1] == "met" for section in sections for row in section.targets) else 1


if __name__ == "__main__":
    sys.exit(main())
