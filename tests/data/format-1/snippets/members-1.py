import numpy as np

from blast2fe.case.member.mechanics import member_limits, member_mechanics
from blast2fe.case.read import read_case
from blast2fe.response.flexure import respond
from blast2fe.response.oscillator import Pulses

wall = read_case("examples/member-wall.toml").member
element = member_mechanics(wall).element(thickness=np.linspace(0.15, 0.40, 10_000))
response = respond(element, Pulses.triangles(peak=300e3, duration=0.01))
print((response.utilisation(member_limits(wall)) <= 1).mean())
