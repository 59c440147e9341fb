"""Meshes made with gmsh."""
