#!/usr/bin/env python3
"""Times translation and builds beside GnuCOBOL's. It needs `cobc` and GNU `time`."""

import argparse
import os
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import large_program

Command = list[str | Path]

SAMPLES = Path(__file__).resolve().parents[2] / "samples"


@dataclass(frozen=True)
class Cost:
    wall: float
    cpu: float
    mib: float

    def __str__(self) -> str:
        return f"{self.wall:6.2f} s, CPU {self.cpu:6.2f} s, {self.mib:4.0f} MiB"


def once(commands: list[Command]) -> Cost:
    """Runs the commands one after another."""
    cpu, mib, start = 0.0, 0.0, time.perf_counter()
    for command in commands:
        timed: Command = ["time", "-f", "%U %S %M", "-o", "cost", *command]
        done = subprocess.run(timed, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise SystemExit(f"{command} failed:\n{done.stderr}")
        user, system, kib = map(float, Path("cost").read_text().split())
        cpu, mib = cpu + user + system, max(mib, kib / 1024)
    return Cost(time.perf_counter() - start, cpu, mib)


def median(costs: list[Cost]) -> Cost:
    columns = zip(*((cost.wall, cost.cpu, cost.mib) for cost in costs))
    return Cost(*map(statistics.median, columns))


def show(title: str, first: list[Cost], second: list[Cost]) -> None:
    a, b = median(first), median(second)
    print(f"{title}\n  {a}\n  {b}\n  ratio: time {a.wall / b.wall:.2f}, memory {a.mib / b.mib:.1f}")


def written(lines: int) -> Path:
    path = Path(f"lines-{lines}.cbl")
    path.write_text(large_program.program(lines))
    return path


def translate(tool: Path, *arguments: str | Path) -> Cost:
    return once([[tool, "translate", "--force", "-o", "project", *arguments]])


def folder(tool: Path, runs: int, sources: Path, flags: list[str], cobc_flags: list[str]) -> None:
    programs = [path for path in sorted(sources.iterdir()) if path.suffix.lower() == ".cbl"]
    compiles: list[Command] = [["cobc", "-C", *cobc_flags, path] for path in programs]
    pairs = [(translate(tool, sources, *flags), once(compiles)) for _ in range(runs)]
    show(f"translate, and cobc -C, on {len(programs)} programs", *map(list, zip(*pairs)))


def growth(tool: Path, runs: int) -> None:
    large, small = written(100_000), written(10_000)
    pairs = [(translate(tool, large), translate(tool, small)) for _ in range(runs)]
    show("translate on 100,000 lines, and on 10,000", *map(list, zip(*pairs)))


def build(tool: Path, runs: int) -> None:
    large, small = written(10_000), written(100)
    ours, theirs = [], []
    for _ in range(runs):
        # The cache keeps the runtime and the latest program.
        once([[tool, "build", "--release", small, "-o", "ours"]])
        ours.append(once([[tool, "build", "--release", large, "-o", "ours"]]))
        theirs.append(once([["cobc", "-x", "-O2", large, "-o", "theirs"]]))
    show("build --release, and cobc -x -O2, on 10,000 lines", ours, theirs)


def start(tool: Path, runs: int) -> None:
    Path("in.dat").touch()
    first, second = written(100), written(300)
    new, same = [], []
    for _ in range(runs):
        once([[tool, "run", second]])
        new.append(once([[tool, "run", first]]))
        same.append(once([[tool, "run", first]]))
    show("run of a small program that is new to the cache, and of it again", new, same)


def first_builds(tool: Path) -> None:
    """Builds three samples, each with an empty cache."""
    library: Command = [SAMPLES / "library/library.cbl", SAMPLES / "library", "-I", SAMPLES / "library/copy"]
    programs: dict[str, Command] = {
        "sequential files": [SAMPLES / "payroll/payroll.cbl"],
        "indexed files": library,
        "SQL": [SAMPLES / "orders/bookord.cbl", "-I", SAMPLES / "orders/dcl"],
    }
    for profile in ([], ["--release"]):
        for name, sources in programs.items():
            with tempfile.TemporaryDirectory() as cache:
                command: Command = ["env", f"CARGO_TARGET_DIR={cache}", tool, "build", *profile]
                cost = once([[*command, *sources, "-o", "first"]])
            print(" ".join(["first build", *profile, "with", name]), cost, sep="\n  ", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tool", type=Path, help="cobol2rs, built with --release")
    parser.add_argument("--folder", type=Path, help="COBOL-85 programs to translate")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--first-builds", action="store_true", help="time only builds with an empty cache")
    arguments = parser.parse_args()
    tool, sources = arguments.tool.resolve(), arguments.folder and arguments.folder.resolve()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        if arguments.first_builds:
            first_builds(tool)
            return
        if sources:
            folder(tool, arguments.runs, sources, ["--std=cobol85"], ["-std=cobol85"])
        for measure in (growth, build, start):
            measure(tool, arguments.runs)


if __name__ == "__main__":
    main()
