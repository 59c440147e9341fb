from blast2fe.solvers.inp.include_mesh import flat_mesh  # noqa: F401  # TEMP15
