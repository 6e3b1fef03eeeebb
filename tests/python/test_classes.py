import math

import pytest
from conftest import ROOT, lines_of

import unmill
from unmill import Model, Operation

ROD = ROOT / "examples/connecting-rod.toml"

PLATE = """format = 1
[features.plate]
class = "extruded_protrusion"
height = 20
profile = [
    { to = [0, 0], vertical = true },
    { near = [50, 2], horizontal = true, length = 60, name = "front" },
    { near = [55, 30], perpendicular = "front", length = 40 },
    { near = [2, 30], parallel = "front" },
]

[features.pin]
class = "through_hole"
top = "plate.top"
origin = [10, 10, 20]
diameter = 6
extent = "through all"
tolerances = { diameter = "H7", depth = 0.1 }
volumes.wall = { must_be = "material", shape = "cylinder", diameter = 12, z = ["-depth", 0] }
"""


def test_a_sketch_an_extent_and_a_wall_hold_through_edits():
    model = Model(PLATE)
    assert model.apply({"plate.height": 30, "plate.profile.2.length": 70})
    assert model.value("pin.depth") == 30
    assert model.solid().volume == pytest.approx((70 * 40 - 9 * math.pi) * 30)
    assert not model.apply({"pin.origin.x": 5})
    assert model.violations[0].effects == ["pin.volumes.wall"]


def test_a_swept_cut_is_cancelled_while_its_floor_is_off_the_boundary():
    model = Model(PLATE)
    groove = {
        "class": "swept_cut",
        "origin": [30, 10, 20],
        "profile": [[-1, 0], [-1, -2], {"to": [1, -2], "name": "floor"}, [1, 0]],
        "path": [[0, 0, 0], {"to": [20, 0, 0], "bend": 5}, [20, 20, 0]],
        "boundary": {"floor": "conditional if on boundary"},
    }
    plain = model.solid().volume
    assert model.apply(Operation("add", "groove", groove))
    assert plain - model.solid().volume == pytest.approx(4 * (30 + 2.5 * math.pi))
    assert model.apply({"plate.height": 15})
    assert [feature.id for feature in model.state.features if feature.cancelled] == ["groove"]


def test_a_models_plan_carries_its_tolerances(tmp_path):
    model = Model(PLATE)
    plan = unmill.plan(model, order=["pin"])
    (pin,) = plan.operations[0].specifications
    assert (pin.feature, pin.tolerances[0].nominal, pin.tolerances[1].fit) == ("pin", 20, "H7")
    model.save(tmp_path / "plate.toml")
    (line,) = lines_of("plan", tmp_path / "plate.toml")
    assert unmill.plan(tmp_path / "plate.toml").operations == line["solids"][0]["operations"]


def test_the_passages_of_the_rod_keep_to_their_class():
    model = Model.read(ROD)
    assert not model.apply({"passages.radius": 100})
    assert model.violations[0].kind == "dimension"
    assert model.apply(next(hint for hint in model.violations[0].hints if hint.suffices))
