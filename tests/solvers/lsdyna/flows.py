"""Small flow cases, as tables."""

from copy import deepcopy

from blast2fe.case.read import build_case
from blast2fe.structures.gas import gas_models
from blast2fe.workflow import cases

WAVE = {"peak": "30 kPa", "duration": "0.25 s"}
SAND = {"density": "1700 kg/m^3", "modulus": "120 MPa", "friction_angle": "30 deg", "cohesion": "10 kPa"}
SOIL = {"layers": [{**SAND, "thickness": "2 m"}, {**SAND, "thickness": "8 m", "density": "2000 kg/m^3"}]}
HOUSE = {"length": "6 m", "width": "4 m", "height": "3 m"}
COARSE = {"mesh_size": "1 m"}
CASES = {
    "box": {
        "plane_wave": WAVE,
        "gas": {"length": "15 m", "width": "4 m", "height": "4 m", "upstream": "3 m"},
    },
    "house": {"plane_wave": WAVE, "building": HOUSE, "gas": {"cell_size": "1 m"}, "analysis": COARSE},
    "wall": {
        "plane_wave": WAVE,
        "member": {
            "type": "wall",
            "thickness": "300 mm",
            "span": "3 m",
            "width": "6 m",
            "material": "B25",
            "supports": "cantilever",
            "reinforcement": {"grade": "A500", "bars": "25 mm @ 200 mm"},
        },
        "gas": {"cell_size": "1 m"},
        "analysis": COARSE,
    },
    "ambient": {
        "blast": {"charge": "2000 kg", "standoff": "60 m", "safety_factor": 1},
        "building": HOUSE,
        "gas": {"rigid": True},
        "analysis": COARSE,
    },
    "charge": {
        "soil": SOIL,
        "gas": {
            "charge": {"mass": "200 kg", "at": ["0 m", "0 m", "-1 m"]},
            "cell_size": "0.2 m",
            "growth": 1.5,
        },
    },
    "shelter": {
        "plane_wave": WAVE,
        "soil": SOIL,
        "buried": {
            "width": "4 m",
            "height": "3 m",
            "cover": "1 m",
            "models": ["shelter"],
            "cell_size": "0.5 m",
        },
        "gas": {"cell_size": "1 m", "growth": 1.5},
        "analysis": COARSE,
    },
    "drop": {
        "soil": SOIL,
        "impactor": {"diameter": "1 m", "density": "2812 kg/m^3", "drop": "60 m"},
        "gas": {"cell_size": "0.25 m", "growth": 1.5},
        "analysis": {"mesh_size": "0.25 m"},
    },
}


def case_of(name, *settings):
    return build_case(deepcopy(CASES[name]), settings)


def flows(name, *settings):
    case = case_of(name, *settings)
    loads = cases.loads(case)
    return gas_models(case, loads, next(iter(cases.models(case, loads).values()), None))


def flow(name, *settings):
    return flows(name, *settings)["gas"]
