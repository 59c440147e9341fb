"""The steps that a case with a [tower] goes through."""
