"""The motion that the air blast gives a buried structure, for the equipment inside."""

import numpy as np

from blast2fe.findings import Findings, Line, Plot, Table
from blast2fe.ground.shock import GroundMotion, horizontal_motion, shock_spectrum, vertical_motion
from blast2fe.structures.buried.analysis import BuriedAnalysis


def ground_shock(analysis: BuriedAnalysis) -> Findings:
    """UFC 3-340-02's peaks for the top layer, beside the floor's own motion in the soil column."""
    wave, top, floor = analysis.wave, analysis.site.layers[0], analysis.solution.floor_motion
    vertical = vertical_motion(wave.peak, wave.impulse, top.impedance(wave.peak), stiff=top.state != "dry")
    horizontal = horizontal_motion(vertical, top.speed(wave.peak), analysis.source.front_speed)
    table = Table(
        "Ground shock from the air blast (without the shock that a charge sends through the ground itself)",
        [
            ("motion", "text"),
            *zip(GroundMotion._fields, ("displacement", "speed", "acceleration"), strict=True),
        ],
        [
            ("ground surface, vertical (UFC 3-340-02, 2-21.2)", *vertical),
            ("ground surface, horizontal (UFC 3-340-02, 2-21.2)", *horizontal),
            ("floor slab, vertical (soil column)", *floor),
        ],
    )
    motions = {"vertical": vertical, "horizontal": horizontal, "floor": floor}
    frequency = np.geomspace(1, 1000, 61)
    plot = Plot(
        "Shock spectra for elastic equipment (UFC 3-340-02, 2-24.3)",
        ("natural frequency", "frequency"),
        ("peak acceleration", "acceleration"),
        [
            Line(name, frequency, shock_spectrum(motion, frequency))
            for name, motion in motions.items()
            if all(motion)
        ],
        log_x=True,
        log_y=True,
    )
    data = {"ground_shock": {name: motion._asdict() for name, motion in motions.items()}}
    return Findings(tables=[table], plots=[plot], data=data)
