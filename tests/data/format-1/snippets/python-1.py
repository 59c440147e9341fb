import blast2fe

loads = blast2fe.surface_loads("examples/ufc-2a-10.toml", {"blast.charge": "3000 lb"})
front = loads.surfaces["front"]
print(front.curve.peak, front.curve.impulse, front["clearing_time"], loads.warnings)

case = {
    "plane_wave": {"peak": "30 kPa", "duration": "0.25 s"},
    "building": {"length": "12 m", "width": "8 m", "height": "4 m"},
    "export": {"solvers": ["lsdyna"], "units": "mm-t-s"},
}
print(blast2fe.run(case, "out", report=False)["decks"])
