from pathlib import Path
from typing import Annotated

import typer

from blast2fe.cli.options import Json, Strict


def command(
    example: Annotated[str, typer.Argument(help="The example to start from.")] = "ufc-2a-10",
    output: Annotated[Path, typer.Option("--output", "-o", help="The case file to write.")] = Path(
        "case.toml"
    ),
    list_: Annotated[bool, typer.Option("--list", help="List the examples, and write nothing.")] = False,
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """Write a commented case to start from.

    \b
    Example:
      blast2fe init ufc-2a-11 -o house.toml
    """
    from blast2fe.api.init import examples, init
    from blast2fe.cli.output import show

    show(examples() if list_ else init(example, output), as_json)
