"""A buried box, and the ground shock of UFC 3-340-02's example 2A-18.

The paper of Nguyen Van Hoi, Nguyen Duy Tuy and Nguyen Quang Trung leaves out several inputs and gives its
results as plots. The reference values are an independent solution of its equations for
`examples/buried-reference.toml`, with cells of 25 mm. The paper's own 7.1 % drop for nonlinear soil is shown
but not checked, because it does not state the exponent; 0.9 is assumed here.

Example 2A-18 reads its chart as 13 psi for the velocity and as 12.8 psi for the acceleration, and each is
used here as it is there. Its soil has a density of 1.65e-4 lbf s²/in⁴ and a wave speed of 70,000 in/s.
"""

from blast2fe.case.read import read_case
from blast2fe.ground.shock import horizontal_motion, vertical_motion
from blast2fe.loads.loadset import LoadSet
from blast2fe.resources import EXAMPLES
from blast2fe.structures.buried import kind as buried
from blast2fe.units import FOOT, GRAVITY, INCH, PSI
from validation.comparison import Comparison

# Roof peak and its time, floor peak and its time, and the roof's contact stress, in kPa and ms.
REFERENCE = {"pinned": (335, 37.8, 400, 46.4, 214), "fixed": (443, 34.0, 389, 39.3, 284)}


def _loads(example: str, *settings: str) -> LoadSet:
    return buried.loads(read_case(EXAMPLES / f"{example}.toml", settings))


def _reference(ends: str) -> list[Comparison]:
    surfaces = _loads("buried-reference", f"buried.slab_ends={ends}").surfaces
    roof, floor = surfaces["roof"], surfaces["floor"]
    ours = [
        ("roof peak", roof.curve.peak / 1e3, "kPa"),
        ("time of the roof peak", roof["peak_time"] * 1e3, "ms"),
        ("floor peak", floor.curve.peak / 1e3, "kPa"),
        ("time of the floor peak", floor["peak_time"] * 1e3, "ms"),
        ("roof contact stress", roof["contact_stress"] / 1e3, "kPa"),
    ]
    return [
        Comparison(f"{ends} slabs: {name}", expected, value, unit, 0.03)
        for expected, (name, value, unit) in zip(REFERENCE[ends], ours, strict=True)
    ]


def _nonlinear_drop() -> Comparison:
    linear, nonlinear = (
        _loads("buried-nonlinear", *(f"soil.layers.{i}.exponent={exponent}" for i in (0, 1))).surfaces["roof"]
        for exponent in (1, 0.9)
    )
    drop = 100 * (1 - nonlinear.curve.peak / linear.curve.peak)
    return Comparison("nonlinear soil: drop of the roof peak", 7.1, drop, "%", None)


def _ground_shock() -> list[Comparison]:
    speed = 70_000 * INCH
    impedance, impulse = 1.65e-4 * PSI / INCH**2 * speed, 163.5e-3 * PSI
    vertical, lower = (vertical_motion(peak * PSI, impulse, impedance) for peak in (13, 12.8))
    horizontal = horizontal_motion(vertical, speed, front_speed=1500 * FOOT)
    return [
        Comparison("2A-18: vertical displacement", 0.0142, vertical.displacement / INCH, "in", 0.005),
        Comparison("2A-18: vertical velocity", 1.125, vertical.velocity / INCH, "in/s", 0.005),
        Comparison("2A-18: vertical acceleration", 3.44, lower.acceleration / GRAVITY, "g", 0.005),
        Comparison("2A-18: horizontal velocity", 1.125, horizontal.velocity / INCH, "in/s", 0.005),
    ]


def comparisons() -> list[Comparison]:
    return [*_reference("pinned"), *_reference("fixed"), _nonlinear_drop(), *_ground_shock()]
