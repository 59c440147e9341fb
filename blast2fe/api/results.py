"""The commands' results, with a typed attribute for each main key of their JSON. All values are SI."""

from blast2fe.api.records import (
    AgreementRecord,
    BaseRecord,
    ChartCurveRecord,
    DeckRecord,
    FloorsRecord,
    GasRecord,
    HistoryRecord,
    ImpulseRecord,
    MethodRecord,
    PanelRecord,
    RandomInputRecord,
    RunRecord,
    ToolRecord,
    TrialsRecord,
)
from blast2fe.findings import Findings, Item


class WaveResult(Findings):
    """The free-field wave at one point, from `wave`.

    A value is None where the method gives none. Only "ufc" has the reflected wave and the suction, and its
    charts lack some values close to the charge.
    """

    burst = Item[str]('"surface", "free-air" or "air".')
    charge = Item[float]("The design charge, with its safety factor, kg of TNT.")
    distance = Item[float | None]("From the charge, m.")
    scaled_distance = Item[float | None]("m/kg^⅓.")
    incident_pressure = Item[float]("The side-on peak, Pa.")
    reflected_pressure = Item[float | None]("The head-on peak, Pa.")
    dynamic_pressure = Item[float | None]("The peak, Pa.")
    incident_impulse = Item[float]("Pa s.")
    reflected_impulse = Item[float | None]("Pa s.")
    arrival = Item[float]("From the detonation, s.")
    duration = Item[float | None]("Of the positive phase, s.")
    front_speed = Item[float | None]("m/s.")
    wavelength = Item[float | None]("Of the positive phase, m.")
    negative_incident_pressure = Item[float | None]("The greatest suction, Pa.")
    negative_reflected_pressure = Item[float | None]("Pa.")
    negative_incident_impulse = Item[float | None]("Pa s.")
    negative_reflected_impulse = Item[float | None]("Pa s.")
    negative_duration = Item[float | None]("s.")
    negative_wavelength = Item[float | None]("m.")
    oblique_pressure = Item[float | None]("The peak at `angle`, where one was given, Pa.")
    oblique_impulse = Item[float | None]("The impulse at `angle`, where one was given, Pa s.")


class RunResult(Findings):
    """What `run` or `write_deck` wrote."""

    output = Item[str]("The folder.")
    kind = Item[str]('The case\'s kind of structure, or "model" from `write_deck`.')
    units = Item[str]("The decks' unit system.")
    inputs = Item[dict[str, object]]("The case's keys, as they were typed.")
    decks = Item[list[DeckRecord]]("One for each deck.")
    time_shift = Item[float | None]("What `start_at_arrival` took off every time in the decks, s.")
    gas = Item[GasRecord | None]("The size and cost of the gas-dynamic models, where the case has them.")


class VerifyResult(Findings):
    """The checks of a folder of decks, from `verify`."""

    passed = Item[bool]("Whether every check passed.")
    failures = Item[list[str]]("A sentence for each one that did not.")
    impulses = Item[list[ImpulseRecord]]("One for each deck and surface.")
    runs = Item[list[RunRecord]]("One for each run that finished.")
    comparisons = Item[list[AgreementRecord]]("One for each probe or mode.")


class ResponseResult(Findings):
    """A structure's response by hand methods, from `respond`. Another kind's attributes are None."""

    period = Item[float]("The fundamental period, s.")
    verdict = Item[str | None]('Member or buried roof: "pass" or "fail".')
    utilisation = Item[float | None]("Member or roof: the greatest demand over its limit.")
    governed_by = Item[str | None]("Member or roof: the check that gives that utilisation.")
    peak_pressure = Item[float | None]("Member or roof: of the load, Pa.")
    impulse = Item[float | None]("Member or roof: of the load, Pa s.")
    peak_deflection = Item[float | None]("Member or roof: with the load, m.")
    time_of_peak = Item[float | None]("Member or roof: s.")
    rebound_deflection = Item[float | None]("Member or roof: against the load, m.")
    permanent_deflection = Item[float | None]("Member or roof: m.")
    ductility = Item[float | None]("Member or roof, if it has a yield point.")
    support_rotation = Item[float | None]("Member or roof: rad.")
    history = Item[HistoryRecord | None]("Member or roof: the motion in time.")
    periods = Item[list[float] | None]("Tower: of each mode, s.")
    peak_displacement = Item[float | None]("Tower: at the top, m.")
    peak_acceleration = Item[float | None]("Tower: at the top, m/s².")
    floors = Item[FloorsRecord | None]("Tower: the results at each floor.")


class CompareResult(Findings):
    """Methods side by side, from `compare`. The attributes of another kind of structure are None."""

    surfaces = Item[dict[str, dict[str, MethodRecord]] | dict[str, PanelRecord] | None](
        "A building's loads by surface and then by method, or a buried structure's by surface."
    )
    reference = Item[str | None]("Building: the method that the ratios are to.")
    bases = Item[dict[str, BaseRecord] | None]("Tower: the response on each kind of base.")


class ReliabilityResult(Findings):
    """The estimate from `reliability`.

    Where it only wrote decks, these attributes are None and it has a sweep's keys.
    """

    method = Item[str | None]("Of sampling.")
    samples = Item[int | None]("How many were worked out.")
    unresolved = Item[int | None]("How many of them have no result.")
    probability = Item[float | None]("Of failure.")
    probability_low = Item[float | None]("The lower end of its confidence interval.")
    probability_high = Item[float | None]("The upper end.")
    reliability_index = Item[float | None]("Also None where the probability is 0 or 1.")
    inputs = Item[dict[str, RandomInputRecord] | None]("The random inputs, by key.")


class DesignResult(Findings):
    """The answer of a search, from `design`."""

    key = Item[str]("The key that was searched.")
    least = Item[float]("Its least value that meets the limit, rounded up, in SI.")
    governed_by = Item[str]("What stops it being lower.")
    result = Item[str]("The name of the result that was limited.")
    effect = Item[float]("That result at the least value, in SI.")
    limit = Item[float]("In SI.")
    tried = Item[TrialsRecord]("Every value that was tried.")


class ChartResult(Findings):
    """One chart, or the list of them, from `chart`. The other's attribute is None."""

    curves = Item[list[ChartCurveRecord] | None]("One chart: its curves.")
    charts = Item[dict[str, str] | None]("The list: each chart's figure, by its name.")


class DoctorResult(Findings):
    """The solvers and libraries that `doctor` looked for."""

    tools = Item[dict[str, ToolRecord]]("By name.")


class InitResult(Findings):
    """What `init` wrote."""

    example = Item[str]("The example's name.")
    files = Item[list[str]]("The case file, and any table that it names.")
