"""A rigid body that falls on the ground. Its load comes from the contact, so there are no curves."""

from blast2fe.case.schema import Case
from blast2fe.findings import Step
from blast2fe.loads.loadset import LoadSet
from blast2fe.model import Model
from blast2fe.notices import Notice
from blast2fe.structures.impact.model import impact_model


def loads(case: Case) -> LoadSet:
    assert case.impactor
    mass, speed = case.impactor.total_mass, case.impactor.impact_speed
    steps = [
        Step("mass", mass, "mass", "input" if case.impactor.mass else "density × volume", "m"),
        Step("impact_speed", speed, "speed", "input" if case.impactor.speed else "√(2 g h)", "v"),
        Step("momentum", mass * speed, "momentum", "m v"),
        Step("kinetic_energy", mass * speed**2 / 2, "energy", "m v² / 2"),
    ]
    return LoadSet("The falling body", steps)


def models(case: Case, loads: LoadSet) -> dict[str, Model]:
    model = impact_model(case)
    if case.analysis.damping:
        model.warnings.append(
            Notice("impact-undamped", "analysis.damping would slow the falling body, and is not applied")
        )
    return {"impact": model}
