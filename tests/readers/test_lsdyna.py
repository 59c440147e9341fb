import numpy as np
import pytest

from blast2fe.errors import InputError
from tests.readers.helpers import (
    CUBE,
    card,
    dyna_nodes,
    elements,
    members,
    midside_error,
    read,
    volume,
    with_midsides,
)

pytestmark = pytest.mark.usefixtures("both_parsers")
BRICK = "*ELEMENT_SOLID\n1,1,1,2,3,4,5,6,7,8\n"
QUAD = ("quad4", [1, 2, 3, 4])


def deck(*body):
    return "*KEYWORD\n" + "".join(body) + "*END\n"


def row(*fields):
    return card(*fields, width=8)


def test_touching_fields_fortran_numbers_and_text_past_column_80(tmp_path):
    nodes = (
        "*NODE\n99999991-1.000000000E+00-2.000000000D+00-3.0000000000+00       0       0        a, b\n"
        "99999992           1.5-3\n99999993,,2.5d1\n"
    )
    mesh = read(tmp_path, deck(nodes, "*ELEMENT_SHELL\n", row(1, 1, 99999991, 99999992, 99999993)))
    assert mesh.points.tolist() == [[-1, -2, -3], [0.0015, 0, 0], [0, 25, 0]]
    assert elements(mesh) == {1: ("tri3", [99999991, 99999992, 99999993])}


@pytest.mark.parametrize(
    ("header", "mark", "narrow", "wide", "declared"),
    [
        (" I10=Y", "", 10, 16, "i10"),
        (" 80m long=y", "", 20, 20, "long"),
        ("", " %", 10, 16, "standard"),
        ("", "+", 20, 20, "standard"),
        (" LONG=Y", " -", 8, 16, "long"),
    ],
)
def test_field_widths_and_the_largest_ids(tmp_path, header, mark, narrow, wide, declared):
    ids = [10 ** min(narrow, 18) - 1 - 1000 * n for n in range(4)]
    nodes = "".join(
        str(id_).rjust(narrow) + card(*at, width=wide) for id_, at in zip(ids, CUBE, strict=False)
    )
    shell = card(ids[0], 1, *ids, width=narrow)
    text = f"*KEYWORD{header}\n*NODE{mark}\n{nodes}*INCLUDE\nb.k\n*END\n"
    mesh = read(tmp_path, text, b_k=f"*KEYWORD\n*ELEMENT_SHELL{mark}\n{shell}")
    assert elements(mesh) == {ids[0]: ("quad4", ids)}
    assert mesh.points.tolist() == CUBE[:4].tolist()
    assert mesh.field_format == declared


@pytest.mark.parametrize(
    ("option", "extra"),
    [
        ("THICKNESS", card(1, 1, 1, 1, width=16)),
        ("THICKNESS", "\n"),
        ("BETA", "1,1,1,1,45\n"),
        ("THICKNESS_OFFSET", "1,1,1,1\n0.5\n"),
        ("DOF", row("", "", 5, 6, 7, 8)),
        ("COMPOSITE", card(1, 0.1, 45, "", 1, 0.1, 0) + card(1, 1, 0)),
    ],
)
def test_shell_options(tmp_path, option, extra):
    body = "".join(row(id_, 1, 1, 2, 3, 4) + extra for id_ in (1, 2, 3))
    mesh = read(tmp_path, deck(dyna_nodes(), f"*ELEMENT_SHELL_{option}\n", body))
    assert elements(mesh) == dict.fromkeys((1, 2, 3), QUAD)


def test_quadratic_shells_have_a_second_card_of_thicknesses(tmp_path):
    nodes = dyna_nodes([*with_midsides(CUBE[:4], "quad8"), (0.5, 0.5, 0)])
    body = "1,1,1,2,3,4\n1,1,1,1\n2,1,1,2,3,4,5,6,7,8\n1,1,1,1\n1,1,1,1\n3,1,1,2,3,3,5,6,0,9\n1,1,1\n1,1,1\n"
    mesh = read(tmp_path, deck(nodes, "*ELEMENT_SHELL_THICKNESS\n", body))
    assert elements(mesh) == {1: QUAD, 2: ("quad8", list(range(1, 9))), 3: ("tri6", [1, 2, 3, 5, 6, 9])}


@pytest.mark.parametrize("option", ["", "_ORTHO"])
def test_solids_on_one_card_or_two_and_collapsed(tmp_path, option):
    written = {
        "hex8": (1, 2, 3, 4, 5, 6, 7, 8),
        "tet4": (1, 2, 4, 5, 5, 5, 5, 5),
        "wedge6": (1, 2, 3, 4, 5, 5, 8, 8),
        "pyramid5": (1, 2, 3, 4, 5, 5, 5, 5),
    }
    cards = [
        (row(id_, 1, *nodes) if id_ % 2 else row(id_, 1) + row(*nodes)) + ("1,0,0\n0,1,0\n" if option else "")
        for id_, nodes in enumerate(written.values(), 1)
    ]
    mesh = read(tmp_path, deck(dyna_nodes(), f"*ELEMENT_SOLID{option}\n", *cards))
    assert [shape for _, (shape, _) in sorted(elements(mesh).items())] == list(written)
    assert volume(mesh) == pytest.approx(1 + 1 / 6 + 1 / 2 + 1 / 3)
    assert mesh.warnings == []


def test_quadratic_solids_in_any_midside_order(tmp_path):
    tet = dyna_nodes(with_midsides(CUBE[[0, 1, 3, 4]], "tet10"), 101) + "*ELEMENT_SOLID\n1,1\n"
    brick = dyna_nodes(with_midsides(CUBE, "hex20")) + "*ELEMENT_SOLID_H20\n2,1\n" + row(*range(1, 11))
    mesh = read(
        tmp_path, deck(tet, row(*range(101, 111)), brick, row(11, 12, 17, 18, 19, 20, 13, 14, 15, 16))
    )
    assert [block.shape for block in mesh.blocks] == ["tet10", "hex20"]
    assert midside_error(mesh) == 0


def test_includes_paths_comments_and_parameters_from_a_sibling(tmp_path):
    (tmp_path / "Parts").mkdir()
    (tmp_path / "Parts" / "longname.k").write_text(
        "*PARAMETER_LOCAL\nR width   9.0\n*NODE\n9,&width,-&height,&half\n*END\n*NODE\n10\n"
    )
    values = "*PARAMETER\nR height         3.0R width          5.0\nI n,7\nRheight,4\n"
    values += "*PARAMETER_EXPRESSION\nR half    max(height, 1)/2 + n/2\nR unused  nonsense(\n"
    body = "*COMMENT\n1,2,3 is no node\n*INCLUDE\nvalues.k\n*INCLUDE_PATH\nParts\n*INCLUDE\nLong +\n\n"
    text = deck(dyna_nodes(), BRICK, body, "name.k\n*NODE\n11,&WIDTH\n")
    mesh = read(tmp_path, text, values_k=values)
    assert mesh.points[8:].tolist() == [[9, -3, 4.5], [5, 0, 0]]
    assert [file.name for file in mesh.files] == ["main.k", "values.k", "longname.k"]


def test_a_mutable_parameter_changes_only_what_follows(tmp_path):
    body = "*PARAMETER_MUTABLE\nRx,1\n*NODE\n9,&x\n*PARAMETER_EXPRESSION\nRx,x+1\n*NODE\n10,&x\n"
    assert read(tmp_path, deck(dyna_nodes(), BRICK, body)).points[8:, 0].tolist() == [1, 2]


@pytest.mark.parametrize(
    ("steps", "corner"),
    [
        ("TRANSL,10\nROTATE,0,0,1,0,0,0,90\n", (-2, 12, 2)),
        ("POINT,1,0,0,0\nPOINT,2,1,0,0\nROTATE,1,2,90\n", (2, -2, 2)),
        ("POINT,1,0,0,0\nPOINT,2,0,0,1\nTRANSL,10\nROTATE,1,2,90\n", (8, 2, 2)),
        ("TRANSL,10\nPOINT,1,0,0,0\nPOINT,2,0,0,1\nROTATE,1,2,90\n", (8, 2, 2)),
        ("SCALE,2,0,3\n", (4, 2, 6)),
        ("MIRROR,5,0,0,6,0,0\n", (8, 2, 2)),
        ("TRANSL2ND,1,5,4\n", (2, 2, 6)),
        ("ROTATE3NA,1,5,2,180\n", (0, -2, 2)),
        ("POS6N,1,2,4,2,3,1\n", (-1, 2, 2)),
    ],
)
def test_include_transform(tmp_path, steps, corner):
    part = dyna_nodes() + BRICK + "*PART\nBlock\n1\n*SET_SOLID\n1\n1\n*DEFINE_CURVE\n1\n"
    include = "*INCLUDE_TRANSFORM\npart.k\n100,200,300,0,400,500\n" + card(0, "", "Far") + "1,1,2\n7\n"
    mesh = read(
        tmp_path, deck("*INCLUDE\npart.k\n", include, "*DEFINE_TRANSFORMATION\n7\n", steps), part_k=part
    )
    np.testing.assert_allclose(mesh.points[mesh.node_ids == 107][0], corner, atol=1e-12)
    assert members(mesh, mesh.parts) == {"Block": [1], "Far.Block": [201]}
    assert members(mesh, mesh.element_sets) == {1: [1], 401: [201]}
    assert mesh.used_ids.curves == {1, 501}
    assert volume(mesh) == pytest.approx(49 if "SCALE" in steps else 9)


@pytest.mark.parametrize(
    ("factor", "steps", "doubt"),
    [
        (2, "TRANSL,5\n", "FCTLEN"),
        (1, "TRANSL,5\nROTATE3NA,1,5,2,180\n", "ROTATE3NA"),
        (2, "ROTATE,0,0,1,0,0,0,90\n", None),
        (1, "ROTATE3NA,1,5,2,180\nTRANSL,5\n", None),
    ],
)
def test_a_placement_that_the_manual_leaves_open_is_warned_of(tmp_path, factor, steps, doubt):
    include = f"*INCLUDE_TRANSFORM\na.k\n100,100\n\n1,1,{factor}\n7\n*DEFINE_TRANSFORMATION\n7\n{steps}"
    mesh = read(tmp_path, deck("*INCLUDE\na.k\n", include), a_k=dyna_nodes() + BRICK)
    assert [doubt in warning for warning in mesh.warnings] == ([True] if doubt else [])


@pytest.mark.parametrize(
    ("header", "mark", "narrow", "wide"), [("", " +", 20, 20), ("", " %", 10, 16), (" LONG=Y", " -", 8, 16)]
)
def test_a_mark_on_an_include_sets_its_files_format(tmp_path, header, mark, narrow, wide):
    nodes = "".join(f"{id_:{narrow}}" + card(*at, width=wide) for id_, at in enumerate(CUBE[:4], 1))
    part = f"*NODE\n{nodes}*ELEMENT_SHELL\n{card(7, 1, 1, 2, 3, 4, width=narrow)}"
    mesh = read(tmp_path, f"*KEYWORD{header}\n*INCLUDE{mark}\nb.k\n*END\n", b_k=part)
    assert (elements(mesh), mesh.points.tolist()) == ({7: ("quad4", [1, 2, 3, 4])}, CUBE[:4].tolist())


def test_nested_transforms_act_innermost_first(tmp_path):
    outer = "*DEFINE_TRANSFORMATION\n1\nROTATE,0,0,1,0,0,0,90\n*INCLUDE_TRANSFORM\na.k\n10,,,,,,50\n\n\n1\n"
    inner = "*DEFINE_TRANSFORMATION\n1\nTRANSL,5\n*INCLUDE_TRANSFORM\nb.k\n100\n\n\n1\n"
    mesh = read(tmp_path, deck(outer), a_k=inner, b_k=dyna_nodes() + BRICK)
    assert mesh.node_ids[0] == 111
    np.testing.assert_allclose(mesh.points[0], (0, 5, 0), atol=1e-12)


def test_nodes_and_parts_moved_afterwards(tmp_path):
    moves = (
        "*SET_NODE\n3\n7\n*DEFINE_TRANSFORMATION\n1\nTRANSL,0,0,1\n*NODE_TRANSFORM\n1,3\n*PART_MOVE\n1,4\n"
    )
    assert read(tmp_path, deck(dyna_nodes(), BRICK, moves)).points[6:].tolist() == [[5, 1, 2], [4, 1, 1]]


def test_sets(tmp_path):
    shells = "*ELEMENT_SHELL\n" + "".join(row(id_, 2 + id_ // 4, 1, 2, 3, 4) for id_ in range(1, 6))
    sets = (
        "*SET_SHELL_LIST_TITLE\nWalls\n1\n1,2\n*SET_SHELL_LIST_GENERATE_INCREMENT\n2\n1,999999999999,2\n"
        "*SET_SHELL_ADD\n3\n1,2\n*SET_SHELL_INTERSECT\n4\n1,2\n*SET_PART_LIST\n5\n3\n"
        "*SET_SHELL_GENERAL\n6\nPART,2\nDELEM,1\n*SET_SHELL_GENERAL\n7\nBOX,1\n*SET_SHELL_ADD\n8\n8\n"
        "*SET_SOLID\n9\n1\n*SET_SEGMENT\n10\n1,2,3\n*SET_SEGMENT_COLLECT\n10\n5,6,7,8\n*SET_BEAM\n11\n1\n"
    )
    mesh = read(tmp_path, deck(dyna_nodes(), BRICK, shells, sets))
    expected = {"Walls": [1, 2], 2: [1, 3, 5], 3: [1, 2, 3, 5], 4: [1], 5: [4, 5], 6: [2, 3], 9: [1]}
    assert members(mesh, mesh.element_sets) == expected
    assert mesh.element_parts[mesh.element_sets[-1].rows].tolist() == [1]
    assert mesh.node_ids[mesh.segment_sets[0].corners].tolist() == [[1, 2, 3, 3], [5, 6, 7, 8]]
    assert mesh.used_ids.sets == set(range(1, 12))
    assert ["set 7 cannot" in mesh.warnings[0], "contains itself" in mesh.warnings[1]] == [True, True]


def test_taken_ids_and_what_is_skipped(tmp_path):
    body = (
        "*DEFINE_CURVE_TITLE\n12 is a title\n3\n0,0\n*DEFINE_TABLE\n4\n*DEFINE_FUNCTION\n5\nf(t)=t\n"
        "*LOAD_BLAST_ENHANCED\n6,1.5\n\n*LOAD_SEGMENT_SET_ID\n         7A load\n1,3\n"
        "*ELEMENT_BEAM_THICKNESS\n1,1,1,2\n.1,.1\n2,1,2,3\n.1,.1\n*ELEMENT_MASS\n1,1,5.\n"
        "*ELEMENT_SHELL\n1,1,1,2,2,2\n*SECTION_SOLID\n1,11\n"
    )
    mesh = read(tmp_path, deck(dyna_nodes(), BRICK, body))
    assert (mesh.used_ids.curves, mesh.used_ids.blasts, 7 in mesh.used_ids.loads) == ({3, 4, 5}, {6}, True)
    assert mesh.skipped == {
        "*ELEMENT_BEAM_THICKNESS": 2,
        "*ELEMENT_MASS": 1,
        "ELEMENT_SHELL collapsed to nothing": 1,
    }
    assert "2 *ELEMENT_BEAM_THICKNESS" in mesh.warnings[0]
    assert "ALE" in mesh.warnings[2]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("*INCLUDE\ngone.k\n", r"main.k, line 12: the included file 'gone.k' is missing"),
        ("*INCLUDE\nloop.k\n", r"loop.k, line 2: .* cycle \(main.k -> loop.k -> main.k\)"),
        ("*ELEMENT_SHELL\n$\n1,1,1,2,3,4\n2,1,1,2,3,44\n", "line 14: element 2 uses node 44, which is not"),
        ("*ELEMENT_SHELL\n1,1,1,2,3,4\n1,1,1,2,3,4\n", r"line 13: element 1 was already defined .*line 12"),
        ("*NODE\n3,7,7,7\n", r"line 12: node 3 was already put elsewhere .*line 5"),
        ("*NODE\n9 1.0 2.0 3.0\n", "line 12: '9 1.0 2.' is not a number"),
        ("*NODE\n9,nan\n", "line 12: 'nan' is not a number"),
        ("*NODE\n9,&x\n", "line 12: the parameter 'X' is not defined"),
        ("*PARAMETER_EXPRESSION\nRx,open('f')\n*NODE\n9,&x\n", "line 14: .* cannot be worked out"),
        ("*ELEMENT_SOLID_H20\n1,1,1,2,3,4,5,6,7,8\n", "line 12: the nodes .* belong on the cards below"),
        ("*ELEMENT_SOLID\n1,1\n", "line 12: this element lacks a card"),
        ("*INCLUDE_TRANSFORM\nnodes.k\n50\n\n\n9\n", "line 11: transformation 9 is not defined"),
        ("*PART_DUPLICATE\nPART,1\n", r"line 11: \*PART_DUPLICATE is not supported"),
        ("*ELEMENT_BEAM\n1,1,1,2\n", r"no shells or solids, only 1 \*ELEMENT_BEAM"),
    ],
)
def test_errors_name_the_file_and_line(tmp_path, body, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, deck(dyna_nodes(), body), loop_k="*INCLUDE\nmain.k\n", nodes_k=dyna_nodes())


def test_a_deck_cut_anywhere_is_refused_or_warned_of(tmp_path):
    text = deck(dyna_nodes(), "*ELEMENT_SHELL\n", *(row(id_, 1, 1, 2, 3, 4) for id_ in range(1, 4)))
    for end in range(len(text) - 160, len(text) - 2):
        try:
            said = " ".join(read(tmp_path, text[:end]).warnings)
        except InputError as error:
            said = str(error)
        assert "truncated" in said
    with pytest.raises(InputError, match="line 14: the file stops within a card"):
        read(tmp_path, text[: -len("       4\n*END\n")])
