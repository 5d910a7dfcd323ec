"""The names by which LibreOffice knows the parts of the extension."""

IDENTIFIER = "org.xlactuarial"
ADD_IN = f"{IDENTIFIER}.AddIn"
BRIDGE = f"{IDENTIFIER}.Bridge"
EVENTS = f"{IDENTIFIER}.Events"
MENU = f"{IDENTIFIER}.Menu"
BASIC_MODULE = "XlActuarial"
ARCHIVE = "xl_actuarial.oxt"
SETTINGS = "settings.json"
# As in commands/check_result.py.
RUN_DOCTOR = 'For the cure, run "xl-actuarial doctor" or "python run.py doctor" in a terminal.'
# As in cells/stored_calls.py, which LibreOffice's Python cannot import.
LITE_MARK = "_xldudf_"
LITE_PREFIXES = ("LIFE_", "XL_ACTUARIAL_")


def method_name(function: str) -> str:
    """A UNO method cannot have a name like net_premium."""
    return "fn" + function.replace("_", "")
