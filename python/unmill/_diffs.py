"""What changed between two versions of a part."""

import os

from . import _core
from ._core import Solid
from ._models import Model
from ._parts import Machine, Part, Path, plan_options
from .changes import Diff


def diff(
    before: Part | Model,
    after: Part | Model,
    *,
    plan: bool = True,
    same_pose: bool = False,
    tolerance: float | None = None,
    stock: Part | None = None,
    box: tuple[float, float, float] | None = None,
    bar: tuple[float, float] | None = None,
    allowance: float = 0,
    machine: Machine | None = None,
    tools: Path | None = None,
) -> Diff:
    """The features, operations, tools and setups that differ. A path may be of a file with several solids.

    With `same_pose`, no motion of the part is looked for. Lengths that differ by less than `tolerance` are
    equal. The arguments after it are those of `plan`.
    """
    if not plan and (allowance != 0 or any(given is not None for given in (stock, box, bar, machine, tools))):
        raise ValueError("a stock, a machine or tools need plan=True")
    if tolerance is not None and not 1e-6 <= tolerance < float("inf"):
        raise ValueError(f"the tolerance must be at least 1e-6, not {tolerance!r}")
    options = plan_options(stock, box, bar, allowance, machine, tools, ()) if plan else None
    return Diff._of(_core.diff(_version_of(before), _version_of(after), options, tolerance, same_pose))


def _version_of(part: Part | Model) -> _core.Version:
    if isinstance(part, Model):
        return _core.Version.of_model(part._model, part._path)
    return _core.Version.of_solid(part) if isinstance(part, Solid) else _core.Version.read(os.fspath(part))
