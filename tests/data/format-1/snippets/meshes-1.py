from pathlib import Path

from blast2fe.meshing.readers import read_mesh

Path("panel.k").write_text(
    "*KEYWORD\n*NODE\n11,0,0,0\n12,1,0,0\n13,0,1,0\n*ELEMENT_SHELL\n7,1,11,12,13,13\n*END\n"
)
mesh = read_mesh("panel.k")
block = mesh.blocks[0]
assert (block.shape, mesh.node_ids[block.nodes].tolist()) == ("tri3", [[11, 12, 13]])
