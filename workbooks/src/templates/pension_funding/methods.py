"""The funding methods, each with the sums by which the sheet follows it through a career.

In a sum, a {name} is that column of the career's working in the same row. {name_next} is a year
later, {name_0} at entry, and {name_last} at retirement.
"""

from typing import NamedTuple

from workbooks.src.kit import say, styles


class Method(NamedTuple):
    name: str
    word: str
    label: str
    meaning: str
    cost: str
    liability: str
    colour: str
    dashed: bool = False


_PRORATED = "{value}*{served}/career_years"
_FROM_ENTRY = "{value_0}/{pay_to_come_0}", "{value_0}/{annuity_0}"
_UNEARNED = "{value}*(1-{served}/career_years)"
METHODS = (
    Method(
        "tuc",
        "traditional_unit_credit",
        say("Traditional unit credit", "Traditional Unit Credit"),
        say(
            "Holds the value of the pension earned so far, on pay so far. Each year also pays for "
            "the rise in pay on past service.",
            "Kewajiban adalah nilai kini manfaat dari masa kerja dan gaji sampai saat ini. Iuran "
            "juga membiayai kenaikan gaji atas masa kerja lalu.",
        ),
        "{value}*({earned_next}-{earned})",
        "{value}*{earned}",
        styles.ORANGE,
    ),
    Method(
        "puc",
        "projected_unit_credit",
        say("Projected unit credit", "Projected Unit Credit"),
        say(
            "Each year of service earns an equal part of the pension, on pay at retirement.",
            "Manfaat dihitung dari proyeksi gaji saat pensiun, lalu dibagi rata ke setiap tahun "
            "masa kerja.",
        ),
        "{value}/career_years",
        _PRORATED,
        styles.NAVY,
    ),
    Method(
        "share",
        "entry_age",
        say("Entry age, share of pay", "EAN, persentase gaji"),
        say(
            "The same share of pay, from joining to retirement, pays for the pension.",
            "Usia masuk normal (EAN): iuran berupa persentase gaji yang tetap, sejak usia masuk "
            "sampai pensiun.",
        ),
        _FROM_ENTRY[0] + "*{pay}",
        "{value}-" + _FROM_ENTRY[0] + "*{pay_to_come}",
        styles.TEAL,
    ),
    Method(
        "amount",
        "entry_age_amount",
        say("Entry age, level amount", "EAN, jumlah tetap"),
        say(
            "The same amount, from joining to retirement, pays for the pension.",
            "Iuran berupa jumlah yang tetap, sejak usia masuk sampai pensiun.",
        ),
        _FROM_ENTRY[1],
        "{value}-" + _FROM_ENTRY[1] + "*{annuity}",
        styles.PLUM,
        True,
    ),
    Method(
        "attained_share",
        "attained_age",
        say("Attained age, share of pay", "AAN, persentase gaji"),
        say(
            "Holds the projected unit credit liability. The rest is spread over the years to come "
            "as a share of pay, which is set again each year.",
            "Usia tercapai normal (AAN): kewajiban sama dengan Projected Unit Credit. Sisanya "
            "dibiayai dengan persentase gaji, yang dihitung ulang tiap tahun.",
        ),
        _UNEARNED + "/{pay_to_come}*{pay}",
        _PRORATED,
        styles.RED,
    ),
    Method(
        "attained_amount",
        "attained_age_amount",
        say("Attained age, level amount", "AAN, jumlah tetap"),
        say(
            "The same, but the rest is spread as a level amount.",
            "Sama seperti di atas, tetapi sisanya dibiayai dengan jumlah yang tetap.",
        ),
        _UNEARNED + "/{annuity}",
        _PRORATED,
        styles.GOLD,
        True,
    ),
    Method(
        "prorate",
        "benefit_prorate_percent",
        say("Benefit prorate, by pay", "Prorata manfaat, menurut gaji"),
        say(
            "Each year earns a part of the pension in proportion to that year's pay.",
            "Manfaat dibagi ke setiap tahun masa kerja sebanding dengan gaji tahun itu.",
        ),
        "{value}*{pay}/{paid_last}",
        "{value}*{paid}/{paid_last}",
        styles.GREY,
    ),
)
# The attained age methods hold the liability of projected unit credit.
OWN_LIABILITY = [method for method in METHODS if not method.name.startswith("attained")]
