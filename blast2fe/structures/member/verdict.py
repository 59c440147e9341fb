"""Whether a member passes, and what governs: for one member or an array of them."""

from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from blast2fe.arrays import Values
from blast2fe.case.sections.member import MemberSection
from blast2fe.findings import Step
from blast2fe.response.flexure import Limits, Response
from blast2fe.response.oscillator import Pulses
from blast2fe.structures.member.mechanics import Mechanics, Sizes
from blast2fe.structures.member.shear import Shear, member_shear


@dataclass(frozen=True, eq=False)
class Assessment:
    """A member's response to a load, set against its limits and its strength in shear."""

    member: MemberSection
    mechanics: Mechanics
    sizes: Sizes
    load: Pulses
    response: Response
    limits: Limits

    @cached_property
    def bending(self) -> Values:
        return self.response.utilisation(self.limits)

    @cached_property
    def shear(self) -> Shear | None:
        """None for steel and for plain concrete."""
        if not self.member.reinforcement:
            return None
        return member_shear(self.member, self.mechanics, self.sizes, self.response)

    @property
    def checks(self) -> dict[str, Values]:
        """Each check's utilisation, by its name."""
        found = {"bending": self.bending}
        if self.shear:
            found |= {"shear": self.shear.diagonal.utilisation, "direct shear": self.shear.direct}
        return found

    @cached_property
    def utilisation(self) -> Values:
        return reduce(np.maximum, self.checks.values())

    def steps(self) -> list[Step]:
        """The utilisations and the verdict."""
        sources = {
            "bending": "deflection, either way, over the allowed one",
            "shear": "diagonal tension, UFC 3-340-02, 4-18",
            "direct shear": "at a support, UFC 3-340-02, 4-19",
        }
        checks = self.checks
        governs = np.array(list(checks), object)[np.argmax(np.broadcast_arrays(*checks.values()), axis=0)]
        verdicts = np.array(["not checked" if self.response.element.is_elastic else "pass", "fail"], object)
        return [
            *(
                Step(f"{name.replace(' ', '_')}_utilisation", ratio, source=sources[name])
                for name, ratio in checks.items()
            ),
            Step("utilisation", self.utilisation, source="the greatest of the checks"),
            Step("governed_by", governs, "text"),
            Step("verdict", verdicts[1 * (self.utilisation > 1)], "text", f"in {', '.join(checks)}"),
        ]
