"""Fills the template with a valuation, and prints it."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.portfolios.employees.checks import QUERIES, REFUSALS
from xl_actuarial.portfolios.employees.movement.listing import by_group, by_person
from xl_actuarial.portfolios.employees.movement.roll_forward import Movement
from xl_actuarial.portfolios.employees.run import Run
from xl_actuarial.portfolios.employees.valuation import Benefit
from xl_actuarial.portfolios.employees.wording.phrases import Phrase
from xl_actuarial.reading.files import shipped_folder
from xl_actuarial.reading.grids.cells import cell_text
from xl_actuarial.reading.progress import stage
from xl_actuarial.recalc import ErrorCell, Recalculation, Workbook
from xl_actuarial.reports.employees import data_notes, lists, older_templates, terms
from xl_actuarial.reports.employees.figures import booked_figures, example_figures, figures_of
from xl_actuarial.reports.employees.labels import printed
from xl_actuarial.reports.employees.record import Record, require_format
from xl_actuarial.reports.employees.stored_bases import stored
from xl_actuarial.reports.named_lists import NamedLists, Rows
from xl_actuarial.reports.pdf import pdf_printer
from xl_actuarial.reports.printed_layout import apply_layout

MOST_PRINTED = 5000
_LIVE_ONLY = ("live_inputs", "live_rows")
_HIDDEN_IF_EMPTY = ("further_terms", "groups", "movements")
_BY_PERSON = ("listing", "movements")
_SHORTENED = Phrase(
    "Too many rows to print: here are {shown} of {rows}, those with a remark. "
    "The .xlsx has them all.",
    "Terlalu banyak baris untuk dicetak: di sini {shown} dari {rows}, yang berketerangan."
    " Berkas .xlsx memuat semuanya.",
)


class Report(NamedTuple):
    figures: dict[str, Any]
    cautions: list[Phrase]
    errors: list[ErrorCell]  # In the template's own formulas.


def open_template(path: Path | None) -> NamedLists:
    template = NamedLists(path or shipped_folder("workbooks") / "employee-benefits.xlsx")
    require_format(template)
    if template.path.suffix.lower() not in (".xlsx", ".xltx"):
        raise ActuarialError(f"Save {template.path.name} as .xlsx, with no macros.")
    return template


def write_report(
    run: Run,
    template: NamedLists,
    record: Record | None,
    movement: Movement | None,
    output: Path,
    language: str,
    pdf: bool,
) -> Report:
    valuation = run.valuation
    figures = figures_of(run, language, movement)
    former = record.figures if record else booked_figures(movement)
    figures["not_confirmed"] = data_notes.not_confirmed(run, language)
    cautions = list(data_notes.cautions(run, movement))
    if any(round(figures.get(b.prefix + "past_service_cost", 0)) for b in Benefit):
        figures["plan_changes"] = terms.plan_changes(figures, former, language)
    if older_templates.is_older(_keys(template)):
        cautions += (missing := list(older_templates.cautions(figures)))
        figures |= older_templates.on_first_page(missing, figures, language)
    notes = (*cautions, *data_notes.sources(run))
    content: dict[str, Rows] = {
        "data_notes": [[printed(note, language)] for note in notes],
        "listing": lists.listing(valuation, language),
        "working": [],
        **lists.basis_lists(valuation.basis),
    }
    figures["has_remarks"] = sum(bool(row[-1]) for row in content["listing"])
    optional: dict[str, Callable[[], Rows]] = {
        "further_terms": lambda: terms.further_terms(valuation, language),
        "groups": lambda: by_group(valuation, movement, language),
        "movements": lambda: by_person(movement, language) if movement else [],
    }
    content |= {n: rows for n in optional if n in template.areas and (rows := optional[n]())}
    if (place := lists.example_place(valuation, run.reader.given("example"))) is not None:
        figures |= example_figures(valuation, place)
        content["working"] = lists.working(valuation, place, language)
    kept = stored(valuation.bases, valuation.census)
    result = _saved(template, content, figures | kept, former, output)
    if pdf:
        with pdf_printer() as printer:
            if cuts := _shorten(run, content, language):
                with _draft(template, content, figures | cuts, former) as draft:
                    result = _calculated(draft, template)
            printer.add(result, output.with_suffix(".pdf"), language)
    return Report(figures, cautions, result.errors)


def _shorten(run: Run, content: dict[str, Rows], language: str) -> dict[str, str]:
    """The lists that are too long to print. It gives the figures that say so."""
    cuts = {}
    for name in _BY_PERSON:
        if len(rows := content.get(name, ())) > MOST_PRINTED:
            marked = _to_look_at(run, rows) if name == "listing" else [r for r in rows if r[-1]]
            content[name] = shown = marked[:MOST_PRINTED]
            note = _SHORTENED.filled(shown=len(shown), rows=len(rows))
            cuts[f"{name}_note"] = note.say(language)
    return cuts


def _keys(template: NamedLists) -> list[str]:
    with stage(0, 0):
        return [cell_text(row[0]) for row in template.read("figures")]


def _to_look_at(run: Run, listing: Rows) -> Rows:
    found = run.valuation.findings.rows
    places = (int(place) for check in (*REFUSALS, *QUERIES) for place in found[check].nonzero()[0])
    return [listing[place] for place in sorted(list(dict.fromkeys(places))[:MOST_PRINTED])]


def _saved(
    template: NamedLists,
    content: Mapping[str, Rows],
    figures: Mapping[str, Any],
    former: Mapping[str, Any],
    output: Path,
) -> Recalculation:
    """Long lists go in after the calculation, which they would slow, unless a formula reads one."""
    long = {n: content[n] for n in _BY_PERSON if len(content.get(n, ())) > MOST_PRINTED}
    if long:
        # A row of zeros keeps each column's style.
        short = {**content, **{name: [[0] * len(rows[0])] for name, rows in long.items()}}
        with _draft(template, short, figures, former) as draft:
            if not any(map(NamedLists(draft).may_be_read, long)):
                result = _calculated(draft, template)
                result.save(calculated := draft.with_stem("calculated"), values=True)
                NamedLists(calculated).save(output, long, ())
                return result
    with _draft(template, content, figures, former) as draft:
        result = _calculated(draft, template)
    result.save(output, values=True)
    return result


@contextmanager
def _draft(
    template: NamedLists,
    content: Mapping[str, Rows],
    figures: Mapping[str, Any],
    former: Mapping[str, Any],
) -> Iterator[Path]:
    """The template, filled but not yet calculated."""
    keys = _keys(template)  # The pages refer to these rows, so each keeps its place.
    if older_templates.is_older(keys):
        keys, figures, former = older_templates.folded(keys, figures, former)
    keys += [key for key in figures if key not in keys]
    record = [[key, figures.get(key), former.get(key)] for key in keys]
    dropped = [template.areas[name].sheet for name in _LIVE_ONLY if name in template.areas]
    if not content["working"]:
        dropped.append(template.area("working").sheet)
    shown = [template.areas[name].sheet for name in _HIDDEN_IF_EMPTY if name in content]
    with TemporaryDirectory(prefix="xl_actuarial_") as scratch:
        draft = Path(scratch, "report.xlsx")
        with stage(0.1, 0.35):
            template.save(draft, {**content, "figures": record}, dropped, shown)
        yield draft


def _calculated(draft: Path, template: NamedLists) -> Recalculation:
    with stage(0.35, 0.9):
        result = Workbook(draft).recalculate()
    apply_layout(result, template.areas)
    return result
