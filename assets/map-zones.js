// Homes and attendance zones under a map's schools, as its figure's `layout.meta` describes them.
// The areas' shapes are fetched once for each district, level and year, and given to MapLibre.
(() => {
  const segdash = (window.segdash ??= {});
  const [INK, BOLD] = ["#3a4152", "#3f3cbb"];
  const STEPS_A_DEGREE = 100000;
  const MOST_KEPT = 4;
  const HATCH = 7; // In pixels.

  const collection = (features) => ({ type: "FeatureCollection", features });
  const feature = (type, coordinates, properties) => ({ type: "Feature", geometry: { type, coordinates }, properties });

  function unpacked({ ids, children, shares, schools, polygons, rings, corners, steps }) {
    let [x, y, step, ring, polygon] = [0, 0, 0, 0, 0];
    const times = (length, make) => Array.from({ length }, make);
    const corner = () => [(x += steps[step++]) / STEPS_A_DEGREE, (y += steps[step++]) / STEPS_A_DEGREE];
    return ids.map((id, at) => {
      const shape = times(polygons[at], () => times(rings[polygon++], () => times(corners[ring++], corner)));
      return feature("MultiPolygon", shape, { id, children: children[at], share: shares[at] ?? -1, school: schools[at] });
    });
  }

  async function fetched(query, parts) {
    const features = [];
    for (let part = 0; part < parts; part++) {
      const response = await fetch(`${segdash.page.prefix}_areas/${part}?${query}`);
      if (response.status !== 200) throw new Error(response.statusText);
      for (const area of unpacked(await response.json())) area.properties.at = features.push(area) - 1;
    }
    return features;
  }

  const kept = new Map();
  function areasOf({ query, parts }) {
    const key = segdash.spell(query);
    if (!kept.has(key)) {
      if (kept.size >= MOST_KEPT) kept.delete(kept.keys().next().value);
      kept.set(key, fetched(key, parts).catch(() => {
        kept.delete(key);
        segdash.toast("The map’s homes could not be loaded. Reload the page to try again.");
        return [];
      }));
    }
    return kept.get(key);
  }

  function hatching() {
    const data = new Uint8Array(HATCH * HATCH * 4);
    for (let row = 0; row < HATCH; row++) data.set([29, 36, 51, 230], 4 * (row * HATCH + HATCH - 1 - row));
    return { width: HATCH, height: HATCH, data };
  }

  const LAYERS = [
    { id: "homes-fill", type: "fill", source: "homes", paint: { "fill-antialias": false } },
    { id: "homes-sides", type: "line", source: "homes", minzoom: 11.5, paint: { "line-color": "#fff", "line-opacity": 0.5, "line-width": 0.6 } },
    { id: "homes-hatch", type: "fill", source: "moved", paint: { "fill-pattern": "hatching" } },
    { id: "homes-moved", type: "line", source: "moved", paint: { "line-color": INK, "line-opacity": 0.6, "line-width": 0.7 } },
    { id: "homes-zones", type: "line", source: "zones", layout: { "line-join": "round", "line-sort-key": ["get", "bold"] }, paint: { "line-color": ["match", ["get", "bold"], 1, BOLD, INK], "line-width": ["match", ["get", "bold"], 1, 3.5, 1.2] } },
  ];

  const colors = ({ colorscale, cmin, cmax, empty }) =>
    ["case", ["<", ["get", "share"], 0], empty, ["interpolate", ["linear"], ["get", "share"], ...colorscale.flatMap(([at, color]) => [cmin + at * (cmax - cmin), color])]];

  function legend({ words, colorscale, cmin, cmax, empty, moved }) {
    const { make } = segdash;
    const swatch = (className, background = "") => make("i", { className, style: `background: ${background}` });
    const ramp = swatch("ramp", `linear-gradient(to right, ${colorscale.map(([, color]) => color)})`);
    return make("div", { className: "map-legend" },
      words.share && make("span", {}, `${words.share}: ${cmin ? "≤" : ""}${Math.round(100 * cmin)}%`, ramp, `${cmax < 1 ? "≥" : ""}${Math.round(100 * cmax)}%`),
      words.share && make("span", {}, swatch("", empty), "Empty"),
      make("span", {}, swatch("edge"), words.zones),
      moved.length > 0 && make("span", {}, swatch("hatched"), "Changes school"));
  }

  segdash.showZones = async (plot, map) => {
    const { meta } = plot.layout;
    for (const old of plot.querySelectorAll(".map-legend, .area-note")) old.remove();
    if (!meta?.areas) {
      for (const id of map.getLayersOrder()) if (id.startsWith("homes-")) map.removeLayer(id);
      return;
    }
    if (!map.hasImage("hatching")) map.addImage("hatching", hatching());
    for (const id of ["homes", "moved", "zones"]) if (!map.getSource(id)) map.addSource(id, { type: "geojson", data: collection([]), tolerance: 0.2 });
    const above = map.getLayersOrder().find((id) => id === "names" || id.startsWith("plotly-"));
    for (const layer of LAYERS) if (!map.getLayer(layer.id)) map.addLayer(layer, above);
    map.setPaintProperty("homes-fill", "fill-color", colors(meta));
    map.getContainer().append(legend(meta));
    const zones = Object.values(meta.edges).flat().map(([school, rings]) => feature("MultiLineString", rings, { bold: Number(school === meta.bold) }));
    map.getSource("zones").setData(collection(zones));
    const areas = await areasOf(meta.areas);
    const source = plot.isConnected && plot.layout?.meta === meta && map.style && map.getSource("homes");
    if (!source) return;
    if (source.areas !== areas) source.setData(collection((source.areas = areas)));
    map.getSource("moved").setData(collection(meta.moved.map(([at]) => areas[at]).filter(Boolean)));
  };

  segdash.isRedrawing = (plot) => Boolean(segdash.page.query.redraw && plot.closest(".bench"));

  // The area at a point of the window, with the ids and names of its schools.
  segdash.areaAt = (plot, x, y) => {
    const map = plot.adopted;
    if (!map?.getLayer("homes-fill")) return;
    const corner = map.getCanvas().getBoundingClientRect();
    const area = map.queryRenderedFeatures([x - corner.x, y - corner.y], { layers: ["homes-fill"] })[0]?.properties;
    if (!area) return;
    const { moved, schools: { ids, names } } = plot.layout.meta;
    return { ...area, key: `${area.id}@${ids[area.school]}`, today: names[area.school], after: names[moved.find(([at]) => at === area.at)?.[1]] };
  };

  segdash.tellArea = (plot, x, y) => {
    const [area, { make }] = [segdash.areaAt(plot, x, y), segdash];
    plot.querySelector(".area-note")?.remove();
    if (!area) return;
    const { group, counted } = plot.layout.meta.words;
    const people = area.children === 1 ? { children: "child", residents: "resident", students: "student" }[counted] : counted;
    const note = make("div", { className: "area-note", role: "status" },
      make("b", {}, area.after ? `From ${area.today} to ${area.after}` : area.today),
      make("div", {}, `${area.children.toLocaleString("en-US")} ${people}${area.share < 0 ? "" : `, ${Math.round(100 * area.share)}% ${group}`}`),
      make("div", {}, `Area ${area.id}`));
    const holder = plot.adopted.getContainer();
    const box = holder.getBoundingClientRect();
    holder.append(note);
    note.style.left = `${Math.max(0, Math.min(x - box.x - note.offsetWidth / 2, box.width - note.offsetWidth))}px`;
    note.style.top = `${y - box.y + (y - box.y > box.height / 2 ? -note.offsetHeight - 8 : 8)}px`;
    plot.adopted.once("movestart", () => note.remove());
  };
})();
