"""Input past each limit is refused by a process that has little memory and time."""

import gzip
import json
import os
import resource

import pytest
from conftest import FIXTURES, run

BLOCK = (FIXTURES / "block.step").read_text()
FIRST_LINE = "#26 = LINE('',#27,#28);"
BASE = "features.base = { class = 'block', length = 9, width = 9, height = 9 }\n"
MODEL = "format = 1\n" + BASE


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (2_000_000_000,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (10,) * 2)


def answer(*words):
    outcome = run("plan", "--json", "-j1", *words, preexec_fn=cap)
    assert outcome.returncode in (0, 1), outcome.stderr
    return json.loads(outcome.stdout)


def check_refused(path, words, kind="too_large"):
    error = answer(path)["error"]
    assert (error["kind"], words in error["message"]) == (kind, True), error["message"][:500]


@pytest.fixture
def file(tmp_path):
    def write(name, content):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return write


def block_with(old, new):
    assert old in BLOCK
    return BLOCK.replace(old, new, 1)


def block_and(records):
    return block_with(FIRST_LINE, FIRST_LINE + "\n".join(records))


def many(item, count):
    return ",".join([item] * count)


def spline(degree, poles):
    return f"QUASI_UNIFORM_CURVE('',{degree},({many('#23', poles - 1)},#25),.UNSPECIFIED.,.F.,.F.);"


def trims(count):
    chain = (f"#{1000 + i}=TRIMMED_CURVE('',#{1001 + i},(),(),.T.,.CARTESIAN.);" for i in range(count))
    return block_with("#24,#26,", "#24,#1000,").replace(
        FIRST_LINE, "".join(chain) + f"#{1000 + count}=LINE('',#27,#28);"
    )


def assembly(levels, copies):
    records = []
    for level in range(levels):
        at, below = 1000 + 3 * level, 997 + 3 * level if level else 10
        records += [
            f"#{at}=SHAPE_REPRESENTATION('',({many(f'#{at + 1}', copies)}),#165);",
            f"#{at + 1}=MAPPED_ITEM('',#{at + 2},#11);#{at + 2}=REPRESENTATION_MAP(#11,#{below});",
        ]
    return block_and(records)


def shared_loop():
    text = block_with("(#20,#30,#38,#46)", f"({many('#20', 50_000)})")
    return text.replace("(#18)", f"({many('#18', 50_000)})")


def shared_spline():
    edges = "".join(f"#{1000 + i}=EDGE_CURVE('',#22,#24,#26,.T.);" for i in range(5000))
    text = block_with(FIRST_LINE, "#26=" + spline(1, 50_000) + edges)
    return text.replace("(#20,#30,#38,#46)", f"({','.join(f'#{1000 + i}' for i in range(5000))})")


def packed(start, piece, count):
    return gzip.compress(start.encode()) + gzip.compress(piece) * count


STEP_FILES = {
    "gzip data unpack to": lambda: packed("", b" " * 10_000_000, 2000),
    "the entities of a file": lambda: packed(BLOCK[: BLOCK.index("#1 =")], b"#1=A();" * 1_000_000, 21),
    "defined by one another": lambda: trims(100_000),
    "the degree of a spline is 31, and this has 32": lambda: block_with(FIRST_LINE, "#26=" + spline(32, 33)),
    "the control points of a spline": lambda: block_with(FIRST_LINE, "#26=" + spline(1, 1_000_001)),
    "the edge uses": shared_loop,
    "control points beyond": shared_spline,
    "#25 (CARTESIAN_POINT): the limit on a coordinate": lambda: block_with("(0.,0.,20.)", "(0.,0.,1.E50)"),
    "the instances of an assembly": lambda: assembly(64, 2),
}


@pytest.mark.parametrize("words", STEP_FILES)
def test_a_step_file_past_a_limit(words, file):
    check_refused(file("part.step", STEP_FILES[words]()), words)


def test_step_files_at_the_limits_are_planned(file):
    for text in (trims(12), block_with(FIRST_LINE, "#26=" + spline(31, 32)), assembly(100_000, 1)):
        assert len(answer(file("part.step", text))["solids"]) == 1
    assert answer(file("part.step", assembly(3, 100)))["solids"][0]["count"] == 1_000_000


def test_brackets_in_a_step_file_may_nest_to_any_depth(file):
    nest = "(" * 5_000_000 + ")" * 5_000_000
    assert "error" not in answer(file("part.step", block_with("CLOSED_SHELL('',", f"CLOSED_SHELL({nest},")))
    check_refused(file("part.step", block_with("(0.,0.,20.)", nest)), "where a number belongs", "bad_entity")


@pytest.mark.parametrize("name", ["part.step", "model.toml"])
def test_a_huge_file_is_not_read(name, file):
    path = file(name, "")
    os.truncate(path, 5_000_000_000)
    check_refused(path, "and this has 5000000000")


def classes(count, body):
    """Each is made from the next, and the last is a boss."""
    lines = [f"classes.c{i} = {{ {body(f'c{i + 1}')} }}\n" for i in range(count)]
    return MODEL + "".join(lines) + f"classes.c{count}.inherits = 'boss'\n"


def rows(count, length):
    pattern = f"pattern = {{ count = {length}, step = [2, 0, 0] }}"
    block = "class = 'block', length = 1, width = 1, height = 1"
    return MODEL + "".join(f"features.row{i} = {{ {block}, {pattern} }}\n" for i in range(count))


def parameters(count, last):
    lines = [f"parameters.p{i} = 'p{i + 1}'\n" for i in range(count)]
    return MODEL + "".join(lines) + f"parameters.p{count} = {last}"


def unions(levels, names):
    """Each is the union of the base and all on the level below."""
    lines = [BASE.replace("base", f"{name}0") for name in names]
    for level in range(levels):
        operands = ["base"] + [f"{name}{level}" for name in names]
        lines += [f"features.{name}{level + 1} = {{ class = 'union', of = {operands} }}\n" for name in names]
    return MODEL + "".join(lines)


MODELS = {
    "the values of a TOML file": lambda: MODEL + f"a = [{many('1', 20_000_000)}]",
    "model.toml:3: the limit on the nesting": lambda: MODEL + "a = " + "[" * 1_000_000,
    "dotted keys": lambda: MODEL + "a." * 1_000_000 + "a = 1",
    "a TOML key": lambda: MODEL + "a" * 1_000_000 + f" = [{many('1', 100_000)}]",
    "an expression": lambda: MODEL + f"parameters.a = '{'(' * 1_000_000}'",
    "inherit from one another": lambda: classes(20_000, lambda name: f"inherits = '{name}'"),
    "compounds in compounds": lambda: classes(1000, lambda name: f"features.a.class = '{name}'"),
    "that depend on one another": lambda: parameters(20_000, 1),
    "depend on one another is 2000": lambda: parameters(20_000, "'p0'"),
    "the depth of unions": lambda: unions(5000, "u"),
    "the operands of one feature": lambda: unions(60, "uv"),
    "instances of one feature is 10000, and this has 1000000000": lambda: rows(1, 1e9),
    "the features, constraints and parameters": lambda: rows(1000, 9000),
}


@pytest.mark.parametrize("words", MODELS)
def test_a_model_past_a_limit(words, file):
    check_refused(file("model.toml", MODELS[words]()), words)


def test_compounds_that_multiply(file):
    def ten_of(name):
        return ", ".join(f"features.m{i}.class = '{name}'" for i in range(10))

    check_refused(file("model.toml", classes(14, ten_of)), "the members and instances of one feature")


def test_libraries_that_import_one_another(file):
    for i in range(40):
        file(f"{i}.toml", f"format = 1\nlibraries = ['{i + 1}.toml', '{i + 1}.toml']")
    file("40.toml", "format = 1")
    check_refused(file("model.toml", MODEL + "libraries = ['0.toml']"), "import one another")
    assert "error" not in answer(file("model.toml", MODEL + "libraries = ['9.toml']"))


def test_a_library_without_an_end(file):
    check_refused(file("model.toml", MODEL + "libraries = ['/dev/zero']"), "the bytes of a model, library")


def test_a_long_line_costs_no_more_than_short_ones(file):
    words = many("'é'", 300_000)
    check_refused(file("model.toml", MODEL + f"extra = [{words}]"), "extra", "bad_request")


def test_a_tool_list_past_the_limit(file):
    tools = file(
        "tools.toml",
        "format = 1\n[[tools]]\ntype = 'drill'\nreach = 9\ndiameter = { from = 1, to = 1000, step = 0.0001 }",
    )
    assert (
        "the limit on the tools of a set"
        in answer("--tools", tools, FIXTURES / "block.step")["error"]["message"]
    )
