"""Quicker sums of the same payments, each for one common case."""

from xl_actuarial.engine.valuation.fast import exact_ages, one_or_two_lives, whole_ages

# Pairs of (applies, sum). Both take a stream, a group, the interest and the years elapsed.
QUICK_SUMS = (
    (whole_ages.applies, whole_ages.quick_sum),
    (whole_ages.is_listed_endowment, whole_ages.listed_endowment),
    (exact_ages.applies, exact_ages.quick_sum),
    (one_or_two_lives.applies, one_or_two_lives.quick_sum),
)
