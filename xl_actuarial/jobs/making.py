"""Makes a setup for a file."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.jobs.catalogue import JOBS
from xl_actuarial.jobs.setups.filling import add_codes, add_columns, add_spare_codes, take_layout
from xl_actuarial.jobs.setups.paths import unused_name, written
from xl_actuarial.jobs.setups.setup import NOT_USED, Setup
from xl_actuarial.jobs.sheets.writing import write_setup
from xl_actuarial.jobs.sources import survey, under_its_name
from xl_actuarial.portfolios.employees.wording.phrases import LANGUAGES
from xl_actuarial.portfolios.extracts.layout import Options
from xl_actuarial.reading.progress import Progress, reporting, stage
from xl_actuarial.reading.text import listing


def new_setup(
    job: str,
    source: str | PathLike[str],
    output: str | PathLike[str] | None = None,
    options: Options | None = None,
    *,
    language: str = "en",
    source_copy: str | PathLike[str] | None = None,
    progress: Progress | None = None,
    **own: Any,
) -> Path:
    """Writes a setup for "value", "project" or "employees", and gives its path.

    - `output` is never replaced. Left out, the setup gets a new name beside the source.
    - `options` are what the shared flags say, such as `Options(sheet="May", layout="our.toml")`.
    - `source_copy` is read in place of `source`, which the setup still names.
    - `own` are the job's own options, by the names of their flags: `period="monthly"`.
    """
    if job not in JOBS:
        raise ActuarialError(f'"{job}" is no job. There are {listing(JOBS)}.')
    setup, source = Setup(JOBS[job], LANGUAGES.read(language, "language")), Path(source)
    target = Path(output or unused_name(source.with_name(f"{source.stem}-setup.xlsx")))
    if target.suffix.lower() != ".xlsx":
        raise ActuarialError(f"A setup must end in .xlsx, not {target.name}.")
    if target.exists():
        raise ActuarialError(f"{target} is there already. Give the setup another name.")
    options, own = options or Options(), {name: value for name, value in own.items() if value}
    flags = setup.job.column_flags.items()
    columns = {name: own.pop(flag) for flag, name in flags if flag in own}
    options = replace(options, columns={**options.columns, **columns})
    with reporting(progress):
        copy = Path(source_copy) if source_copy else None
        with under_its_name(source, copy) as file, stage(0, 0.8):
            extract = survey(setup, file, options)
        if extract.is_empty:
            raise extract.no_rows()
        take_layout(setup, extract)
        add_columns(setup, extract)
        _take_options(setup, own, target.parent)
        add_codes(setup, extract)
        add_spare_codes(setup, extract)
        if copy and source.suffix.lower() in (".csv", ".tsv", ".txt"):
            setup.answers.pop("sheet", None)  # Only the copy has sheets.
        setup.answers["source"] = setup.answers["date_is_for"] = written(source, target.parent)
        setup.answers["output"] = setup.job.result.say(setup.language) + ".xlsx"
        setup.first_date = setup.answers.get("valuation_date", "")
        with stage(0.8, 1):
            write_setup(setup, target)
    return target


def _take_options(setup: Setup, own: Mapping[str, Any], folder: Path) -> None:
    options = {option.name: option for option in setup.job.options}
    if unknown := [name for name in own if name not in options]:
        raise ActuarialError(f'The job {setup.job.name} has no option "{unknown[0]}".')
    for name, value in {**own, "language": setup.language}.items():
        if option := options.get(name):
            if option.is_path:
                value = written(Path(value), folder)
            value = "; ".join(value) if isinstance(value, list | tuple) else value
            meaning = option.read(value)
            said = (c.say(setup.language) for c in option.choices if option.read(c.en) == meaning)
            setup.answers[name] = next(said, value)
    for row in setup.rows_of(own.get("by") or ""):
        row.what = row.what or NOT_USED
