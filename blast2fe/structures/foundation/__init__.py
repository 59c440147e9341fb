"""From [foundation] to six springs and dashpots under a model."""

from blast2fe.structures.foundation.attach import attach_foundation, stand_on_foundation
from blast2fe.structures.foundation.springs import Foundation, build_foundation

__all__ = ["Foundation", "attach_foundation", "build_foundation", "stand_on_foundation"]
