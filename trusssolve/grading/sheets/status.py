"""What a Moodle status tells: "Submitted for grading - 2 days 3 hours late - Graded"."""

import re
from typing import NamedTuple

# How each unit of time begins, in the languages that are known, and its length in days.
_UNITS = {
    r"year|jahr|ans?\b|añ|ann|ano|any|jaar|jar|год|лет|yıl|年": 365,
    r"day|tag|jour|d[ií][ae]|giorn|dag|dn|dzie|д[ен]|gün|päiv|天|日|일": 1,
    r"hour|stund|heure|hor|or[ae]|uur|uren|tim|godz|час|ч\b|saat|tunt|小时|小時|時間|시간": 1 / 24,
    r"min|мин|dk|dakika|分|분": 1 / 1440,
    r"se[ckg]|s\b|сек|sn|saniye|秒|초": 1 / 86400,
}
_AMOUNT = re.compile(r"(?<![\d.,:])(\d{1,3}) ?([^\W\d]+)")
_A_DATE = r"\d{4}|\d:\d\d"  # to which an extension was granted
_NOT_LATE = r"(?i)early|overdue|remaining|früh|überfällig|avance|anticip|antes"
_DRAFT = r"(?i)draft|entwurf|brouillon|borrador|bozza|rascunho|concept|черновик|草稿"


class Lateness(NamedTuple):
    late: bool = False
    days: float | None = None  # if the units are in a language that is known


def lateness_in(status: str) -> Lateness:
    """In any language, lateness is the one remark with a number that is not a date."""
    for remark in status.split(" - ")[1:]:
        if _AMOUNT.search(remark) and not re.search(f"{_NOT_LATE}|{_A_DATE}", remark):
            return Lateness(True, days_in(remark))
    return Lateness()


def days_in(text: str) -> float | None:
    days = 0.0
    for count, unit in _AMOUNT.findall(text.partition(" - ")[0][:200]):
        lengths = [length for word, length in _UNITS.items() if re.match(word, unit, re.I)]
        if not lengths:
            return None
        days += int(count) * lengths[0]
    return days or None


def is_draft(status: str) -> bool:
    return bool(re.match(_DRAFT, status.strip()))
