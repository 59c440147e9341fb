from blast2fe.api.apply import apply

found = apply(
    "examples/house.k", "roof.k", units="mm-t-s", charge="100 kg", at=(0, -20000, 0), ground=0, parts="Roof"
)
assert found["loaded_faces"] == 48 and found["momentum"][2] < 0
