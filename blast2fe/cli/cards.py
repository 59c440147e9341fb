"""`blast2fe cards`."""

from pathlib import Path
from typing import Annotated

from blast2fe.cli.options import (
    CaseFile,
    Display,
    EndTime,
    FlowResults,
    Json,
    Settings,
    StartAtArrival,
    Strict,
    Templates,
    Text,
    Texts,
    option,
)


def command(
    case: CaseFile,
    output: Annotated[Path, option("The file of cards: .k, .inp, .py or .tcl.", "FILE", "--output", "-o")],
    units: Annotated[
        str, option("Your model's: m-kg-s, mm-t-s, mm-kg-ms, mm-g-ms, cm-g-us or in-lbf-s.", "SYSTEM")
    ],
    surfaces: Annotated[
        Texts,
        option("Put a curve on your set or surface, as in front=41. Repeatable.", "NAME=SET", "--surface"),
    ] = None,
    solver: Annotated[
        Text, option("lsdyna, abaqus, calculix or opensees; else by the suffix.", "NAME")
    ] = None,
    first_id: Annotated[int | None, option("The first new curve id or tag.", "ID")] = None,
    load_case: Annotated[Text, option("For a building with openings: inward or outward.", "NAME")] = None,
    start_at_arrival: StartAtArrival = False,
    end_time: EndTime = None,
    mesh: Annotated[
        Path | None, option("Your deck: its ids are avoided, and its sets are checked.", "FILE")
    ] = None,
    assign: Annotated[
        bool, option("Find the mesh's front, roof, sides and rear, in place of --surface.", None, "--assign")
    ] = False,
    front: Annotated[Text, option("The way its front wall faces: -x, +y or X,Y,Z.", "DIRECTION")] = None,
    up: Annotated[str, option("Its vertical axis: x, y or z (the default).", "AXIS")] = "z",
    ground: Annotated[Text, option("The ground's level. Nothing below it is assigned.", "LEVEL")] = None,
    parts: Annotated[Texts, option("Assign only this part's faces. Repeatable.", "NAME", "--part")] = None,
    ignore: Annotated[Texts, option("Treat this part as empty space. Repeatable.", "PART")] = None,
    trust_sides: Annotated[
        bool, option("Load a set on the side it names, even indoors.", None, "--trust-sides")
    ] = False,
    settings: Settings = None,
    results: FlowResults = None,
    templates: Templates = None,
    display: Display = "si",
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """Write only a case's load cards, for your own sets or surfaces.

    \b
    Example:
      blast2fe cards case.toml --units mm-t-s -o loads.k --surface front=41 --surface roof=42
    """
    arguments = {name: value for name, value in locals().items() if name not in ("as_json", "display")}
    from blast2fe.api.cards import cards
    from blast2fe.cli.output import show

    show(cards(**arguments), as_json, display)
