"""The standards that a deck can name."""

from calcreport.codes.aci.standard import ACI_318_14, ACI_318_19
from calcreport.codes.as3600.standard import AS_3600
from calcreport.codes.csa.standard import CSA_A23_3

STANDARDS = {standard.name: standard for standard in (ACI_318_19, ACI_318_14, CSA_A23_3, AS_3600)}
