from blast2fe.cli.options import Json, Strict


def command(as_json: Json = False, strict: Strict = False) -> None:
    """Say which solvers were found, and how to get the others.

    \b
    Example:
      blast2fe doctor
    """
    from blast2fe.api.doctor import doctor
    from blast2fe.cli.output import show

    show(doctor(), as_json)
