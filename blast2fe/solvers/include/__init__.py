"""Include files that load a user's own mesh: one module for each solver."""
