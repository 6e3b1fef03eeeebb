"""Machining features and plans from STEP files. Lengths are millimetres and angles degrees."""

from . import changes, hierarchy, records
from ._arrays import CLASSES, CONVEXITIES, SURFACES, Graph, Mesh, graph, mesh
from ._batch import batch
from ._core import Solid
from ._core import version as __version__
from ._diffs import diff
from ._errors import Refusal
from ._models import Model, Operation, build, check, convert, edit
from ._objects import (
    Object,
    add_object,
    extract,
    find_classes,
    find_template,
    object_from_faces,
    object_of,
    split_off,
    split_template,
)
from ._parts import Part, StepFile, cancel, label, plan, read, recognize, write

__all__ = [
    "CLASSES",
    "CONVEXITIES",
    "SURFACES",
    "Graph",
    "Mesh",
    "Model",
    "Object",
    "Operation",
    "Part",
    "Refusal",
    "Solid",
    "StepFile",
    "__version__",
    "add_object",
    "batch",
    "build",
    "cancel",
    "changes",
    "check",
    "convert",
    "diff",
    "edit",
    "extract",
    "find_classes",
    "find_template",
    "graph",
    "hierarchy",
    "label",
    "mesh",
    "object_from_faces",
    "object_of",
    "plan",
    "read",
    "recognize",
    "records",
    "split_off",
    "split_template",
    "write",
]
