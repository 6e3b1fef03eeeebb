"""Reading, and what can be asked about one solid."""

import math
import operator
import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias, get_args

from . import _core
from ._core import Solid
from ._errors import Refusal
from ._record import parsed
from .records import Labels, Plan, Recognition

if TYPE_CHECKING:
    from ._models import Model

Path: TypeAlias = str | os.PathLike[str]
Part: TypeAlias = Solid | Path
"""A solid, or the path of a STEP file that has just one, or of a feature model."""
Taxonomy: TypeAlias = Literal["mfcad", "mfcad++"]
Machine: TypeAlias = Literal["mill", "lathe", "mill-turn"]


@dataclass(frozen=True)
class StepFile:
    solids: list[Solid]
    """One for each distinct solid. Never empty."""
    notes: list[str]
    """What the reader mended or left out."""


def read(path: Path) -> StepFile:
    """Reads a STEP file, plain or gzipped, or the solid of a feature model."""
    return StepFile(*_core.read(os.fspath(path)))


def write(solids: Solid | Iterable[Solid], path: Path) -> None:
    """Writes STEP, with each solid in its places. The file appears whole or not at all."""
    check_ending(path, ".step", ".stp")
    chosen = [solids] if isinstance(solids, Solid) else list(solids)
    if not chosen:
        raise ValueError("there is no solid to write")
    _core.write(chosen, path)


def recognize(part: Part) -> Recognition:
    """The stock, the machining features with their sizes, and their patterns."""
    return parsed(Recognition, _core.recognize(solid_of(part)))


def label(part: Part, taxonomy: Taxonomy = "mfcad++") -> Labels:
    """Each face's class in a public data set. MFInstSeg has the classes of MFCAD++."""
    check_choice("taxonomy", taxonomy, get_args(Taxonomy))
    labels = parsed(Labels, _core.label(solid_of(part), taxonomy))
    labels["faces"] = {int(number): name for number, name in labels.faces.items()}
    return labels


def cancel(
    part: Part,
    features: str | Iterable[str] = (),
    *,
    faces: Iterable[int] = (),
    fillets_under: float = 0,
    chamfers_under: float = 0,
    holes_under: float = 0,
    keep: str | Iterable[str] = (),
) -> Solid:
    """A new solid, as the part would be without some features.

    `features` are ids, and `faces` the numbers of faces that go as one feature. The three rules take all
    that is smaller than their size, which may be `math.inf`, but for the features in `keep`.
    """
    sizes = (fillets_under, chamfers_under, holes_under)
    if not all(size >= 0 for size in sizes):
        raise ValueError("the size in a rule must be zero or more")
    numbers = [operator.index(number) for number in faces]
    return _core.cancel(solid_of(part), _ids(features), numbers, *sizes, _ids(keep))


def plan(
    part: "Part | Model",
    *,
    stock: Part | None = None,
    box: tuple[float, float, float] | None = None,
    bar: tuple[float, float] | None = None,
    allowance: float = 0,
    machine: Machine | None = None,
    tools: Path | None = None,
    order: Iterable[str] = (),
) -> Plan:
    """Setups, operations and tools, checked to make the part.

    The stock is the tightest box or bar, unless one of these says otherwise: `stock`, a solid in the part's
    coordinates; `box`, three sizes; `bar`, a diameter and a length; `allowance`, more on every side.
    `tools` is a tool list in TOML, and `order` has the ids of features to cut in that order. The tolerances
    and attributes of a feature model are carried to its operations, and `order` may name its features.
    """
    options = plan_options(stock, box, bar, allowance, machine, tools, order)
    solid, title, notes, specifications = _subject_of(part)
    return Plan._of(_core.plan(solid, options, specifications), title, notes)


def plan_options(
    stock: Part | None,
    box: tuple[float, float, float] | None,
    bar: tuple[float, float] | None,
    allowance: float,
    machine: Machine | None,
    tools: Path | None,
    order: Iterable[str],
) -> _core.PlanOptions:
    if sum((stock is not None, box is not None, bar is not None, allowance != 0)) > 1:
        raise ValueError("give only one of stock, box, bar and allowance")
    for name, sizes, count in (("box", box, 3), ("bar", bar, 2)):
        if sizes is not None and (len(sizes) != count or not all(0 < size < math.inf for size in sizes)):
            raise ValueError(f"{name} must be {count} sizes above zero, not {sizes!r}")
    if not 0 <= allowance < math.inf:
        raise ValueError(f"the allowance must be zero or more, not {allowance!r}")
    if machine is not None:
        check_choice("machine", machine, get_args(Machine))

    given = None if stock is None else solid_of(stock)
    return _core.plan_options(given, box, bar, allowance, machine, tools, _ids(order))


def _subject_of(part: "Part | Model") -> tuple[Solid, str, list[str], _core.Specifications | None]:
    """The solid to plan, the title and the notes of its page, and what its model specifies."""
    if isinstance(part, Solid):
        return part, part.name, [], None
    if isinstance(part, str | bytes | os.PathLike):
        path, is_model = part, os.fsdecode(part).lower().endswith(".toml")
        model = _core.Model.read(path) if is_model else None
    else:
        path, model = part._path, part._model
    # The page is made to be handed on, so it does not tell where the file was kept.
    title = os.path.basename(os.fsdecode(path))
    if model is None:
        solid, notes = _solid_and_notes(path)
        return solid, title, notes, None
    solid, specifications = model.specified_product(path)
    return solid, title, [], specifications


def solid_of(part: Part) -> Solid:
    return _solid_and_notes(part)[0]


def _solid_and_notes(part: Part) -> tuple[Solid, list[str]]:
    if isinstance(part, Solid):
        return part, []
    solids, notes = _core.read(os.fspath(part))
    if len(solids) > 1:
        raise Refusal("bad_request", f"the file has {len(solids)} solids; choose one of read(path).solids")
    return solids[0], notes


def ending_of(path: Path) -> str:
    return os.path.splitext(os.fsdecode(path))[1].lower()


def check_ending(path: Path, *endings: str) -> None:
    if ending_of(path) not in endings:
        raise ValueError(f"expected a name that ends in {' or '.join(endings)}, not {os.fspath(path)!r}")


def check_choice(name: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def _ids(ids: str | Iterable[str]) -> list[str]:
    return [ids] if isinstance(ids, str) else list(ids)
