"""A rigid body that falls on the ground."""
