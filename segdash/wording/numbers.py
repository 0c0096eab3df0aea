"""Numbers as they appear in sentences."""

import math


def percent(share: float, places: int = 0) -> str:
    """A share that rounds to 0% or 100% without being so gets a decimal, or is bounded."""
    if not math.isfinite(share):
        return "n/a"
    text = f"{share:.{places}%}"
    if float(text[:-1]) in (0, 100) and 0 < share < 1:
        return percent(share, 1) if places == 0 else "under 0.1%" if share < 0.5 else "over 99.9%"
    return text


def index_points(index: float) -> str:
    """An index of segregation as every screen gives it: from 0 to 100."""
    return f"{index * 100:.0f}"


def told_apart(first: float, second: float) -> tuple[str, str]:
    """Two shares, with a decimal if whole percents would hide their difference."""
    places = int(percent(first) == percent(second) and percent(first, 1) != percent(second, 1))
    return percent(first, places), percent(second, places)


def signed(value: float, places: int = 2) -> str:
    """A number with a true minus sign."""
    return f"{round(value, places) + 0.0:,.{places}f}".replace("-", "−")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def spelled(count: int) -> str:
    """In a word, up to ten."""
    words = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
    return words[count] if count < len(words) else f"{count:,}"


def in_ten(chance: float) -> str:
    """A chance as so many in ten, without rounding a doubt up to a certainty."""
    if chance in (0, 1):
        return "all" if chance else "none of the"
    tenths = round(chance * 10)
    return {0: "under 1 of 10", 10: "over 9 of 10"}.get(tenths, f"{tenths} of 10")


def chance_words(chance: float) -> str:
    """It finishes "a chance of …", without rounding a doubt up to a certainty."""
    tenths = round(chance * 10)
    return {0: "under 1 in 10", 10: "over 9 in 10"}.get(tenths, f"about {tenths} in 10")


def dollars(amount: float) -> str:
    """To three figures or so, which is more than the model knows."""
    sign, size = "−" if round(amount, -3) < 0 else "", abs(amount)
    return f"{sign}${size / 1e6:.2f} million" if size >= 1e6 else f"{sign}${round(size, -3):,.0f}"
