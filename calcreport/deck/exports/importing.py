"""Gives each connection its forces from an export."""

from collections.abc import Iterable, Sequence

from calcreport.deck.document import Forces
from calcreport.deck.drafts import Draft, Drafts
from calcreport.deck.exports import columns, frame, reactions
from calcreport.deck.exports.cases import select
from calcreport.deck.exports.joints import ForceReader, Joint, JointError
from calcreport.deck.exports.tables import Export
from calcreport.deck.layers import Mark, value_in, with_defaults
from calcreport.deck.loads import Loads
from calcreport.deck.models import SourceFile
from calcreport.deck.places import Findings, Where
from calcreport.deck.words import listed, quoted

_MOST_LISTED = 200


def import_forces(
    spec: Forces, files: Sequence[SourceFile], where: Where, drafts: Drafts, units: str, findings: Findings
) -> None:
    reader = _reader(spec, files, where, units, findings)
    finder = _Finder(reader.joints, spec)
    taken: dict[Joint, Draft] = {}
    for draft in drafts.by_label.values():
        try:
            _give_forces(draft, finder, reader, taken, drafts)
        except JointError as error:
            findings.error(draft.where, str(error), draft.label, "forces")
            draft.add_loads(Mark.FAULTY, where)
    if unused := [str(joint) for joint in reader.joints if joint not in taken]:
        message = f"forces with no connection, so not checked ({len(unused):,}): {listed(unused, _MOST_LISTED)}."
        findings.warn(Where(files[0].name), message)


def _reader(spec: Forces, files: Sequence[SourceFile], where: Where, units: str, findings: Findings) -> ForceReader:
    of_columns = spec.kind == "columns"
    titles = columns.TITLES if of_columns else reactions.TITLES
    others = frame.TITLES if of_columns else reactions.LOCAL_AXES_TITLES
    export = Export(files, (*titles, *others), spec, units, findings)
    if (table := export.find(titles)) is None:
        message = f"kind: {spec.kind} reads the table {quoted(titles[0])}, but the export has {export.titles}"
        raise where.refusal(message, "forces.file")
    table, cases = select(table, spec.combinations, where, findings)
    if of_columns:
        return columns.ColumnForces(table, cases, export, spec, where, units)
    return reactions.Reactions(table, cases, export.find(others), spec, units)


class _Finder:
    def __init__(self, joints: Iterable[Joint], spec: Forces) -> None:
        self._by_id: dict[str, list[Joint]] = {}
        for joint in joints:
            self._by_id.setdefault(joint.label if spec.match == "label" else joint.unique_name, []).append(joint)
        storeys = {joint.storey for found in self._by_id.values() for joint in found}
        # Supports all on one storey leave nothing to mix up, so the level is then only a caption.
        self._by_level = spec.kind == "columns" or len(storeys) > 1
        self._what = "the label" if spec.match == "label" else "the unique name"

    def find(self, draft: Draft) -> list[Joint]:
        found = self._by_id.get(draft.id, [])
        return [joint for joint in found if not self._by_level or draft.level in (None, joint.storey)]

    def why_not(self, draft: Draft) -> str:
        if found := self._by_id.get(draft.id):
            storeys = listed(joint.storey for joint in found)
            return f"the export has {quoted(draft.id)} only at {storeys}; level must be one of those"
        return f"the export has no forces for {self._what} {quoted(draft.id)}; it has {listed(self._by_id)}"


def _give_forces(draft: Draft, finder: _Finder, reader: ForceReader, taken: dict[Joint, Draft], drafts: Drafts) -> None:
    found = finder.find(draft)
    if not found:
        if not value_in(draft.layer, "loads"):
            raise JointError(finder.why_not(draft))
        draft.notes.append(f"Only the loads given for it are checked: {finder.why_not(draft)}.")
        return
    if len(found) > 1:
        raise JointError(f"it could be any of {listed(map(str, found))}; give its level, or use match: unique-name")
    if (other := taken.setdefault(found[0], draft)) is not draft:
        raise JointError(f"the forces of {found[0]} already belong to {other.label}")
    layer = with_defaults(draft.layer, drafts.defaults)
    loads, notes = reader.loads_at(found[0], is_round=value_in(layer, "column.diameter") is not None)
    if "loads" not in draft.layer and isinstance(value_in(layer, "loads"), Loads):
        draft.layer["loads"] = layer["loads"]  # forces add to the loads given, and never replace them
    draft.add_loads(loads, draft.where)
    draft.notes += notes
