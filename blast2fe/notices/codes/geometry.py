"""Notice codes about geometry that blast2fe meshes or refines."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {
    "geometry-meshed": Code(
        "note", "A CAD file was meshed, or a coarse surface refined, into these elements."
    ),
    "geometry-units": Code("note", "The unit that a CAD file was read in, and the size that this gives it."),
    "geometry-units-unknown": Code(
        "unsafe",
        "A STEP or IGES file states no unit of length, so its size may be wrong.",
        "If that size is wrong, export the file again with its unit.",
    ),
    "geometry-unread": Code(
        "unsafe",
        "Some faces of a CAD file could not be read, so they have no elements and no load.",
        "Compare --plot with the CAD model, and repair or export it again if a face is missing.",
    ),
    "geometry-misfit": Code(
        "unsafe",
        "The mesh's area is over 2 % from the CAD's, or one face's area or one body's volume over 5 %.",
        "Give a smaller --mesh-size, or repair the shape in the CAD program.",
    ),
    "geometry-coarse": Code(
        "unsafe",
        "A face was meshed far more coarsely than was asked, so its peak load may be missed.",
        "Try another --mesh-size, or split that face in the CAD program.",
    ),
    "geometry-overlaps": Code("note", "Bodies overlap, and the smaller keeps what they share."),
    "geometry-in-pieces": Code("approximate", "The mesh that was made is in pieces that share no node."),
    "geometry-surfaces-only": Code("approximate", "An IGES file holds no solids, so every face is a shell."),
    "mesh-size-chosen": Code("approximate", "No `--mesh-size` was given, so one was chosen."),
    "linear-tetrahedra": Code("approximate", "Solids were meshed with elements that lock in bending."),
    "shells-hinged": Code("approximate", "Shells that were joined to solids pass no moment to them."),
}
