"""`blast2fe verify`: read the decks back, run the open solvers and compare them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from blast2fe.errors import InputError, SolverError, suggestion
from blast2fe.files import MANIFEST, digest, output_folder, read_manifest
from blast2fe.findings import Findings, Table
from blast2fe.notices import LEVELS, Notice, as_notice, stop_if_unsafe
from blast2fe.solvers.agreement import agreement
from blast2fe.solvers.audit import Deck, audit
from blast2fe.solvers.results import SolverResults
from blast2fe.solvers.table import SOLVERS, has_ability
from blast2fe.units import UnitSystem, unit_system


def verify(
    folder: Path | str,
    solvers: Sequence[str] = (),
    models: Sequence[str] = (),
    run: bool = True,
    jobs: int = 1,
    progress: Callable[[str, float], None] | None = None,
    strict: bool = False,
) -> Findings:
    """Check a folder that `run` wrote. `findings["passed"]` is the verdict, and `["failures"]` says why.

    `solvers` and `models` narrow the check. `jobs` is the number of processes for OpenFOAM.
    """
    folder = Path(folder)
    if jobs < 1:
        raise InputError(f"--jobs is {jobs}; give 1 or more")
    manifest = read_manifest(folder)
    decks = _chosen(_decks(folder, manifest), "solver", [solver.lower() for solver in solvers])
    decks = _chosen(decks, "model", models)
    units = unit_system(manifest["units"])
    findings = audit(folder, decks, units)
    # The audit's warnings are its failures, which are reported as such.
    findings.title, findings.warnings = f"Checks of {folder}", []
    # No check here can clear a load of the doubts that it was written with.
    standing = [notice for notice in _stored_notices(manifest) if notice.level == "unsafe"]
    stop_if_unsafe(standing, strict)
    findings.data |= {"runs": [], "comparisons": []}
    if changed := _changed(folder, manifest["files"], decks):
        findings.warnings.append(
            Notice("deck-edited", f"Changed or removed since blast2fe wrote it: {', '.join(changed)}.")
        )
    if run:
        runner = _Runner(
            folder, units, findings, jobs, progress or (lambda task, fraction: None), bool(solvers), strict
        )
        for model in dict.fromkeys(deck["model"] for deck in decks):
            runner.model([deck for deck in decks if deck["model"] == model and _is_runnable(deck)])
        runner.summarise()
    if not (findings.data["impulses"] or findings.data["runs"] or findings.data["failures"]):
        findings.warnings.append(
            Notice(
                "nothing-checked",
                "Nothing was checked: these decks have no load histories, and none was run.",
            )
        )
    stop_if_unsafe(findings.warnings, strict)
    findings.warnings = list(dict.fromkeys([*findings.warnings, *standing]))
    findings.data["passed"] = not findings.data["failures"]
    return findings


@dataclass
class _Runner:
    folder: Path
    units: UnitSystem
    findings: Findings
    jobs: int
    progress: Callable[[str, float], None]
    named: bool  # a solver that the user asked for must be installed
    strict: bool = False
    missing: set[str] = field(default_factory=set)

    def model(self, decks: list[Deck]) -> None:
        runs = {deck["solver"]: results for deck in decks if (results := self._run(deck))}
        if not runs:
            return
        compared = agreement(decks[0]["model"], decks[0]["analysis"], runs)
        self.findings.tables += compared.tables
        self.findings.plots += compared.plots
        self.findings.data["comparisons"] += compared.data["comparisons"]
        if approximations := _differences(decks):
            if disagreements := compared.data["failures"]:
                self.findings.warnings += [
                    Notice("solvers-disagree", f"{line}, but their models differ.") for line in disagreements
                ]
                self.findings.warnings += approximations
        else:
            self.findings.data["failures"] += compared.data["failures"]

    def summarise(self) -> None:
        for solver in sorted(self.missing):
            self.findings.warnings.append(
                Notice("solver-missing", f"{solver} is not installed, so its decks were not run.")
            )
        if rows := [[run["model"], run["solver"], run["seconds"]] for run in self.findings.data["runs"]]:
            columns = [("model", "text"), ("solver", "text"), ("took", "period")]
            self.findings.tables.append(Table("Runs that finished", columns, rows))

    def _run(self, deck: Deck) -> SolverResults | None:
        """A structural solver's results. A flow solver's gauges go to the findings and to results/."""
        name, solver = deck["solver"], SOLVERS[deck["solver"]]
        if not (self.named or solver.is_installed()):
            self.missing.add(name)
            return None
        report = partial(self.progress, f"{deck['model']} in {name}")
        try:
            if deck["analysis"] == "flow":
                results, seconds = None, self._flow(deck, report)
            else:
                results = solver.run(self.folder / deck["folder"], self.units, report)
                seconds = results.seconds
        except (SolverError, InputError) as error:
            self.findings.data["failures"].append(f"{deck['model']}: {error}")
            return None
        self.findings.data["runs"].append({"model": deck["model"], "solver": name, "seconds": seconds})
        return results

    def _flow(self, deck: Deck, report: Callable[[float], None]) -> float:
        from blast2fe.solvers import gauges
        from blast2fe.workflow.flow_notices import recorded_notices

        target = self.folder / "results" / deck["folder"]
        with output_folder(target) as staging:
            flow = SOLVERS[deck["solver"]].run_gas(self.folder / deck["folder"], self.jobs, report)
            flow.warnings += recorded_notices(self.folder / deck["folder"]) or []
            stop_if_unsafe([*self.findings.warnings, *flow.warnings], self.strict)
            gauges.save(flow, staging.path)
            staging.manifest["inputs"] = read_manifest(self.folder).get("inputs")
            staging.manifest["flow_notices"] = [notice.to_dict() for notice in flow.warnings]
        self.findings.tables.append(flow.table(f"Gauges of {deck['model']}, saved in {target}"))
        self.findings.data.setdefault("gauges", {})[deck["folder"]] = flow.summary()
        self.findings.warnings += flow.warnings
        return flow.seconds


def _is_runnable(deck: Deck) -> bool:
    return has_ability(deck["solver"], "run_gas" if deck["analysis"] == "flow" else "run")


def _stored_notices(holder: Mapping[str, Any]) -> list[Notice]:
    """Those of a manifest or of one of its decks. The first release stored only their texts."""
    return [as_notice(stored) for stored in holder.get("notices", holder.get("warnings", ()))]


def _differences(decks: list[Deck]) -> list[Notice]:
    """What some of these decks had to approximate, and others did not."""
    each = [_stored_notices(deck) for deck in decks]
    return [n for own in each for n in own if n.level != "note" and not all(n in other for other in each)]


def _decks(folder: Path, manifest: dict[str, Any]) -> list[Deck]:
    decks = manifest.get("decks")
    if not (decks and isinstance(decks, list) and isinstance(manifest.get("units"), str)):
        raise InputError(f"{folder}: holds no decks; give a folder that `blast2fe run` wrote")
    if not _has_sound_notices(manifest):
        raise InputError(f"{folder / MANIFEST}: its notices are damaged; write the folder again")
    for number, deck in enumerate(decks, 1):
        if not (_well_formed(deck) and (folder / deck["folder"]).resolve().is_relative_to(folder.resolve())):
            raise InputError(f"{folder / MANIFEST}: deck {number} is damaged; write the folder again")
        if deck["solver"] not in SOLVERS:
            raise InputError(
                f"{folder / MANIFEST}: deck {number} is for {deck['solver']!r}, which is not a known solver; "
                "register it, or write the folder again"
            )
    return decks


def _well_formed(deck: Any) -> bool:
    return (
        isinstance(deck, dict)
        and all(isinstance(deck.get(key), str) for key in ("folder", "solver", "model", "analysis"))
        and _has_sound_notices(deck)
        and _are_vectors(deck.get("impulses"))
        and _are_vectors(deck.get("suctions", {}))
    )


def _has_sound_notices(holder: dict[str, Any]) -> bool:
    def is_sound(notice: Any) -> bool:
        return isinstance(notice, str) or (
            isinstance(notice, dict)
            and notice.get("level") in LEVELS
            and all(isinstance(notice.get(key), str) for key in ("code", "text"))
        )

    lists = (holder.get(key, []) for key in ("warnings", "notices"))
    return all(isinstance(stored, list) and all(map(is_sound, stored)) for stored in lists)


def _are_vectors(named: Any) -> bool:
    return isinstance(named, dict) and all(
        isinstance(vector, list) and [isinstance(part, int | float) for part in vector] == [True] * 3
        for vector in named.values()
    )


def _changed(folder: Path, digests: dict[str, str], decks: list[Deck]) -> list[str]:
    paths = {
        name: folder / name for name in digests if name.startswith(tuple(f"{d['folder']}/" for d in decks))
    }
    return [name for name, path in paths.items() if not path.is_file() or digest(path) != digests[name]]


def _chosen(decks: list[Deck], key: str, wanted: Sequence[str]) -> list[Deck]:
    known = list(dict.fromkeys(deck[key] for deck in decks))
    for name in wanted:
        if name not in known:
            raise InputError(f"--{key}: there is no deck for {name!r}; {suggestion(name, known)}")
    return [deck for deck in decks if not wanted or deck[key] in wanted]
