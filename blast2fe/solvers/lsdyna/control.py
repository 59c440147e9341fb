"""How LS-DYNA steps through an analysis, and what it records."""

from dataclasses import dataclass, field

from blast2fe.errors import UnsupportedError
from blast2fe.model import Beam, Dynamic, Modal, Model, Pushover
from blast2fe.model.element_shapes import is_triangle
from blast2fe.model.model import has_static_loads
from blast2fe.notices import Notice
from blast2fe.solvers.lsdyna.keywords import DeckState

# Static loads rise over this many seconds: of relaxation before an explicit run, or else of pseudo-time.
EXPLICIT_RAMP = 0.02
IMPLICIT_RAMP = 1.0
# A pushover stops at its displacement; this bound on its load factor is there only to close the curve.
MOST_LOAD_FACTOR = 1e6
HISTORY_POINTS = 2000
PLOT_STATES = 50
# TSSFAC. LS-DYNA's own falls to the second with explosives, and with non-reflecting faces, whose corners
# are otherwise unstable.
USUAL_STEP, REDUCED_STEP = 0.9, 0.667


@dataclass
class Control:
    """The control and output cards, with times in seconds. `method` names its branch of control.j2."""

    method: str  # "explicit", "implicit", "static", "pushover" or "modal"
    end_time: float
    time_step: float = 0.0
    step_factor: float = USUAL_STEP
    relaxes: bool = False
    preloads: bool = False  # whether a pushover waits for gravity or static forces
    modes: int = 0
    mass_damping: float = 0.0
    stiffness_damping: float = 0.0
    stop: tuple[int, int, float, float] | None = None  # node id, axis, and the coordinates it stays between
    nodes: list[tuple[int, str]] = field(default_factory=list)
    solids: list[tuple[int, str]] = field(default_factory=list)
    reactions: list[int] = field(default_factory=list)
    rigid_reactions: bool = False
    has_triangles: bool = False

    @property
    def ramp(self) -> float:
        return EXPLICIT_RAMP if self.method == "explicit" else IMPLICIT_RAMP

    @property
    def history_step(self) -> float:
        return self.time_step or self.end_time / HISTORY_POINTS

    @property
    def plot_step(self) -> float:
        return self.end_time / PLOT_STATES if self.method in ("explicit", "implicit") else self.time_step


def build_control(deck: DeckState, model: Model, node_sets: dict[str, int]) -> Control:
    analysis = model.analysis
    if isinstance(analysis, Dynamic):
        control = _dynamic(deck, model, analysis)
    elif isinstance(analysis, Pushover):
        control = _pushover(deck, model, analysis)
    elif isinstance(analysis, Modal):
        control = Control("modal", IMPLICIT_RAMP, IMPLICIT_RAMP, modes=analysis.modes)
    else:
        control = Control("static", IMPLICIT_RAMP, IMPLICIT_RAMP / 10)
    shells = [block.nodes for block in model.mesh.blocks if block.shape == "quad4" and len(block.ids)]
    control.has_triangles = any(is_triangle(nodes).any() for nodes in shells)
    control.nodes = [(row + 1, name) for name, row in model.probes.nodes.items()]
    control.solids = [(element, name) for name, element in model.probes.stresses.items()]
    control.reactions = [node_sets[name] for name in model.probes.reactions]
    return control


def _dynamic(deck: DeckState, model: Model, analysis: Dynamic) -> Control:
    control = Control(
        "explicit",
        analysis.end_time,
        step_factor=REDUCED_STEP if model.absorbing else USUAL_STEP,
        relaxes=has_static_loads(model),
        mass_damping=analysis.mass_damping,
    )
    # A stick of light beams, or a chain of dashpots, would need a vanishing explicit step.
    if all(isinstance(section, Beam) for section in model.sections.values()):
        control.method, control.time_step = "implicit", analysis.time_step
        control.stiffness_damping = analysis.stiffness_damping
    elif analysis.stiffness_damping:
        deck.warn(
            Notice(
                "stiffness-damping-left-out",
                "Stiffness-proportional damping would make LS-DYNA's explicit step unstable and is left out; "
                "the mass-proportional part is kept, so the response is damped less than asked.",
            )
        )
    return control


def _pushover(deck: DeckState, model: Model, analysis: Pushover) -> Control:
    if analysis.dof > 3:
        raise UnsupportedError("LS-DYNA cannot end a pushover at a rotation; control a displacement")
    deck.warn(
        Notice(
            "pushover-overshoots",
            "LS-DYNA pushes by arc length: it picks its own steps, and stops just past the displacement.",
        )
    )
    preloads = bool(model.gravity or model.static_forces)
    deck.notes.append(f"The pushover's load factor is LS-DYNA's time in seconds{', less one' * preloads}.")
    if preloads:
        deck.warn(
            Notice(
                "keyword-unconfirmed",
                "LS-DYNA's manual asks for two-point load curves under arc length, but a preload needs "
                "three; check that the reactions balance the loads.",
            )
        )
    start, reach = model.mesh.points[analysis.node, analysis.dof - 1], abs(analysis.displacement)
    # LS-DYNA would read a limit of zero as no limit.
    least, most = (float(start + way) or 1e-6 * way for way in (-reach, reach))
    stop = (analysis.node + 1, analysis.dof, least, most)
    end_time = IMPLICIT_RAMP * (preloads + MOST_LOAD_FACTOR)
    return Control("pushover", end_time, IMPLICIT_RAMP / 10, preloads=preloads, stop=stop)
