"""From a path to a validated deck."""

import os
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from calcreport.deck.models import Deck, SourceFile
from calcreport.errors import InputError, Problem


def load(path: str | os.PathLike[str], *, code: str | None = None, units: str | None = None) -> Deck:
    file = Path(path)
    try:
        data = file.read_bytes()
        tree = yaml.safe_load(data)
        tree.pop("calcreport", None)
        defaults = tree.pop("defaults", {})
        tree["connections"] = [_merged(defaults, own) for own in tree["connections"]]
        sources = [SourceFile(file.name, data)]
        if logo := tree.get("project", {}).get("logo"):
            sources.append(SourceFile(logo, (file.parent / logo).read_bytes()))
        return Deck.model_validate({**tree, "sources": sources})
    except (OSError, yaml.YAMLError, ValidationError) as error:
        raise InputError([Problem(str(error), file.name)]) from None


def _merged(default: Any, own: Any) -> Any:
    if isinstance(default, dict) and isinstance(own, dict):
        return default | {key: _merged(default.get(key), value) for key, value in own.items()}
    return own
