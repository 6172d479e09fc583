#!/usr/bin/env python3
"""Measures the release build: `simulate`, a large import, and refusals. Needs Linux or macOS.

Usage: scripts/benchmark.py [BASELINE]
BASELINE is a Python model that takes a number of days and prints its calls per CPU second last.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
REPEATS = 5
YEAR = 365


@dataclass
class Cost:
    cpu_seconds: float
    megabytes: float
    output: str


def measure(*arguments: str, status: int = 0) -> Cost:
    command = [str(ROOT / "target/release/dispatch-console"), *arguments]
    with tempfile.TemporaryFile("w+") as output:
        child = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        _, ended, usage = os.wait4(child.pid, 0)
        if os.waitstatus_to_exitcode(ended) != status:
            sys.exit(f"{arguments} did not end with status {status}")
        output.seek(0)
        megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        return Cost(usage.ru_utime + usage.ru_stime, megabytes, output.read())


def simulate(baseline: str | None) -> None:
    """The two take turns, so that a busy machine slows both."""
    seconds, ratios = [], []
    for _ in range(REPEATS):
        year = measure("simulate", "--json", "--days", str(YEAR))
        rate = json.loads(year.output)["calls"] / year.cpu_seconds
        seconds.append(year.cpu_seconds)
        print(f"a year: {year.cpu_seconds:.2f} s, {year.megabytes:.0f} MB, {rate:,.0f} calls a CPU second")
        if baseline:
            theirs = float(subprocess.check_output([sys.executable, baseline, str(YEAR)]).split()[-1])
            ratios.append(rate / theirs)
            print(f"  baseline: {theirs:,.0f}")
    if ratios:
        print(f"median against the baseline: {statistics.median(ratios):.2f} times")
    month = measure("simulate", "--days", "36")
    print(f"365 days cost {statistics.median(seconds) / month.cpu_seconds:.1f} times what 36 do")
    short = measure("simulate", "--days", "30", "--calls-per-day", "10000")
    print(f"a fleet far too small: {short.cpu_seconds:.2f} s, {short.megabytes:.0f} MB")


def files(folder: Path) -> None:
    codes = [f"{p}C{n}{s}" for p in range(1, 33) for n in range(1, 40) for s in "ABCDEFGHJ"]
    for name, rows, status in [("10,000 rows", codes[:10_000], 0), ("200,000 rows", codes[:1] * 200_000, 1)]:
        table = folder / "table.csv"
        table.write_text("code,priority,description\n" + "".join(f"{code},Amber,Row\n" for code in rows))
        cost = measure("table", "export", "--table", str(table), "--out", str(folder / "out.ron"), status=status)
        print(f"a table of {name}: {cost.cpu_seconds:.2f} s")
    with (folder / "huge.csv").open("wb") as huge:
        huge.truncate(500 * 2**20)
    cost = measure("table", "check", huge.name, status=1)
    print(f"refusing 500 MB: {cost.cpu_seconds:.2f} s, {cost.megabytes:.0f} MB")


if __name__ == "__main__":
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    simulate(sys.argv[1] if sys.argv[1:] else None)
    with tempfile.TemporaryDirectory() as scratch:
        files(Path(scratch))
