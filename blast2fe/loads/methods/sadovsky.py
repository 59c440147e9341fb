"""Sadovsky's wave as shelter design uses it (Savenkov's dissertation)."""

from blast2fe.airblast.plane import WaveParameters
from blast2fe.airblast.sadovsky import shelter_wave
from blast2fe.loads.methods.closed_form import WaveMethod
from blast2fe.loads.methods.protocol import Blast
from blast2fe.notices import Notice


class Sadovsky(WaveMethod):
    name = "sadovsky"
    abilities = frozenset({"angle", "crater_loss", "openings", "strips", "spans"})

    def wave(self, blast: Blast, notices: list[Notice]) -> WaveParameters:
        wave = shelter_wave(blast.charge, blast.standoff, blast.crater_loss)
        return wave.parameters("Sadovsky, as given by Savenkov")
