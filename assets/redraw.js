// Redrawing a zone on the Plans page, by tap and by lasso; and opening a plan's file.
(() => {
  const segdash = (window.segdash ??= {});
  const STILL = 6; // In pixels.
  const MOST_CORNERS = 80; // Four characters each, so that a lasso fits in the room that a link leaves.
  const DRAWN_MS = 80;

  const plot = () => document.querySelector(".bench #map .js-plotly-plot");
  let isLassoing = false;
  let press; // Its first event, and the corners of its lasso if it is one.

  function follow() {
    const [holder, isOn] = [document.querySelector(".bench #map"), Boolean(segdash.page.query.redraw)];
    if (!holder) return;
    isLassoing &&= isOn;
    // A tap is now for the area under it, even where a school stands.
    holder.dataset.picks = isOn ? "" : "school";
    holder.toggleAttribute("data-lasso", isLassoing);
    document.getElementById("lasso")?.setAttribute("aria-pressed", isLassoing);
  }

  // A zone that is too small to click on is brought closer.
  function approach() {
    const [map, meta] = [plot()?.adopted, plot()?.layout?.meta];
    const zone = Object.values(meta?.edges ?? {}).flat().find(([school]) => meta.schools.ids[school] === segdash.page.query.redraw);
    const corners = zone?.[1].flat();
    if (!map || !corners?.length) return;
    const box = [Math.min, Math.max].map((most) => [0, 1].map((axis) => corners.reduce((far, each) => most(far, each[axis]), corners[0][axis])));
    const { clientWidth, clientHeight } = map.getContainer();
    const { center, zoom } = map.cameraForBounds(box, { padding: Math.min(clientWidth, clientHeight) / 3.5, maxZoom: 15 });
    if (zoom > map.getZoom() || !map.getBounds().contains(center)) map.jumpTo({ center, zoom }, { originalEvent: new Event("click") });
  }

  let seen;
  for (const name of ["segdash:page", "segdash:settled"]) {
    document.addEventListener(name, () => setTimeout(() => {
      follow();
      const { redraw } = segdash.page.query;
      if (redraw && redraw !== seen && name === "segdash:settled") {
        document.querySelector(".middle")?.scrollIntoView({ block: "nearest" });
        document.querySelector("#border summary")?.focus({ preventScroll: true });
        setTimeout(approach, 4 * DRAWN_MS);
      }
      seen = redraw;
    }, DRAWN_MS));
  }

  function spelled(map, pixels) {
    const every = Math.ceil(pixels.length / MOST_CORNERS);
    const corners = pixels.filter((_, at) => at % every === 0).map((each) => map.unproject(each).toArray());
    const [low, high] = [Math.min, Math.max].map((most) => [0, 1].map((axis) => most(...corners.map((each) => each[axis]))));
    const byte = (value, axis) => Math.round((255 * (value - low[axis])) / (high[axis] - low[axis] || 1)).toString(16).padStart(2, "0");
    return [...[...low, ...high].map((edge) => edge.toFixed(5)), corners.flatMap((each) => each.map(byte)).join("")].join();
  }

  function traced(event) {
    const corner = press.map.getCanvas().getBoundingClientRect();
    const [here, last] = [[event.clientX - corner.x, event.clientY - corner.y], press.corners.at(-1)];
    if (!last || Math.hypot(here[0] - last[0], here[1] - last[1]) > 3) press.corners.push(here);
    press.line.firstChild.setAttribute("points", press.corners.join(" "));
  }

  addEventListener("pointerdown", (event) => {
    press?.line?.remove();
    press = undefined;
    if (event.button || !event.isPrimary || !event.target.matches?.("#map canvas") || !plot()?.adopted || !segdash.isRedrawing(plot())) return;
    press = { event, map: plot().adopted };
    if (!isLassoing && !event.shiftKey) return;
    const [line, loop] = ["svg", "polygon"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
    line.classList.add("lasso");
    line.append(loop);
    press.map.getContainer().append(line);
    Object.assign(press, { line, corners: [] });
    traced(event);
  }, true);

  // The map must not pan under a lasso, nor zoom at two quick taps.
  for (const name of ["mousedown", "touchstart", "touchmove"]) addEventListener(name, (event) => press?.line && event.stopPropagation(), true);
  addEventListener("dblclick", (event) => event.target.matches?.("#map canvas") && segdash.isRedrawing(event.target) && event.stopPropagation(), true);
  addEventListener("pointermove", (event) => press?.line && traced(event), true);

  addEventListener("pointerup", ({ clientX: x, clientY: y }) => {
    if (!press) return;
    const { event, map, line, corners = [] } = press;
    press = undefined;
    line?.remove();
    if (corners.length > 3) return segdash.click({ lasso: spelled(map, corners) });
    const area = Math.hypot(x - event.clientX, y - event.clientY) <= STILL && segdash.areaAt(plot(), x, y);
    if (area) segdash.click({ area: area.key });
  }, true);

  async function openFile(body) {
    const { prefix, query } = segdash.page;
    try {
      const response = await fetch(`${prefix}_plan-file?${segdash.spell({ dataset: query.dataset })}`, { method: "POST", body });
      const { link, problem } = await response.json();
      segdash.toast(problem ?? "");
      if (link) segdash.visit(link);
    } catch {
      segdash.toast("The file could not be sent. Check that it is a plan’s file, and try again.");
    }
  }

  addEventListener("click", ({ target }) => {
    if (target.id === "lasso") {
      isLassoing = !isLassoing;
      follow();
    }
    if (target.id !== "open-plan") return;
    const input = segdash.make("input", { type: "file", accept: ".json", onchange: () => input.files[0] && openFile(input.files[0]) });
    input.click();
  });
})();
