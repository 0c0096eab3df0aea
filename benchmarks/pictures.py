"""Follows the guides in the demo city, and keeps a picture of each step."""

from benchmarks.repaint import ROOT, chromium, serving

_PICTURES = ROOT / "docs" / "pictures"
_DRAWING_MS = 3000


def main() -> None:
    with serving("app:server", SEGDASH_DATA="demo") as (address, _), chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})

        def keep(name: str, shown: str) -> None:
            page.wait_for_selector(shown)
            page.wait_for_timeout(_DRAWING_MS)
            page.screenshot(path=_PICTURES / f"{name}.png")

        page.goto(f"{address}/schools?draw-white=0.25")
        keep("tipping", "#curve .main-svg")
        view = "district=Quillhaven&level=elementary"
        page.goto(f"{address}/plans?{view}&close=S0003&pair=S0012:S0044&school=S0003")
        page.wait_for_timeout(_DRAWING_MS)
        keep("plans", "#map .maplibregl-canvas")
        page.goto(f"{address}/plans/zones?{view}")
        page.wait_for_selector("text=of further search", timeout=120_000)
        keep("zones", "#map .maplibregl-canvas")
        page.goto(f"{address}/district?district=Quillhaven")
        keep("district", "#trajectory .main-svg")
        page.locator("#changing a", has_text="Wrennelcombe Hollow").click()
        page.locator("#draw-white input").fill("50")
        page.locator("#draw-white input").blur()
        keep("school", "text=With your changes")
        page.set_viewport_size({"width": 880, "height": 760})
        page.set_content(page.request.get(page.url.replace("/schools", "/_brief/schools")).text())
        keep("brief", "figure")


if __name__ == "__main__":
    main()
