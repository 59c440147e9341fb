"""The steps of a [building] case."""
