"""The member oscillator on whole arrays, against a loop over SciPy's solve_ivp."""

import time
import tracemalloc

import numpy as np

from benchmarks.figure import Figure
from blast2fe.case.sections.member import MemberSection
from blast2fe.curves import Curve
from blast2fe.response.flexure import Response, oscillator_of, respond
from blast2fe.response.oscillator import Pulses
from blast2fe.structures.member.mechanics import member_mechanics
from tests.structures.member.reference import extremes

WALL = {"span": "3 m", "thickness": "250 mm", "reinforcement": {"bars": "16 mm @ 150 mm"}}
LOOPED = 40


def _walls(count: int) -> tuple[Response, Pulses, float]:
    """Random walls under random pulses, from their sections to their response, and the CPU time."""
    rng, mechanics = np.random.default_rng(0), member_mechanics(MemberSection.model_validate(WALL))
    load = Pulses.triangles(rng.uniform(50e3, 500e3, count), rng.uniform(0.003, 0.02, count))
    sizes = {"thickness": rng.uniform(0.2, 0.35, count), "concrete_strength": rng.uniform(20e6, 50e6, count)}
    start = time.process_time()
    response = respond(mechanics.element(**sizes), load)
    return response, load, time.process_time() - start


def measure() -> list[Figure]:
    _walls(10)
    response, load, seconds = _walls(100_000)
    system = oscillator_of(response.element, response.stage)
    law, ends = system.resistance, np.maximum(response.motion.peak_time, load.stretch) + 1.5 * system.period

    def loop(rtol: float) -> list[float]:
        return [
            extremes(system.mass[row], law.stiffness[row], law.ultimate[row], curve, ends[row], rtol=rtol)[0]
            for row, curve in enumerate(map(Curve.triangle, load.scale[:LOOPED], load.stretch[:LOOPED]))
        ]

    # The loop is timed at a loose tolerance, in its favour, and is the reference at a tight one.
    start = time.process_time()
    loop(1e-5)
    each_looped = (time.process_time() - start) / LOOPED
    difference = np.abs(response.motion.peak[:LOOPED] / loop(1e-9) - 1).max()
    tracemalloc.start()
    million_seconds = _walls(1_000_000)[2]
    memory = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return [
        Figure("100,000 walls, from section to response", seconds, "s", at_most=5.0),
        Figure("speed over a solve_ivp loop", each_looped / (seconds / 100_000), "x", at_least=100.0),
        Figure("largest difference from solve_ivp", 100 * difference, "%", at_most=0.5),
        Figure("1,000,000 walls in one call", million_seconds, "s"),
        Figure("1,000,000 walls in one call, peak array memory", memory / 1e6, "MB", at_most=1500.0),
    ]
