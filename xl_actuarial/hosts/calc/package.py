"""Makes the .oxt from the catalogue."""

import json
import sys
import zipfile
from importlib.metadata import version
from pathlib import Path
from typing import Any

from xl_actuarial.functions import CATALOGUE, Function
from xl_actuarial.hosts.calc import extension
from xl_actuarial.hosts.calc.extension import names
from xl_actuarial.hosts.calc.extension.child import TIME_LIMIT, library_paths
from xl_actuarial.hosts.calc.menu import menu_configuration
from xl_actuarial.hosts.commands.templates import menu

# The extension's modules share one interpreter with every other extension's.
_PACKAGE = "xl_actuarial_calc"
SETTINGS_PATH = f"pythonpath/{_PACKAGE}/{names.SETTINGS}"
_EVENTS = ("OnLoadFinished", "OnSave", "OnSaveAs", "OnSaveTo", "OnCopyTo", "OnUnload")

_MANIFEST = """\
<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">
  <manifest:file-entry manifest:full-path="types.idl"
    manifest:media-type="application/vnd.sun.star.uno-typelibrary;type=RDB"/>
  <manifest:file-entry manifest:full-path="services.components"
    manifest:media-type="application/vnd.sun.star.uno-components"/>
  <manifest:file-entry manifest:full-path="Jobs.xcu"
    manifest:media-type="application/vnd.sun.star.configuration-data"/>
  <manifest:file-entry manifest:full-path="Addons.xcu"
    manifest:media-type="application/vnd.sun.star.configuration-data"/>
  <manifest:file-entry manifest:full-path="Calc.xcu"
    manifest:media-type="application/vnd.sun.star.configuration-data"/>
</manifest:manifest>
"""

_DESCRIPTION = """\
<description xmlns="http://openoffice.org/extensions/description/2006">
  <identifier value="{identifier}"/>
  <version value="{version}"/>
  <display-name><name lang="en">xl_actuarial: life-contingency functions</name></display-name>
</description>
"""

_SERVICES = f"""\
<components xmlns="http://openoffice.org/2010/uno-components">
  <component loader="com.sun.star.loader.Python" uri="./services.py">
    <implementation name="{names.ADD_IN}">
      <service name="{names.ADD_IN}"/><service name="com.sun.star.sheet.AddIn"/>
    </implementation>
    <implementation name="{names.BRIDGE}"><service name="{names.BRIDGE}"/></implementation>
    <implementation name="{names.EVENTS}"><service name="{names.EVENTS}"/></implementation>
    <implementation name="{names.MENU}"><service name="{names.MENU}"/></implementation>
  </component>
</components>
"""

_JOBS = """\
<oor:component-data xmlns:oor="http://openoffice.org/2001/registry"
    oor:name="Jobs" oor:package="org.openoffice.Office">
  <node oor:name="Jobs">
    <node oor:name="{job}" oor:op="replace">
      <prop oor:name="Service"><value>{job}</value></prop>
      <prop oor:name="Context"><value>com.sun.star.sheet.SpreadsheetDocument</value></prop>
    </node>
  </node>
  <node oor:name="Events">{events}
  </node>
</oor:component-data>
"""

_EVENT = """
    <node oor:name="{event}" oor:op="fuse">
      <node oor:name="JobList"><node oor:name="{job}" oor:op="replace"/></node>
    </node>"""

# With several threads, Calc 7.4 can hand a Basic function 0 for a cell whose formula gives "".
_ONE_THREAD = """\
<oor:component-data xmlns:oor="http://openoffice.org/2001/registry"
    oor:name="Calc" oor:package="org.openoffice.Office">
  <node oor:name="Formula"><node oor:name="Calculation">
    <prop oor:name="UseThreadedCalculationForFormulaGroups"><value>false</value></prop>
  </node></node>
</oor:component-data>
"""

_TYPES = """\
#include <com/sun/star/uno/XInterface.idl>
module org {{ module xlactuarial {{
  interface XBridge {{
    any evaluate([in] string name, [in] sequence< any > arguments);
  }};
  interface XFunctions {{
{methods}
  }};
}}; }};
"""


def settings(time_limit: float = TIME_LIMIT) -> dict[str, Any]:
    """All that the extension knows: how to start the engine, and what wizard and menu show."""
    return {
        "python": sys.executable,
        "library_paths": library_paths(),
        "time_limit": time_limit,
        "templates": menu(),
        "functions": {name: _wizard_entry(function) for name, function in CATALOGUE.items()},
    }


def build_extension(path: Path, time_limit: float) -> None:
    events = "".join(_EVENT.format(event=event, job=names.EVENTS) for event in _EVENTS)
    files = {
        "META-INF/manifest.xml": _MANIFEST,
        "description.xml": _DESCRIPTION.format(
            identifier=names.IDENTIFIER, version=version("xl-actuarial")
        ),
        "services.components": _SERVICES,
        "services.py": f"from {_PACKAGE}.component import implementations\n"
        "g_ImplementationHelper = implementations\n",
        "Jobs.xcu": _JOBS.format(job=names.EVENTS, events=events),
        "Addons.xcu": menu_configuration(menu()),
        "Calc.xcu": _ONE_THREAD,
        "types.idl": _TYPES.format(methods="\n".join(map(_method, CATALOGUE.values()))),
        SETTINGS_PATH: json.dumps(settings(time_limit), indent=1),
    }
    for name, source in extension_modules().items():
        files[f"pythonpath/{_PACKAGE}/{name}"] = source
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)


def extension_modules(folder: Path = Path(extension.__file__).parent) -> dict[str, str]:
    return {path.name: path.read_text(encoding="utf-8") for path in sorted(folder.glob("*.py"))}


def _places_for_options(function: Function) -> int:
    """In an array formula, Calc passes a range whole only in a place that is declared.

    Beyond those, it makes one call for each cell, and cuts the result to the range's size.
    """
    if not function.takes_pairs:
        return 0
    served = CATALOGUE.values() if function.relays else [function]
    return max(2 * (len(each.positional) + len(each.named)) for each in served)


def _method(function: Function) -> str:
    count = len(function.positional) + _places_for_options(function)
    parameters = [f"[in] any p{position}" for position in range(count)]
    if function.takes_pairs:
        parameters.append("[in] sequence< any > further")
    # An array that is returned as a bare `any` shows as #VALUE!.
    result = "sequence< sequence< any > >"
    return f"    {result} {names.method_name(function.name)}({', '.join(parameters)});"


def _wizard_entry(function: Function) -> dict[str, Any]:
    # Calc labels every argument that may be a range "optional", so the help must say.
    # It also numbers them all if more may follow, and "age 3" must not look like a name, "age2".
    gap = " " * function.takes_pairs
    arguments = [
        {"name": parameter.name + gap, "help": "Required. " * parameter.required + parameter.help}
        for parameter in function.positional
    ]
    if function.takes_pairs:
        more = {"name": "more ", "help": _further_help(function)}
        arguments += [more] * (_places_for_options(function) + 1)
    spill = " Enter it with Ctrl+Shift+Enter." if function.spills else ""
    return {
        "help": function.summary + spill,
        "arguments": arguments,
        "takes_pairs": function.takes_pairs,
    }


def _further_help(function: Function) -> str:
    if function.relays:
        return "The arguments of the function that is explained."
    text = 'Options as "name", value pairs, or a two-column range of them'
    named = ", ".join(parameter.name for parameter in function.named)
    return f"{text}: {named}." if named else f"{text}."
