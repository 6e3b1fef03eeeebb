"""The comparison's command line, and its tables."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from bench.peers import programs
from bench.peers.accuracy import FIGURES, Accuracy
from bench.peers.programs import Program
from bench.scorer.command import BUILT_PROGRAM, count, show_progress
from bench.scorer.data_sets import DATA_SETS, find_parts
from bench.scorer.report import percent, section
from bench.scorer.truth import ScoreError

ROOT = Path(__file__).resolve().parents[2]
# Enough to hide a program's start, and few enough to fit a command line.
FILES_IN_A_RUN = 1000


@dataclass
class Entrant:
    program: Program
    refusals: dict[Path, str] = field(default_factory=dict)
    accuracy: Accuracy = field(default_factory=Accuracy)
    slowest: float = 0
    seconds: float = float("inf")


def parse(words: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench --peers", description="Runs unmill beside its peers.")
    add = parser.add_argument
    add("paths", nargs="*", type=Path, metavar="PATH", help="STEP files or folders (default: the project's)")
    add("--labels", choices=DATA_SETS, type=str.lower, help="PATH is a copy of this set: score accuracy too")
    add("--limit", type=count, metavar="N", help="take N of the files, evenly spread")
    add("--rounds", type=count, default=3, metavar="N", help="time each program N times (default: 3)")
    add("--time-limit", type=count, default=60, metavar="SECONDS", help="for one file (default: 60)")
    add("--program", type=Path, default=BUILT_PROGRAM, metavar="FILE", help="default: build/unmill")
    add("--opencascade", type=Path, metavar="FILE", help="the program that reads with OpenCASCADE")
    add("--quiddity", type=Path, metavar="FILE", help="quiddity's program")
    options = parser.parse_args(words)
    if options.labels and len(options.paths) != 1:
        parser.error("--labels goes with one folder")
    return options


def files_of(options: argparse.Namespace) -> list[Path]:
    files: list[Path] = []
    for path in options.paths or [ROOT / "examples", ROOT / "tests/fixtures/step"]:
        if options.labels:
            files += find_parts(DATA_SETS[options.labels], path, None, None)
        elif path.is_dir():
            files += sorted(file for file in path.rglob("*") if file.suffix.lower() in (".step", ".stp"))
        else:
            files.append(path)
    wanted = min(options.limit or len(files), len(files))
    return [files[i * len(files) // wanted] for i in range(wanted)]


def survey(entrants: Sequence[Entrant], files: Sequence[Path], options: argparse.Namespace) -> None:
    """Gives each file to each program alone, so that a crash or a hang costs just that file."""
    data_set = DATA_SETS.get(options.labels)
    for done, file in enumerate(files):
        show_progress(f"{done} of {len(files)} files")
        truth = data_set.read_truth(file, data_set.classes) if data_set else None
        for entrant in entrants:
            run = entrant.program.run([file], options.time_limit)
            if run.refusal:
                entrant.refusals[file] = run.refusal
            else:
                entrant.slowest = max(entrant.slowest, run.seconds)
            if truth and (features_in := entrant.program.features_in):
                entrant.accuracy.add(truth.faces, [] if run.refusal else features_in(run.output, file))


def time_in_turn(entrants: Sequence[Entrant], files: Sequence[Path], rounds: int) -> None:
    batches = [files[start : start + FILES_IN_A_RUN] for start in range(0, len(files), FILES_IN_A_RUN)]
    for done in range(rounds):
        for entrant in entrants:
            show_progress(f"round {done + 1} of {rounds}: {entrant.program.name}")
            runs = [entrant.program.run(batch) for batch in batches]
            if refusal := max(run.refusal for run in runs):
                raise ScoreError(f"{entrant.program.name} failed on files that it took one by one: {refusal}")
            entrant.seconds = min(entrant.seconds, sum(run.seconds for run in runs))


def tables(ours: Sequence[Entrant], peers: Sequence[Entrant]) -> Iterator[str]:
    yield f"\n{'':22}{'seconds':>10}{'slowest file':>14}{'refused':>9}"
    for one in (*ours, *peers):
        yield f"{one.program.name:22}{one.seconds:10.3f}{one.slowest:14.3f}{len(one.refusals):9}"
    ratios = [
        f"{own.program.name} is {peer.seconds / own.seconds:.1f} times as fast as {peer.program.name}"
        for own in ours
        for peer in peers
    ]
    yield from section("Ratios", ratios)
    if scored := [one for one in (*ours, *peers) if one.accuracy.asked]:
        yield f"\n{'':22}" + "".join(f"{one.program.name:>22}" for one in scored)
        for figure in FIGURES:
            counts = [(one.accuracy.right[figure], one.accuracy.asked[figure]) for one in scored]
            cells = [f"{percent(right / asked)} of {asked}" if asked else "none" for right, asked in counts]
            yield f"{figure:22}" + "".join(f"{cell:>22}" for cell in cells)
    for one in (*ours, *peers):
        causes = [f"{file.name}: {cause}" for file, cause in one.refusals.items()]
        yield from section(f"Refused by {one.program.name}", causes)


def compare(options: argparse.Namespace) -> Iterator[str]:
    ours = [Entrant(programs.unmill(options.program, command)) for command in ("recognize", "plan")]
    given = (programs.opencascade, options.opencascade), (programs.quiddity, options.quiddity)
    peers = [Entrant(program_at(path)) for program_at, path in given if path]
    files = files_of(options)
    survey([*ours, *peers], files, options)
    common = [file for file in files if not any(file in one.refusals for one in (*ours, *peers))]
    if not common:
        raise ScoreError(f"none of the {len(files)} files is answered by every program")
    time_in_turn([*ours, *peers], common, options.rounds)
    show_progress("")
    megabytes = sum(file.stat().st_size for file in common) / 1e6
    yield f"Timed on the {len(common)} of {len(files)} files that every program answers, {megabytes:.1f} MB"
    yield from tables(ours, peers)


def main(words: Sequence[str]) -> int:
    try:
        print("\n".join(compare(parse(words))).encode(errors="replace").decode())
    except (ScoreError, OSError) as error:
        show_progress("")
        print(f"bench: {error}", file=sys.stderr)
        return 1
    return 0
