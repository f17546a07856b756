// Comes after report.typ and sheet.typ, and what it defines replaces theirs. A firm's own functions go in a copy of it.
