// The street map under the places. The choice holds for every map, and outlasts a reload.
// Its layer is given to MapLibre directly: Dash's next figure would remove one given to Plotly.
(() => {
  const segdash = (window.segdash ??= {});
  const KEY = "segdash-streets";
  const COPYRIGHT = "https://www.openstreetmap.org/copyright";
  const SHAPES_OVER_STREETS = 0.55;
  let isWanted = false;
  try {
    isWanted = localStorage.getItem(KEY) === "on";
  } catch {
    // A browser may refuse storage, and then the choice lasts until a reload.
  }

  function creditOf(textContent) {
    const link = textContent.includes("OpenStreetMap") && { href: COPYRIGHT, target: "_blank", rel: "noopener" };
    return Object.assign(document.createElement(link ? "a" : "span"), { textContent, className: "map-credit" }, link);
  }

  // The streets bring names of their own.
  const showTowns = (map, shown) => map.getLayer("town-names") && map.setLayoutProperty("town-names", "visibility", shown ? "visible" : "none");

  const watched = new WeakSet();
  function watchTiles(map) {
    if (watched.has(map)) return;
    watched.add(map);
    map.on("sourcedata", ({ sourceId, tile }) => sourceId === "streets" && tile?.state === "loaded" && map.getLayer("streets") && showTowns(map, false));
    map.on("error", ({ sourceId, error }) => {
      if (sourceId !== "streets") return console.error(error);
      showTowns(map, true);
      segdash.toast("The street map could not be loaded.");
    });
  }

  segdash.showStreets = (plot, map) => {
    const button = plot.closest(".card")?.querySelector("[data-tiles]");
    if (!button) return;
    button.setAttribute("aria-pressed", isWanted);
    const drawn = map.getLayersOrder().filter((id) => /^(plotly|homes)-/.test(id));
    if (map.getLayer("homes-fill")) map.setPaintProperty("homes-fill", "fill-opacity", isWanted ? SHAPES_OVER_STREETS : 1);
    const shapes = plot.data.find((trace) => trace.geojson);
    for (const id of shapes ? drawn.filter((each) => map.getLayer(each).type === "fill") : []) {
      map.setPaintProperty(id, "fill-opacity", isWanted ? SHAPES_OVER_STREETS : shapes.marker.opacity);
    }
    const credit = plot.querySelector(".map-credit");
    if (!isWanted) credit?.remove();
    else if (!credit) map.getContainer().append(creditOf(button.dataset.credit));
    if (isWanted === Boolean(map.getLayer("streets"))) return;
    if (isWanted) {
      watchTiles(map);
      const source = { type: "raster", tiles: [button.dataset.tiles], tileSize: 256, maxzoom: 19 };
      map.addLayer({ id: "streets", type: "raster", source, paint: { "raster-opacity": 0.7 } }, drawn[0]);
    } else {
      map.removeLayer("streets").removeSource("streets");
      showTowns(map, true);
    }
  };

  addEventListener("click", ({ target }) => {
    const button = target.closest?.("[data-tiles]");
    if (!button) return;
    isWanted = button.getAttribute("aria-pressed") !== "true";
    button.setAttribute("aria-pressed", isWanted);
    for (const plot of document.querySelectorAll(".js-plotly-plot")) {
      if (plot.adopted) segdash.showStreets(plot, plot.adopted);
    }
    try {
      localStorage.setItem(KEY, isWanted ? "on" : "off");
    } catch {
      // As above.
    }
  });
})();
