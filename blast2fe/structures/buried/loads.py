"""The soil column's results as named curves, with their working."""

from dataclasses import dataclass, field

from blast2fe.arrays import Floats
from blast2fe.findings import Line, Plot, Step, Table
from blast2fe.loads.loadset import SurfaceLoad
from blast2fe.loads.thinning import thinned
from blast2fe.structures.buried.analysis import BuriedAnalysis
from blast2fe.structures.buried.ground_shock import ground_shock
from blast2fe.structures.buried.notices import buried_notices
from blast2fe.structures.case_loads import CaseLoads
from blast2fe.structures.static import StaticLoads

_TIME, _STRESS = ("time", "time"), ("stress", "pressure")
_MOST_PROFILE_TIMES = 400


@dataclass
class BuriedLoads(CaseLoads):
    """The loads, with the soil column and any static check that the models are built from."""

    analysis: BuriedAnalysis | None = None
    static: StaticLoads | None = field(default=None, kw_only=True, repr=False, compare=False)


def buried_loads(analysis: BuriedAnalysis) -> BuriedLoads:
    """The curves on the roof, the floor and the wall."""
    shock = ground_shock(analysis)
    surfaces = {"roof": _slab(analysis, "roof"), "floor": _slab(analysis, "floor"), "wall": _wall(analysis)}
    return BuriedLoads(
        title="Loads on a buried structure",
        steps=[*analysis.source.steps, *_column_steps(analysis)],
        tables=[_layer_table(analysis), _convergence_table(analysis), *shock.tables],
        plots=[*_plots(analysis), *shock.plots],
        warnings=buried_notices(analysis),
        data=_data(analysis) | shock.data,
        surfaces=surfaces,
        analysis=analysis,
    )


def _slab(analysis: BuriedAnalysis, slab: str) -> SurfaceLoad:
    solution, shelter, curve = analysis.solution, analysis.shelter, analysis.slab_curve(slab)
    thickness = shelter.roof_thickness if slab == "roof" else shelter.floor_thickness
    ends = f"{shelter.slab_ends} ends"
    steps = [
        Step(
            "design_pressure",
            solution.design(slab).max(),
            "pressure",
            "elastic stress / 0.64 + viscous stress",
        ),
        Step("contact_stress", solution.contact(slab).max(), "pressure", "soil column", "σ"),
        Step("peak_time", curve.time[curve.pressure.argmax()], "time", "soil column"),
        Step(
            "slab_stiffness", shelter.slab_stiffness(thickness), "pressure_per_length", f"k E J / l^4, {ends}"
        ),
        Step("slab_mass", shelter.slab_mass(thickness), "mass_per_area", f"k ρ δ, {ends}"),
    ]
    return SurfaceLoad(curve, steps)


def _wall(analysis: BuriedAnalysis) -> SurfaceLoad:
    solution, curve = analysis.solution, analysis.wall_curve()
    steps = [
        Step(
            "lateral_coefficient", analysis.lateral_coefficient, "ratio", "mean over the wall's height", "K"
        ),
        Step(
            "local_peak",
            solution.wall_pressures.max(),
            "pressure",
            "K times the free-field stress, at any depth",
        ),
        Step("peak_time", curve.time[curve.pressure.argmax()], "time", "of the mean over the wall's height"),
    ]
    return SurfaceLoad(curve, steps)


def _column_steps(analysis: BuriedAnalysis) -> list[Step]:
    last = analysis.trials[-1]
    chosen = "given" if analysis.buried.cell_size else "halved until the peaks settle"
    return [
        Step("surface_pressure", analysis.wave.peak, "pressure", "the side-on wave, on the ground", "pmax"),
        Step("span", analysis.shelter.span, "length", "width / spans", "l"),
        Step("cell_size", last.cell_size, "length", f"in the top layer; {chosen}", "Δh"),
        Step("time_step", last.step, "time", "0.9 of the stable limit", "Δt"),
        Step("end_time", analysis.end_time, "time", "analysis.end_time, or when the loads have passed"),
        Step("convergence", last.change, "ratio", "largest change of a peak when the cells were last halved"),
        Step(
            "energy_error",
            analysis.energy_error,
            "ratio",
            "work against kinetic, strain and dissipated energy",
        ),
        Step("peak_strain", analysis.peak_strain, "ratio", "anywhere in the soil", "ε"),
    ]


def _layer_table(analysis: BuriedAnalysis) -> Table:
    columns = [("layer", "text"), ("top", "length"), ("bottom", "length"), ("density", "density")]
    columns += [("modulus", "stress"), ("exponent", "ratio"), ("viscosity", "viscosity")]
    columns += [("wave speed", "speed"), ("lateral coefficient", "ratio")]
    rows = [
        (
            *(layer.name, layer.top, layer.bottom, layer.density, layer.modulus, layer.exponent),
            *(layer.viscosity, layer.speed(analysis.wave.peak), layer.lateral_coefficient),
        )
        for layer in analysis.site.layers
    ]
    return Table("Soil layers", columns, rows)


def _convergence_table(analysis: BuriedAnalysis) -> Table:
    columns = [("masses", "text"), ("cell size", "length"), ("time step", "time")]
    columns += [(f"{name} peak", "pressure") for name in ("roof design", "floor design", "wall")]
    rows = [
        (trial.cells, trial.cell_size, trial.step, *trial.peaks, trial.change) for trial in analysis.trials
    ]
    return Table("Convergence of the soil column", [*columns, ("change", "ratio")], rows)


def _plots(analysis: BuriedAnalysis) -> list[Plot]:
    solution = analysis.solution

    def line(label: str, time: Floats, stress: Floats) -> Line:
        curve = thinned(time, stress)
        return Line(label, curve.time, curve.pressure)

    slabs = [
        line(f"{slab}, {label}", solution.through.time, history(slab))
        for slab in ("roof", "floor")
        for label, history in (("design pressure", solution.design), ("contact stress", solution.contact))
    ]
    depths = solution.profile_depths
    free = [
        line(f"{depths[index]:.3g} m deep", solution.free.time, solution.profile[:, index])
        for index in range(0, len(depths), 6)
    ]
    envelopes = []
    for label, column, run in (
        ("free field", solution.free_column, solution.free),
        ("through the shelter", solution.column, solution.through),
    ):
        centres = (column.depths[1:] + column.depths[:-1]) / 2
        shown = centres <= depths[-1]
        envelopes.append(Line(label, centres[shown], run.peak_stress[shown]))
    return [
        Plot("Design pressure and contact stress", _TIME, _STRESS, slabs),
        Plot("Free-field vertical stress against time", _TIME, _STRESS, free),
        Plot("Peak vertical stress against depth", ("depth", "length"), _STRESS, envelopes),
    ]


def _data(analysis: BuriedAnalysis) -> dict[str, object]:
    solution = analysis.solution
    every = -(-len(solution.free.time) // _MOST_PROFILE_TIMES)
    contact = {slab: thinned(solution.through.time, solution.contact(slab)) for slab in ("roof", "floor")}
    return {
        "contact_stress": {
            slab: {"time": curve.time, "pressure": curve.pressure, "peak": curve.peak}
            for slab, curve in contact.items()
        },
        "free_field": {
            "depth": solution.profile_depths,
            "time": solution.free.time[::every],
            "stress": solution.profile[::every].T,
            "peak": solution.profile.max(axis=0),
        },
        "wall_profile": {"depth": solution.wall_depths, "peak": solution.wall_pressures.max(axis=0)},
        "convergence": {
            "converged": analysis.converged,
            "trials": [vars(trial) for trial in analysis.trials],
        },
        "energy": vars(solution.through.energy),
    }
