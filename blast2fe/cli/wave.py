from typing import Annotated, Literal

import typer

from blast2fe.cli.options import Display, Json, Strict


def command(
    charge: Annotated[str, typer.Option(help='The TNT-equivalent mass, such as "100 kg".')],
    standoff: Annotated[str, typer.Option(help="The distance; for an air burst, along the ground.")],
    burst: Annotated[
        Literal["surface", "free-air", "air"], typer.Option(case_sensitive=False, help="Where the charge is.")
    ] = "surface",
    height: Annotated[str | None, typer.Option(help="Of an air burst above the ground.")] = None,
    angle: Annotated[
        str | None, typer.Option(help='Also reflect at this incidence, such as "45 deg".')
    ] = None,
    safety_factor: Annotated[float, typer.Option(help="On the charge.")] = 1.0,
    method: Annotated[str, typer.Option(help="The load method, as in a case's [blast].")] = "ufc",
    display: Display = "si",
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """Print the free-field wave at one point.

    \b
    Example:
      blast2fe wave --charge "100 kg" --standoff "20 m"
    """
    from blast2fe.api.wave import wave
    from blast2fe.cli.output import show

    show(
        wave(charge, standoff, burst, height, angle, safety_factor, strict, method.lower()), as_json, display
    )
