"""The case file's schema and its reading."""
