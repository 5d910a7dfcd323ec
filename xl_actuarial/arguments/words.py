"""The words that arguments take, in English and Indonesian."""

from typing import NamedTuple

from xl_actuarial.declaring.kinds.single_values import Count, CountOrWord, OneWord, Word
from xl_actuarial.engine.funds.step import DeathBenefit
from xl_actuarial.engine.interest.discounting import CONTINUOUS
from xl_actuarial.engine.interest.equivalent_rates import RateKind
from xl_actuarial.engine.interest.random_rates import Lognormal, Normal
from xl_actuarial.engine.interest.short_rates import Model, Scheme
from xl_actuarial.engine.policies.bases import Basis
from xl_actuarial.engine.policies.projecting.profit_measures import Measure
from xl_actuarial.engine.policies.terms import SINGLE, Product
from xl_actuarial.engine.states.model import Figures
from xl_actuarial.engine.survival import status
from xl_actuarial.engine.survival.ages import AgeKind
from xl_actuarial.engine.survival.decrements.associated_rates import Conversion
from xl_actuarial.engine.survival.decrements.making import Form
from xl_actuarial.engine.survival.life import Assumption
from xl_actuarial.engine.valuation.commutation import Symbol
from xl_actuarial.engine.valuation.streams import Event, Woolhouse

HIGHEST_FREQUENCY = 10_000


class Method(NamedTuple):
    assumption: Assumption
    woolhouse: Woolhouse | None = None


UDD = Method(Assumption.UDD)

_ASSUMPTIONS = {
    Assumption.UDD: "udd, uniform, linear, seragam, linier",
    Assumption.CONSTANT_FORCE: "constant_force, cfm, exponential, laju konstan, eksponensial",
    Assumption.BALDUCCI: "balducci, hyperbolic, hiperbolik",
    Assumption.EXACT: "exact, eksak",
}
ASSUMPTIONS = Word(_ASSUMPTIONS)
METHODS = Word(
    {Method(assumption): words for assumption, words in _ASSUMPTIONS.items()}
    | {Method(Assumption.UDD, Woolhouse(order)): f"woolhouse{order}" for order in (2, 3)}
)
_PERIODS = {
    1: "yearly, annual, annually, tahunan",
    2: "half_yearly, semiannual, semiannually, semesteran, semester, setengah tahunan",
    4: "quarterly, triwulanan, triwulan, kuartalan, kuartal",
    12: "monthly, bulanan",
    52: "weekly, mingguan",
    365: "daily, harian",
}
_CONTINUOUS = {CONTINUOUS: "continuous, continuously, kontinu, kontinyu"}
_SINGLE = {SINGLE: "single, single premium, sekaligus, tunggal, premi tunggal, premi sekaligus"}
FREQUENCIES = CountOrWord(Count(1, HIGHEST_FREQUENCY), {**_PERIODS, **_CONTINUOUS})
PREMIUM_FREQUENCIES = CountOrWord(FREQUENCIES.count, {**_PERIODS, **_CONTINUOUS, **_SINGLE})
LAPSE_FREQUENCIES = CountOrWord(Count(1, 365), _PERIODS)
TIMINGS = Word(
    {
        Event.DUE: "due, advance, in advance, awal, di muka",
        Event.IMMEDIATE: "immediate, arrears, in arrears, akhir",
    }
)
PRODUCTS = Word(
    {
        Product.WHOLE_LIFE: "whole_life, whole life insurance, seumur hidup, jiwa seumur hidup, "
        "asuransi seumur hidup, asuransi jiwa seumur hidup",
        Product.TERM: "term, term life, term insurance, term assurance, berjangka, jiwa berjangka, "
        "asuransi berjangka, asuransi jiwa berjangka",
        Product.ENDOWMENT: "endowment, endowment insurance, endowment assurance, dwiguna, "
        "endowmen, jiwa dwiguna, asuransi dwiguna, asuransi jiwa dwiguna",
        Product.PURE_ENDOWMENT: "pure_endowment, dwiguna murni, endowmen murni, endowment murni",
        Product.ANNUITY: "annuity, life annuity, deferred annuity, anuitas, anuitas jiwa, "
        "anuitas hidup, anuitas tertunda",
    }
)
STATUSES = Word(
    {
        status.JOINT: "joint, joint life, gabungan, hidup gabungan",
        status.LAST_SURVIVOR: "last_survivor, hidup terakhir, terakhir",
        status.REVERSIONARY: "reversionary, reversioner, janda, duda",
        status.joint_survivor: "joint_survivor, joint and survivor, gabungan dan ahli waris",
        status.Order.DIES_FIRST: "dies_first, meninggal pertama, meninggal lebih dulu",
        status.Order.DIES_SECOND: "dies_second, meninggal kedua, meninggal kemudian",
    }
)
_FORMS = {
    Form.DEPENDENT: "dependent, dependen, tak bebas",
    Form.INDEPENDENT: "independent, absolute, independen, bebas",
    Form.COUNTS: "counts, numbers, jumlah",
}
SHOWN_FORMS = Word(_FORMS)
FORMS = Word(_FORMS | {Form.FORCE: "force, forces, laju, percepatan"})
STATE_FIGURES = Word(
    {
        Figures.PROBABILITIES: "probabilities, probability, peluang, probabilitas",
        Figures.FORCES: "forces, force, intensities, laju, intensitas, percepatan",
        Figures.SMOOTH_FORCES: "smooth_forces, smooth force, laju mulus, intensitas mulus",
    }
)
CONVERSIONS = Word(
    {
        Conversion.UDD: "udd, constant_force, seragam, laju konstan",
        Conversion.UDD_SINGLE: "udd_single, seragam tunggal",
    }
)
_BASES = {
    Basis.NET: "net, neto, netto, bersih, prospective, prospektif",
    Basis.GROSS: "gross, bruto, kotor, premium sufficiency, kecukupan premi",
    Basis.FPT: "fpt, full preliminary term",
    Basis.ZILLMER: "zillmer",
    Basis.COMMISSIONERS: "commissioners, crvm, commissioner, komisioner",
    Basis.ILLINOIS: "illinois",
    Basis.CANADIAN: "canadian, canada, kanada",
    Basis.NEW_JERSEY: "new_jersey",
    Basis.RETROSPECTIVE: "retrospective, retrospektif, fackler",
}
BASES = Word(_BASES)
_OWN_BASES = {
    "none": "none, no reserve, tanpa cadangan",
    "zeroised": "zeroised, zeroized, dinolkan",
}
PROFIT_BASES = Word({**_BASES, **_OWN_BASES})
FUND_BASES = Word(_OWN_BASES)
FUND_FREQUENCIES = CountOrWord(LAPSE_FREQUENCIES.count, {**_PERIODS, **_SINGLE})
DEATH_BENEFITS = Word(
    {
        DeathBenefit.ADDED: "added, type b, ditambah, ditambahkan",
        DeathBenefit.GREATER: "greater, type a, terbesar, lebih besar, mana yang lebih besar",
    }
)
CHARGE_TIMINGS = Word({"start": "start, awal", "end": "end, akhir"})
PERIODS = OneWord({count: f"{_PERIODS[count]}, {count}" for count in (1, 4, 12)})
MEASURES = Word(
    {
        Measure.NPV: "npv, net present value, nilai sekarang bersih, nilai kini bersih",
        Measure.MARGIN: "margin, profit margin, marjin, margin laba",
        Measure.IRR: "irr, internal rate of return, tingkat pengembalian internal",
        Measure.PAYBACK: "payback, discounted payback, dpp, periode pengembalian, balik modal",
    }
)
RATE_KINDS = Word(
    {
        RateKind.EFFECTIVE: "effective, efektif",
        RateKind.DISCOUNT: "discount, diskonto, diskon",
        RateKind.NOMINAL: "nominal",
        RateKind.NOMINAL_DISCOUNT: "nominal_discount, diskonto nominal, diskon nominal",
        RateKind.FORCE: "force, delta, laju bunga, percepatan bunga",
    }
)
COMPOUNDINGS = Word({"compound": "compound, majemuk", "simple": "simple, tunggal, sederhana"})
DISTRIBUTIONS = Word({Normal: "normal", Lognormal: "lognormal"})
SHORT_RATE_MODELS = Word({Model.VASICEK: "vasicek", Model.CIR: "cir, cox ingersoll ross"})
SCHEMES = Word({Scheme.EXACT: "exact, eksak", Scheme.EULER: "euler, euler maruyama"})
OBSERVATION_FREQUENCIES = CountOrWord(FREQUENCIES.count, _PERIODS)
EXPECTATIONS = Word({1: "curtate, diskret, ringkas", CONTINUOUS: "complete, lengkap"})
FORCES = Word({"law": "law, exact, hukum, eksak", "estimate": "estimate, taksiran, estimasi"})
SYMBOLS = Word({symbol: f"{symbol.name}, {symbol.name}x" for symbol in Symbol})
LAWS = Word(
    {
        "makeham": "makeham",
        "gompertz": "gompertz",
        "weibull": "weibull",
        "de_moivre": "de_moivre",
        "constant": "constant, constant force, exponential, konstan, eksponensial",
        "kannisto": "kannisto",
        "beard": "beard",
        "heligman_pollard": "heligman_pollard",
    }
)
GRADUATION_SCALES = Word(
    {"rate": "rate, rates, q, qx, tingkat, peluang", "logit": "logit, log odds"}
)
AGE_KINDS = Word(
    {
        AgeKind.LAST: "last, last birthday, terakhir",
        AgeKind.NEAREST: "nearest, nearest birthday, terdekat",
        AgeKind.NEXT: "next, next birthday, berikutnya",
        AgeKind.EXACT: "exact, eksak, tepat",
    }
)
EXPOSURE_KINDS = OneWord({"initial": "initial, awal", "central": "central, sentral, pusat"})
ANNIVERSARIES = OneWord(
    {"starts": "starts, start, mengawali, awal", "ends": "ends, end, mengakhiri, akhir"}
)
FOR_LIFE = ("life", "for life", "whole_life", "seumur hidup")
FOR_EVER = ("perpetual", "perpetuity", "abadi", "selamanya", "perpetuitas")
