"""Abaqus."""
