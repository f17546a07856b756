"""What every standard shares: the inputs, the choice of section, and the area load."""
