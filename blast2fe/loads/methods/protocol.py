"""What a load method is given, and what it must offer."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import Generic, Literal, Protocol, TypeAlias

from blast2fe.airblast.plane import IncidentWave
from blast2fe.airblast.ufc import Burst
from blast2fe.arrays import V_co
from blast2fe.errors import InputError
from blast2fe.findings import Findings, Step
from blast2fe.loads.exposure import LoadTarget
from blast2fe.loads.front_wall import ImpulseChart
from blast2fe.loads.loadset import LoadSet
from blast2fe.loads.span_charts import Beyond

MethodAbility: TypeAlias = Literal[
    "air_burst", "angle", "crater_loss", "openings", "strips", "spans", "negative_phase"
]


@dataclass(frozen=True)
class Blast(Generic[V_co]):
    """The design explosion, as a `LoadMethod` is given it.

    Attributes
    ----------
    charge : float
        The TNT-equivalent mass in kg, with its safety factor already applied.
    standoff : float
        Along the ground to the centre of the front wall, in m.
    burst : {"surface", "air", "free-air"}
        Where the charge is.
    height : float or None
        Of an air burst above the ground, in m.
    angle : float
        In plan from head-on, in rad. A positive angle moves the charge towards the left wall.
    crater_loss : float
        The share of the charge that is spent on the crater.
    reflected_impulse : {"2-194", "2-15"} or None
        The figure of UFC 3-340-02 that the user chose, if any.
    span_charts : {"continue", "hold"}
        What is done beyond figures 2-196 to 2-198.
    """

    charge: V_co
    standoff: V_co
    burst: Burst = "surface"
    height: float | None = None
    angle: float = 0.0
    crater_loss: float = 0.0
    reflected_impulse: ImpulseChart | None = None
    span_charts: Beyond = "continue"

    def __post_init__(self) -> None:
        if (self.burst == "air") != (self.height is not None):
            raise InputError('burst = "air" and height go together; give both or neither')


class LoadMethod(Protocol):
    """A way to find the loads of a charge. Subclass it, and pass an instance to `register_method`.

    Only `name` and `loads` are required. A case that asks for something outside `abilities` is refused
    before the method is called, so that nothing is ignored in silence. All numbers are SI.
    `register_method` has an example.

    Attributes
    ----------
    name : str
        As users type it in `blast.method`: lower-case letters, digits and underscores.
    abilities : frozenset of str
        What it handles beyond a closed box, head-on to a surface burst: "air_burst" (air and free-air),
        "angle", "crater_loss", "openings", "strips" and "spans". Without "negative_phase", its loads get
        a notice that they have no suction.
    safety_factor : float
        On the charge, where the case gives none.
    is_compared : bool
        Whether `compare` runs it beside the case's own method. Set it to False for a slow one.
    has_ufc_wave : bool
        Whether its wave is that of `free_field`. Those charts then also give a side-on member its
        suction, and each floor of a tower its own range.
    """

    name: str
    abilities: frozenset[MethodAbility] = frozenset()
    safety_factor: float = 1.0
    is_compared: bool = True
    has_ufc_wave: bool = False

    @abstractmethod
    def loads(self, blast: Blast[float], target: LoadTarget) -> LoadSet:
        """The curve on each of `target.exposures`, timed from the detonation, with working and notices.

        Raise `RangeError` for a case outside the method's range. A room behind openings is loaded from
        the result's `wave`, so set that if the method has the ability "openings".
        """

    def incident_wave(self, blast: Blast[float]) -> IncidentWave:
        """The side-on wave at the stand-off, which loads open ground, soil and a member met side-on.

        A method that solves for the surfaces directly need not override it. Those cases are then refused.
        """
        raise InputError(f"the {self.name} method gives no free-field wave; choose another method")

    def describe_wave(self, blast: Blast[float], incidence: float | None = None) -> Findings:
        """What the `wave` command shows. `incidence` (rad) asks for the reflection at that angle too.

        Its steps include `incident_pressure`, `incident_impulse` and `arrival`.
        """
        if incidence is not None:
            raise InputError(f"--angle: the {self.name} method gives only the side-on wave; remove it")
        wave = self.incident_wave(blast)
        measured = [
            Step("incident_pressure", wave.curve.peak, "pressure", "of the curve"),
            Step("incident_impulse", wave.curve.impulse, "impulse", "of the curve"),
            Step("arrival", wave.curve.arrival, "time", "of the curve"),
            Step("duration", wave.curve.duration, "time", "of the curve"),
            Step("front_speed", wave.front_speed, "speed"),
        ]
        given = {step.name for step in wave.steps}
        steps = [*wave.steps, *(step for step in measured if step.name not in given)]
        return Findings(steps=steps, warnings=list(wave.warnings))
