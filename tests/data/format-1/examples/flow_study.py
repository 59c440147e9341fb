"""A building in OpenFOAM against the empirical loads: python examples/flow_study.py FOLDER [PICTURE]

It takes some minutes, unless FOLDER already holds the results.
"""

import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from blast2fe.api.cases import compare
from blast2fe.api.run import run
from blast2fe.api.verify import verify
from blast2fe.case.read import read_case
from blast2fe.curves import Curve
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.fronts import Charge
from blast2fe.loads.faces.loading import Method, load_faces
from blast2fe.meshing.grid import mesh_boxes
from blast2fe.model import solid_skin
from blast2fe.model.box import Box
from blast2fe.solve.flow import main_pulse

CASE = Path(__file__).with_name("flow-comparison.toml")
NORMALS = {"front": (-1, 0, 0), "roof": (0, 0, 1), "left": (0, 1, 0), "rear": (1, 0, 0)}
APPLY = "apply --clearing"
LABELS = {
    "ufc": "UFC",
    "fortification": "fortification",
    APPLY: APPLY,
    "gas_1/openfoam": "OpenFOAM, coarse",
    "gas_2/openfoam": "OpenFOAM, fine",
}


def applied_means(time: np.ndarray) -> dict[str, Curve]:
    """What `apply --clearing` puts on a mesh of the building, averaged over each surface."""
    case = read_case(CASE)
    building, blast = case.building, case.blast
    mesh = mesh_boxes({"box": [Box((0, 0, 0), (building.length, building.width, building.height))]}, 0.25)
    skin = solid_skin(mesh.blocks)
    facets = Facets(mesh.points, skin.corners, np.zeros(len(skin), bool))
    charge = Charge(blast.design_charge, np.array([-blast.standoff, building.width / 2, 0.0]))
    pressures = np.zeros((len(skin), len(time)))
    for wave in load_faces(facets, np.arange(len(skin)), [charge], Method(clearing=True)).waves:
        shared = wave.curves
        for face, row, scale, delay in zip(wave.faces, shared.curve, shared.scale, shared.delay, strict=True):
            pressures[face] += scale * np.interp(time - delay, shared.times[row], shared.shapes[row])
    chosen = {name: facets.normals @ normal > 0.9 for name, normal in NORMALS.items()}
    return {
        name: Curve(time, np.average(pressures[faces], axis=0, weights=facets.areas[faces]))
        for name, faces in chosen.items()
    }


def main(folder: Path, picture: Path) -> None:
    if not (folder / "results").is_dir():
        run(CASE, folder)
        if failures := verify(folder, ["openfoam"])["failures"]:
            sys.exit("\n".join(failures))
    plots = {plot.title: plot for plot in compare(CASE, results=folder).plots}
    applied = applied_means(np.arange(0.09, 0.18, 2e-5))
    figure = Figure(figsize=(9, 6), layout="constrained")
    print(f"| surface | {' | '.join(LABELS.values())} |\n{'|---' * (len(LABELS) + 1)}|")
    for axes, surface in zip(figure.subplots(2, 2).flat, NORMALS, strict=True):
        curves = {line.label: Curve(line.x, line.y) for line in plots[surface].lines} | {
            APPLY: applied[surface]
        }
        pulses = [main_pulse(curves[key]) for key in LABELS]
        print(f"| {surface} |", " | ".join(f"{p.peak / 1e3:.1f} / {p.impulse:.0f}" for p in pulses), "|")
        for key, label in LABELS.items():
            style = "-" if "openfoam" in key else "--"
            axes.plot(1e3 * curves[key].time, curves[key].pressure / 1e3, style, label=label, linewidth=1.2)
        axes.set(title=surface, xlim=(90, 174), xlabel="time [ms]", ylabel="mean pressure [kPa]")
    figure.axes[0].legend()
    figure.savefig(picture, dpi=90)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2] if len(sys.argv) > 2 else "flow-study.png"))
