"""The Actuarial menu: its entries, and the engine's part of each command."""

from typing import Any
from urllib.parse import quote
from xml.sax.saxutils import escape

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.hosts.calc.extension.names import IDENTIFIER, MENU
from xl_actuarial.hosts.commands.conversations import Conversation
from xl_actuarial.hosts.commands.explain import Question, next_step
from xl_actuarial.hosts.commands.selection import Selection
from xl_actuarial.hosts.commands.templates import Menu, copy_template
from xl_actuarial.recalc.xlsx.lite_files import own_lite_functions_in

_CONVERSATION = Conversation()
_CONFIGURATION = """\
<oor:component-data xmlns:oor="http://openoffice.org/2001/registry"
    oor:name="Addons" oor:package="org.openoffice.Office">
  <node oor:name="AddonUI"><node oor:name="OfficeMenuBar">{menu}</node></node>
</oor:component-data>
"""

_ENTRY = """
<node oor:name="{key}" oor:op="replace">
  <prop oor:name="Title"><value>{title}</value></prop>
  <prop oor:name="Context"><value>com.sun.star.sheet.SpreadsheetDocument</value></prop>
  {action}
</node>"""


def _copies(templates: Menu) -> Menu:
    return {
        title: f"template/{quote(entry)}" if isinstance(entry, str) else _copies(entry)
        for title, entry in templates.items()
    }


def menu_configuration(templates: Menu) -> str:
    entries: Menu = {
        "~Explain": "explain",
        "~Templates": _copies(templates),
        "~Import Table": "import",
        "~Set Up a Job": "setup",
        "R~un": "run",
        "St~op Job": "stop",
        "~Restart Engine": "restart",
    }
    return _CONFIGURATION.format(menu=_entry(IDENTIFIER, "~Actuarial", entries))


def _entry(key: str, title: str, leads_to: str | Menu) -> str:
    if isinstance(leads_to, str):
        action = f'<prop oor:name="URL"><value>service:{MENU}?{leads_to}</value></prop>'
    else:
        # LibreOffice sorts the entries by their keys.
        entries = (_entry(f"m{n:03}", *item) for n, item in enumerate(leads_to.items()))
        action = f'<node oor:name="Submenu">{"".join(entries)}</node>'
    return _ENTRY.format(key=key, title=escape(title), action=action)


def carry_out(command: str, arguments: list[Any]) -> dict[str, Any]:
    """The reply has one key: message, open, question, sheet, step or functions."""
    try:
        if command == "Lite":
            return {"functions": own_lite_functions_in(*arguments)}
        if command == "Converse":
            return {"step": _CONVERSATION.next_step(*arguments)}
        if command == "Templates":
            return {"open": str(copy_template(*arguments))}
        return _explain(*arguments)
    except ActuarialError as error:
        return {"message": str(error)}


def _explain(cell: dict[str, Any], answers: list[Any]) -> dict[str, Any]:
    step = next_step(Selection(**cell, spills=False, in_calc=True), answers)
    if isinstance(step, str):
        return {"message": step}
    return {"question": step.formula} if isinstance(step, Question) else {"sheet": step}
