"""Slider to repaint on the Neighborhoods page, with Chicago's 2,047 inhabited tracts."""

from benchmarks.repaint import REAL_DATA, against_bare_page

if __name__ == "__main__":
    tracts = str(REAL_DATA / "tracts" / "us_tracts_2000.csv")
    path = "/neighborhoods?metro=Chicago&integration=1"
    charts = ["exit", "curve", "path", "trajectory"]
    for slider in ("integration", "response-white"):
        against_bare_page(path, slider, charts, data=tracts, target=0.5, latency_ms=100)
