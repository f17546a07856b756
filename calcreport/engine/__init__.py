"""From a deck to a result: runs each connection under its standard, and sums up."""
