import blast2fe

found = blast2fe.sweep("examples/member-wall.toml", {"thickness": "180:260:40 mm", "standoff": "20, 30 m"})
print(found.frame.pivot(index="member.thickness", columns="blast.standoff", values="utilisation"))
print(blast2fe.read_sweep("charges").attrs["units"]["front.impulse"])
