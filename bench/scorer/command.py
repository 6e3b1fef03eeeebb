"""The scorer's command line."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from bench.scorer.answers import label
from bench.scorer.data_sets import DATA_SETS, SPLITS, DataSet, find_parts
from bench.scorer.report import summary, write_table
from bench.scorer.tally import Tally
from bench.scorer.truth import ScoreError

# Enough to hide the program's start, and few enough to fit any system's command line.
BATCH_SIZE = 200
BUILT_PROGRAM = Path(__file__).resolve().parents[2] / "build" / "unmill"


def count(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above zero")
    return int(text)


def parse(words: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="score", description="Scores `unmill label` on a public data set.")
    add = parser.add_argument
    add("data_set", choices=DATA_SETS, type=str.lower)
    add("folder", type=Path, help="a copy of it, laid out as its authors publish it")
    add("--split", choices=SPLITS, help="score this split alone")
    add("--lists", type=Path, metavar="FOLDER", help="where the lists of MFCAD's or MFInstSeg's splits are")
    add("--limit", type=count, metavar="N", help="score the first N parts, by path")
    add("--csv", type=Path, metavar="FILE", help="also write a row for each part")
    add("-j", "--threads", type=count, metavar="N", help="the program's threads (default: all)")
    add("--program", type=Path, default=BUILT_PROGRAM, metavar="FILE", help="default: build/unmill")
    options = parser.parse_args(words)
    if options.lists and not (options.split and DATA_SETS[options.data_set].split_lists):
        parser.error("--lists goes with --split, for MFCAD and MFInstSeg")
    return options


def show_progress(text: str) -> None:
    if sys.stderr.isatty():
        print(f"\r\x1b[K{text}", end="", file=sys.stderr, flush=True)


def score(data_set: DataSet, parts: Sequence[Path], options: argparse.Namespace) -> Tally:
    tally = Tally()
    for start in range(0, len(parts), BATCH_SIZE):
        show_progress(f"{start} of {len(parts)} parts")
        batch = parts[start : start + BATCH_SIZE]
        for part, answer in zip(batch, label(options.program, data_set.taxonomy, options.threads, batch)):
            name = part.relative_to(options.folder).as_posix()
            try:
                tally.add(name, data_set.read_truth(part, data_set.classes), answer)
            except (ScoreError, OSError) as error:
                tally.left_out[name] = str(error)
    show_progress("")
    if not tally.parts:
        name, cause = min(tally.left_out.items())
        raise ScoreError(f"no part in {options.folder} has labels as {data_set.name} does. {name}: {cause}")
    return tally


def main(words: Sequence[str]) -> int:
    options = parse(words)
    data_set = DATA_SETS[options.data_set]
    try:
        parts = find_parts(data_set, options.folder, options.split, options.lists)
        tally = score(data_set, parts[: options.limit], options)
        print("\n".join(summary(data_set, options.split, tally)).encode(errors="replace").decode())
        if options.csv:
            with options.csv.open("w", encoding="utf-8", errors="replace", newline="") as file:
                write_table(file, tally)
    except (ScoreError, OSError) as error:
        show_progress("")
        print(f"score: {error}", file=sys.stderr)
        return 1
    return 1 if tally.left_out else 0
