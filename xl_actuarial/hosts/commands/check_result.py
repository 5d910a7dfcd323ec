"""One line of what `xl-actuarial doctor` reports."""

from dataclasses import dataclass
from pathlib import Path

# The Standard Ultimate Life Table at 5% prints A(40) to five decimals.
PUBLISHED_AX = 0.12106
# For a spreadsheet, which cannot tell how its user starts the command.
RUN_DOCTOR = 'For the cure, run "xl-actuarial doctor" or "python run.py doctor" in a terminal.'
UNBLOCK = "right-click the zip, choose Properties, tick Unblock and click OK."
UNZIP_AGAIN = f"First {UNBLOCK} Close Excel, extract the whole zip again, and double-click Install."
IF_BLOCKED = (
    "Application control, such as Smart App Control or AppLocker, can block files that are not "
    "signed. Ask whoever manages this computer to allow this Python's folder, or use a workbook "
    'that "xl-actuarial lite" has copied on another computer.'
)


@dataclass(frozen=True)
class CheckResult:
    """What was checked, what was seen, and for a fault, what to do about it."""

    ok: bool
    subject: str
    detail: str
    cure: str = ""


def is_bundled(python: str) -> bool:
    """Whether it is the Windows bundle's Python, which has no pip."""
    return any(Path(python).parent.glob("python*._pth"))
