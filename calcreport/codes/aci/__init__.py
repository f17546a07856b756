"""ACI 318-19 and ACI 318-14, in SI and US units."""
