"""Decides what a package says: from a result to the blocks of the neutral document."""
