"""The summary for a person, and the table for a spreadsheet."""

import csv
import math
import statistics
from collections.abc import Iterator, Sequence
from typing import TextIO

from bench.scorer.data_sets import DataSet
from bench.scorer.tally import Tally

MOST_LISTED = 10


def percent(share: float) -> str:
    """Rounded down, so that 100% means no mistake."""
    return f"{math.floor(round(share * 10_000, 6)) / 100:.2f}%"


def section(title: str, lines: Sequence[str]) -> Iterator[str]:
    if lines:
        yield f"\n{title}"
        yield from (f"  {line}" for line in lines[:MOST_LISTED])
    if len(lines) > MOST_LISTED:
        yield f"  and {len(lines) - MOST_LISTED} more"


def time_for_a_part(tally: Tally) -> str:
    times = sorted(1000 * part.seconds for part in tally.parts if part.seconds is not None)
    if not times:
        return "none was answered"
    return (
        f"median {statistics.median(times):.2f} ms, mean {statistics.fmean(times):.2f} ms, "
        f"99th percentile {times[math.ceil(0.99 * len(times)) - 1]:.2f} ms, slowest {times[-1]:.2f} ms"
    )


def summary(data_set: DataSet, split: str | None, tally: Tally) -> Iterator[str]:
    refused = [f"{part.name}: {part.error}" for part in tally.parts if part.error]
    ious = {name: iou for name in data_set.classes if (iou := tally.iou(name)) is not None}
    yield f"{data_set.name}, {f'{split} split' if split else 'all splits'}"
    yield f"  Parts            {len(tally.parts)} scored, of which {len(refused)} refused"
    if tally.left_out:
        yield f"  Left out         {len(tally.left_out)}, whose labels cannot be read"
    yield f"  Face accuracy    {percent(tally.accuracy())} of {tally.faces.total()} faces"
    yield f"  Mean IoU         {percent(statistics.fmean(ious.values()))} over {len(ious)} classes"
    if (f1 := tally.instance_f1()) is not None:
        yield (
            f"  Instance F1      {percent(f1)}: {tally.right_instances} right, "
            f"of {tally.given_instances} given and {tally.true_instances} true"
        )
    yield f"  Time for a part  {time_for_a_part(tally)}"

    yield f"\n{'Class':30}{'Faces':>9}{'IoU':>9}"
    for name, iou in ious.items():
        yield f"  {name:28}{tally.faces_of(name):9}{percent(iou):>9}"
    confusions = [f"{count:7}  {true} taken for {given}" for count, true, given in tally.confusions()]
    yield from section("Commonest confusions, in faces", confusions)
    yield from section("Refused, and counted as wrong", refused)
    yield from section("Left out", [f"{name}: {cause}" for name, cause in tally.left_out.items()])


def as_text(cell: str) -> str:
    """A spreadsheet runs a cell that starts like a formula, quoted or not."""
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def write_table(file: TextIO, tally: Tally) -> None:
    """Names keep their folders and ending, since a bare 1-2-23 would be read as a date."""
    table = csv.writer(file)
    table.writerow(["file", "faces", "right_faces", "seconds", "error"])
    for part in tally.parts:
        seconds = "" if part.seconds is None else f"{part.seconds:.6f}"
        table.writerow([as_text(part.name), part.faces, part.right_faces, seconds, as_text(part.error)])
    for name, cause in tally.left_out.items():
        table.writerow([as_text(name), "", "", "", f"left out: {cause}"])
