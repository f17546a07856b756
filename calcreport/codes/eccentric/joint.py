"""One connection under the eccentric shear model: its sections, and the demand on each."""

from collections.abc import Sequence
from functools import cache

from calcreport.codes.common.area_load import net_shear
from calcreport.codes.common.dimensions import column_aspect, drop_aspect, extent_formulas
from calcreport.codes.common.inputs import Pair
from calcreport.codes.common.sections import OpeningRule, choose_section, depth_at_column
from calcreport.codes.eccentric.fractions import Axes, Fractions, principal_axes, shear_fractions
from calcreport.codes.eccentric.properties import PropertyWriter
from calcreport.codes.eccentric.rules import Properties, Rules
from calcreport.codes.eccentric.stress import Demand
from calcreport.geometry.polygons import clear_distance, corners_of, extent
from calcreport.geometry.primitives import Circle, Rectangle
from calcreport.geometry.section import Core, Section
from calcreport.trace.clause import GEOMETRY, STATICS, Clause
from calcreport.trace.expression import PI, Expr, sqrt
from calcreport.trace.recorder import Calc, Quantity


class Joint:
    """Making one records the section at the column, and the demand on it."""

    def __init__(self, calc: Calc, rules: Rules) -> None:
        self.calc = calc
        self.rules = rules
        self.case = case = rules.case
        self.given = given = rules.given
        self.units = case.units
        options = case.connection.options
        self._through_depth = (options.section_property or rules.section_property) == "commentary"

        calc.heading("Critical section at the column")
        self.size, self.core = self._column()
        d = depth_at_column(calc, case, given)
        section = self.choose(calc, self.core, d, rules.clauses.section)
        spans = extent_formulas(given, section, self.size, d, capped=rules.caps_overhang)
        self.at_column = self.properties(calc, section, d, rules.clauses.section, self.size, spans)
        self.beta = column_aspect(given)
        self.axes = self.axes_of(calc, self.at_column, principal=options.corner_axes == "principal")

        calc.heading("Shear stress at the column")
        self.moments: Pair = (given.My, given.Mx)  # at the column centre
        if options.moments_at == "centroid":
            self.demand = self._demand(calc, self.at_column, self.moments)
            self.moments = self._moved(calc, self.at_column, to_centroid=False)
        else:
            self.demand = self.demand_on(calc, self.at_column)

    def choose(
        self,
        calc: Calc,
        core: Core,
        d: Quantity,
        clause: Clause,
        inner: Section | None = None,
        base: Core | None = None,
    ) -> Section:
        """`base` is what an overhang is measured from, where that is not the core."""
        site, rules = self.case.site, self.rules

        @cache
        def measure(i: int) -> tuple[float, float]:
            distance = min(clear_distance(site.openings[i], each) for each in {core, site.column})
            return distance, rules.opening_limit(self.case.connection.openings[i])

        datum = "the column" if inner is None else "the drop" if base is None else "the polygon through the last line"
        text = f"{rules.opening_rule} The distance is clear from {datum}."
        if self.given.drop:
            text = text.replace("$h$", "$h_{drop}$")
        rule = OpeningRule(lambda i, _: measure(i), text, rules.clauses.openings)
        longest = None
        if rules.caps_overhang and site.edges:
            longest = {side: extent(corners_of(base or core), side) + d.value for side in site.edges}
        section = choose_section(calc, self.case, core, d.value, rule, clause, inner=inner, longest_legs=longest)
        if longest and any(longest[side] < site.edges[side] for side in section.open_sides):
            calc.note("No more than $d$ of overhang is counted in a leg.", rules.clauses.section)
        return section

    def properties(
        self,
        calc: Calc,
        section: Section,
        d: Quantity,
        clause: Clause,
        size: Pair | None = None,
        spans: Sequence[Expr] | None = None,
    ) -> Properties:
        """A column or a drop comes with its size, and with formulas for the section's extents."""
        writer = PropertyWriter(self.units, section, d, clause, self.rules.clauses.inertia)
        extents = writer.extents(calc, spans)
        if size and isinstance(section.core, Rectangle) and not section.lost:
            return writer.rectangle(calc, size, extents, through_depth=self._through_depth)
        return writer.by_pieces(calc, section.pieces, extents, "J", through_depth=self._through_depth)

    def axes_of(self, calc: Calc, section: Properties, *, principal: bool) -> Axes:
        if not principal or len(section.section.open_sides) < 2:
            return Axes(section.extents)
        line = section.J
        if self._through_depth or section.section.lost:
            calc.note("The principal axes are those of the section as a line, before openings cut it.", GEOMETRY)
            writer = PropertyWriter(self.units, section.section, section.d, GEOMETRY, GEOMETRY)
            if section.is_rectangle:
                line = writer.without_depth_terms(calc, section)
            else:
                line = writer.by_pieces(
                    calc.scoped("uncut"), section.section.uncut, section.extents, "I", through_depth=False
                ).J
        return principal_axes(calc, section, line, self.units)

    def fractions(self, calc: Calc, section: Properties, axes: Axes) -> Fractions:
        guide = self.case.connection.options.gamma_v == "aci421"
        return shear_fractions(calc, section, axes, self.rules.clauses.gamma_v, guide=guide)

    def demand_on(self, calc: Calc, section: Properties) -> Demand:
        moved = self._moved(calc, section, to_centroid=True)
        return self._demand(calc, section, moved)

    def shear_by_size(self, calc: Calc) -> Quantity:
        """At the column, for a check that takes no moment."""
        V = self.demand.V
        return calc.step("V", "Direct shear", "V_d", abs(V), self.units.force, STATICS) if self.case.uplift else V

    def drop_section(self, calc: Calc) -> tuple[Properties, Expr]:
        """With the aspect ratio of the drop as the edges cut it."""
        given, cut, clause = self.given, self.case.site.drop, self.rules.clauses.drop
        assert given.drop and cut
        section = self.choose(calc, cut, given.d, clause, self.at_column.section)
        spans = extent_formulas(given, section, given.drop.size, given.d, capped=self.rules.caps_overhang)
        return self.properties(calc, section, given.d, clause, given.drop.size, spans), drop_aspect(given)

    def _column(self) -> tuple[Pair, Rectangle | Circle]:
        column = self.case.site.column
        if isinstance(column, Rectangle):
            return self.given.size, column
        clause = self.rules.clauses.round_column
        if not self.rules.squares_round_columns:
            self.calc.note("The section follows the circle, as 72 chords.", clause)
            return self.given.size, column
        side = self.given.size[0] * sqrt(PI) / 2
        square = self.calc.step(
            "c_square", "Side of the square of equal area", "c_{eq}", side, self.units.length, clause
        )
        return (square, square), Rectangle.sized(square.value, square.value)

    def _moved(self, calc: Calc, section: Properties, *, to_centroid: bool) -> Pair:
        """The moments at a section's centroid from those at the column centre, or the other way."""
        moved = []
        for i, (moment, offset, about) in enumerate(zip(self.moments, section.centroid, "yx", strict=True)):
            if not offset.value:
                moved.append(moment)
                continue
            shift = self.given.V * offset / self.units.per_lever
            formula = moment - shift if to_centroid == (i == 0) else moment + shift
            key, place, mark = (
                ("c", "centroid", self.rules.symbols.moment) if to_centroid else ("o", "column centre", "o")
            )
            title = f"Moment about {about}, at the {place}"
            moved.append(
                calc.step(f"M{key}{about}", title, f"M_{{{mark}{about}}}", formula, self.units.moment, STATICS)
            )
        return moved[0], moved[1]

    def _demand(self, calc: Calc, section: Properties, moments: Pair) -> Demand:
        V = net_shear(calc, self.case, self.given, section.section)
        direct = V * self.units.per_force / (section.b0 * section.d)
        symbol, clause = self.rules.symbols.v_direct, self.rules.clauses.stress
        return Demand(
            section, V, calc.step("v_direct", "Direct shear stress", symbol, direct, self.units.stress, clause), moments
        )
