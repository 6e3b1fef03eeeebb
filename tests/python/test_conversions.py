import pytest
from conftest import FIXTURES, lines_of

import unmill
from unmill import Model

PART = FIXTURES / "pocket_with_hole.step"


def diameters(part):
    return [f.parameters["diameter"] for f in unmill.recognize(part).features if f.type == "hole"]


def test_convert_gives_what_the_command_does(tmp_path):
    conversion = unmill.convert(PART, tmp_path / "python.toml", view="manufacturing")
    (line,) = lines_of("convert", PART, "--view", "manufacturing", "-o", tmp_path / "command.toml")
    assert conversion.features == line["features"]
    assert (
        conversion.text == (tmp_path / "command.toml").read_text() == (tmp_path / "python.toml").read_text()
    )
    assert Model(conversion.text).solid().volume == pytest.approx(unmill.read(PART).solids[0].volume)
    assert "[classes.tray]" in unmill.convert(PART, as_class="tray").text


def test_a_part_that_cannot_be_expressed_is_refused_or_partial():
    with pytest.raises(unmill.Refusal, match="face"):
        unmill.convert(FIXTURES / "sculpted_block.step")
    conversion = unmill.convert(FIXTURES / "sculpted_block.step", partial=True)
    assert conversion.partial and conversion.unexpressed
    assert "does not give" in Model(conversion.text).state.partial


def test_edit_takes_and_writes_step(tmp_path):
    assert not unmill.edit(PART, {"pocket-1.length": 500}, output=tmp_path / "new.step").valid
    assert not (tmp_path / "new.step").exists()
    assert unmill.edit(PART, {"hole-1.diameter": 7.5}, output=tmp_path / "new.step").valid
    assert diameters(tmp_path / "new.step") == [7.5]


def test_a_model_is_edited_in_the_terms_of_a_view():
    model = Model(unmill.convert(PART).text)
    assert model.apply({"hole-1.diameter": 7.5})
    assert not model.apply({"pocket-1.length": 500})
    assert "manufacturing view" in model.violations[0].message
    assert model.undo() and model.valid
    assert diameters(model.solid()) == [7.5]
