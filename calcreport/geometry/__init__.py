"""Critical sections in plan, measured from the column centre: x east, y north. No standard is known here."""
