"""The outcome of reading a load file back, and the refusal to keep one that fails."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from blast2fe.arrays import Floats
from blast2fe.errors import SolverError
from blast2fe.notices import Notice


@dataclass
class IncludeAudit:
    """How an include compares with the computed loads. What was not measured is None."""

    failures: list[str] = field(default_factory=list)
    checked: int = 0
    checked_by: str = "face"  # or "node" or "curve"
    engine_momentum: Floats | None = None  # N s, net of both phases
    read_momentum: Floats | None = None
    worst_error: float | None = None  # in a net impulse, over the gross one of that face or node

    def to_dict(self) -> dict[str, Any]:
        return {"passed": not self.failures, **vars(self)}

    @property
    def notices(self) -> list[Notice]:
        """One for each failure, which only a user's own template gets this far with."""
        return [Notice("deck-impulse-differs", failure) for failure in self.failures]

    @property
    def scope(self) -> str:
        """What was compared, in a line."""
        if not self.checked:
            return "the file cannot be read back"
        if self.worst_error is None:
            return f"the charges and all {self.checked:,} faces read back"
        what = "curve" if self.checked_by == "curve" else f"loaded {self.checked_by}"
        counted = f"all {self.checked:,} {what}s" if self.checked > 1 else f"the one {what}"
        return f"{counted} read back; impulses within {self.worst_error:.3%}"


def verdict(compare: Callable[[], IncludeAudit], output: Path, own_templates: bool) -> IncludeAudit:
    """Read the files back with `compare`, and raise `SolverError` if they do not carry the loads."""
    try:
        audit = compare()
    except ValueError as error:
        audit = IncludeAudit([str(error)])
    audit.failures = [f"{output.name}: {failure}" for failure in audit.failures]
    # A user's own template may change the loads on purpose, and earns only a notice.
    if audit.failures and not own_templates:
        raise SolverError(
            "the include does not carry the computed loads, so nothing was written: "
            f"{'; '.join(audit.failures)}; please report this, and meanwhile write for another solver"
        )
    return audit
