"""A building in OpenFOAM against the empirical loads: python examples/flow_study.py FOLDER [PICTURE]

It takes some minutes, unless FOLDER already holds the results.
"""

import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from blast2fe import Curve, compare, face_loads, read_case, run, verify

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


def box_faces(sizes: np.ndarray, edge: float) -> tuple[np.ndarray, np.ndarray]:
    """The points and quadrilaterals of a box's six sides, wound anticlockwise as seen from outside."""
    counts, corners = np.ceil(sizes / edge).astype(int), []
    for axis in range(3):
        u, v = (axis + 1) % 3, (axis + 2) % 3
        for level, turn in ((0, -1), (counts[axis], 1)):
            for i, j in np.ndindex(counts[u], counts[v]):
                ring = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)][::turn]
                corners += [np.roll([level, *place], axis) for place in ring]
    nodes, faces = np.unique(corners, axis=0, return_inverse=True)
    return nodes * sizes / counts, faces.reshape(-1, 4)


def applied_means(time: np.ndarray) -> dict[str, Curve]:
    """What `apply --clearing` puts on a mesh of the building, averaged over each surface."""
    case = read_case(CASE)
    building, blast = case.building, case.blast
    points, faces = box_faces(np.array([building.length, building.width, building.height]), 0.25)
    at = (-blast.standoff, building.width / 2, 0)
    loads = face_loads(points, faces, solid=True, charge=blast.design_charge, at=at, clearing=True)
    means = {}
    for name, normal in NORMALS.items():
        chosen = np.flatnonzero(loads.normals @ normal > 0.9)
        pressures = [np.interp(time, curve.time, curve.pressure) for curve in map(loads.curve, chosen)]
        means[name] = Curve(time, np.average(pressures, axis=0, weights=loads.areas[chosen]))
    return means


def main(folder: Path, picture: Path) -> None:
    if not (folder / "results").is_dir():
        run(CASE, folder)
        if failures := verify(folder, ["openfoam"])["failures"]:
            sys.exit("\n".join(failures))
    compared = compare(CASE, results=folder)
    plots = {plot.title: plot for plot in compared.plots}
    applied = applied_means(np.arange(0.09, 0.18, 2e-5))
    figure = Figure(figsize=(9, 6), layout="constrained")
    print(f"| surface | {' | '.join(LABELS.values())} |\n{'|---' * (len(LABELS) + 1)}|")
    for axes, surface in zip(figure.subplots(2, 2).flat, NORMALS, strict=True):
        curves = {line.label: Curve(line.x, line.y) for line in plots[surface].lines} | {
            APPLY: applied[surface]
        }
        pulses = {key: (entry["peak"], entry["impulse"]) for key, entry in compared.surfaces[surface].items()}
        pulses[APPLY] = applied[surface].peak, applied[surface].impulse
        cells = (f"{pulses[key][0] / 1e3:.1f} / {pulses[key][1]:.0f}" for key in LABELS)
        print(f"| {surface} |", " | ".join(cells), "|")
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
