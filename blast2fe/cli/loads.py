from blast2fe.cli.options import CaseFile, Display, Json, Settings, Strict


def command(
    case: CaseFile,
    settings: Settings = None,
    display: Display = "si",
    as_json: Json = False,
    strict: Strict = False,
) -> None:
    """Print the load on each surface, with its working.

    \b
    Example:
      blast2fe loads case.toml --set blast.charge="300 lb" --display us
    """
    from dataclasses import replace

    from blast2fe.api.cases import surface_loads
    from blast2fe.cli.output import show
    from blast2fe.findings import Findings
    from blast2fe.loads.summary import steps_by_surface, summary_table

    found = surface_loads(case, settings, strict=strict)
    if as_json:
        show(found, as_json)
        return
    show(Findings(found.title, found.steps), as_json, display)
    for names, steps in steps_by_surface(found).items():
        show(Findings(names, steps), as_json, display)
    show(replace(found, steps=[], tables=[*found.tables, summary_table(found)]), as_json, display)
