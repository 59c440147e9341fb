"""The steps that a `[member]` goes through: its load, its oscillator and its finite-element model."""
