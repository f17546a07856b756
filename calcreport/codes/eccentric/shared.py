"""What ACI and CSA declare alike: options, refusals, table columns and assumptions."""

from collections.abc import Iterator

from calcreport.codes.eccentric.design import Stock
from calcreport.codes.refusal import Refusal, unusable
from calcreport.codes.standard import Columns
from calcreport.deck.models import Connection

METRIC_STUDS = Stock((9.5, 12.7, 15.9, 19.1), 350)
OPTIONS = ("moments_at", "moment_signs", "open_within", "section_property", "gamma_v", "corner_axes")
COLUMNS = Columns(
    section=("b_x", "b_y", "b0", "xc", "yc", "Jx", "Jy", "Jxy"),
    load=("V", "Mx", "My", "v_direct", "vu", "v_resist"),
    flexure=("b_slab", "gamma_f", "M", "As_required", "count", "As", "strain", "M_resist"),
)
ASSUMPTIONS = (
    "The stress varies linearly about the section's centroid, with the product of inertia included. "
    "The greatest stress by size governs, so a reversed stress at a free edge counts.",
    "Flexural transfer takes the moment at the column centre, and the mean effective depth both ways.",
    "The section beyond shear reinforcement carries the moments too, with the fractions of ACI 421.1R.",
)
NOT_CHECKED = (
    "Bottom bars, where a moment or uplift puts the bottom face in tension.",
    "The anchorage and the cover of studs and stirrups.",
)


def refusals(connection: Connection, code: str) -> Iterator[Refusal]:
    reasons = {
        "spandrel": "only AS 3600 has a rule for spandrels here",
        "ineffective_length": "give the openings themselves, since the stress depends on where they are",
    }
    yield from unusable(connection, code, reasons)
    if connection.reinforcement and connection.reinforcement.type == "fitments":
        yield Refusal("reinforcement.type", f"fitments belong to AS 3600. {code} takes studs or stirrups")
    if connection.options.gamma_v == "aci421" and connection.options.corner_axes == "column":
        yield Refusal(
            "options.corner_axes", "gamma_v: aci421 always works on principal axes, so corner_axes cannot be column"
        )
