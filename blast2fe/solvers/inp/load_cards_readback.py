"""What Abaqus or CalculiX would apply from a file of load cards. It shares no code with the writer."""

from pathlib import Path

import numpy as np

from blast2fe.errors import InputError
from blast2fe.solvers.inp.include_readback import inp_blocks
from blast2fe.solvers.load_cards import ReadCard


def read(path: Path) -> list[ReadCard]:
    cards: list[ReadCard] = []
    loads: dict[str, list[tuple[str, float]]] = {}
    for block in inp_blocks(path.read_bytes()):
        rows = block.rows()
        if block.name == "AMPLITUDE" and set(block.options) == {"NAME"}:
            # Abaqus wants four pairs on all lines but the last, and CalculiX drops any more.
            if not rows or any(len(row) != 8 for row in rows[:-1]) or len(rows[-1]) > 8:
                raise InputError("an *AMPLITUDE does not have four pairs to a line")
            points = np.array([field for row in rows for field in row], float).reshape(-1, 2)
            cards.append(ReadCard(block.options["NAME"], points, loads.setdefault(block.options["NAME"], [])))
        elif block.name == "DSLOAD" and set(block.options) == {"AMPLITUDE"}:
            if block.options["AMPLITUDE"] not in loads or any(label != "P" for _, label, _ in rows):
                raise InputError(
                    "a *DSLOAD is no pressure, or names an amplitude that is not defined above it"
                )
            loads[block.options["AMPLITUDE"]] += [(surface, float(value)) for surface, _, value in rows]
        elif block.name in ("AMPLITUDE", "DSLOAD", "DLOAD", "CLOAD", "INCLUDE"):
            raise InputError(f"this form of *{block.name} cannot be read back")
    return cards
