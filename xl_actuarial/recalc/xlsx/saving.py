"""Writing a calculated workbook: its own file, with only the values changed."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from pathlib import Path

from xl_actuarial.cells import CellError
from xl_actuarial.recalc.calculating.calculation import Calculation
from xl_actuarial.recalc.model.areas import Place
from xl_actuarial.recalc.model.book import Formula, Kind
from xl_actuarial.recalc.model.values import Scalar
from xl_actuarial.recalc.values_copy import Constants, needs_more_than_basics
from xl_actuarial.recalc.xlsx.charts import CHART_PART, with_fresh_caches
from xl_actuarial.recalc.xlsx.markup import attribute, closed, element, encoded, text_of, without
from xl_actuarial.recalc.xlsx.package import CONTENT_TYPES, Changes, links_part
from xl_actuarial.recalc.xlsx.sheet_writer import Update, with_updates
from xl_actuarial.recalc.xlsx.workbook import WorkbookFile

# A sheet's name, or None for the workbook's own part, and a change to its XML.
SheetEdit = tuple[str | None, Callable[[bytes], bytes]]
_TEMPLATE_TYPES = {b"ml.template.main": b"ml.sheet.main", b".template.macro": b".sheet.macro"}
ANY_FORMULA = element("f|formula[12]?|definedName|calculatedColumnFormula|totalsRowFormula")
_LINK_NUMBER = re.compile(r"\[[1-9][0-9]*\]")


def _same(old: Scalar, new: Scalar) -> bool:
    if isinstance(old, CellError) and isinstance(new, CellError):
        return old.code == new.classic_code
    return type(old) is type(new) and old == new


def _updates(
    calculation: Calculation, constants: Collection[Formula]
) -> Mapping[str, dict[Place, Update]]:
    sheets = {sheet.name: sheet for sheet in calculation.book.sheets.values()}
    updates: dict[str, dict[Place, Update]] = {name: {} for name in sheets}

    def refresh(sheet: str, place: Place) -> None:
        value = calculation.value((sheet, *place))
        if not _same(sheets[sheet].stored.get(place), value):
            updates[sheet].setdefault(place, Update(value))

    for formula, area in calculation.filled.items():
        name, anchor = area.sheet, (area.top, area.left)
        if formula in constants:
            for place in area.places():
                updates[name][place] = Update(calculation.value((name, *place)), constant=True)
        elif formula.kind is Kind.PLAIN:
            refresh(name, anchor)
        else:
            for place in area.places():
                refresh(name, place)
        if area != formula.area:
            if formula not in constants:
                updates[name][anchor] = Update(calculation.value((name, *anchor)), spill=area)
            for place in formula.area.places():
                if place not in sheets[name].formulas and not (
                    place[0] <= area.bottom and place[1] <= area.right
                ):
                    # Excel may have given it an empty formula, which only an array's cell can have.
                    value = calculation.value((name, *place))
                    updates[name][place] = Update(value, constant=True)
    for (name, row, column), value in calculation.inputs.items():
        updates[name][row, column] = Update(value, constant=True)
    return updates


class Copy:
    """The package as it will be saved."""

    def __init__(self, file: WorkbookFile) -> None:
        self.file, self.package = file, file.package
        self.changes: Changes = {}

    def read(self, part: str) -> bytes:
        return self.changes.get(part) or self.package.utf8(part)

    def write(self, part: str, content: bytes) -> None:
        if content != self.read(part):
            self.changes[part] = content

    def redefine(self, names: Mapping[tuple[str | None, str], str]) -> None:
        def definition(name: re.Match[bytes]) -> bytes:
            tab = attribute(name["start"], "localSheetId")
            key = tab and self.file.tabs[int(tab)], attribute(name["start"], "name") or ""
            return closed(name["start"], encoded(names[key])) if key in names else name[0]

        main = self.package.main
        self.write(main, element("definedName").sub(definition, self.read(main)))

    def remove_linked(self, kind: str) -> None:
        """The workbook's parts of that kind, and every mention of them."""
        main = self.package.main
        gone = {key: link for key, link in self.package.links(main).items() if link.kind == kind}
        parts = [link.target for link in gone.values()]
        self.changes |= dict.fromkeys([*parts, *map(links_part, parts)])
        self._drop(links_part(main), "Relationship", "Id", gone)
        self._drop(CONTENT_TYPES, "Override", "PartName", [f"/{part}" for part in parts])

    def _drop(self, part: str, tag: str, key: str, values: Collection[str]) -> None:
        self.write(part, without(self.read(part), tag, key, values))

    def forget_add_in(self) -> None:
        """Remove what would make Excel ask for the add-in: tables' formulas, and idle links."""

        def kept(found: re.Match[bytes]) -> bytes:
            text = text_of(found["body"] or b"")
            return b"" if needs_more_than_basics(self.file.book, text, None) else found[0]

        for layout in self.file.layouts.values():
            for table in self.package.linked(layout.part, "table"):
                self.write(table, element("calculatedColumnFormula").sub(kept, self.read(table)))
        self.drop_idle_links()

    def drop_idle_links(self) -> None:
        main = self.package.main
        if self.package.linked(main, "externalLink") and not self._uses_links():
            self.remove_linked("externalLink")
            self.write(main, element("externalReferences").sub(b"", self.read(main)))

    def save(self, output: Path) -> None:
        for template, workbook in _TEMPLATE_TYPES.items():
            self.write(CONTENT_TYPES, self.read(CONTENT_TYPES).replace(template, workbook))
        self.package.save(output, self.changes)

    def _uses_links(self) -> bool:
        parts = [name for name in self.package.parts if name.endswith(".xml")]
        if any("pivotCache" in name for name in parts):
            return True
        return any(
            re.search(rb'macro="\[[1-9]', xml)
            or any(
                _LINK_NUMBER.search(text_of(f["body"] or b"")) for f in ANY_FORMULA.finditer(xml)
            )
            for xml in map(self.read, parts)
        )


def save(
    file: WorkbookFile,
    calculation: Calculation,
    output: Path,
    constants: Constants | None,
    edits: Iterable[SheetEdit],
) -> None:
    copy = Copy(file)
    for sheet, updates in _updates(calculation, constants.formulas if constants else ()).items():
        if updates:
            copy.write(file.layouts[sheet].part, with_updates(file.layouts[sheet], updates))
    for tab, edit in edits:
        part = file.layouts[tab].part if tab else file.package.main
        copy.write(part, edit(copy.read(part)))
    for part in filter(CHART_PART.fullmatch, file.package.parts):
        copy.write(part, with_fresh_caches(copy.read(part), calculation.series))
    names = calculation.book.names
    changed = [name for key, name in names.items() if name != file.book.names[key]]
    copy.redefine({(name.sheet, name.name): name.text for name in changed})
    if constants:
        copy.redefine({(name.sheet, name.name): name.text for name in constants.names})
        copy.forget_add_in()
    if constants or any(area != formula.area for formula, area in calculation.filled.items()):
        copy.remove_linked("calcChain")  # It lists the cells with formulas. Excel rebuilds it.
    copy.save(output)
