"""Released lists of solvers, which the table of solvers has replaced."""

EXTERNAL = ("lsdyna", "abaqus")
RUNNABLE = ("calculix", "opensees", "openfoam")
USES = ("loads", "response", "opensees", "calculix")
