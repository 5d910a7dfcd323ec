"""Jobs that run from a setup workbook: valuing policies, projecting them, and valuing a census.

These functions print nothing, so that the command line and the spreadsheets' buttons share them.
"""

from xl_actuarial.jobs.making import new_setup
from xl_actuarial.jobs.running import Result, run_setup, source_of
from xl_actuarial.jobs.setups.setup import DateNeededError, SetupError
from xl_actuarial.portfolios.extracts.layout import Options

__all__ = [
    "DateNeededError",
    "Options",
    "Result",
    "SetupError",
    "new_setup",
    "run_setup",
    "source_of",
]
