// The best zones: improves a fresh answer while it is read, and keeps the best so far after Cancel.
(() => {
  const segdash = (window.segdash ??= {});
  const LANE = "zones";
  const WATCH_MS = 100; // Dash also puts what it is given on the page within this time.
  const STILL = 6; // In pixels.
  let isFresh = false;

  const isHere = () => segdash.page.path === "/plans/zones";
  const mark = (improving) => document.querySelector(".best-zones")?.toggleAttribute("data-improving", improving);

  async function improve() {
    const { revision, query, prefix } = segdash.page;
    const address = (route) => `${prefix}_update/zones/${route}?${segdash.spell(query)}`;
    const isWanted = () => revision === segdash.page.revision;
    // A visitor's heavy work runs one task at a time, so a new question must not wait for this.
    const watch = setInterval(() => isWanted() || stop(), WATCH_MS);
    const stop = () => (clearInterval(watch), mark(false), segdash.drop(LANE));
    mark(true);
    try {
      const { response, canceled } = await segdash.patiently(LANE, (headers) => fetch(address("improved"), { headers }));
      const keys = await (canceled ? await fetch(address("so-far")) : response)?.json();
      if (!keys || !isWanted()) return;
      if (keys.found) segdash.show({ ...query, ...keys }, { remember: false });
      if (keys.problem || canceled) segdash.toast(keys.problem ?? "Canceled. These are the best zones found so far.");
    } catch {
      segdash.toast("The server did not answer, so these zones were not improved. Try again.");
    } finally {
      clearInterval(watch);
      if (!segdash.isQueued(LANE)) mark(false);
    }
  }

  // An answer that came in the address is someone's own, and changes only when they ask.
  document.addEventListener("segdash:accepted", () => {
    const { found } = segdash.page.query;
    isFresh = isHere() && Boolean(found) && found !== new URLSearchParams(location.search).get("found");
    if (isFresh) segdash.remember();
  });

  function begin() {
    const { revision } = segdash.page;
    if (isFresh) setTimeout(() => revision === segdash.page.revision && document.getElementById("improve")?.click(), 3 * WATCH_MS);
    isFresh = false;
  }
  document.addEventListener("segdash:page", begin);
  document.addEventListener("segdash:settled", begin);

  function leaveAlone(area) {
    const left = new Set(segdash.page.query["leave-areas"]?.split(",").filter(Boolean));
    if (!left.delete(area)) left.add(area);
    segdash.show({ ...segdash.page.query, "leave-areas": [...left].join(",") });
  }

  let press;
  addEventListener("pointerdown", (event) => (press = event), true);
  addEventListener("click", ({ target, clientX: x, clientY: y }) => {
    const tool = document.getElementById("tap-areas");
    const isOn = tool?.ariaPressed === "true";
    if (target === tool) tool.ariaPressed = String(!isOn);
    if (target.id === "improve" && !document.querySelector("[data-waiting], [data-improving]")) improve();
    const isTap = isOn && target.matches("#map canvas") && Math.hypot(x - press.clientX, y - press.clientY) <= STILL;
    const area = isTap && segdash.areaAt(target.closest(".js-plotly-plot"), x, y);
    if (area) leaveAlone(area.id);
  }, true);
})();
