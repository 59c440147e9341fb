"""Codes about reading case files, tables, records and meshes."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {
    "encoding-guessed": Code("note", "A file is not Unicode, so its names may be spelt wrongly."),
    "hash-rows-skipped": Code(
        "approximate", "Rows of a table hold numbers but start with `#`, and were taken for comments."
    ),
    "hash-rows-read": Code(
        "approximate", "Rows of a table start with `#` in a column of names, and were read as data."
    ),
    "record-shifted": Code("note", "A pressure record starts before its zero, and was moved to start there."),
    "record-cut": Code(
        "unsafe",
        "A pressure record ends far from zero, so part of the pulse is missing or the pressure is absolute.",
        "Check that it is whole, and that it holds overpressure and not absolute pressure.",
    ),
    "record-inverted": Code(
        "unsafe",
        "A pressure record starts with a suction that is stronger than any pressure after it.",
        "If the gauge reads compression as negative, multiply the pressure column by -1.",
    ),
    "elements-skipped": Code(
        "unsafe",
        "Elements that may have faces are of a type that is not read, so they get no load.",
        "If the blast reaches them, give a copy of the mesh in which they are ordinary shells or solids.",
    ),
    "beams-skipped": Code(
        "approximate", "Beams and bars have no faces, so one that stands in the open gets no load."
    ),
    "faceless-skipped": Code(
        "note", "Springs, masses, connectors, fluids and the like were skipped, having no face to load."
    ),
    "cards-unread": Code(
        "unsafe",
        "Part of a deck is encrypted or in a kind of include that is not read, and may hold elements.",
        "If the blast reaches any, give a copy of the deck with those elements written out.",
    ),
    "mesh-truncated": Code(
        "unsafe",
        "A mesh file looks cut short, so elements may be missing.",
        "Copy it again, or if it is whole, end it with *END, ENDDATA, endsolid or else a comment line.",
    ),
    "bulk-unclosed": Code(
        "unsafe",
        "A Nastran file has BEGIN BULK or CEND but no ENDDATA, so its last elements may be missing.",
        "Compare the counts with your model's, and if the file is whole, end it with ENDDATA.",
    ),
    "enddata-missing": Code(
        "approximate", "Bare Nastran bulk data has no ENDDATA, so nothing shows whether it is whole."
    ),
    "coordinates-rounded": Code(
        "unsafe",
        "A mesh in single precision is so far from the origin that rounding has changed its faces.",
        "Move the model near the origin before you export it, or export it as OBJ with all its digits.",
    ),
    "faces-overlap": Code(
        "unsafe",
        "Faces of a surface model lie on one another in a plane, so that area may be loaded twice.",
        "Unless they are hidden or ignored, export one side only, and unite the bodies that overlap.",
    ),
    "faces-dropped": Code("note", "Faces that repeat a surface were left out, so that it is loaded once."),
    "faces-renumbered": Code(
        "note", "Strips, points or lines make the elements' numbers differ from the file's."
    ),
    "lines-unread": Code(
        "unsafe",
        "Lines of an OBJ file are not understood, and may hold faces.",
        "Export the model again as polygons, or put `#` before lines that are only remarks.",
    ),
    "plane-elements": Code(
        "unsafe",
        "Plane elements were loaded as shells, but Abaqus and CalculiX put no pressure on the face of one.",
        "Change their TYPE to S3, S4, S6 or S8R, or give the mesh as .msh.",
    ),
    "polygons-split": Code("note", "Faces that are concave or have many corners were cut into triangles."),
    "mesh-y-up": Code("note", "The mesh's format or its exporter usually has y upwards."),
    "up-axis-unsure": Code(
        "approximate", "The mesh stands on z = 0, but its exporter usually has y upwards."
    ),
    "up-axis-differs": Code(
        "unsafe",
        "The mesh seems to have another axis upwards than --up, which would misplace the ground.",
        "Check it with --plot, and give that axis as --up. If --up is right, delete an OBJ's first comment.",
    ),
    "mesh-placement": Code(
        "unsafe",
        "LS-DYNA's manual does not settle where a transformation puts part of the mesh.",
        "Compare --plot with your preprocessor, or give a copy with the nodes written in their final places.",
    ),
    "section-not-structure": Code(
        "unsafe",
        "Fluid or two-dimensional elements were read as structure, and may hide the real faces.",
        "Leave their parts out with --ignore.",
    ),
    "set-unreadable": Code("note", "A set or surface could not be read in full, so choosing it is an error."),
    "set-ids-undefined": Code("approximate", "A set names ids that the mesh lacks, and holds only the rest."),
    "node-redefined": Code("approximate", "A node is given in two places, and the last is used."),
    "parts-without-instances": Code("note", "An Abaqus file's parts have no instances, and are one mesh."),
    "corner-nodes-only": Code("approximate", "Elements of a high order are loaded at their corners alone."),
    "solids-inside-out": Code("note", "Solids that are numbered inside out were turned for the load."),
    "solids-doubled": Code("note", "Solids have the same nodes as others, which carry the load for both."),
    "boundary-elements": Code("note", "Surface elements on faces of solids mark them, and are not shells."),
    "mesh-without-ids": Code("note", "The mesh's format keeps no ids, so they are counted from 1."),
}
