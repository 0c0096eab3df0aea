"""What an index of segregation means, in words that can be read aloud."""

# The rule of thumb for dissimilarity.
_LOW, _HIGH = 30, 60


def in_hundred(index: float) -> int:
    return round(index * 100)


def degree(dissimilarity: float) -> str:
    count = in_hundred(dissimilarity)
    if not _LOW <= count <= _HIGH:
        return "low" if count < _LOW else "high"
    end = "low" if count < _LOW + 10 else "high" if count > _HIGH - 10 else ""
    return f"at the {end} end of moderate" if end else "moderate"
