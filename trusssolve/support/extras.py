"""The libraries that are installed only on request."""

import sys
from importlib.util import find_spec

_PACKAGES = {
    "plot": "matplotlib",
    "symbolic": "sympy",
    "xlsx": "openpyxl",
    "dxf": "ezdxf",
    "size": "scipy",
}


class MissingExtraError(ImportError):
    """The work needs a library that is installed only on request."""


def has_extra(extra: str) -> bool:
    return find_spec(_PACKAGES[extra]) is not None


def require_extra(extra: str) -> None:
    """The line names the library, as trusssolve is not on PyPI, and this Python, as the `pip` on
    the path may be another's."""
    if not has_extra(extra):
        package = _PACKAGES[extra]
        python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
        raise MissingExtraError(
            f"this needs {package}, from the `{extra}` extra; "
            f"install it with `{python} -m pip install {package}`"
        )
