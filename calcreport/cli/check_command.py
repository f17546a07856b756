from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from calcreport.cli.common import Commands


def register(commands: "Commands") -> None:
    pass
