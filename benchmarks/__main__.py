import os
import platform
from importlib.metadata import version

from benchmarks.comparison import CONTENDERS, compare
from benchmarks.exact_ages import compare_at_exact_ages
from benchmarks.exposure import compare_exposure
from benchmarks.scaling import scale
from benchmarks.states import compare_in_several_states
from benchmarks.unit_linked import compare_unit_linked

packages = ", ".join(f"{name} {version(name)}" for name in ("numpy", *CONTENDERS[2:]))
print(
    f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, {packages}"
)
compare()
compare_at_exact_ages()
compare_in_several_states()
scale()
compare_exposure()
compare_unit_linked()
