"""Whether a member passes under a load, and which check governs, for one member or an array of them."""

from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from blast2fe.arrays import Values
from blast2fe.response.flexure import Limits, Response, respond
from blast2fe.response.member import Member, Sizes
from blast2fe.response.oscillator import Pulses
from blast2fe.response.shear import Shear, member_shear

Check: TypeAlias = Literal["bending", "shear", "direct shear"]
# One word, or an array with a word for each member.
Words: TypeAlias = str | NDArray[np.object_]


@dataclass(frozen=True, eq=False)
class Assessment:
    """A member's response to a load, set against its limits and its strength in shear."""

    member: Member
    sizes: Sizes
    load: Pulses
    response: Response
    limits: Limits

    @cached_property
    def bending(self) -> Values:
        """The utilisation in bending: the deflection over the allowed one."""
        return self.response.utilisation(self.limits)

    @cached_property
    def shear(self) -> Shear | None:
        """The checks in shear, or None for steel and for plain concrete."""
        return member_shear(self.member, self.sizes, self.response) if self.member.material.bars else None

    @property
    def checks(self) -> dict[Check, Values]:
        """The utilisation of each check that applies."""
        checks: dict[Check, Values] = {"bending": self.bending}
        if self.shear:
            checks["shear"], checks["direct shear"] = self.shear.diagonal.utilisation, self.shear.direct
        return checks

    @cached_property
    def utilisation(self) -> Values:
        """The greatest utilisation of the checks."""
        return reduce(np.maximum, self.checks.values())

    @property
    def governed_by(self) -> Words:
        """The name of the check with the greatest utilisation."""
        greatest = np.argmax(np.broadcast_arrays(*self.checks.values()), axis=0)
        names: Words = np.array(list(self.checks), object)[greatest]
        return names

    @property
    def verdict(self) -> Words:
        """The word "pass" or "fail". An elastic member has no strength, so its pass is "not checked"."""
        words = np.array(["not checked" if self.response.element.is_elastic else "pass", "fail"], object)
        verdict: Words = words[np.where(self.utilisation > 1, 1, 0)]
        return verdict

    def under(self, load: Pulses) -> "Assessment":
        """Return the assessment of the same element under another load."""
        return replace(self, load=load, response=respond(self.response.element, load))


def assess(member: Member, load: Pulses, limits: Limits, **varied: Values) -> Assessment:
    """Return a member's assessment, with any fields of `Sizes` replaced by numbers or arrays."""
    return Assessment(member, member.sizes(**varied), load, respond(member.element(**varied), load), limits)
