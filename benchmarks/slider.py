"""Slider to repaint on the School page, with every school of Los Angeles County."""

from benchmarks.repaint import LOS_ANGELES, against_bare_page

if __name__ == "__main__":
    charts = ["curve", "trajectory", "path"]
    for slider in ("response-white", "draw-white"):
        against_bare_page("/schools", slider, charts, data=LOS_ANGELES, target=0.5, latency_ms=100)
