"""pyOpenVBA's model of Excel, with the members that it lacks and with VBA functions in cells."""

import re
import zipfile

from defusedxml.ElementTree import fromstring
from pyopenvba import ExcelFile
from pyopenvba import interpreter as vba
from pyopenvba.apps.excel import Application, ExcelApplication, Range, Workbook
from pyopenvba.formula._calc import nodes, registry, values
from pyopenvba.interpreter._objects import MemberSpec

from tests.hosts.excel.harness import declares
from tests.hosts.excel.harness.arrays import array_of, rows_of
from xl_actuarial.functions import CATALOGUE
from xl_actuarial.hosts.excel.addin.modules import STANDARD_MODULES

# Excel's documented XlCVError values, in the order in which ERROR.TYPE numbers them.
CV_ERRORS = dict(
    zip(
        values.ERROR_NUMBERS,
        (2000, 2007, 2015, 2023, 2029, 2036, 2042, 2043, 2045, 2046, 2047, 2048, 2049, 2050),
        strict=True,
    )
)


def error(code):
    return vba.VBAErrorValue(CV_ERRORS[code])


class Button(vba.VBAObject):
    """What the ribbon passes to a callback."""

    vba_type_name = "IRibbonControl"

    def __init__(self, tag):
        self.tag = tag

    @vba.member(name="Tag")
    def given_tag(self):
        return self.tag


class Conditions(vba.VBAObject):
    """Stands for FormatConditions, which the model lacks. It formats the rows that meet one now."""

    def __init__(self, area):
        self.area = area

    @vba.method(name="Add")
    def add(self, Type, Formula1):  # noqa: N803
        assert Type == 2
        sheet, met = self.area.vba_get("Worksheet"), []
        for row in range(1, 20):
            if sheet.vba_get("Evaluate", [Formula1.replace("$A1", f"$A{row}")]):
                met.append(f"A{row}:F{row}")
        return sheet.vba_get("Range", [",".join(met)])


class Excel:
    def __init__(self, windows, monkeypatch):
        self.app, self.windows, self.monkeypatch = ExcelApplication(), windows, monkeypatch
        declares.connect(self.app.interpreter, windows)
        self.book = self.app.add_workbook()
        self.sheet = self.app.sheet(1)
        self.date1904, self.links, self.wizard = False, [], {}
        self.caller = self.cells("Z1")
        self.add_member(Application, "Visible", lambda _: True)
        self.add_member(Application, "Caller", lambda _: self.caller)
        self.add_member(Workbook, "IsAddin", lambda book: book is self.addin)
        self.add_member(Application, "CalculateFull", lambda app: app.vba_get("Calculate"))
        self.add_member(Workbook, "Date1904", lambda _: self.date1904)
        self.add_member(Workbook, "LinkSources", self._link_sources, "Type")
        self.add_member(Workbook, "ChangeLink", self._change_link, "Name", "NewName", "Type")
        self.add_member(Range, "FormatConditions", Conditions)
        options = ("Macro", "Description", "Category", "ArgumentDescriptions")
        self.add_member(Application, "MacroOptions", self._macro_options, *options)

    def add_member(self, owner, name, getter, *parameters, setter=None):
        spec = MemberSpec(name, "property", getter, setter, parameters=parameters)
        self.monkeypatch.setitem(owner._vba_members, name.lower(), spec)

    def load_addin(self, path):
        self.addin = self.app.application._this_workbook = self.app.add_workbook()
        self.addin.path, self.addin.name = str(path.parent), path.name
        self.app.activate_workbook(self.book)
        with ExcelFile(path) as file:
            modules = file.vba_modules()
        for name, source in modules.items():
            if name.startswith("Actuarial"):
                kind = "standard" if name in STANDARD_MODULES else "class"
                self.app.add_module(source, name=name, kind=kind)
        self.path = path
        # The interpreter raises no application events, so tests call their handlers.
        self.app.add_module(modules["ThisWorkbook"].replace("WithEvents ", ""), name="AddinEvents")
        self._offer_functions()

    def load_imported_functions(self, source):
        # The interpreter cannot read a comment after #Const.
        self.app.add_module(re.sub("(#Const .*) '.*", r"\1", source), name="xlwings_udfs")
        self.add_member(Application, "Hwnd", lambda _: 0)
        self.add_member(Application, "Server", lambda _: self.windows.server)
        self.app.add_module("Function XLPy(): Set XLPy = Application.Server: End Function")
        self._offer_functions()

    def click(self, label):
        """Presses the ribbon's button, as the add-in's file describes it."""
        with zipfile.ZipFile(self.path) as package:
            ribbon = fromstring(package.read("customUI/customUI.xml"))
        button = ribbon.find(f".//{{*}}button[@label='{label}']")
        self.run_macro(button.get("onAction"), Button(button.get("tag")))

    def run_macro(self, name, *arguments):
        """As a person does, for whom Application.Caller is #REF!."""
        cell, self.caller = self.caller, error("#REF!")
        self.app.run(name, *arguments)
        self.caller = cell

    def cells(self, address):
        return self.sheet.sheet.vba_get("Range", [address])

    def put(self, address, rows):
        self.cells(address).vba_set("Value2", array_of(rows, 1) if type(rows) is list else rows)

    def value(self, formula):
        """What the formula shows: one value, or the rows that it spills."""
        cell = self.cells("Z1")
        cell.vba_set("Formula2", formula)
        return self.sheet.value("Z1#" if cell.vba_get("HasSpill") is True else "Z1")

    @property
    def messages(self):
        return [prompt for _, prompt, _, _ in self.app.dialogs]

    def _offer_functions(self):
        for name in CATALOGUE:

            def run(context, *arguments, name=name):
                passed = [self._argument(context, node) for node in arguments]
                return _shown(self.app.interpreter.run(name, passed))

            entry = registry.Function(name, run, (registry.LAZY,), 0, 255)
            self.monkeypatch.setitem(registry.FUNCTIONS, name, entry)

    def _argument(self, context, node):
        if isinstance(node, nodes.Missing):
            return vba.MISSING
        value = context.evaluate_array(node)
        if isinstance(value, values.Reference):
            sheet = self.book.vba_get("Worksheets", [value.areas[0].sheet])
            return sheet.vba_get("Range", [",".join(map(_a1, value.areas))])
        if isinstance(value, values.Array):
            return array_of([[_scalar(item) for item in row] for row in value.rows], 1)
        return _scalar(value)

    def _link_sources(self, book, kind):
        return array_of([self.links], 1) if self.links else vba.EMPTY

    def _change_link(self, book, old, new, kind):
        self.links[self.links.index(old)] = new
        book.vba_set("Saved", False)

    def _macro_options(self, app, macro, description, category, arguments):
        self.wizard[macro] = description, category, arguments.elements()


def _a1(area):
    left, right = (chr(ord("A") + column - 1) for column in (area.left, area.right))
    return f"{left}{area.top}:{right}{area.bottom}"


def _scalar(value):
    return error(value.code) if isinstance(value, values.CellError) else value


def _shown(result):
    if isinstance(result, vba.VBAArray):
        if not result.size:
            return values.VALUE  # How Excel is known to show it; the model has no opinion.
        return values.Array([[_shown(item) for item in row] for row in rows_of(result)])
    if isinstance(result, vba.VBAErrorValue):
        return values.CellError(next(c for c, n in CV_ERRORS.items() if n == result.number))
    return result
