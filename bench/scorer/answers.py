"""Runs the program, and reads what it says of each part."""

import json
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from bench.scorer.truth import Instance, ScoreError


@dataclass(frozen=True)
class Answer:
    faces: dict[int, str] = field(default_factory=dict)
    instances: frozenset[Instance] = frozenset()
    seconds: float | None = None
    error: str = ""


def answer_in(line: bytes) -> Answer:
    record = json.loads(line)
    if "error" in record:
        return Answer(error=f"{record['error']['kind']}: {record['error']['message']}")
    faces = {int(face): name for face, name in record["faces"].items()}
    instances = frozenset((faces[members[0]], frozenset(members)) for members in record["instances"])
    return Answer(faces, instances, sum(record["seconds"].values()))


def label(program: Path, taxonomy: str, threads: int | None, parts: Sequence[Path]) -> list[Answer]:
    """One answer for each part. If the program dies, only the part that kills it goes without."""
    command = [str(program.absolute()), "label", "--taxonomy", taxonomy, "--json", "--timings"]
    if threads is not None:
        command += ["-j", str(threads)]
    try:
        run = subprocess.run([*command, "--", *parts], capture_output=True, check=False)
    except OSError as error:
        raise ScoreError(f"cannot run {program}: {error.strerror}") from error

    if run.returncode < 0:
        if len(parts) == 1:
            return [Answer(error=f"killed by signal {-run.returncode}")]
        halves = parts[: len(parts) // 2], parts[len(parts) // 2 :]
        return [answer for half in halves for answer in label(program, taxonomy, threads, half)]
    try:
        answers = [answer_in(line) for line in run.stdout.splitlines()]
    except (ValueError, LookupError, TypeError):
        answers = []
    if len(answers) != len(parts):
        said = run.stderr.decode(errors="replace").strip()
        raise ScoreError(f"{program} did not answer as `unmill label` does. {said}".strip())
    return answers
