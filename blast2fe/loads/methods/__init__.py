"""The load methods, each of which turns a charge and a structure's geometry into curves."""

from blast2fe.loads.methods.closed_form import PulseMethod, WaveMethod
from blast2fe.loads.methods.protocol import Blast, LoadMethod, MethodAbility
from blast2fe.loads.methods.table import DEFAULT_METHOD, METHODS, check_blast, register_method

__all__ = [
    "DEFAULT_METHOD",
    "METHODS",
    "Blast",
    "LoadMethod",
    "MethodAbility",
    "PulseMethod",
    "WaveMethod",
    "check_blast",
    "register_method",
]
