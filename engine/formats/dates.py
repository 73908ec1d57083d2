"""Dates as people write them. One whose day and month could be swapped is never guessed."""

import calendar
import re
from collections.abc import Iterable
from datetime import date, timedelta
from typing import Literal

from ..study.errors import BowknotError

Order = Literal["day", "month"]
"""Which of the two comes first."""
_MONTHS = (
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
)
_DAYS_IN = {"day": 1, "week": 7}
_TIME_OF_DAY = r"[T ]\d\d?:\d\d\S*(?: ?[AaPp][Mm])?"
_YEAR_LAST = re.compile(rf"(\d\d?)([/.-]) ?(\d\d?)\2 ?(?:\d\d|\d{{4}})(?:{_TIME_OF_DAY})?")
_EXAMPLE = "Write it like 2027-03-15 or 15 Mar 2027."


def read_date(text: str, place: str = "", order: Order | None = None, today: date | None = None) -> date:
    """Given `today`, it also reads "in 2 weeks" or "tomorrow", and takes a date without a year as the next such day."""
    words = re.sub(rf"(?<=\d)(st|nd|rd|th)\b|{_TIME_OF_DAY}$", "", text.strip()).lower()
    if today:
        words = re.sub("^(next|in an?) ", "1 ", {"today": "0 days", "tomorrow": "1 day"}.get(words, words))
    if today and (ahead := re.fullmatch(r"(?:in )?(\d{1,4}) (day|week)s?", words)):
        return today + timedelta(int(ahead[1]) * _DAYS_IN[ahead[2]])
    if today and (ahead := re.fullmatch(r"(?:in )?(\d{1,2}) (month|year)s?", words)):
        year, month = divmod(today.month - 1 + int(ahead[1]) * (12 if ahead[2] == "year" else 1), 12)
        year, month = today.year + year, month + 1
        return date(year, month, min(today.day, calendar.monthrange(year, month)[1]))
    parts = re.findall(r"\d+|[a-z]+", words)
    numbers = [part for part in parts if part.isdigit()]
    named = [n for n, month in enumerate(_MONTHS, 1) for part in parts if len(part) > 2 and month.startswith(part)]
    try:
        if len(named) == 1 and len(parts) == 2 and today and len(numbers[0]) < 3:
            this_year = date(today.year, named[0], int(numbers[0]))
            return this_year if this_year >= today else this_year.replace(today.year + 1)
        if len(named) == 1 and len(parts) == 3 and len(numbers) == 2:
            day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
            return date(_year(year), named[0], int(day))
        if len(parts) == len(numbers) == 3:
            return _from_numbers(text, place, numbers, "day" if order is None and "." in words else order)
    except ValueError, OverflowError, IndexError:
        pass
    raise BowknotError(place, f'"{text.strip()}" is not a date', _EXAMPLE)


def looks_like_date(text: str) -> bool:
    if not 6 <= len(text) <= 40:
        return False
    try:
        return could_be_swapped(text) or bool(read_date(text))
    except BowknotError:
        return False


def could_be_swapped(text: str) -> bool:
    """Whether it is another date if day and month change places. With points between them, the day is first."""
    found = _YEAR_LAST.fullmatch(text)
    return bool(found and found[2] != "." and int(found[1]) != int(found[3]) and max(int(found[1]), int(found[3])) < 13)


def both_readings(text: str) -> dict[Order, str]:
    """Of a date that could be swapped."""
    orders: tuple[Order, ...] = "day", "month"
    return {order: f"{read_date(text, order=order):%d %B %Y}".lstrip("0") for order in orders}


def order_shown(texts: Iterable[str]) -> Order | None:
    """The order that these dates show beyond doubt; None if they show neither, or both."""
    orders: set[Order] = set()
    for found in filter(None, map(_YEAR_LAST.fullmatch, texts)):
        first, second = int(found[1]), int(found[3])
        if min(first, second) <= 12 < max(first, second) <= 31:
            orders.add("day" if first > second else "month")
    return orders.pop() if len(orders) == 1 else None


def _year(digits: str) -> int:
    if len(digits) not in (2, 4):
        raise ValueError(digits)
    return int(digits) if len(digits) == 4 else int(digits) + (2000 if int(digits) < 60 else 1900)


def _from_numbers(text: str, place: str, numbers: list[str], order: Order | None) -> date:
    if len(numbers[0]) == 4:
        return date(*map(int, numbers))
    first, second, year = int(numbers[0]), int(numbers[1]), _year(numbers[2])
    if order is None and first != second and max(first, second) <= 12:
        either = (f"{day} {_MONTHS[month - 1].capitalize()}" for day, month in ((first, second), (second, first)))
        raise BowknotError(place, f'"{text.strip()}" could be {" or ".join(either)}', _EXAMPLE)
    day_first = order == "day" if order else first > 12
    return date(year, second, first) if day_first else date(year, first, second)
