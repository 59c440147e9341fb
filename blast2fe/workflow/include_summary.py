"""The lines that `apply` and `cards` both report."""

from collections.abc import Sequence

from blast2fe.findings import Findings, Step, Table
from blast2fe.solvers.include.verdict import IncludeAudit


def time_step(shortest_pulse: float | None) -> Step:
    """The longest step for an implicit solver, from the least impulse over peak."""
    step = None if shortest_pulse is None else shortest_pulse / 25
    return Step("time_step", step, "time", "or shorter, to sample each impulse within 2 %")


def usage_table(instructions: Sequence[str]) -> Table:
    return Table("To use it", [("what to do", "text")], [[line] for line in instructions])


def add_audit(result: Findings, audit: IncludeAudit) -> None:
    """Add the verdict as a line for the terminal. In the JSON the details take its place."""
    result.steps.append(Step("audit", "failed" if audit.failures else "passed", "text", audit.scope))
    result.data["audit"] = audit.to_dict()
