"""How long work reports on itself."""

from collections.abc import Callable

Progress = Callable[[str, int, int], None]  # what is being done, how many are done, out of how many


def silent(stage: str, done: int, total: int) -> None:
    """The default: a library call shows nothing."""
