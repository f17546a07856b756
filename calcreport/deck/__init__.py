"""Input files to validated, frozen models."""
