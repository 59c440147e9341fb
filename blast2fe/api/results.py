"""The commands' results, with a typed attribute for each main key of their JSON. All values are SI."""

from typing import Any

from blast2fe.findings import Findings, Item


class WaveResult(Findings):
    """The free-field wave at one point, from `wave`. A value is None where the charts have none."""

    burst = Item[str]('"surface", "free-air" or "air".')
    charge = Item[float]("The design charge, with its safety factor, kg of TNT.")
    distance = Item[float]("From the charge, m.")
    scaled_distance = Item[float]("m/kg^⅓.")
    incident_pressure = Item[float]("The side-on peak, Pa.")
    reflected_pressure = Item[float]("The head-on peak, Pa.")
    dynamic_pressure = Item[float]("The peak, Pa.")
    incident_impulse = Item[float]("Pa s.")
    reflected_impulse = Item[float]("Pa s.")
    arrival = Item[float]("From the detonation, s.")
    duration = Item[float | None]("Of the positive phase, s.")
    front_speed = Item[float]("m/s.")
    wavelength = Item[float | None]("Of the positive phase, m.")
    negative_incident_pressure = Item[float | None]("The greatest suction, Pa.")
    negative_reflected_pressure = Item[float | None]("Pa.")
    negative_incident_impulse = Item[float | None]("Pa s.")
    negative_reflected_impulse = Item[float | None]("Pa s.")
    negative_duration = Item[float | None]("s.")
    negative_wavelength = Item[float | None]("m.")
    oblique_pressure = Item[float]("The peak at `angle`, where one was given, Pa.")
    oblique_impulse = Item[float]("The impulse at `angle`, where one was given, Pa s.")


class RunResult(Findings):
    """What `run` or `write_deck` wrote."""

    output = Item[str]("The folder.")
    kind = Item[str]('The case\'s kind of structure, or "model" from `write_deck`.')
    units = Item[str]("The decks' unit system.")
    inputs = Item[dict[str, Any]]("The case's keys, as they were typed.")
    decks = Item[list[dict[str, Any]]](
        "For each deck its `folder`, `solver`, `model`, `analysis`, `notices` and `impulses`, N s."
    )
    gas = Item[dict[str, Any]]("The size and cost of the gas-dynamic models, where the case has them.")


class VerifyResult(Findings):
    """The checks of a folder of decks, from `verify`."""

    passed = Item[bool]("Whether every check passed.")
    failures = Item[list[str]]("A sentence for each one that did not.")
    impulses = Item[list[dict[str, Any]]](
        "For each deck and surface, the `engine`'s and the `read` one, N s."
    )
    runs = Item[list[dict[str, Any]]]("The `model`, `solver` and `seconds` of each run that finished.")
    comparisons = Item[list[dict[str, Any]]](
        "For each probe or mode, the solvers' `values` and `difference`."
    )


class ResponseResult(Findings):
    """A structure's response by hand methods, from `respond`. Each kind has only its own attributes."""

    period = Item[float]("The fundamental period, s.")
    verdict = Item[str]('Member or buried roof: "pass" or "fail".')
    utilisation = Item[float]("Member or roof: the greatest demand over its limit.")
    governed_by = Item[str]("Member or roof: the check that gives that utilisation.")
    peak_pressure = Item[float]("Member or roof: of the load, Pa.")
    impulse = Item[float]("Member or roof: of the load, Pa s.")
    peak_deflection = Item[float]("Member or roof: with the load, m.")
    time_of_peak = Item[float]("Member or roof: s.")
    rebound_deflection = Item[float]("Member or roof: against the load, m.")
    permanent_deflection = Item[float]("Member or roof: m.")
    ductility = Item[float | None]("Member or roof: None if it has no yield point.")
    support_rotation = Item[float]("Member or roof: rad.")
    history = Item[dict[str, list[float]]]("Member or roof: the motion against `time`.")
    periods = Item[list[float]]("Tower: of each mode, s.")
    peak_displacement = Item[float]("Tower: at the top, m.")
    peak_acceleration = Item[float]("Tower: at the top, m/s².")
    floors = Item[dict[str, list[float]]]("Tower: the results at each floor.")


class CompareResult(Findings):
    """Methods side by side, from `compare`. Each kind of structure has only its own attributes."""

    surfaces = Item[dict[str, dict[str, Any]]](
        "Building or buried structure: the loads by surface and method."
    )
    reference = Item[str]("Building: the method that the ratios are to.")
    bases = Item[dict[str, Any]]("Tower: the response on each kind of base.")


class ReliabilityResult(Findings):
    """The estimate from `reliability`. Where it only wrote decks, it has a sweep's keys instead."""

    method = Item[str]("Of sampling.")
    samples = Item[int]("How many were worked out.")
    unresolved = Item[int]("How many of them have no result.")
    probability = Item[float]("Of failure.")
    probability_low = Item[float]("The lower end of its confidence interval.")
    probability_high = Item[float]("The upper end.")
    reliability_index = Item[float | None]("None where the probability is 0 or 1.")
    inputs = Item[dict[str, dict[str, Any]]]("Each random input's distribution and `importance`.")


class DesignResult(Findings):
    """The answer of a search, from `design`."""

    key = Item[str]("The key that was searched.")
    least = Item[float]("Its least value that meets the limit, rounded up, in SI.")
    governed_by = Item[str]("What stops it being lower.")
    result = Item[str]("The name of the result that was limited.")
    effect = Item[float]("That result at the least value, in SI.")
    limit = Item[float]("In SI.")
    tried = Item[dict[str, list[float | None]]]("Each `value` that was tried, and its `effect`.")


class ChartResult(Findings):
    """One chart, or the list of them, from `chart`."""

    curves = Item[list[dict[str, Any]]]("One chart: each curve's `label`, `x` and `y`, in the chart's units.")
    charts = Item[dict[str, str]]("The list: each chart's figure, by its name.")


class DoctorResult(Findings):
    """The solvers and libraries that `doctor` looked for."""

    tools = Item[dict[str, dict[str, Any]]](
        "For each, whether it was `found`, `where`, and how to `install` it."
    )


class InitResult(Findings):
    """What `init` wrote."""

    example = Item[str]("The example's name.")
    files = Item[list[str]]("The case file, and any table that it names.")
