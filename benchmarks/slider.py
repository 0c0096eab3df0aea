"""Slider to repaint on the School page, with every school of Los Angeles County."""

from benchmarks.repaint import REAL_DATA, against_bare_page

if __name__ == "__main__":
    schools = str(REAL_DATA / "schools" / "la_county_2011_2016.csv")
    against_bare_page("/schools", "response-white", ["curve", "trajectory", "path"], data=schools)
