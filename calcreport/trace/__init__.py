"""Expressions, steps, clauses and checks. A formula is written once, for its value and its printed forms."""
