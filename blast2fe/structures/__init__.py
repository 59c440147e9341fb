"""One module for each kind of structure, all behind the same verbs.

Each has `loads(case) -> LoadSet` and `models(case, loads) -> dict[str, Model]`, whose first entry is the
main model. It may add `respond(case) -> Findings` and `compare(case) -> Findings`.
"""
