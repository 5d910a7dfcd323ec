"""The public functions, a module a family, and the catalogue that lists them.

The code for risk, fitting and decrement tables is imported by the functions that use it, when they
are first called. At the top it would add a tenth to every start of a spreadsheet's engine.
"""

# The order of these imports is the order of the catalogue.
# isort: off
from xl_actuarial.functions import (  # noqa: F401
    present_values,
    policies,
    projections,
    funds,
    employee_benefits,
    pensions,
    states,
    interest,
    curves,
    short_rates,
    life_table,
    dates,
    table_making,
    decrements,
    experience,
    fitting,
    populations,
    explain,
)

# isort: on
from xl_actuarial.declaring.declaration import CATALOGUE, Example, Function
from xl_actuarial.declaring.parameter import Parameter
from xl_actuarial.declaring.raw_values import Coded

__all__ = ["CATALOGUE", "Coded", "Example", "Function", "Parameter"]
