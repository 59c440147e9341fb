"""The work of `verify`: read the decks back, run the open solvers and compare them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from blast2fe.errors import InputError, SolverError, suggestion
from blast2fe.files import output_folder, read_manifest
from blast2fe.findings import Findings, Table
from blast2fe.notices import Notice, stop_if_unsafe
from blast2fe.solvers.agreement import agreement
from blast2fe.solvers.audit import Deck, audit
from blast2fe.solvers.results import SolverResults
from blast2fe.solvers.table import SOLVERS, has_ability
from blast2fe.units import UnitSystem, unit_system
from blast2fe.workflow.manifest import changed_files, stored_decks, stored_notices


def check_folder(
    folder: Path,
    solvers: Sequence[str],
    models: Sequence[str],
    run: bool,
    jobs: int,
    progress: Callable[[str, float], None] | None,
    strict: bool,
) -> Findings:
    if jobs < 1:
        raise InputError(f"--jobs is {jobs}; give 1 or more")
    manifest = read_manifest(folder)
    decks = _chosen(stored_decks(folder, manifest), "solver", [solver.lower() for solver in solvers])
    decks = _chosen(decks, "model", models)
    units = unit_system(manifest["units"])
    findings = audit(folder, decks, units)
    # The audit's warnings are its failures, which are reported as such.
    findings.title, findings.warnings = f"Checks of {folder}", []
    # No check here can lift an unsafe notice that the loads were written with.
    standing = [notice for notice in stored_notices(manifest) if notice.level == "unsafe"]
    stop_if_unsafe(standing, strict)
    findings.data |= {"runs": [], "comparisons": []}
    if changed := changed_files(folder, manifest["files"], decks):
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
        if len(runs) > 1 and all(record["difference"] is None for record in compared.data["comparisons"]):
            text = f"{' and '.join(runs)} ran {decks[0]['model']}, but recorded no probe in common."
            self.findings.warnings.append(Notice("solvers-not-compared", text))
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


def _differences(decks: list[Deck]) -> list[Notice]:
    """What some of these decks had to approximate, and others did not."""
    each = [stored_notices(deck) for deck in decks]
    return [n for own in each for n in own if n.level != "note" and not all(n in other for other in each)]


def _chosen(decks: list[Deck], key: str, wanted: Sequence[str]) -> list[Deck]:
    known = list(dict.fromkeys(deck[key] for deck in decks))
    for name in wanted:
        if name not in known:
            raise InputError(f"--{key}: there is no deck for {name!r}; {suggestion(name, known)}")
    return [deck for deck in decks if not wanted or deck[key] in wanted]
