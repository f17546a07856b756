"""A package for each standard, and beside them what they share."""
