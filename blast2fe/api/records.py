"""The keys of the dictionaries inside the commands' results. They are plain dictionaries at run time."""

from typing import NotRequired, TypedDict


class NoticeRecord(TypedDict):
    """A notice, as the JSON has it.

    Attributes
    ----------
    code
        As docs/notices.md lists it.
    level
        "unsafe", "approximate" or "note".
    text
        With the cure, if it is unsafe.
    """

    code: str
    level: str
    text: str


class DeckRecord(TypedDict):
    """One deck that was written.

    Attributes
    ----------
    folder
        Inside the output folder.
    solver, model
        Their names.
    analysis
        "dynamic", "static", "modal", "pushover" or "flow".
    impulses
        Each surface's positive phase along x, y and z, N s.
    suctions
        Structural decks: the same for the negative phase.
    start_time
        Flow decks: the time after the detonation at which the solver's clock starts, s.
    gauges
        Flow decks: the gauges' names.
    warnings
        The texts of its writer's notices.
    notices
        Its writer's and its model's.
    """

    folder: str
    solver: str
    model: str
    analysis: str
    impulses: dict[str, list[float]]
    suctions: NotRequired[dict[str, list[float]]]
    start_time: NotRequired[float]
    gauges: NotRequired[list[str]]
    warnings: list[str]
    notices: list[NoticeRecord]


class GasCostRecord(TypedDict):
    """One gas-dynamic model's size and rough cost.

    Attributes
    ----------
    cells, steps
        How many it has.
    smallest_cell
        m.
    time_step, duration
        s.
    core_hours
        An order of magnitude.
    """

    cells: int
    steps: int
    smallest_cell: float
    time_step: float
    duration: float
    core_hours: float


class GasRecord(TypedDict):
    """The gas-dynamic models of a case.

    Attributes
    ----------
    gas
        By the model's name.
    warnings
        The texts of the models' notices.
    notices
        The gravest first.
    """

    gas: dict[str, GasCostRecord]
    warnings: list[str]
    notices: list[NoticeRecord]


class ImpulseRecord(TypedDict):
    """One surface's impulse in one deck, beside that of the computed loads.

    Attributes
    ----------
    model, surface
        Their names. A negative phase is the surface "NAME, suction".
    deck
        The solver, and the form of its deck if it has several.
    engine
        Of the computed loads, along x, y and z, N s.
    read
        The same, from the deck's text.
    error
        Their relative difference.
    passed
        Whether that is within the tolerance.
    """

    model: str
    surface: str
    deck: str
    engine: list[float]
    read: list[float]
    error: float
    passed: bool


class RunRecord(TypedDict):
    """One solver's run.

    Attributes
    ----------
    model, solver
        Their names.
    seconds
        How long it took.
    """

    model: str
    solver: str
    seconds: float


class AgreementRecord(TypedDict):
    """What the solvers found for one probe or mode.

    Attributes
    ----------
    model
        Its name.
    quantity
        "peak displacement" (m), "period" (s) or "peak load factor".
    name
        Of the probe or the mode.
    values
        By solver.
    difference
        Their spread over the largest. None if only one solver ran.
    tolerance
        The difference allowed. None for a probe that hardly moves.
    passed
        None if either of those is.
    """

    model: str
    quantity: str
    name: str
    values: dict[str, float]
    difference: float | None
    tolerance: float | None
    passed: bool | None


class HistoryRecord(TypedDict):
    """A member's or a roof's motion.

    Attributes
    ----------
    time
        s.
    deflection
        m.
    resistance, reaction
        As pressures on the loaded face, Pa.
    """

    time: list[float]
    deflection: list[float]
    resistance: list[float]
    reaction: list[float]


class FloorsRecord(TypedDict):
    """A tower's response, with a value for each floor from the base up.

    Attributes
    ----------
    peak_displacement
        m.
    peak_acceleration
        m/s².
    mean_displacement, rms_displacement
        In wind, m.
    rms_acceleration
        In wind, m/s².
    """

    peak_displacement: list[float]
    peak_acceleration: list[float]
    mean_displacement: NotRequired[list[float]]
    rms_displacement: NotRequired[list[float]]
    rms_acceleration: NotRequired[list[float]]


class MethodRecord(TypedDict):
    """One method's load on one surface.

    Attributes
    ----------
    peak, impulse, duration
        Of the positive phase: Pa, Pa s and s.
    peak_ratio, impulse_ratio, duration_ratio
        Over the reference method's. None where that is zero.
    time, pressure
        The curve: s and Pa.
    """

    peak: float
    impulse: float
    duration: float
    peak_ratio: float | None
    impulse_ratio: float | None
    duration_ratio: float | None
    time: list[float]
    pressure: list[float]


class PanelRecord(TypedDict):
    """A buried panel's loads by the code method and by the soil column.

    Attributes
    ----------
    surface
        Its name.
    code_peak, column_peak
        Pa.
    ratio
        The soil column's peak over the code method's.
    contact_stress
        The peak stress between the soil and the slab, Pa. None for the wall.
    code_impulse, column_impulse
        Pa s.
    code_static_Ia, column_static_Ia
        The equivalent static loads for limit state Ia, Pa.
    """

    surface: str
    code_peak: float
    column_peak: float
    ratio: float
    contact_stress: float | None
    code_impulse: float
    column_impulse: float
    code_static_Ia: float
    column_static_Ia: float


class BaseRecord(TypedDict):
    """A tower on one kind of base.

    Attributes
    ----------
    period
        s.
    peak_acceleration
        In wind: at the top, m/s².
    change
        The rise over the fixed base's acceleration, or without wind its period, in per cent.
    """

    period: float
    peak_acceleration: NotRequired[float]
    change: float


class RandomInputRecord(TypedDict):
    """One random input.

    Attributes
    ----------
    distribution
        Its name.
    mean, deviation
        In SI.
    at_failure
        Its value at the centre of the failures. None if there is no such centre.
    importance
        Its share of the squared distance to that centre.
    rank_correlation
        With the excess over the limit. None if it cannot be worked out.
    """

    distribution: str
    mean: float
    deviation: float
    at_failure: float | None
    importance: float | None
    rank_correlation: float | None


class TrialsRecord(TypedDict):
    """The trials of a search.

    Attributes
    ----------
    value
        Of the key, rising, in SI.
    effect
        The result at each. None where there is none.
    """

    value: list[float]
    effect: list[float | None]


class ChartCurveRecord(TypedDict):
    """One curve of a chart.

    Attributes
    ----------
    label
        As on the chart.
    x, y
        In the chart's own units.
    """

    label: str
    x: list[float]
    y: list[float]


class ToolRecord(TypedDict):
    """A solver or a library.

    Attributes
    ----------
    found
        Whether it is on this machine.
    where
        Its program or its module.
    install
        How to get it.
    """

    found: bool
    where: str | None
    install: str
