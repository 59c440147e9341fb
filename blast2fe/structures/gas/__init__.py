"""From a case with [gas] to its flow models."""

from blast2fe.structures.gas.boundary_wave import with_boundary_wave
from blast2fe.structures.gas.build import gas_models
from blast2fe.structures.gas.cost import estimate

__all__ = ["estimate", "gas_models", "with_boundary_wave"]
