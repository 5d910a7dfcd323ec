"""The text that names a law of mortality, such as `makeham(0.00022; 2.7e-06; 1.124)`."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache, partial

from xl_actuarial.engine.errors import ActuarialError
from xl_actuarial.engine.survival.laws import (
    AnyLaw,
    Beard,
    ConstantForce,
    DeMoivre,
    HeligmanPollard,
    Makeham,
    Weibull,
)
from xl_actuarial.engine.survival.table import MortalityTable
from xl_actuarial.reading.text import fold

# Each law: what builds it, the counts of parameters that it takes, and their names.
_LAWS: dict[str, tuple[Callable[..., AnyLaw], tuple[int, ...], str]] = {
    "makeham": (Makeham, (3,), "three parameters: A, B and c"),
    "gompertz": (partial(Makeham, 0.0), (2,), "two parameters: B and c"),
    "weibull": (Weibull, (2,), "two parameters: k and n"),
    "de_moivre": (DeMoivre, (1, 2), "omega and, if wanted, a power"),
    "constant": (ConstantForce, (1,), "one parameter: mu"),
    "kannisto": (lambda a, b, c=0.0: Beard(a, b, 1.0, c), (2, 3), "A, B and, if wanted, C"),
    "beard": (Beard, (3, 4), "A, B, K and, if wanted, C"),
    "heligman_pollard": (HeligmanPollard, (8,), "eight parameters: A to H"),
}
_SPELLINGS = {fold(law): law for law in _LAWS}


def law_text(law: str, parameters: Sequence[float]) -> str:
    """Text from which `law_table` rebuilds the very same floats, whatever the locale."""
    build_law(law, parameters)
    return f"{law}({'; '.join(repr(float(p)).removesuffix('.0') for p in parameters)})"


def law_table(text: str) -> MortalityTable | None:
    """The table of the law that the text names, or None if it names no law."""
    match = re.fullmatch(r"([^()]+)\(([^()]*)\)", text.strip())
    law = _SPELLINGS.get(fold(match[1])) if match else None
    if match is None or law is None:
        return None
    # Only semicolons part parameters: de_moivre(100,5) could be one number or two.
    try:
        parameters = [float(part) for part in match[2].split(";")]
    except ValueError:
        raise ActuarialError(
            f'Cannot read "{text}". Use MORTALITY_LAW, or write decimal points and semicolons, '
            "as in makeham(0.00022; 2.7e-6; 1.124)."
        ) from None
    return _tabulate(law_text(law, parameters), build_law(law, parameters))


@lru_cache(maxsize=256)
def _tabulate(name: str, law: AnyLaw) -> MortalityTable:
    return MortalityTable.from_law(name, law)


def build_law(law: str, parameters: Sequence[float]) -> AnyLaw:
    if law not in _LAWS:
        raise ActuarialError(f'"{law}" is not a law. Use one of: {", ".join(_LAWS)}.')
    build, counts, wanted = _LAWS[law]
    if len(parameters) not in counts:
        raise ActuarialError(f'The law "{law}" takes {wanted}.')
    return build(*map(float, parameters))
