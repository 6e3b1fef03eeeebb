"""Models, libraries and tool lists as people save and type them."""

import codecs
import re

import pytest
from conftest import FIXTURES, lines_of, run

FILES = {
    "part.toml": """format = 1
libraries = ["bibliothèque.toml"]
parameters = { "épaisseur" = 12.5 }

[features.base]  # Größe nach Zeichnung
class = "block"
length = 40.5
width = 30
height = "épaisseur + 0.5"

[features.hole]
class = "goujon"
top = "base.top"
axis = [{ parallel = "base.left", distance = 10.5 }, { parallel = "base.front", distance = 12 }]
depth = 8
""",
    "bibliothèque.toml": """format = 1
[classes.goujon]
inherits = "blind_hole"
parameters.diameter = { min = 2.5, default = 6.5 }
""",
    "tools.toml": """format = 1
[[tools]]
name = "Foret Ø6 à plat"
type = "flat_drill"
diameter = 6.5
reach = 20.5
""",
}


def retyped(pattern, replacement):
    return lambda text: re.sub(pattern, replacement, text).encode()


FORMS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16, high byte first": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "CR": retyped("\n", "\r"),
    "decimal commas": retyped(r"(\d)\.(\d)", r"\1,\2"),
    "units": retyped(r"(\d\.\d)", r"\1 mm"),
    "units and commas": retyped(r"(\d)\.(\d)", "\\1,\\2\u202fmm"),
    "units in quotes": retyped(r"= (\d+\.\d)", r'= "\1mm"'),
    "curly quotes": retyped(r'"([^"]*)"', r"“\1”"),
    "German quotes": retyped(r'"([^"]*)"', r"„\1“"),
    "no-break spaces": retyped(r" ([=+]) ", "\u00a0\\1\u00a0"),
}


def save(folder, form=str.encode):
    for name, text in FILES.items():
        (folder / name).write_bytes(form(text))


def answers_in(folder):
    part, edited = folder / "part.toml", folder / "edited.toml"
    run("edit", part, "--set", "base.length=50", "--set", "hole.depth=9", "-o", edited, check=True)
    return lines_of("plan", part, edited, "--tools", folder / "tools.toml")


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_clean_result(form, tmp_path):
    save(tmp_path)
    clean = answers_in(tmp_path)
    assert "Foret Ø6 à plat" in str(clean[0]) and clean[0]["solids"] != clean[1]["solids"]
    save(tmp_path, FORMS[form])
    assert answers_in(tmp_path) == clean


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("part.toml", "40.5", "1,250", ':7: "1,250" is ambiguous'),
        ("part.toml", "+ 0.5", "+ 1,250", '"1,250" is ambiguous'),
        ("part.toml", "width = 30", "origin = [1,5, 0, 0]", "in a list, write decimals with a point"),
        ("part.toml", '"épaisseur" =', "épaisseur =", "a name with accents goes in quotes"),
        ("bibliothèque.toml", "default", "max = 2, default", ":4: the limits contradict each other"),
        ("tools.toml", "6.5", "[6,5, 8]", ':5: "6,5" is ambiguous'),
        ("tools.toml", "6.5", "[6,5,8,5]", ':5: "6,5" is ambiguous'),
        ("tools.toml", "reach = 20.5", "rate = 3 mm", "must be a plain number, with no unit"),
    ],
)
def test_what_has_no_sure_reading_is_named(name, old, new, cause, tmp_path):
    save(tmp_path, lambda text: (text.replace(old, new) if text == FILES[name] else text).encode())
    done = run("plan", tmp_path / "part.toml", "--tools", tmp_path / "tools.toml")
    assert done.returncode == 1 and name in done.stderr and cause in done.stderr


def test_a_sorted_list_needs_no_spaces(tmp_path):
    def plan_with(sizes):
        (tmp_path / "tools.toml").write_text(f'format = 1\n[[tools]]\ntype = "end_mill"\ndiameter = {sizes}')
        return run("plan", FIXTURES / "steps.step", "--tools", tmp_path / "tools.toml", check=True).stdout

    assert plan_with("[4,6,8]") == plan_with("[8,6,4]") == plan_with("[6, 4, 8]") != plan_with("[4, 6]")
