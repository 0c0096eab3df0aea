"""Made-up school names: invented places, never people."""

from itertools import product

import numpy as np

_STARTS = (
    *("Ambril", "Brisk", "Calder", "Dovel", "Elsin", "Farrow", "Gannet", "Hask", "Ivrin"),
    *("Jasmer", "Kestrel", "Lorrel", "Marrin", "Nettle", "Osprel", "Pellam", "Quarrel", "Rindle"),
    *("Sorrel", "Tarrow", "Umber", "Vessel", "Wrennel", "Yarrel", "Zephrin", "Cóbal"),
)
_ENDS = ("wick", "mere", "holt", "fen", "combe", "garth", "thwaite", "stow")
_FEATURES = ("Bluff", "Commons", "Crossing", "Hollow", "Landing", "Reach", "Rise", "Wharf")


def place_names(count: int, rng: np.random.Generator) -> list[str]:
    """Distinct names, numbered once the combinations run out."""
    names = [
        f"{start}{end} {feature}" for start, end, feature in product(_STARTS, _ENDS, _FEATURES)
    ]
    order = rng.permutation(len(names))
    laps_and_turns = (divmod(position, len(names)) for position in range(count))
    return [names[order[turn]] + (f" {lap + 1}" if lap else "") for lap, turn in laps_and_turns]
