from dataclasses import replace

import pytest
from pytest import approx

from blast2fe.case.sections.construction import Construction
from blast2fe.errors import InputError
from blast2fe.materials.grades import bar_grade, material_grade
from blast2fe.units import PSI


def test_names():
    assert material_grade("В25") == material_grade("b 25")
    assert material_grade("C30") == material_grade("c30/37")
    assert bar_grade("А500С") == bar_grade("a500")
    for name, cure in (("C30/35", "'C30/37'"), ("B27", "did you mean 'B2"), ("A500", "reinforcement.grade")):
        with pytest.raises(InputError, match=cure):
            material_grade(name)


def test_eurocode_classes_follow_their_formulas():
    for strength in range(20, 55, 5):
        grade = material_grade(f"C{strength}")
        assert grade.modulus == approx(22e9 * ((strength + 8) / 10) ** 0.3, abs=0.51e9)
        assert grade.tensile_strength == approx(0.3e6 * strength ** (2 / 3), abs=0.05e6)


def test_dynamic_strengths_of_example_4a_1():
    table = Construction(material="4000 psi", reinforcement={"grade": "Grade 60", "bars": "#4 @ 10"})
    material = table.structural_material
    assert material.body_law().compressive_strength == approx(4760 * PSI)
    assert material.bar_law().yield_stress == approx(77220 * PSI, rel=1e-4)
    assert replace(material, increase="none").bar_law().yield_stress == approx(60e3 * PSI, 1e-4)
