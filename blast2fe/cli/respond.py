from blast2fe.cli.options import CaseFile, Display, Json, ReportFolder, Settings, Strict


def command(
    case: CaseFile,
    settings: Settings = None,
    output: ReportFolder = None,
    display: Display = "si",
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """Print a member's, a buried roof's or a tower's response.

    \b
    Example:
      blast2fe respond wall.toml --set member.thickness="350 mm" -o response
    """
    from blast2fe.api.cases import respond
    from blast2fe.cli.output import show, with_display

    show(respond(case, with_display(settings, display), output=output, strict=strict), as_json, display)
