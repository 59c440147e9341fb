"""Plot the three parameter studies of a buried box: python examples/buried_studies.py [PICTURE]"""

import sys
from pathlib import Path

from matplotlib.figure import Figure

from blast2fe import Curve, surface_loads

HERE = Path(__file__).parent
EXPONENT, VISCOSITY = 0.9, 14.7e3

# Each study's case, and the settings of each of its curves.
STUDIES = {
    "buried-nonlinear.toml": {
        "linear": ["soil.layers.0.exponent=1", "soil.layers.1.exponent=1"],
        f"φ = {EXPONENT}": [],
    },
    "buried-exponent-ratio.toml": {
        f"φ₂/φ₁ = {ratio}": [f"soil.layers.1.exponent={ratio * EXPONENT}"] for ratio in (0.8, 1, 1.2)
    },
    "buried-viscosity-ratio.toml": {
        f"η₂/η₁ = {ratio}": [f"soil.layers.1.viscosity={ratio * VISCOSITY} Pa*s"] for ratio in (1, 10, 100)
    },
}


def roof_load(name: str, settings: list[str]) -> Curve:
    return surface_loads(HERE / name, settings).surfaces["roof"].curve


def main(picture: str = "buried-studies.png") -> None:
    if Path(picture).exists():
        sys.exit(f"{picture} exists; remove it, or name another picture")
    figure = Figure(figsize=(13, 4), layout="constrained")
    for axes, (name, variants) in zip(figure.subplots(1, 3, sharey=True), STUDIES.items(), strict=True):
        for label, settings in variants.items():
            curve = roof_load(name, settings)
            print(f"{name:30}{label:14}{curve.peak / 1e3:7.1f} kPa")
            axes.plot(1e3 * curve.time, curve.pressure / 1e3, label=label)
        axes.set(title=name, xlabel="time [ms]", ylabel="roof design pressure [kPa]")
        axes.legend()
    figure.savefig(picture, format=Path(picture).suffix[1:] or "png")


if __name__ == "__main__":
    main(*sys.argv[1:])
