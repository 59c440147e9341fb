"""The work of `apply`: its options, checks, loads, audit and summary."""
