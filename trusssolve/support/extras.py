"""The libraries that are installed only on request."""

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
    if not has_extra(extra):
        raise MissingExtraError(
            f"this needs {_PACKAGES[extra]}, which the `{extra}` extra provides; install it with "
            f"`pip install 'trusssolve[{extra}]'`, or `pip install '.[{extra}]'` in a checkout"
        )
