"""The worked examples that ship with the program, and the report that compares its results with them."""
