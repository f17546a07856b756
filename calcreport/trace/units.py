"""The two unit systems. Factors appear in formulas, so that a line can be keyed into a calculator."""

from dataclasses import dataclass

DEGREES = "°"
NONE = ""


@dataclass(frozen=True)
class UnitSystem:
    name: str
    length: str
    stress: str
    force: str
    moment: str
    pressure: str
    per_force: float  # stress × area in one unit of force
    per_moment: float  # stress × length³ in one unit of moment
    per_lever: float  # force × length in one unit of moment
    per_area_load: float  # pressure × area in one unit of force
    spacing_step: float  # spacings that can be set out on site are multiples of this

    @property
    def area(self) -> str:
        return f"{self.length}²"

    @property
    def inertia(self) -> str:
        return f"{self.length}⁴"

    @property
    def area_per_length(self) -> str:
        return f"{self.length}²/{self.length}"

    def pick(self, *, si: float, us: float) -> float:
        """Each system's own figure: standards round them separately, so neither is converted."""
        return si if self.name == "SI" else us


SI = UnitSystem("SI", "mm", "MPa", "kN", "kN·m", "kPa", 1000, 1e6, 1000, 1e6, 5)
US = UnitSystem("US", "in", "psi", "kip", "kip·ft", "psf", 1000, 12000, 12, 144000, 0.25)
UNIT_SYSTEMS = {"SI": SI, "US": US}
