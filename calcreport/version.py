"""The program's version, and the version of the deck, result and package formats."""

VERSION = "1.0.0"
FORMAT = 1
