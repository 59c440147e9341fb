"""LS-DYNA."""
