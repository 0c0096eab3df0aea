// The names on a map. MapLibre leaves out any that would overlap one in a layer above it.
// A school's name is read from its hover text, and the server is asked for the towns in view.
(() => {
  const segdash = (window.segdash ??= {});
  const [INK, TOWN_INK, HALO] = ["#1d2433", "#414a5c", "#faf9f6"];
  const KIND_OF_SCHOOL = /(?<=\S) (Elementary School|Elementary|School)$/i;
  const DOT_ROOM = 4000; // In square pixels. With less for each dot, a town's name may cover dots.
  const TOWN_ROOM = 20000; // And for each town's name, so that a small map names only the largest.
  const CLEAR = 18; // The side of a square that no name may enter, in pixels.
  const AROUND = ["top", "bottom", "left", "right", "top-left", "top-right", "bottom-left", "bottom-right"];

  const points = (features) => ({ type: "FeatureCollection", features });
  const point = (lon, lat, properties) => ({ type: "Feature", geometry: { type: "Point", coordinates: [lon, lat] }, properties });

  const text = (color, layout) => ({
    layout: { "text-field": ["get", "name"], "text-font": ["sans-serif"], "text-size": 11, "text-max-width": 8, "text-justify": "auto", "text-variable-anchor": AROUND, "text-radial-offset": 0.95, "symbol-sort-key": ["get", "rank"], ...layout },
    paint: { "text-color": color, "text-halo-color": HALO, "text-halo-width": 1.6 },
  });
  const TOWN = { "text-transform": "uppercase", "text-size": 10.5, "text-letter-spacing": 0.08, "text-padding": 5, "text-radial-offset": 1.3, "text-variable-anchor": ["center", ...AROUND] };
  const room = (size) => ({
    layout: { "text-field": "M", "text-font": ["sans-serif"], "text-size": size * 1.1, "text-line-height": 0.9, "text-allow-overlap": true, "text-padding": 0 },
    paint: { "text-opacity": 0 },
  });
  // From the bottom up. A layer of `room` draws nothing, and keeps the names below it off its points.
  const LAYERS = [
    { id: "school-names", source: "schools", filter: ["!", ["get", "leads"]], ...text(INK, { "text-padding": 1 }) },
    { id: "town-names", source: "towns", ...text(TOWN_INK, TOWN) },
    { id: "dot-room", source: "schools", ...room(9) },
    { id: "leading-names", source: "schools", filter: ["get", "leads"], ...text(INK, { "text-size": 12.5, "text-radial-offset": 1.05 }) },
    { id: "sign-names", source: "schools", filter: ["!=", ["get", "sign"], ""], layout: { "text-field": ["get", "sign"], "text-font": ["sans-serif"], "text-size": 17, "text-allow-overlap": true }, paint: { "text-color": INK, "text-halo-color": HALO, "text-halo-width": 1.6 } },
    { id: "clear-room", source: "clear", ...room(CLEAR) },
  ];

  function schoolsOf(plot) {
    return plot.data.filter((trace) => trace.meta?.leading).flatMap(({ lon, lat, text, meta }) =>
      text.map((hover, rank) => {
        const name = segdash.words(hover.split("<br>")[0]).replace(KIND_OF_SCHOOL, "");
        return point(lon[rank], lat[rank], { name, rank, leads: meta.leading.includes(rank), sign: meta.signs?.[rank] ?? "" });
      }));
  }

  // No name may run off the map, under its buttons, or over the ring of the chosen place.
  function keepClear(plot, map) {
    const { clientWidth: width, clientHeight: height } = map.getContainer();
    const along = (length) => Array.from({ length: Math.ceil(length / CLEAR) + 1 }, (_, at) => at * CLEAR);
    const out = CLEAR / 2;
    const pixels = [
      ...along(width).flatMap((x) => [[x, -out], [x, height + out]]),
      ...along(height).flatMap((y) => [[-out, y], [width + out, y]]),
      ...along(90).map((y) => [width - 30, y]),
    ];
    const rings = plot.data.filter((trace) => Array.isArray(trace.marker?.size) && trace.hoverinfo === "skip" && trace.lon.length);
    const places = [...pixels.map((each) => map.unproject(each).toArray()), ...rings.map(({ lon, lat }) => [lon[0], lat[0]])];
    map.getSource("clear")?.setData(points(places.map((each) => point(...each, {}))));
  }

  async function nameTowns(plot, map) {
    keepClear(plot, map);
    const bounds = map.getBounds();
    const dots = plot.schools.filter(({ geometry }) => bounds.contains(geometry.coordinates)).length;
    const isCrowded = dots * DOT_ROOM > plot.clientWidth * plot.clientHeight;
    // A closed school's name would hide its nearest receivers, so it keeps off the dots if they are few.
    const isSparse = plot.schools.some(({ properties }) => properties.sign) && 2 * dots * DOT_ROOM < plot.clientWidth * plot.clientHeight;
    if (map.getLayer("dot-room")) map.moveLayer("dot-room", isCrowded ? "town-names" : isSparse ? "clear-room" : "leading-names");
    const box = bounds.toArray().flat().map((edge) => edge.toFixed(3)).join();
    if (!plot.layout?.map?.style.metadata.towns || plot.townsOf === box) return;
    plot.townsOf = box;
    try {
      const towns = await (await fetch(`${segdash.page.prefix}_towns?box=${box}`)).json();
      if (plot.townsOf !== box) return;
      map.getSource("towns").setData(points(towns.slice(0, (plot.clientWidth * plot.clientHeight) / TOWN_ROOM).map(([name, lon, lat], rank) => point(lon, lat, { name, rank }))));
    } catch {
      // The map is of use without them, and its next move asks again.
      plot.townsOf = undefined;
    }
  }

  const watched = new WeakSet();

  // After each figure, since Plotly puts its layers on top, and a new ground removes ours.
  segdash.nameMap = (plot, map) => {
    if (!map.getSource("towns")) {
      for (const id of ["towns", "schools", "clear"]) map.addSource(id, { type: "geojson", data: points([]) });
      for (const layer of LAYERS) map.addLayer({ type: "symbol", ...layer });
      plot.townsOf = undefined;
    }
    for (const { id } of LAYERS) map.moveLayer(id);
    plot.schools = schoolsOf(plot);
    map.getSource("schools").setData(points(plot.schools));
    nameTowns(plot, map);
    if (watched.has(map)) return;
    watched.add(map);
    // Plotly puts its layers on top again when the map is resized.
    plot.on("plotly_afterplot", () => map === plot.adopted && map.getLayer("sign-names") && map.moveLayer("sign-names"));
    let resting;
    map.on("moveend", () => {
      clearTimeout(resting);
      resting = setTimeout(() => plot.isConnected && map === plot._fullLayout?.map?._subplot.map && nameTowns(plot, map), 120);
    });
  };

  // The ground with its names, for a picture of the map.
  segdash.namedGround = (plot) => {
    const { style } = plot.layout.map;
    if (!plot.adopted) return style;
    const { sources: { towns, schools, homes, moved, zones }, layers } = plot.adopted.getStyle();
    const names = layers.filter(({ id }) => id.endsWith("-names") || id === "dot-room").map((layer) => ({ ...layer, layout: { ...layer.layout, visibility: "visible" } }));
    // A style cannot carry the hatching's image, so moved areas keep only their outlines.
    const zoned = layers.filter(({ id }) => id.startsWith("homes-") && id !== "homes-hatch");
    return { ...style, sources: { ...style.sources, towns, schools, ...(homes && { homes, moved, zones }) }, layers: [...style.layers, ...zoned, ...names] };
  };
})();
