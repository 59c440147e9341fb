from blast2fe.cli.options import CaseFile, Display, FlowResults, Json, ReportFolder, Settings, Strict


def command(
    case: CaseFile,
    settings: Settings = None,
    results: FlowResults = None,
    output: ReportFolder = None,
    display: Display = "si",
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """Set the load methods side by side.

    \b
    Example:
      blast2fe compare case.toml -o comparison
    """
    from blast2fe.api.cases import compare
    from blast2fe.cli.output import show, with_display

    show(
        compare(case, with_display(settings, display), results=results, output=output, strict=strict),
        as_json,
        display,
    )
