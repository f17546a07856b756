"""The errors that a user can cause and mend. The command line prints them and exits with 2."""

from collections.abc import Iterable
from dataclasses import dataclass


class CalcreportError(Exception):
    """Something that the user can put right. The message says what and how."""


@dataclass(frozen=True)
class Problem:
    """One fault in the input, with as much of its place as is known."""

    message: str
    file: str | None = None
    line: int | None = None
    connection: str | None = None
    field: str | None = None

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.file and self.line else self.file
        connection = self.connection and f"connection {self.connection}"
        return ": ".join(part for part in (place, connection, self.field, self.message) if part)


class InputError(CalcreportError):
    """Input that cannot be checked. Holds every problem found, not only the first."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))
