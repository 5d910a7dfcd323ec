"""What a user can do in Calc. This script runs inside LibreOffice."""

import json
import os
import signal
import sys
import time
import traceback
from pathlib import Path

import uno
import unohelper
from com.sun.star.awt import XCallback
from com.sun.star.beans import PropertyValue
from com.sun.star.sheet.FormulaResult import ERROR, VALUE
from com.sun.star.sheet.SheetLinkMode import NORMAL

FILTERS = {"xlsx": "Calc MS Excel 2007 XML", "ods": "calc8"}


def take(steps):
    user = User()
    try:
        seen = [getattr(user, action)(*arguments) for action, *arguments in steps]
    finally:
        user.close()
    return [sight for sight in seen if sight is not None]


def serve(mailbox):
    """Take each list of steps that is left in the folder, until one is None."""
    request, draft = Path(mailbox, "request.json"), Path(mailbox, "answer")
    while True:
        while not request.exists():
            time.sleep(0.01)
        steps = json.loads(request.read_bytes())
        request.unlink()
        if steps is None:
            return
        try:
            reply = [take(steps), ""]
        except Exception:
            reply = [None, traceback.format_exc()]
        draft.write_text(json.dumps(reply), encoding="ascii")
        draft.replace(Path(mailbox, "reply.json"))


def create(service):
    return uno.getComponentContext().ServiceManager.createInstance(f"com.sun.star.{service}")


def options(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


def content(cell):
    if cell.getError() or cell.FormulaResultType2 != VALUE:
        return cell.String
    return cell.Value


class Event(unohelper.Base, XCallback):
    """Waits in the event loop, as a key does."""

    def __init__(self, action):
        self.notify = lambda _: action()
        create("awt.AsyncCallback").addCallback(self, None)


class User:
    document = None

    def open(self, url="private:factory/scalc", *flags):
        self.close()
        how = options(**dict.fromkeys(flags, True))
        self.document = create("frame.Desktop").loadComponentFromURL(url, "_blank", 0, how)

    def close(self):
        if self.document:
            self.document.close(True)
        self.document = None

    def save(self, url):
        self.document.storeToURL(url, options(FilterName=FILTERS[url.rpartition(".")[2]]))

    def recalculate(self):
        self.document.calculateAll()

    def calculate_by_hand(self):
        self.document.enableAutomaticCalculation(False)

    def track_changes(self):
        self.document.RecordChanges = True

    def cell(self, place):
        sheet, _, address = place.rpartition("!")
        return self.document.Sheets[sheet or 0].getCellRangeByName(address)

    def type(self, place, text):
        self.cell(place).FormulaLocal = text

    def type_array(self, place, text):
        self.cell(place).setArrayFormula(text)

    def type_in_a_macro(self, place, text):
        """Type a formula from Basic, and keep Basic running while the event loop turns."""
        self.add_macro(
            "Typist",
            "Function Go(cell, text)\ncell.FormulaLocal = text\nx = cell.Value\nWait 600\n"
            "Go = cell.Formula\nEnd Function",
        )
        scripts = create("script.provider.MasterScriptProviderFactory").createScriptProvider("")
        url = "vnd.sun.star.script:Standard.Typist.Go?language=Basic&location=application"
        try:
            return scripts.getScript(url).invoke((self.cell(place), text), (), ())[0]
        finally:
            self.standard().removeByName("Typist")

    def type_while_drawing(self, chart, place, text):
        """Type while Calc calculates a chart's cells. Gives whether it broke in on that."""
        engine, typed = self.session().engine, []

        def call(*arguments):
            del engine.call
            Event(lambda: typed.append(self.type(place, text)))
            time.sleep(0.05)
            return engine.call(*arguments)

        engine.call = call
        self.plotted(chart)
        return bool(typed) if "call" not in vars(engine) else "Nothing was calculated"

    def plotted(self, chart):
        """The x and y of each series, as a chart holds them. Charts count through the sheets."""
        charts = [one for sheet in self.document.Sheets for one in sheet.Charts]
        diagram = charts[chart].EmbeddedObject.FirstDiagram
        series = diagram.CoordinateSystems[0].ChartTypes[0].DataSeries
        return [list(part.Values.Data) for one in series for part in one.DataSequences]

    def pause(self):
        """Let Calc fall idle, as it does between a person's keystrokes."""
        for _ in range(1000):
            create("awt.Toolkit").processEventsToIdle()
            if not self.session()._look_over._timer:
                return
            time.sleep(0.03)
        raise TimeoutError("Calc never fell idle")

    def stay_open(self, started, finish):
        Path(started).touch()
        while not Path(finish).exists():
            create("awt.Toolkit").processEventsToIdle()
            time.sleep(0.03)

    def undo(self):
        self.document.UndoManager.undo()

    def redo(self):
        self.document.UndoManager.redo()

    def history(self):
        """How many steps can be undone, and how many redone."""
        undo = self.document.UndoManager
        return [len(undo.AllUndoActionTitles), len(undo.AllRedoActionTitles)]

    def link_sheet(self, url):
        """Sheet > Insert Sheet from File, with Link ticked."""
        self.document.Sheets[0].link(url, "", "", "", NORMAL)

    def values(self, *places):
        return {place: content(self.cell(place)) for place in places}

    def formulas(self, *places):
        return {place: self.cell(place).Formula for place in places}

    def named(self, name):
        return content(self.document.NamedRanges[name].ReferredCells.getCellByPosition(0, 0))

    def is_modified(self):
        return self.document.isModified()

    def has_warning(self):
        return self.document.CurrentController.hasInfobar("xl_actuarial")

    def sheets(self):
        """Every sheet's rows, with an error as its code."""
        sheets = {}
        for sheet in self.document.Sheets:
            used = sheet.createCursor()
            used.gotoEndOfUsedArea(False)
            end = used.RangeAddress
            area = sheet.getCellRangeByPosition(0, 0, end.EndColumn, end.EndRow)
            rows = sheets[sheet.Name] = [list(row) for row in area.DataArray]
            for cell in sheet.queryFormulaCells(ERROR).Cells:
                rows[cell.CellAddress.Row][cell.CellAddress.Column] = cell.String
        return sheets

    def wizard(self):
        functions = {}
        for properties in create("sheet.FunctionDescriptions"):
            entry = {item.Name: item.Value for item in properties}
            arguments = [(item.Name, item.Description) for item in entry["Arguments"] or ()]
            functions[entry["Name"]] = [entry["Description"], arguments]
        return functions

    def choose(self, command, place=None, *answers):
        """A command of the Actuarial menu, with that cell selected. Gives its messages."""
        window, said, answers = self.document.CurrentController, [], list(answers)
        if place:
            window.select(self.cell(place))
        window.Frame.activate()
        self.session()
        dialogs = sys.modules["xl_actuarial_calc.dialogs"]
        dialogs.tell = lambda _, message: said.append(message)
        dialogs.ask = dialogs.choose = dialogs.confirm = lambda *_: [answers.pop(0)]
        address = f"service:org.xlactuarial.Menu?{command}"
        create("frame.DispatchHelper").executeDispatch(window.Frame, address, "", 0, ())
        while sys.modules["xl_actuarial_calc.component"]._Service._conversation._is_waiting:
            create("awt.Toolkit").processEventsToIdle()
            time.sleep(0.03)
        return said

    def open_beside(self, url, how=None):
        """The others stay open until `close_all`. This also turns to one that is open."""
        desktop = create("frame.Desktop")
        known = (each for each in desktop.Components if url == each.URL)
        self.document = next(known, None) or desktop.loadComponentFromURL(
            url, "_blank", 0, options(**how or {})
        )

    def close_all(self):
        """Gives their addresses."""
        documents, self.document = list(create("frame.Desktop").Components), None
        addresses = [document.URL for document in documents]
        for document in documents:
            document.close(True)
        return addresses

    def menu(self):
        """Each title with its address or its own entries, as LibreOffice has registered them."""

        def entries(node):
            items = (node.Submenu.getByName(key) for key in sorted(node.Submenu.ElementNames))
            return {item.Title: item.URL or entries(item) for item in items}

        where = options(nodepath="/org.openoffice.Office.Addons/AddonUI/OfficeMenuBar")
        menus = create("configuration.ConfigurationProvider").createInstanceWithArguments(
            "com.sun.star.configuration.ConfigurationAccess", where
        )
        return entries(menus.getByName("org.xlactuarial"))

    def keep_documents_in(self, folder):
        os.environ["XDG_DOCUMENTS_DIR"] = folder
        self.session().engine.restart()

    def keep_tables_in(self, folder):
        os.environ["XL_ACTUARIAL_HOME"] = folder
        self.session().engine.restart()

    def active_sheet(self):
        return self.document.CurrentController.ActiveSheet.Name

    def protect_structure(self):
        self.document.protect("secret")

    def take_up_other_document(self):
        """Closes this one, and gives the address of the one that has been opened beside it."""
        self.close()
        (self.document,) = create("frame.Desktop").Components
        return self.document.URL

    def session(self):
        uno.getComponentContext().ServiceManager.createInstance("org.xlactuarial.Bridge")
        return sys.modules["xl_actuarial_calc.component"]._Service._session

    def engine_id(self):
        return self.session().engine._child.pid

    def kill_engine(self):
        os.kill(self.engine_id(), signal.SIGTERM)

    def time_limit(self):
        return self.session().engine._time_limit

    def hang_engine(self, time_limit):
        """Only the next call has this limit, since a new engine may be slow to start."""
        engine = self.session().engine
        usual, stop = engine._time_limit, engine.stop

        def stop_and_restore():
            stop()
            engine._time_limit, engine.stop = usual, stop

        engine._time_limit, engine.stop = time_limit, stop_and_restore
        os.kill(self.engine_id(), signal.SIGSTOP)

    def lose_engine(self, python):
        """As when the virtual environment is deleted."""
        self.session().engine.stop()
        self.session().engine._python = python

    def break_rewriting(self):
        """As when a later LibreOffice changes something that the extension relies on."""
        del sys.modules["xl_actuarial_calc.places"].Cell.read

    def disable_extension(self):
        name = "/singletons/com.sun.star.deployment.ExtensionManager"
        manager = uno.getComponentContext().getValueByName(name)
        (package,) = manager.getDeployedExtensions("user", None, None)
        manager.disableExtension(package, None, None)

    def standard(self):
        self.libraries = create("script.ApplicationScriptLibraryContainer")
        self.libraries.loadLibrary("Standard")
        return self.libraries.getByName("Standard")

    def add_macro(self, module, source):
        self.standard().insertByName(module, source)

    def keep_macros(self):
        self.libraries.storeLibraries()

    def macros(self):
        standard = self.standard()
        return {name: standard.getByName(name) for name in standard.ElementNames}
