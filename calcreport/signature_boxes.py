"""Where the cover leaves room for signatures, so that every writer and the signer agree."""

from typing import Literal, NamedTuple

Role = Literal["preparer", "checker"]


class Box(NamedTuple):
    """PDF points from the lower left corner of the cover. The same on A4 and Letter."""

    left: float
    bottom: float
    right: float
    top: float


SIGNATURE_BOXES: dict[Role, Box] = {
    "preparer": Box(57, 160, 357, 230),
    "checker": Box(57, 70, 357, 140),
}
SEAL_BOX = Box(378, 70, 538, 230)
