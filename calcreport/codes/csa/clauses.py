"""Clause numbers. Where one could not be confirmed, its parent clause stands here."""

from calcreport.trace.clause import Clause

NAME = "CSA A23.3-14"

PHI_C = Clause(NAME, "8.4.2")
PHI_S = Clause(NAME, "8.4")
YIELD = Clause(NAME, "8.5")
FLEXURE = Clause(NAME, "Clause 10")
ONE_WAY_BETA = Clause(NAME, "11.3.6")
SECTIONS = Clause(NAME, "13.3.3")
SECTION = Clause(NAME, "13.3.3.1")
RESISTANCE = Clause(NAME, "13.3.4")
VC = Clause(NAME, "13.3.4.1")
EQ_13_5 = Clause(NAME, "Eq. 13.5")
EQ_13_6 = Clause(NAME, "Eq. 13.6")
EQ_13_7 = Clause(NAME, "Eq. 13.7")
SIZE_FACTOR = Clause(NAME, "13.3.4.3")
STRESS = Clause(NAME, "13.3.5")
EQ_13_8 = Clause(NAME, "Eq. 13.8")
ONE_WAY = Clause(NAME, "13.3.6.2")
EXTENT = Clause(NAME, "13.3.7")
REINFORCED = Clause(NAME, "13.3.7.3")
OUTER = Clause(NAME, "13.3.7.4")
STUDS = Clause(NAME, "13.3.8")
STUD_CEILING = Clause(NAME, "13.3.8.2")
STUD_VC = Clause(NAME, "13.3.8.3")
STUD_SPACING = Clause(NAME, "13.3.8.6")
STIRRUPS = Clause(NAME, "13.3.9")
BAND = Clause(NAME, "13.10")
