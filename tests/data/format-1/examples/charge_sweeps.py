"""The charge sweeps of the two UFC papers: every surface's load from 200 to 800 lb.

Run it from any folder. It writes comparison-sweep/ and openings-sweep/ there, each with a database and plots.
"""

from pathlib import Path

from blast2fe import sweep
from blast2fe.units import POUND, PSI

HERE = Path(__file__).parent
CHARGES = {"blast.charge": "200:800:100 lb"}
OUTSIDE = [f"{surface}.peak" for surface in ("front", "roof", "left", "rear")]
INSIDE = [f"{surface}_inside.peak" for surface in ("front", "roof", "left", "rear")]

# Vu, Ngo, Vu and Tran (2026) set the two methods side by side on a closed building.
methods = CHARGES | {"blast.method": "ufc, fortification"}
comparison = sweep(HERE / "comparison-paper.toml", methods, "comparison-sweep", results=OUTSIDE).frame

# Vu and Bui (2025) plot the peak on each face of a building with a window and a door.
openings = sweep(HERE / "openings-paper.toml", CHARGES, "openings-sweep", results=OUTSIDE + INSIDE).frame

for frame, peaks in ((comparison, OUTSIDE), (openings, OUTSIDE + INSIDE)):
    shown = frame.filter(["blast.method"]).join(frame[peaks] / PSI)
    shown.index = (frame["blast.charge"] / POUND).round().rename("lb")
    print("Peaks in psi", shown.round(2).to_string(), sep="\n", end="\n\n")
