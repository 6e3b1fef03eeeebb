"""Machining features and plans from STEP files. Lengths are millimetres and angles degrees."""

from . import changes, records
from ._arrays import CLASSES, CONVEXITIES, SURFACES, Graph, Mesh, graph, mesh
from ._batch import batch
from ._core import Solid
from ._core import version as __version__
from ._diffs import diff
from ._errors import Refusal
from ._models import Model, Operation, build, check, edit
from ._parts import Part, StepFile, cancel, label, plan, read, recognize, write

__all__ = [
    "CLASSES",
    "CONVEXITIES",
    "SURFACES",
    "Graph",
    "Mesh",
    "Model",
    "Operation",
    "Part",
    "Refusal",
    "Solid",
    "StepFile",
    "__version__",
    "batch",
    "build",
    "cancel",
    "changes",
    "check",
    "diff",
    "edit",
    "graph",
    "label",
    "mesh",
    "plan",
    "read",
    "recognize",
    "records",
    "write",
]
