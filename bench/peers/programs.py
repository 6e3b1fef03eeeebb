"""How each program is run, and what its output says in common terms."""

import json
import resource
import subprocess
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from bench.scorer.truth import faces_in_shell_order

# The kinds that each of quiddity's families can be. Those left out describe the body, levels or patterns.
QUIDDITY_KINDS = {
    "hole": "holes countersinks double_d_bores",
    "pocket": """pockets prismatic_pockets section_passages section_recesses slots edge_open_circular_pockets
        edge_open_prismatic_recesses""",
    "slot": """slots channels v_channels rectangular_blind_slots round_bottom_blind_slots
        semicircular_blind_slots rectangular_through_notches pockets section_recesses
        edge_open_circular_pockets edge_open_prismatic_recesses""",
    "step": """through_steps angled_steps oblique_through_steps paired_ramp_steps circular_blind_steps
        rectangular_through_notches pockets section_recesses edge_open_circular_pockets
        edge_open_prismatic_recesses""",
    "groove": "grooves annular_grooves face_grooves",
    "chamfer": "chamfers",
    "fillet": "fillets blends",
}


@dataclass(frozen=True)
class Feature:
    kinds: frozenset[str]
    faces: frozenset[int]  # Entity numbers.


@dataclass(frozen=True)
class Run:
    seconds: float  # Of the processor, in the program and in the system.
    output: bytes = b""
    refusal: str = ""


@dataclass(frozen=True)
class Program:
    name: str
    words: Sequence[str]
    features_in: Callable[[bytes, Path], list[Feature]] | None = None
    takes_requests: bool = False  # On standard input, in place of paths.

    def run(self, files: Sequence[Path], limit: float | None = None) -> Run:
        """One process for all the files. The output is kept only for a single one."""
        paths = [str(file.absolute()) for file in files]
        requests = "".join(json.dumps({"id": 0, "op": "recognise", "step": path}) + "\n" for path in paths)
        before = children_seconds()
        try:
            done = subprocess.run(
                self.words if self.takes_requests else [*self.words, *paths],
                input=requests.encode() if self.takes_requests else b"",
                stdout=subprocess.PIPE if len(files) == 1 else subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                timeout=limit,
            )
        except subprocess.TimeoutExpired:
            return Run(children_seconds() - before, refusal=f"stopped after {limit:g} s")
        seconds, refusal = children_seconds() - before, ""
        if done.returncode != 0:
            refusal = done.stderr.decode(errors="replace").strip() or f"status {done.returncode}"
        elif self.takes_requests and done.stdout:
            refusal = json.loads(done.stdout).get("error", {}).get("message", "")
        return Run(seconds, done.stdout or b"", refusal.split(f"{paths[0]}: ")[-1].partition("\n")[0])


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def unmill_features(output: bytes, _: Path) -> list[Feature]:
    features = [feature for solid in json.loads(output)["solids"] for feature in solid["features"]]
    return [Feature(frozenset([feature["type"]]), frozenset(feature["faces"])) for feature in features]


def quiddity_features(output: bytes, file: Path) -> list[Feature]:
    entities = faces_in_shell_order(file)
    features = []
    for record in json.loads(output)["result"]["document"]["records"]:
        kinds = frozenset(kind for kind, names in QUIDDITY_KINDS.items() if record["family"] in names.split())
        if kinds and not record["record_type"].endswith("Refusal"):
            places = record["faces"] + record["parameters"].get("evidence", {}).get("constituent_faces", [])
            features.append(Feature(kinds, frozenset(entities[place] for place in places)))
    return features


def unmill(program: Path, command: str) -> Program:
    words = [str(program.absolute()), command, "--json", "-j", "1"]
    return Program(f"unmill {command}", words, unmill_features if command == "recognize" else None)


def opencascade(program: Path) -> Program:
    return Program("OpenCASCADE reading", [str(program.absolute())])


def quiddity(program: Path) -> Program:
    return Program("quiddity", [str(program.absolute()), "serve"], quiddity_features, takes_requests=True)
