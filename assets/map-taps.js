// Plotly reports a click on a map only after a hover, which a finger never gives.
(() => {
  const REACH = 18; // In pixels.
  const STILL = 6;
  let press;

  addEventListener("pointerdown", ({ target, clientX, clientY }) => {
    const plot = target.closest?.(".plot .maplibregl-canvas-container")?.closest(".js-plotly-plot");
    press = plot && !segdash.isRedrawing(plot) && { plot, x: clientX, y: clientY, reported: false };
    const own = press;
    if (own) plot.once("plotly_click", () => (own.reported = true));
  }, true);

  function nearest(plot, x, y) {
    const { map } = plot._fullLayout.map._subplot;
    const box = map.getCanvas().getBoundingClientRect();
    // Among homes, a tap a little way off is meant for the area there.
    let [best, least] = [undefined, plot.layout.meta?.areas ? REACH / 1.5 : REACH];
    plot.data.forEach((trace, curveNumber) => trace.customdata?.forEach((_, pointNumber) => {
      const point = map.project([trace.lon[pointNumber], trace.lat[pointNumber]]);
      const apart = Math.hypot(box.x + point.x - x, box.y + point.y - y);
      if (apart < least) [best, least] = [{ curveNumber, pointNumber }, apart];
    }));
    return best;
  }

  addEventListener("click", ({ clientX, clientY }) => {
    const own = press;
    press = undefined;
    if (!own || Math.hypot(clientX - own.x, clientY - own.y) > STILL) return;
    setTimeout(() => {
      if (own.reported || !own.plot.isConnected) return;
      const point = own.plot.closest("[data-picks]") && nearest(own.plot, own.x, own.y);
      if (point) own.plot.emit("plotly_click", { points: [point] });
      else segdash.tellArea(own.plot, own.x, own.y);
    }, 120);
  }, true);
})();
