"""Runs clang-tidy for scripts/lint: tidy.py BUILD_FOLDER SOURCE...

Most of clang-tidy's time goes on Eigen and the standard library, anew for each source. So the sources of
a folder are joined and checked as one text. That only ever clears files: one that gets a finding there,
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


@dataclass(frozen=True)
class Source:
    path: Path
    flags: tuple[str, ...]
    lines: list[str]


def source_of(entry: dict[str, str]) -> Source:
    words = shlex.split(entry["command"])
    path = Path(entry["file"])
    return Source(path, tuple(words[1 : words.index("-o")]), path.read_text().splitlines())


def groups_of(sources: list[Source]) -> list[list[Source]]:
    """By folder, as the build joins them, so that private names do not clash. A program stands alone."""
    groups: dict[tuple[Path, tuple[str, ...]], list[Source]] = {}
    for source in sources:
        is_program = any(line.startswith("int main(") for line in source.lines)
        place = source.path if is_program else source.path.parent
        groups.setdefault((place, source.flags), []).append(source)
    return sorted(groups.values(), key=len, reverse=True)


def tidy(*words: str | Path) -> str:
    """What it finds; empty where it passes."""
    done = subprocess.run(["clang-tidy-22", "--quiet", *words], capture_output=True, text=True)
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
