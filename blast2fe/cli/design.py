from typing import Annotated

import typer

from blast2fe.cli.options import CaseFile, Display, Json, ReportFolder, Settings, Strict
from blast2fe.cli.study_options import Jobs, Scheduler, Using


def command(
    case: CaseFile,
    find: Annotated[str, typer.Option(metavar="KEY", help="standoff, thickness or any other numeric key.")],
    between: Annotated[
        str | None,
        typer.Option(
            metavar="LOW:HIGH", help='Such as "5:100 m". Default: a tenth to ten times the case\'s.'
        ),
    ] = None,
    result: Annotated[str, typer.Option(metavar="NAME", help="The result to limit.")] = "utilisation",
    limit: Annotated[
        str | None, typer.Option(metavar="VALUE", help='Such as "40 mm". Default: 1, for a utilisation.')
    ] = None,
    using: Using = None,
    output: ReportFolder = None,
    settings: Settings = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    display: Display = "si",
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """The least stand-off or thickness that meets a response limit.

    \b
    Example:
      blast2fe design wall.toml --find standoff
    """
    from blast2fe.api.design import design
    from blast2fe.cli.output import progress, show, with_display

    with progress() as update:
        found = design(
            case,
            find,
            with_display(settings, display),
            between=between,
            result=result,
            limit=limit,
            using=using,
            output=output,
            jobs=jobs,
            scheduler=scheduler,
            progress=update,
            strict=strict,
        )
    show(found, as_json, display)
