"""Life-contingency functions for spreadsheets and Python.

Every worksheet function is here under its name in lower case.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from xl_actuarial.engine.errors import ActuarialError
    from xl_actuarial.functions.curves import spot_curve
    from xl_actuarial.functions.dates import age_at
    from xl_actuarial.functions.decrements import decrement_table
    from xl_actuarial.functions.employee_benefits import (
        benefit_maturity,
        benefit_plan,
        employee_benefit,
        long_service_benefit,
    )
    from xl_actuarial.functions.experience import exposure
    from xl_actuarial.functions.explain import explain, notes
    from xl_actuarial.functions.fitting import fit_law, graduate
    from xl_actuarial.functions.funds import (
        guarantee_cost,
        unit_fund,
        unit_profit,
        unit_profit_test,
    )
    from xl_actuarial.functions.interest import (
        accumulation,
        accumulation_moment,
        accumulation_stats,
        annuity_certain,
        convert_rate,
        discount_factor,
    )
    from xl_actuarial.functions.life_table import (
        commutation,
        life_expectancy,
        life_table,
        lx,
        mux,
        px,
        qx,
    )
    from xl_actuarial.functions.pensions import pension_funding
    from xl_actuarial.functions.policies import (
        extended_term,
        gross_premium,
        loss_percentile,
        loss_variance,
        net_premium,
        paid_up,
        reserve,
        reserve_schedule,
        sum_insured,
    )
    from xl_actuarial.functions.populations import abridged_table, lee_carter
    from xl_actuarial.functions.present_values import (
        annuity,
        annuity_woolhouse,
        ax,
        endowment,
        life_pv,
        pure_endowment,
        pv_variance,
    )
    from xl_actuarial.functions.projections import cash_flows, profit, profit_premium, profit_test
    from xl_actuarial.functions.short_rates import fit_short_rate, short_rate_curve
    from xl_actuarial.functions.states import state_probability, state_pv
    from xl_actuarial.functions.table_making import (
        adjust_table,
        blend_tables,
        improve_table,
        mortality_law,
        tables,
    )
    from xl_actuarial.library.importing import read_table
    from xl_actuarial.portfolios import project_policies, value_employees, value_policies
    from xl_actuarial.portfolios.extracts.values.schedules import read_curve
    from xl_actuarial.recalc import recalculate

# Each name is imported when first used, so that `doctor` can start when NumPy will not load.
# These are the names that the catalogue does not have.
_MODULES = {
    "ActuarialError": "xl_actuarial.engine.errors",
    "notes": "xl_actuarial.functions.explain",
    "project_policies": "xl_actuarial.portfolios",
    "read_curve": "xl_actuarial.portfolios.extracts.values.schedules",
    "read_table": "xl_actuarial.library.importing",
    "recalculate": "xl_actuarial.recalc",
    "value_employees": "xl_actuarial.portfolios",
    "value_policies": "xl_actuarial.portfolios",
}

__all__ = [
    "ActuarialError",
    "abridged_table",
    "accumulation",
    "accumulation_moment",
    "accumulation_stats",
    "adjust_table",
    "age_at",
    "annuity",
    "annuity_certain",
    "annuity_woolhouse",
    "ax",
    "benefit_maturity",
    "benefit_plan",
    "blend_tables",
    "cash_flows",
    "commutation",
    "convert_rate",
    "decrement_table",
    "discount_factor",
    "employee_benefit",
    "endowment",
    "explain",
    "exposure",
    "extended_term",
    "fit_law",
    "fit_short_rate",
    "graduate",
    "gross_premium",
    "guarantee_cost",
    "improve_table",
    "lee_carter",
    "life_expectancy",
    "life_pv",
    "life_table",
    "long_service_benefit",
    "loss_percentile",
    "loss_variance",
    "lx",
    "mortality_law",
    "mux",
    "net_premium",
    "notes",
    "paid_up",
    "pension_funding",
    "profit",
    "profit_premium",
    "profit_test",
    "project_policies",
    "pure_endowment",
    "pv_variance",
    "px",
    "qx",
    "read_curve",
    "read_table",
    "recalculate",
    "reserve",
    "reserve_schedule",
    "short_rate_curve",
    "spot_curve",
    "state_probability",
    "state_pv",
    "sum_insured",
    "tables",
    "unit_fund",
    "unit_profit",
    "unit_profit_test",
    "value_employees",
    "value_policies",
]


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from xl_actuarial.functions import CATALOGUE

    module = _MODULES.get(name) or CATALOGUE[name.upper()].body.__module__
    globals()[name] = getattr(importlib.import_module(module), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
