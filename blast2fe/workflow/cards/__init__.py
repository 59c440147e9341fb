"""The steps of `cards`: named curves, as load cards for a user's own sets."""
