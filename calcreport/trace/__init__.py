"""Expressions, steps, clauses and checks. A formula written here once gives its value and every printed form."""
