"""A solid as NumPy arrays. NumPy is imported on first use, so that the command starts without it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import TYPE_CHECKING, get_args

from . import _core
from ._parts import Part, Taxonomy, check_choice, solid_of

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

SURFACES = ("plane", "cylinder", "cone", "sphere", "torus", "spline", "extruded", "revolved", "offset")
CONVEXITIES = ("convex", "concave", "smooth")

_MFCAD = """
    rectangular_through_slot triangular_through_slot rectangular_passage triangular_passage 6sides_passage
    rectangular_through_step 2sides_through_step slanted_through_step rectangular_blind_step
    triangular_blind_step rectangular_blind_slot rectangular_pocket triangular_pocket 6sides_pocket chamfer
    stock unknown"""
_MFCAD_PLUS_PLUS = """
    chamfer through_hole triangular_passage rectangular_passage 6sides_passage triangular_through_slot
    rectangular_through_slot circular_through_slot rectangular_through_step 2sides_through_step
    slanted_through_step Oring blind_hole triangular_pocket rectangular_pocket 6sides_pocket
    circular_end_pocket rectangular_blind_slot v_circular_end_blind_slot h_circular_end_blind_slot
    triangular_blind_step circular_blind_step rectangular_blind_step round stock unknown"""
CLASSES: Mapping[str, tuple[str, ...]] = MappingProxyType(
    {"mfcad": tuple(_MFCAD.split()), "mfcad++": tuple(_MFCAD_PLUS_PLUS.split())}
)
"""Each taxonomy's classes, numbered as its data set numbers them, and then "unknown"."""


@dataclass(frozen=True, eq=False)
class Graph:
    """The face adjacency graph. A node is a whole face: a bore that the file has in two halves is one."""

    surfaces: NDArray[np.int64]
    """For each node, an index into SURFACES."""
    areas: NDArray[np.float64]
    labels: NDArray[np.int64]
    """For each node, an index into CLASSES[taxonomy]."""
    edges: NDArray[np.int64]
    """Rows of two nodes that meet, the lower first, once for each convexity between them."""
    convexity: NDArray[np.int64]
    """For each edge, an index into CONVEXITIES."""
    faces: NDArray[np.int64]
    """The file's face numbers, in ascending order."""
    face_nodes: NDArray[np.int64]
    """The node of each of those."""


@dataclass(frozen=True, eq=False)
class Mesh:
    """Closed, with triangles that share their points and run anticlockwise from outside."""

    points: NDArray[np.float64]
    triangles: NDArray[np.int64]
    """Rows of three indices into `points`."""
    normals: NDArray[np.float32]
    """For each triangle, the exact face's outward normal at each corner."""
    nodes: NDArray[np.int64]
    """For each triangle, its face's node in the graph."""
    faces: NDArray[np.int64]
    """For each triangle, the lowest number that its face has in the file, or 0 if it has none."""


def graph(part: Part, taxonomy: Taxonomy = "mfcad++") -> Graph:
    """The faces with their surface kinds, areas and labels, and how they meet."""
    import numpy as np

    check_choice("taxonomy", taxonomy, get_args(Taxonomy))
    arrays = _core.graph(solid_of(part), taxonomy)
    arrays["labels"] = np.array([CLASSES[taxonomy].index(name) for name in arrays["labels"]], dtype=np.int64)
    return Graph(**arrays)


def mesh(part: Part, tolerance: float | None = None) -> Mesh:
    """Triangles within `tolerance` of the faces; by default 1/5000 of the diagonal of the solid's box."""
    if tolerance is not None and not 0 < tolerance < math.inf:
        raise ValueError(f"the tolerance must be above zero, not {tolerance!r}")
    return Mesh(**_core.mesh(solid_of(part), tolerance))
