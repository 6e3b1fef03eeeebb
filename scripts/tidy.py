"""Runs clang-tidy for scripts/lint: tidy.py BUILD_FOLDER SOURCE...

Most of clang-tidy's time goes on Eigen and the standard library, anew for each source. So sources with the
same flags are joined and checked as one text. That only ever clears files: one that gets a finding there,
be it only a clash of private names, is checked again alone, and only that run's findings are shown.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

LARGEST_GROUP = 16
DEFINED_NAME = re.compile(
    r"^(?:(?:struct|class|enum class|enum|using|concept) (\w+)|(?!namespace|template)[a-zA-Z\[][^(={;\n]*?"
    r"[ *&](\w+)(?:\(| =|\{))",
    re.MULTILINE,
)


@dataclass(frozen=True)
class Source:
    path: Path
    flags: tuple[str, ...]
    lines: list[str]
    names: set[str]


def source_of(entry: dict[str, str]) -> Source:
    words = shlex.split(entry["command"])
    text = Path(entry["file"]).read_text()
    names = {kind or other for kind, other in DEFINED_NAME.findall(text)}
    return Source(Path(entry["file"]), tuple(words[1 : words.index("-o")]), text.splitlines(), names)


def groups_of(sources: list[Source]) -> list[list[Source]]:
    """Keeps sources that seem to define the same name apart. A wrong guess costs only time."""
    groups: list[list[Source]] = []
    for source in sources:
        for group in groups:
            if len(group) < LARGEST_GROUP and all(
                other.flags == source.flags and other.names.isdisjoint(source.names) for other in group
            ):
                group.append(source)
                break
        else:
            groups.append([source])
    return sorted(groups, key=len, reverse=True)


def tidy(*words: str | Path) -> str:
    """What it finds; empty where it passes."""
    done = subprocess.run(["clang-tidy", "--quiet", *words], capture_output=True, text=True)
    return "" if done.returncode == 0 else done.stdout + done.stderr + f"status {done.returncode}\n"


def suspects_in(group: list[Source], build: Path) -> list[Source]:
    lines: list[str] = []
    owners: list[Source] = []
    for source in group:
        included = {line for line in lines if line.startswith("#include")}
        lines += ["" if line in included else line for line in source.lines]
        owners += [source] * len(source.lines)
    with tempfile.NamedTemporaryFile("w", suffix=".cpp", dir=build) as joined:
        joined.write("\n".join(lines) + "\n")
        joined.flush()
        found = tidy("--config-file=.clang-tidy", joined.name, "--", *group[0].flags, "-Wno-shadow")
    if not found:
        return []
    numbers = re.findall(rf"{re.escape(joined.name)}:(\d+):\d+: error", found)
    blamed = {owners[int(number) - 1].path for number in numbers}
    return [source for source in group if source.path in blamed] or group


def findings_in(group: list[Source], build: Path) -> str:
    suspects = group if len(group) == 1 else suspects_in(group, build)
    found = "".join(tidy("-p", build, source.path) for source in suspects)
    # An error can hide what follows it, so the others are cleared only by a run without one.
    others = [source for source in group if source not in suspects]
    return found + (findings_in(others, build) if suspects and others else "")


def main(folder: str, *paths: str) -> int:
    build = Path(folder)
    entries = json.loads((build / "compile_commands.json").read_text())
    by_path = {Path(entry["file"]).resolve(): entry for entry in entries}
    sources = [source_of(by_path[Path(path).resolve()]) for path in sorted(paths)]
    status = 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for found in pool.map(lambda group: findings_in(group, build), groups_of(sources)):
            if found:
                print(found, end="", flush=True)
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
