"""The house style. A style is a dict of XlsxWriter format properties; combine them with `|`."""

Style = dict[str, object]

NAVY = "#1F3A5F"
TEAL = "#1B7F79"
ORANGE = "#C8641E"
PLUM = "#7A4B94"
GOLD = "#D9A400"
RED = "#B0303A"
GREY = "#5F6B7A"
RULE_GREY = "#D5DBE3"
CHART_COLOURS = (NAVY, ORANGE, TEAL, PLUM, GREY)

BASE: Style = {"font_name": "Arial", "font_size": 10, "valign": "vcenter"}
PLAIN: Style = {}
BOLD: Style = {"bold": True}
LEFT: Style = {"align": "left"}
CENTRE: Style = {"align": "center"}
RIGHT: Style = {"align": "right"}
INDENT: Style = {"align": "left", "indent": 1}
WRAP: Style = {"text_wrap": True}

TITLE: Style = {"font_size": 16, "bold": True, "font_color": NAVY}
NOTE: Style = {"font_size": 9, "font_color": GREY}
HEADING: Style = {"font_size": 11, "bold": True, "font_color": NAVY, "bottom": 2}
HEADING |= {"bottom_color": NAVY, "valign": "bottom"}
HEADER: Style = BOLD | RIGHT | WRAP | {"font_color": "#FFFFFF", "bg_color": NAVY}
CELL: Style = {"bottom": 1, "bottom_color": RULE_GREY}
KEY: Style = CELL | CENTRE | BOLD | {"font_color": NAVY, "bg_color": "#EEF2F7"}
TOTAL: Style = BOLD | {"top": 1, "bottom": 1, "top_color": NAVY, "bottom_color": NAVY}
RESULT: Style = CELL | BOLD | {"font_color": NAVY, "bg_color": "#E3ECF7"}
CODE: Style = {"font_name": "Courier New", "font_size": 9, "font_color": GREY}
INPUT: Style = RIGHT | {"font_color": "#0000FF", "bg_color": "#FFF9DB", "locked": False}
INPUT |= {"border": 1, "border_color": "#D9C77A"}
FIT: Style = {"shrink": True}  # A long amount gets smaller, and never turns into ####.
LABEL = CELL | NOTE
FIGURE = CELL | RIGHT | FIT

# For conditional formats, which take colours but no font or alignment.
GOOD: Style = {"font_color": "#17603A", "bg_color": "#E2F3E7"}
BAD: Style = {"font_color": "#9C1C1C", "bg_color": "#FBE0E0"}
WARNING: Style = {"font_color": "#8A4410", "bg_color": "#FDEBD7"}

PERCENT: Style = {"num_format": "0.00%"}
DATE: Style = {"num_format": "d mmm yyyy"}


def decimals(places: int) -> Style:
    """A number with separators between its thousands."""
    return {"num_format": "#,##0" + ("." + "0" * places if places else "")}


WHOLE = decimals(0)
AMOUNT: Style = {"num_format": "#,##0;-#,##0"}  # Of money, in whole rupiah.
MONEY = decimals(2)
FACTOR = decimals(6)
