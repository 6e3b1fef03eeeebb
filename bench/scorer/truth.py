"""What a data set says of one part, and the readers of its files."""

import json
import pickle
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

# A feature's class, and the entity numbers of its faces.
Instance = tuple[str, frozenset[int]]

FACE = re.compile(r"#(\d+)\s*=\s*ADVANCED_FACE\s*\(\s*'([^']*)'")
SHELL = re.compile(r"=\s*(?:CLOSED|OPEN)_SHELL\s*\(\s*'[^']*'\s*,\s*\(([^)]*)\)")


class ScoreError(Exception):
    """A fault in the input, with a message for the user."""


@dataclass(frozen=True)
class Truth:
    faces: dict[int, str]  # The class of each ADVANCED_FACE, by its entity number.
    instances: frozenset[Instance] | None = None


class PlainUnpickler(pickle.Unpickler):
    """Loads lists, numbers and strings. Whatever could run code needs a global, and gets none."""

    def find_class(self, module: str, name: str) -> NoReturn:
        raise pickle.UnpicklingError(f"it asks for {module}.{name}, and only plain data is loaded")


def read_pickled_list(path: Path) -> list[object]:
    with path.open("rb") as file:
        try:
            content = PlainUnpickler(file).load()
        except Exception as error:  # A damaged pickle can raise nearly anything.
            raise ScoreError(f"{path.name} cannot be unpickled: {error}") from error
    if not isinstance(content, list):
        raise ScoreError(f"{path.name} does not hold a list")
    return content


def class_at(number: object, classes: Sequence[str]) -> str:
    if not isinstance(number, int) or not 0 <= number < len(classes):
        raise ScoreError(f"the label {number!r} is not a number from 0 to {len(classes) - 1}")
    return classes[number]


def numbers_in_face_names(step: Path) -> dict[int, int]:
    """The number that each face has for a name, by its entity number."""
    numbers = {}
    for entity, name in FACE.findall(step.read_text(encoding="latin-1")):
        if not name.isdecimal():
            raise ScoreError(f"face #{entity} is named {name!r}, not with a number")
        numbers[int(entity)] = int(name)
    if not numbers:
        raise ScoreError("the STEP file has no faces")
    return numbers


def faces_in_shell_order(step: Path) -> list[int]:
    """Entity numbers in the order of the shells' lists, in which OpenCASCADE both writes and visits faces."""
    shells = SHELL.findall(step.read_text(encoding="latin-1"))
    faces = [int(entity) for shell in shells for entity in re.findall(r"#(\d+)", shell)]
    if not faces:
        raise ScoreError("the STEP file has no faces")
    return faces


def truth_from_names(step: Path, classes: Sequence[str]) -> Truth:
    return Truth({face: class_at(number, classes) for face, number in numbers_in_face_names(step).items()})


def truth_from_pickle(step: Path, classes: Sequence[str]) -> Truth:
    labels = read_pickled_list(step.with_suffix(".face_truth"))
    places = numbers_in_face_names(step)
    if max(places.values()) >= len(labels):
        raise ScoreError(f"a face is named {max(places.values())}, but there are only {len(labels)} labels")
    return Truth({face: class_at(labels[place], classes) for face, place in places.items()})


def truth_from_json(step: Path, classes: Sequence[str]) -> Truth:
    path = step.parent.parent / "labels" / f"{step.stem}.json"
    order = faces_in_shell_order(step)
    try:
        labels = json.loads(path.read_bytes())[0][1]
        numbers = [labels["seg"][str(place)] for place in range(len(labels["seg"]))]
        matrix = [list(row) for row in labels["inst"]]
    except (ValueError, LookupError, TypeError) as error:
        raise ScoreError(f'{path.name} is not of the form [[name, {{"seg": ..., "inst": ...}}]]') from error
    if {len(numbers), len(matrix), *map(len, matrix)} != {len(order)}:
        raise ScoreError(f"{path.name} does not have labels for just the {len(order)} faces of the STEP file")
    faces = {face: class_at(number, classes) for face, number in zip(order, numbers)}

    instances: set[Instance] = set()
    taken: set[int] = set()
    for row in matrix:
        members = [face for face, linked in zip(order, row) if linked]
        if members and taken.isdisjoint(members) and faces[members[0]] != "stock":
            instances.add((faces[members[0]], frozenset(members)))
            taken.update(members)
    return Truth(faces, frozenset(instances))
