import math

import pytest
from conftest import FIXTURES, ROOT, lines_of

import unmill

PLATE = ROOT / "examples/fixture-plate.toml"
LIBRARY = ROOT / "examples/shop-classes.toml"
DRILLED = FIXTURES / "drilled_block.step"


def test_classes_are_found_as_the_command_finds_them():
    findings = unmill.find_classes(PLATE, LIBRARY)
    printed = lines_of("recognize", str(PLATE), "--library", str(LIBRARY))[0]["solids"][0]
    assert findings.occurrences == printed["occurrences"]
    assert findings.occurrences[0].parameters["bolts"] == 5
    assert findings.not_searched == []


def test_faces_become_an_object_a_template_and_a_feature():
    hole = unmill.recognize(DRILLED).features[0]
    plug = unmill.object_from_faces(DRILLED, hole.faces)
    assert not plug.additive
    assert plug.solid.volume == pytest.approx(math.pi * 25 * 20)
    assert [found.faces for found in unmill.find_template(DRILLED, plug.solid).occurrences] == [hole.faces]

    model = unmill.Model()
    assert model.apply(
        unmill.add_object("rod", unmill.Object(plug.solid, True, {"ends": plug.names["closure"]}))
    )
    assert len(unmill.object_of(model, "rod").names["ends"]) == 2
    with pytest.raises(ValueError, match="transforms"):
        unmill.find_template(DRILLED, plug.solid, transforms="affine")


def test_a_solid_is_divided_by_faces_or_by_a_template():
    model = unmill.Model(f"format = 1\n[features.part]\nclass = 'solid_protrusion'\nfile = '{DRILLED}'")
    hole = unmill.recognize(DRILLED).features[0]
    assert model.apply(*unmill.split_off(model, "part", {"bore": [f"face{hole.faces[0]}"]}))
    plug = unmill.object_of(model, "bore").solid
    model.undo()
    assert model.apply(*unmill.split_template(model, "part", plug, "bore"))
    assert model.apply(unmill.Operation("remove", "bore_1"))
    assert model.solid().volume == pytest.approx(40 * 30 * 20)


def test_a_wire_is_measured_and_written(tmp_path):
    model = unmill.Model("format = 1\n[features.route]\nclass = 'wire'\npath = [[0, 0, 0], [3, 4, 0]]")
    measures = unmill.extract(model, "route", tmp_path / "route.step")
    assert (measures.form, measures.length) == ("wire", pytest.approx(5))
    assert "TRIMMED_CURVE" in (tmp_path / "route.step").read_text()
