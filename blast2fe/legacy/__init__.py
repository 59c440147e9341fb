"""Module paths and names of earlier releases, kept working. `table` lists them all."""
