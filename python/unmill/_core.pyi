from collections.abc import Sequence
from os import PathLike
from typing import Any, TypeAlias

_Path: TypeAlias = str | PathLike[str]

version: str

class Solid:
    """One solid, in millimetres and its own coordinates. It never changes."""

    @property
    def name(self) -> str: ...
    @property
    def entity(self) -> int:
        """The number of its record in the file."""

    @property
    def count(self) -> int:
        """How often the file places it."""

    @property
    def faces(self) -> list[int]:
        """The numbers of its ADVANCED_FACE records, in ascending order."""

    @property
    def volume(self) -> float: ...
    @property
    def area(self) -> float: ...

class PlannedSolid:
    def json(self) -> str: ...
    def text(self) -> str: ...
    def page(self, title: str, notes: Sequence[str], /) -> str: ...

def run_program(words: Sequence[bytes], /) -> int: ...
def files_at(path: _Path, /) -> list[bytes]: ...
def read(path: _Path, /) -> tuple[list[Solid], list[str]]: ...
def write(solids: Sequence[Solid], path: _Path, /) -> None: ...
def recognize(solid: Solid, /) -> str: ...
def label(solid: Solid, taxonomy: str, /) -> str: ...
def cancel(
    solid: Solid,
    features: Sequence[str],
    faces: Sequence[int],
    fillets_under: float,
    chamfers_under: float,
    holes_under: float,
    kept: Sequence[str],
    /,
) -> Solid: ...
def plan(
    solid: Solid,
    stock: Solid | None,
    box: Sequence[float] | None,
    bar: Sequence[float] | None,
    allowance: float,
    machine: str | None,
    tools: _Path | None,
    order: Sequence[str],
) -> PlannedSolid: ...
def graph(solid: Solid, taxonomy: str, /) -> dict[str, Any]: ...
def mesh(solid: Solid, tolerance: float | None) -> dict[str, Any]: ...
