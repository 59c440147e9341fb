"""The stages of `run`, `apply` and `compare`, for any structure and any solver."""
