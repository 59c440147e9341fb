"""Grades, laws, bars and cross-sections."""
