// What a map shows: all of its places at first, or its `focus`, and then wherever the user has moved it.
(() => {
  const segdash = (window.segdash ??= {});
  const WORLD = 512; // Its width in pixels at zoom 0.
  const [MARGIN, KEY_WIDTH, LEGEND_HEIGHT] = [30, 50, 28];
  const LARGE_DOT = 11;
  const CLOSEST = 14.5;
  const left = new Map(); // By page and chart: the view that the user chose, and of which box.

  const northing = (lat) => (Math.asinh(Math.tan((lat * Math.PI) / 180)) * 180) / Math.PI;
  const latitude = (y) => (Math.atan(Math.sinh((y * Math.PI) / 180)) * 180) / Math.PI;

  // A map of areas has its legend along the top, and any other its key at the side.
  function fitted([west, south, east, north], { clientWidth, clientHeight }, hasAreas) {
    const [keyWidth, top] = hasAreas ? [0, LEGEND_HEIGHT] : [KEY_WIDTH, 0];
    const room = (pixels) => Math.max(pixels - 2 * MARGIN, 100);
    const [low, high] = [northing(south), northing(north)];
    const degreesPerPixel = Math.max((east - west) / room(clientWidth - keyWidth), (high - low) / room(clientHeight - top));
    const zoom = Math.min(Math.log2(360 / WORLD / degreesPerPixel), CLOSEST);
    return { center: { lon: (west + east) / 2, lat: latitude((low + high + top * degreesPerPixel) / 2) }, zoom };
  }

  // Another year or pair of groups has a few other schools, and is still the same place.
  function isSamePlace(box, other) {
    const size = Math.max(box[2] - box[0], box[3] - box[1]);
    return box.every((edge, at) => Math.abs(edge - other[at]) <= size / 10);
  }

  // The user's own view gives way only to a new focus that lies outside it.
  function suits(chosen, focus) {
    if (!focus || String(focus) === String(chosen.focus)) return true;
    return chosen.bounds.contains([(focus[0] + focus[2]) / 2, (focus[1] + focus[3]) / 2]);
  }

  function keepView(plot, map) {
    const { key, box, focus, first } = plot.ground;
    const { lng: lon, lat } = map.getCenter();
    const apart = Math.hypot(lon - first.center.lon, lat - first.center.lat, map.getZoom() - first.zoom);
    if (apart < 1e-6) left.delete(key);
    else left.set(key, { box, focus, bounds: map.getBounds(), view: { center: { lon, lat }, zoom: map.getZoom() } });
  }

  function zoomButtons(plot, map) {
    const buttons = Object.assign(document.createElement("div"), { className: "map-zoom" });
    const views = [
      ["+", "Zoom in", () => ({ zoom: map.getZoom() + 1 })],
      ["−", "Zoom out", () => ({ zoom: map.getZoom() - 1 })],
      ["All", "Show all the places", () => plot.ground.whole],
    ];
    for (const [textContent, title, view] of views) {
      const button = Object.assign(document.createElement("button"), { textContent, title, ariaLabel: title });
      // Plotly follows only the moves that come with a user's event.
      button.addEventListener("click", (originalEvent) => map.jumpTo(view(), { originalEvent }));
      buttons.append(button);
    }
    return buttons;
  }

  // Dots that are small enough for a whole county grow as there is room for them.
  function growDots({ _fullData: traces, ground: { whole } }, map) {
    for (const { uid, marker, customdata } of traces) {
      const layer = `plotly-trace-layer-${uid}-circle`;
      if (!customdata || !(marker?.size < LARGE_DOT) || !map.getLayer(layer)) continue;
      map.setPaintProperty(layer, "circle-radius", ["interpolate", ["linear"], ["zoom"], whole.zoom, marker.size / 2, whole.zoom + 3, LARGE_DOT / 2]);
    }
  }

  function adopt(plot) {
    const subplot = plot._fullLayout?.map?._subplot;
    if (!subplot?.map) return;
    const { map } = subplot;
    Object.assign(subplot.viewInitial, plot.ground.whole);
    if (map !== plot.adopted) {
      plot.adopted = map;
      // Otherwise a street tile that is slow or fails would hold up or fail the next figure.
      subplot.rejectOnError = () => {};
      subplot.resolveOnRender = (done) => map.once("render", () => setTimeout(done)).triggerRepaint();
      // Names that fade overlap for a moment, and cost many frames without a graphics card.
      map._fadeDuration = 0;
      map.on("moveend", () => keepView(plot, map));
      plot.on("plotly_restyle", () => growDots(plot, map));
      map.getContainer().append(zoomButtons(plot, map));
    }
    growDots(plot, map);
    segdash.nameMap(plot, map);
    segdash.showZones(plot, map);
    segdash.showStreets(plot, map);
  }

  document.addEventListener("load", function fitMaps() {
    if (!window.Plotly) return;
    document.removeEventListener("load", fitMaps, true);
    const { react } = Plotly;
    Plotly.react = (plot, ...given) => {
      const figure = Array.isArray(given[0]) ? { data: given[0], layout: given[1], config: given[2] } : given[0];
      const [box, holder] = [figure?.layout?.map?.style?.metadata?.box, plot.closest?.(".plot")];
      if (!box || !holder) return react(plot, ...given);
      const key = `${location.pathname} ${holder.id}`;
      const { focus, areas } = figure.layout.meta ?? {};
      const [whole, first] = [box, focus ?? box].map((each) => fitted(each, holder, areas));
      plot.ground = { key, box, focus, whole, first };
      const chosen = left.get(key);
      const view = structuredClone(chosen && isSamePlace(box, chosen.box) && suits(chosen, focus) ? chosen.view : plot.ground.first);
      // Plotly clears the map if the ground's JSON differs at all, even in the order of its keys.
      const [shown, sent] = [plot.layout?.map?.style, figure.layout.map.style];
      const layout = { ...figure.layout, map: { ...figure.layout.map, ...view, style: shown?.id === sent.id ? shown : sent } };
      return react(plot, { ...figure, layout }).then((drawn) => (adopt(plot), drawn));
    };
  }, true);
})();
