"""A lever or a click to repaint on the Charters page, on the demo city."""

from benchmarks.repaint import against_bare_page

_CHARTS = ["effects", "trajectory"]

if __name__ == "__main__":
    against_bare_page("/charters", "funding", _CHARTS, target=5)
    against_bare_page("/charters", "map", _CHARTS, target=5)
