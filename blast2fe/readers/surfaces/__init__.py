"""Readers of the formats that hold only polygons, as modelling and viewing programs write them."""
