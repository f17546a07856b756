"""The deck as frozen models. Every number is in the deck's units."""

import datetime
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from calcreport.deck.loads import Load, Loads
from calcreport.errors import Problem

Code = Literal["ACI 318-19", "ACI 318-14", "CSA A23.3-14", "AS 3600:2018"]
Units = Literal["SI", "US"]
Position = Literal[
    "interior",
    "edge",
    "corner",
    "edge-north",
    "edge-south",
    "edge-east",
    "edge-west",
    "corner-north-east",
    "corner-north-west",
    "corner-south-east",
    "corner-south-west",
]


class Model(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, arbitrary_types_allowed=True)


class Place(Model):
    x: float
    y: float


class Column(Model):
    cx: float | None = None
    cy: float | None = None
    diameter: float | None = None


class Slab(Model):
    h: float
    d: float | None = None
    cover: float | None = None
    bar: float | str | None = None  # a diameter, or a designation such as "#5", "15M" or "N16"
    fc: float
    lambda_: float = Field(1.0, alias="lambda")


class Edges(Model):
    west: float | None = None
    east: float | None = None
    north: float | None = None
    south: float | None = None


class Opening(Model):
    x: float
    y: float
    bx: float | None = None
    by: float | None = None
    diameter: float | None = None
    in_column_strip: bool = True


class Drop(Model):
    bx: float
    by: float
    h: float
    d: float


class Precompression(Model):
    x: float
    y: float


class Prestress(Model):
    fpc: float | Precompression
    Vp: float = 0.0
    unbonded: bool = False


class Spandrel(Model):
    width: float
    depth: float


class TopBars(Model):
    size: float | str
    fy: float
    count_x: int | None = None
    count_y: int | None = None


class Seismic(Model):
    drift: float


class Studs(Model):
    type: Literal["studs"] = "studs"
    diameter: float | None = None
    fy: float | None = None
    s0: float | None = None
    s: float | None = None
    rails: int | None = None
    per_rail: int | None = None


class Stirrups(Model):
    type: Literal["stirrups"] = "stirrups"
    diameter: float | None = None
    fy: float | None = None
    s0: float | None = None
    s: float | None = None
    legs: int | None = None
    lines: int | None = None


class Fitments(Model):
    type: Literal["fitments"] = "fitments"
    diameter: float | None = None
    fy: float | None = None
    s: float | None = None
    y1: float | None = None


Reinforcement = Studs | Stirrups | Fitments


class Options(Model):
    moments_at: Literal["column", "centroid"] = "column"
    moment_signs: Literal["given", "any"] = "given"
    open_within: float | None = None  # None is d/2
    section_property: Literal["commentary", "line"] | None = None  # None is the standard's default
    gamma_v: Literal["code", "aci421"] = "code"
    corner_axes: Literal["principal", "column"] = "principal"
    gamma_f: Literal["code", "least", "max"] | float = "code"
    corner_one_way: bool = False
    corner_beta: Literal["depth", "0.21"] = "depth"


def _by_column(loads: object) -> object:
    return Loads.of(map(Load.model_validate, loads)) if isinstance(loads, list | tuple) else loads


class Connection(Model):
    id: str
    level: str | None = None
    notes: str | None = None
    at: Place | None = None
    column: Column
    slab: Slab
    edges: Edges | None = None
    position: Position | None = None
    openings: tuple[Opening, ...] = ()
    ineffective_length: float | None = None
    drop: Drop | None = None
    prestress: Prestress | None = None
    spandrel: Spandrel | None = None
    top_bars: TopBars | None = None
    seismic: Seismic | None = None
    loads: Annotated[Loads, BeforeValidator(_by_column)]
    reinforcement: Annotated[Reinforcement, Field(discriminator="type")] | None = None
    options: Options = Options()

    @property
    def label(self) -> str:
        return f"{self.level}/{self.id}" if self.level else self.id


class Revision(Model):
    revision: str
    date: datetime.date | None = None
    description: str | None = None
    by: str | None = None


class Project(Model):
    name: str | None = None
    number: str | None = None
    client: str | None = None
    firm: str | None = None
    logo: str | None = None
    colour: str | None = None  # "#rrggbb"
    paper: Literal["A4", "Letter"] | None = None
    revision: str | None = None
    revisions: tuple[Revision, ...] = ()  # earlier issues, for the cover
    date: datetime.date | None = None
    prepared_by: str | None = None
    checked_by: str | None = None


@dataclass(frozen=True)
class SourceFile:
    """An input exactly as it was read. The name is relative to the deck's folder, with forward slashes."""

    name: str
    data: bytes


class Deck(Model):
    code: Code
    units: Units
    project: Project = Project()
    connections: tuple[Connection, ...]
    sources: tuple[SourceFile, ...] = ()  # the deck (or bare schedule) first, then every file that it names
    warnings: tuple[str, ...] = ()  # about the input as a whole

    @property
    def logo(self) -> SourceFile | None:
        return next((file for file in self.sources if file.name == self.project.logo), None)

    def warnings_on(self, connection: Connection) -> tuple[str, ...]:
        """Values of this connection that are possible and unusual."""
        return ()

    def problem(self, connection: Connection, field: str | None, message: str) -> Problem:
        """Places a fault found later at the file and line of a dotted field such as `openings.0`."""
        return Problem(message, connection=connection.label, field=field)
