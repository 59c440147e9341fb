"""The steps that a user's mesh goes through in `apply`."""
