"""Notices for a buried case that is outside the method's range, or whose result cannot be trusted."""

from blast2fe.ground.at_rest import is_buoyant
from blast2fe.ground.buried import pulse_length, wave_end
from blast2fe.ground.layers import SAME_DEPTH
from blast2fe.notices import Notice
from blast2fe.structures.buried.analysis import BuriedAnalysis

LARGE_STRAIN = 0.1
LARGE_ENERGY_ERROR = 0.03
# Viscosity over modulus, in seconds: 25 times that of the paper's soil.
LONG_RETARDATION = 0.01


def buried_notices(analysis: BuriedAnalysis) -> list[Notice]:
    checks = _out_of_range, _unusual_ground, _unreliable_solution, _cut_short
    return [*analysis.source.warnings, *(notice for check in checks for notice in check(analysis))]


def _out_of_range(analysis: BuriedAnalysis) -> list[Notice]:
    shelter, wave, found = analysis.shelter, analysis.wave, []
    if analysis.peak_strain > LARGE_STRAIN:
        found.append(
            Notice(
                "large-soil-strain",
                f"the soil's strain reaches {analysis.peak_strain:.0%}; the column assumes small strains",
            )
        )
    reach = analysis.source.front_speed * pulse_length(wave)
    if reach < (size := max(shelter.length, shelter.floor_depth)):
        found.append(
            Notice(
                "uneven-ground-load",
                f"the pulse is {reach:.3g} m long, less than the shelter's {size:.3g} m length or depth, so "
                "the ground is not loaded evenly as the column assumes; check it with the soil block",
            )
        )
    if shelter.length < 2 * shelter.span - SAME_DEPTH:
        found.append(
            Notice(
                "short-shelter",
                "the shelter is under two spans long, so its slabs also span lengthwise; the column's "
                "one-way slabs are too soft, which lowers the roof's load. Check it with the soil block",
            )
        )
    if analysis.buried.slab_pressure == "contact":
        text = "with no arching in the column, a stiff box can draw a third more than its contact stress"
        found.append(Notice("contact-pressure-on-slabs", text))
    if wave.negative_peak < analysis.source.curve.negative_peak:
        found.append(
            Notice("soil-takes-no-suction", "the wave's suction is left out, because soil.tension is false")
        )
    return found


def _unusual_ground(analysis: BuriedAnalysis) -> list[Notice]:
    site, shelter, found = analysis.site, analysis.shelter, []
    for layer in site.layers:
        retardation = layer.viscosity / layer.secant_modulus(analysis.wave.peak)
        if retardation > LONG_RETARDATION:
            found.append(
                Notice(
                    "high-soil-viscosity",
                    f"the viscosity of {layer.name} is {1e3 * retardation:.3g} ms times its modulus, which "
                    "smothers the wave and can lower the loads greatly; check the number and its unit",
                )
            )
    if is_buoyant(site, shelter):
        found.append(
            Notice(
                "shelter-floats",
                "the water lifts more than the shelter and its cover weigh, so it floats unless it is "
                "anchored; the floor's static pressure leaves out the excess",
            )
        )
    return found


def _unreliable_solution(analysis: BuriedAnalysis) -> list[Notice]:
    solution, found = analysis.solution, []
    if not analysis.converged:
        found.append(
            Notice(
                "column-not-converged",
                f"the peaks have not settled: halving the cells last moved one by "
                f"{analysis.trials[-1].change:.1%}. In soil with little viscosity the peak is a brief spike "
                "that grows as the cells shrink; give the layers their viscosity, or set buried.cell_size",
            )
        )
    if analysis.energy_error > LARGE_ENERGY_ERROR:
        found.append(
            Notice(
                "column-energy-error",
                f"the column's energy is out of balance by {analysis.energy_error:.0%}, so the curves' tails "
                "are doubtful; give the layers their viscosity, or shorten analysis.end_time",
            )
        )
    for slab in () if analysis.site.tension else ("roof", "floor"):
        if solution.separates_before_peak(slab, 0.1 * analysis.wave.peak):
            found.append(
                Notice(
                    "soil-parts",
                    f"the {slab}'s peak comes when the parted soil strikes it again, which a column without "
                    "weight exaggerates; set it against a run with soil.tension = true",
                )
            )
    return found


def _cut_short(analysis: BuriedAnalysis) -> list[Notice]:
    site, shelter, wave, found = analysis.site, analysis.shelter, analysis.wave, []
    echo = site.echo_time(site.depth, shelter.floor_depth, wave.peak)
    if site.fixed_base and analysis.end_time < wave.arrival + echo:
        found.append(
            Notice(
                "base-echo-missed",
                f"the run ends before the echo from the fixed base reaches the floor, at about "
                f"{wave.arrival + echo:.3g} s; leave out analysis.end_time to include it",
            )
        )
    solution = analysis.solution
    histories = {"roof": solution.design("roof"), "floor": solution.design("floor"), "wall": solution.wall()}
    if rising := [name for name, history in histories.items() if history[-1] >= 0.98 * history.max()]:
        found.append(
            Notice(
                "column-cut-short",
                f"the run ends before the {' and '.join(rising)} load has peaked; lengthen analysis.end_time",
            )
        )
    elif analysis.end_time < (passed := wave_end(wave) + site.travel_time(shelter.floor_depth, wave.peak)):
        found.append(
            Notice(
                "column-cut-short",
                f"the run ends before the wave has passed the floor, at about {passed:.3g} s, so the curves "
                "are cut off and a yielding slab's deflection is too small; lengthen analysis.end_time",
            )
        )
    return found
