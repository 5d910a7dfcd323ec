"""The Actuarial group on the Formulas tab. A button's tag tells ActuarialCommands what to do."""

from xml.etree.ElementTree import Element, SubElement, tostring

from xl_actuarial.hosts.commands.templates import Menu, menu

# Excel wants the part's namespace and the link to the part from the same year.
_NAMESPACE = "http://schemas.microsoft.com/office/2006/01/customui"
LINK_TYPE = "http://schemas.microsoft.com/office/2006/relationships/ui/extensibility"
_CALLBACK = "ActuarialClicked"
# Each control's label, picture and tip.
_CONTROLS = {
    "explain": (
        "Explain",
        "FormulaEvaluate",
        "Says why the selected cell's call fails, or puts its working on a new sheet.",
    ),
    "templates": ("Templates", "FileNew", "Opens your own copy of a ready-made workbook."),
    "import": (
        "Import Table",
        "ImportExcel",
        "Stores the selected mortality table, so that any formula can use it by name.",
    ),
    "setup": (
        "Set Up a Job",
        "TableInsert",
        "Makes a setup for valuing or projecting the policies or employees on this sheet.",
    ),
    "run": ("Run", "MacroPlay", "Runs this setup on its file, and opens the result."),
    "stop": ("Stop Job", "CancelRequest", "Stops the job that is running. It writes nothing."),
    "repair": (
        "Repair Workbook",
        "ErrorChecking",
        "Cures #NAME?, and formulas that show another computer's add-in.",
    ),
    "restart": (
        "Restart Python",
        "Refresh",
        "Starts Python again and recalculates, or says why it cannot.",
    ),
}


def ribbon_xml() -> str:
    root = Element("customUI", xmlns=_NAMESPACE)
    tab = SubElement(SubElement(SubElement(root, "ribbon"), "tabs"), "tab", idMso="TabFormulas")
    group = SubElement(tab, "group", id="actuarialGroup", label="Actuarial")
    for command, (label, picture, tip) in _CONTROLS.items():
        looks = {"label": label, "size": "large", "imageMso": picture, "supertip": tip}
        looks["id"] = f"actuarial{command.title()}"
        if command == "templates":
            _add_templates(SubElement(group, "menu", looks), menu())
        else:
            SubElement(group, "button", looks | {"tag": command}, onAction=_CALLBACK)
    return tostring(root, encoding="unicode")


def _add_templates(parent: Element, entries: Menu) -> None:
    for number, (title, entry) in enumerate(entries.items()):
        looks = {"id": f"{parent.get('id')}_{number}", "label": title}
        if isinstance(entry, str):
            SubElement(parent, "button", looks | {"tag": f"template:{entry}"}, onAction=_CALLBACK)
        else:
            _add_templates(SubElement(parent, "menu", looks), entry)
