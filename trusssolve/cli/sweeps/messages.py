"""A sweep's warnings and errors on standard error, where repeats would bury each other."""

import re
from collections import defaultdict
from collections.abc import Iterable

from trusssolve.analyses.variants.variant import Variant
from trusssolve.cli.console import complain, warn
from trusssolve.support.wording import counted, named, quoted
from trusssolve.typeset.parameters import assignments


class Messages:
    def __init__(self, deck: str) -> None:
        self._deck = deck
        self._warned = defaultdict[str, list[str]](list)  # the variants, by kind of warning
        self._first: dict[str, str] = {}  # the warning that was given, by its kind
        self._failed: list[str] = []
        self._last_error = ""

    def tell(self, variant: Variant, warnings: Iterable[str]) -> None:
        """Each error, and the first of those warnings that differ only in their numbers."""
        subject = f"variant {variant.name} ({assignments(variant.settings)})"
        for warning in warnings:
            kind = re.sub(r"[-+]?\d[\d.,]*(e[-+]?\d+)?", "", warning)
            names = self._warned[kind]
            self._first.setdefault(kind, warning)
            if not names or names[0] == variant.name:
                warn(self._deck, [f"{subject}: {warning}"])
            if variant.name not in names[-1:]:
                names.append(variant.name)
        if variant.error:
            self._failed.append(variant.name)
            error, is_repeat = str(variant.error), str(variant.error) == self._last_error
            complain(
                f"{self._deck}: {subject} failed" + (" likewise" if is_repeat else f":\n{error}")
            )
            self._last_error = error

    def sum_up(self, total: int) -> None:
        for kind, (first, *others) in self._warned.items():
            if others:
                which = f"{quoted(self._first[kind], 40)} was said of variant {first}"
                warn(self._deck, [f"{which}, and holds for {named('variant', others)} too"])
        if self._failed:
            share = f"{len(self._failed):,} of {counted(total, 'variant')}"
            complain(f"{self._deck}: {share} failed: {named('variant', self._failed)}")
