"""The tower is the 36-storey building of Nguyen Trung Kien and Vo Tan Van, "Effect of soil-structure
interaction on the peak acceleration of multi-story buildings under wind loads", in
`examples/tower-reference.toml`.

- The periods are those of their ETABS model. Its modes 4 and 5 are not bending modes; ours has an axial mode
  near the fourth, and no torsion because they give no torsion constant.
- The buffeting rows are an independent solution of the same formulas, not a published one.
- Their own peak accelerations are shown and not checked. They give neither the plan, the drag, the damping
  nor the pile layout, and their equation 40 counts drag and gusts twice.
- The gust factor is the worked example in the commentary to ASCE 7-10 (600 by 100 by 100 ft, 0.2 Hz, 1 %
  damping, exposure B, 90 mph), as quoted in a public program's tests.
"""

from blast2fe.case.read import read_case
from blast2fe.loads.wind.site import terrain
from blast2fe.loads.wind.static import gust_effect
from blast2fe.resources import EXAMPLES
from blast2fe.units import FOOT
from blast2fe.workflow import cases
from validation.comparison import Comparison

ETABS = {1: 1.231, 2: 0.628, 3: 0.263, 6: 0.172, 7: 0.118}
SPRINGS = {"foundation.springs": {"sway": "5e10 N/m", "rocking": "2e13 N*m/rad"}}
QUANTITIES = (("period", "s"), ("rms_acceleration", "m/s²"), ("peak_acceleration", "m/s²"))


def comparisons() -> list[Comparison]:
    fixed, sprung = (cases.respond(read_case(EXAMPLES / "tower-reference.toml", s)) for s in ({}, SPRINGS))
    bending = [mode["period"] for mode in fixed["modes"] if mode["motion"] in ("x", "y")]
    rows = [
        Comparison(f"ETABS mode {mode}", period, ours, "s", 0.01)
        for (mode, period), ours in zip(ETABS.items(), bending, strict=False)
    ]
    for base, found, values in (
        ("Fixed", fixed, (1.229, 0.02457, 0.1017)),
        ("Sprung", sprung, (1.632, 0.02797, 0.1139)),
    ):
        for (name, unit), value in zip(QUANTITIES, values, strict=True):
            label = name.replace("_", " ").replace("rms", "RMS")
            rows.append(Comparison(f"{base} base, {label}", value, found[name], unit, 0.02))
    rows.append(Comparison("The paper's peak, fixed base", 0.02187, fixed["peak_acceleration"], "m/s²", None))
    factor = gust_effect(terrain("C"), 132 * FOOT, (600 * FOOT, 100 * FOOT, 100 * FOOT), 0.2, 0.01).steps[-1]
    return [*rows, Comparison("Gust factor", 1.062, factor.value, "", 0.005)]
