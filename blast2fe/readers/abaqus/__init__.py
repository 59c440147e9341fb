"""The reader of Abaqus and CalculiX input files."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from blast2fe.notices import Notice
from blast2fe.readers.abaqus.cards import shape_of
from blast2fe.readers.abaqus.history import read_steps
from blast2fe.readers.abaqus.keywords import AbaqusKeyword, read_keywords
from blast2fe.readers.abaqus.plane import without_plane_elements
from blast2fe.readers.abaqus.scopes import read_scopes
from blast2fe.readers.abaqus.sets import Names, read_sets
from blast2fe.readers.assemble import Assembler, refuse_past_limit
from blast2fe.readers.declared_units import commented_units
from blast2fe.readers.ids import IdIndex, joined
from blast2fe.readers.lines import ReadState
from blast2fe.readers.numbers import real
from blast2fe.readers.placement import moved
from blast2fe.readers.usermesh import DeclaredUnits, ElementBlock, Group, Setup, UsedIds, UserMesh


def read(path: Path, reading: ReadState) -> UserMesh:
    assembler = Assembler("abaqus", reading)
    keywords = read_keywords(path, reading)
    reading.warnings += _cut_lines(keywords)
    scopes = read_scopes(keywords, reading.warnings)
    refuse_past_limit(
        sum(len(nodes.ids) for scope in scopes for nodes in scope.nodes),
        sum(len(elements.ids) for scope in scopes for elements in scope.elements),
        str(path),
    )
    labels, places = zip(*(assembler.nodes(scope.nodes, last_wins=True) for scope in scopes), strict=True)
    placed = zip(scopes, places, strict=True)
    points = joined([at if scope.placement is None else moved(at, scope.placement) for scope, at in placed])
    names, first_node, first_element = [], 0, 0
    for instance, (scope, ids) in enumerate(zip(scopes, labels, strict=True)):
        nodes = IdIndex(ids, np.arange(first_node, first_node + len(ids)))
        blocks = assembler.add_elements(scope.elements, nodes, points, instance)
        element_ids = joined([block.ids for block in blocks])
        elements = IdIndex(element_ids, np.arange(first_element, first_element + len(element_ids)))
        names.append(Names(scope, {"NSET": nodes, "ELSET": elements}))
        assembler.skipped += scope.skipped
        first_node, first_element = first_node + len(ids), first_element + len(element_ids)
    mesh = assembler.mesh(joined(list(labels)), points, used_ids=_used_names(keywords))
    if len(scopes) > 1:
        mesh.instances = tuple(scope.name for scope in scopes)
        mesh.node_instances = np.repeat(np.arange(len(scopes), dtype=np.int32), [len(ids) for ids in labels])
        mesh.parts = [Group(each.scope.name, None, each.labels["ELSET"].rows) for each in names[1:]]
    read_sets(mesh, names)
    mesh.setup = _setup(keywords, mesh, names)
    mesh.warnings += _nodes_left_over(keywords, mesh)
    section = next((keyword.where for keyword in keywords if keyword.name == "SOLIDSECTION"), "")
    return without_plane_elements(mesh, section)


def _used_names(keywords: list[AbaqusKeyword]) -> UsedIds:
    given = (keyword.options.get(key) for keyword in keywords for key in ("NAME", "ELSET", "NSET"))
    return UsedIds(names={name.upper() for name in given if name})


def _setup(keywords: list[AbaqusKeyword], mesh: UserMesh, names: list[Names]) -> Setup:
    setup = Setup(steps=read_steps(keywords, mesh, names))
    for keyword in keywords:
        ours = keyword.name in ("DLOAD", "DSLOAD") and any(lines.file.is_ours for lines in keyword.data)
        if ours or (keyword.name == "INCIDENTWAVEINTERACTION" and "CONWEP" in keyword.options):
            setup.blast_loads.append(keyword.where)
        elif keyword.name == "CONWEPCHARGEPROPERTY":
            setup.units += _conwep_units(keyword)
    setup.units += commented_units(mesh.files, "**")
    if setup.blast_step < len(setup.steps):
        setup.end_time = setup.steps[setup.blast_step].period
    return setup


def _conwep_units(keyword: AbaqusKeyword) -> Iterator[DeclaredUnits]:
    """The deck's units, from the conversion factors of *CONWEP CHARGE PROPERTY."""
    with suppress(ValueError):
        (first, _), (second, _) = keyword.rows()
        mass, length, time = (real(text, keyword.lookup) for text in (*first[1:2], *second[:2]))
        sizes = {"length": length, "mass": mass, "time": time}
        yield DeclaredUnits(keyword.where, sizes, f"{length:g} m, {mass:g} kg, {time:g} s")


def _cut_lines(keywords: list[AbaqusKeyword]) -> Iterator[Notice]:
    """Notices if the file seems truncated. The format has no closing keyword to prove it."""
    runs = (lines for keyword in keywords if keyword.name in ("NODE", "ELEMENT") for lines in keyword.data)
    for lines in runs:
        if not lines.file.ends_cleanly and lines.rows[-1] == len(lines.file) - 1 and lines.raw(-1):
            yield Notice(
                "mesh-truncated", f"{lines.where(-1)}: the file stops without a line end; is it truncated?"
            )


def _nodes_left_over(keywords: list[AbaqusKeyword], mesh: UserMesh) -> Iterator[Notice]:
    if keywords[-1].name == "ELEMENT" and not mesh.skipped:
        unused = np.ones(len(mesh.points), bool)
        for block in mesh.blocks:
            unused[block.nodes] = False
        # The centre nodes of 9-node shells and 27-node bricks are in no block.
        if unused.any() and not any(_has_centre(block) for block in mesh.blocks):
            yield (
                Notice(
                    "mesh-truncated",
                    f"{keywords[-1].where}: the file ends in this block with {unused.sum():,} nodes in no "
                    "element; is it truncated?",
                )
            )


def _has_centre(block: ElementBlock) -> bool:
    return shape_of(block.solver_type) in (("quad8", 9), ("hex20", 27))
