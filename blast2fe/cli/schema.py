from typing import Annotated

import typer

from blast2fe.cli.options import Json, Strict


def command(
    markdown: Annotated[bool, typer.Option("--markdown", help="Print the reference page instead.")] = False,
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """Print the case file's JSON Schema, for editors.

    \b
    Example:
      blast2fe schema > case.schema.json
    """
    import json

    from blast2fe.case.reference import json_schema, reference_page

    print(reference_page().rstrip() if markdown and not as_json else json.dumps(json_schema(), indent=1))
