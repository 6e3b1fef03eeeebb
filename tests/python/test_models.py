import numpy as np
import pytest
from conftest import BRACKET, ROOT, lines_of

import unmill
from unmill import Model, Operation

HOLES = ROOT / "examples/blind-holes-and-pocket.toml"


def test_a_model_builds_its_part_and_stands_for_it(tmp_path):
    model = BRACKET.with_suffix(".toml")
    solid = unmill.build(model, tmp_path / "bracket.step")
    assert solid.name == "bracket"
    assert solid.volume == pytest.approx(unmill.read(BRACKET).solids[0].volume)
    assert unmill.read(tmp_path / "bracket.step").solids[0].volume == pytest.approx(solid.volume)
    assert len(unmill.recognize(model).features) == len(unmill.recognize(BRACKET).features)
    assert list(Model.read(model).face_names()) == solid.faces


def test_check_gives_what_the_command_does():
    (line,) = lines_of("check", HOLES)
    state = unmill.check(HOLES)
    assert state == {key: value for key, value in line.items() if key not in ("format", "file")}
    assert state.valid and state.features[0].parameters["depth"] == 28


def test_edit_writes_only_a_valid_model(tmp_path):
    output = tmp_path / "new.toml"
    refused = unmill.edit(HOLES, {"step.width": 55}, output=output)
    assert [violation.kind for violation in refused.violations] == ["transmutation"] * 2
    assert not output.exists()

    hints = [violation.hints[0] for violation in refused.violations]
    assert unmill.edit(HOLES, {"step.width": 55}, *hints, output=output).valid
    assert output.read_text().count("through_hole") == 2
    assert "# It is cut from below." in output.read_text()
    with pytest.raises(ValueError, match="input itself"):
        unmill.edit(output, {"step.width": 50}, output=output)


def test_the_reaction_loop_mends_a_model_or_abandons_the_edit():
    model = Model.read(HOLES)
    assert not model.apply({"step.width": 55})
    with pytest.raises(unmill.Refusal, match="not valid"):
        model.solid()
    while not model.valid:
        model.apply(model.violations[0].hints[0])
    assert model.value("front_hole.depth") == 25

    assert model.undo()
    model.abandon()
    assert model.text() == HOLES.read_text()
    assert not model.undo()


def test_a_model_is_made_from_nothing():
    model = Model()
    centre = np.array([5, 5, 0])
    hole = {"class": "through_hole", "top": "base.top", "bottom": "base.bottom", "origin": centre}
    assert model.apply(
        Operation("define", "size", 10),
        Operation("add", "base", {"class": "block", "length": "size", "width": "size", "height": 4}),
        Operation("add", "hole", hole),
        Operation("constrain", "fit", "hole.diameter = base.height / 2"),
    )
    assert model.solid().volume == pytest.approx(400 - 4 * np.pi)
    assert Model(model.text()).value("hole.diameter") == 2


def test_mistakes_are_named_and_change_nothing():
    model = Model.read(HOLES)
    with pytest.raises(unmill.Refusal, match='did you mean "width"'):
        model.apply({"step.depth": 5, "step.widht": 3})
    with pytest.raises(ValueError, match="no operation"):
        model.apply(Operation("drop", "step"))
    with pytest.raises(TypeError):
        model.apply({"step.depth": None})
    assert model.value("step.depth") == 10
    with pytest.raises(unmill.Refusal, match="model.toml:1: format 9 is newer"):
        Model("format = 9")
