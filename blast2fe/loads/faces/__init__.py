"""Blast loads face by face on any mesh: which faces a wave reaches, their pulses and shared curves."""
