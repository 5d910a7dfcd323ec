"""Keeps Excel's refusal of a two-letter name, such as AX, from losing the other functions.

Microsoft asks for names of three letters, and Lite registers all functions in one call.
"""

import sys
from functools import cache

from xl_actuarial.cells.stored_calls import SHORT_NAMES

# In JavaScript, so that it still works if Lite starts another Python in the same page.
_RETRY = """(manager, shortNames) => {
  const register = manager.register.bind(manager);
  const retrying = async (metadata, ...rest) => {
    try {
      return await register(metadata, ...rest);
    } catch (refusal) {
      const all = JSON.parse(metadata);
      const functions = all.functions.filter(({ id }) => !shortNames.split(" ").includes(id));
      return register(JSON.stringify({ ...all, functions }), ...rest);
    }
  };
  manager.register = retrying;
  return manager.register === retrying;
}"""


@cache
def guard_registration() -> bool:
    """Has a refused registration made again without the short names. False if it cannot."""
    if sys.platform != "emscripten":
        return True  # No Excel is there to refuse them.
    try:
        import js  # Only Pyodide has these.
        from pyodide.code import run_js

        # For an older Excel, Lite registers in another way.
        return bool(
            js.Office.context.requirements.isSetSupported("CustomFunctions", "1.6")
            and run_js(_RETRY)(js.Excel.CustomFunctionManager, " ".join(SHORT_NAMES))
        )
    except Exception:  # Lite may keep Excel's objects from Python, or forbid running JavaScript.
        return False
