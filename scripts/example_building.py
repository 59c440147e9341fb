"""Draw examples/building.step: a two-storey office of surfaces, with a canopy over its entrance."""

import re
from pathlib import Path

from blast2fe.meshing.gmsh_model import gmsh_model

TARGET = Path(__file__).parents[1] / "examples" / "building.step"


def main() -> None:
    with gmsh_model() as gmsh:
        occ = gmsh.model.occ
        plan = [(0, 0), (12_000, 0), (12_000, 8_000), (0, 8_000)]
        for a, b in zip(plan, plan[1:] + plan[:1], strict=True):
            occ.extrude([(1, occ.addLine(occ.addPoint(*a, 0), occ.addPoint(*b, 0)))], 0, 0, 6_000)
        for level in (3_000, 6_000):
            occ.addRectangle(0, 0, level, 12_000, 8_000)
        occ.addRectangle(4_000, -2_000, 3_000, 4_000, 2_000)
        occ.synchronize()
        gmsh.write(str(TARGET))
    # gmsh writes no names, so they are put into its products.
    names = iter(["Walls"] * 4 + ["Floor", "Roof", "Canopy"])
    text = re.sub(
        r"PRODUCT\('[^']* \d+\.\d+',\s*'[^']*'",
        lambda _: "PRODUCT('{0}','{0}'".format(next(names)),
        TARGET.read_text(),
    )
    TARGET.write_text(re.sub(r"'\d{4}-\d\d-\d\dT[\d:]+'", "''", text))


if __name__ == "__main__":
    main()
