// The names on a map. MapLibre leaves out any that would overlap one in a layer above it.
// A school's name is read from its hover text, and the server is asked for the towns in view.
(() => {
  const segdash = (window.segdash ??= {});
  const [INK, TOWN_INK, HALO] = ["#1d2433", "#5b6475", "#faf9f6"];
  const KIND_OF_SCHOOL = /(?<=\S) (Elementary School|Elementary|School)$/i;
  const DOT_ROOM = 4000; // In square pixels. With less for each dot, a town's name may cover dots.
  const AROUND = ["top", "bottom", "left", "right", "top-left", "top-right", "bottom-left", "bottom-right"];

  const points = (features) => ({ type: "FeatureCollection", features });
  const point = (lon, lat, properties) => ({ type: "Feature", geometry: { type: "Point", coordinates: [lon, lat] }, properties });

  const text = (color, layout) => ({
    layout: { "text-field": ["get", "name"], "text-font": ["sans-serif"], "text-size": 11, "text-max-width": 8, "text-justify": "auto", "text-variable-anchor": AROUND, "text-radial-offset": 0.95, "symbol-sort-key": ["get", "rank"], ...layout },
    paint: { "text-color": color, "text-halo-color": HALO, "text-halo-width": 1.6 },
  });
  const TOWN = { "text-transform": "uppercase", "text-size": 10, "text-letter-spacing": 0.08, "text-padding": 9, "text-variable-anchor": ["center", ...AROUND] };
  // From the bottom up. The dots' layer draws nothing, and keeps the names below it off the dots.
  const LAYERS = [
    { id: "school-names", source: "schools", filter: ["!", ["get", "leads"]], ...text(INK, { "text-padding": 1 }) },
    { id: "town-names", source: "towns", ...text(TOWN_INK, TOWN) },
    { id: "dot-room", source: "schools", layout: { "icon-image": "dot-room", "icon-allow-overlap": true, "icon-padding": 0 } },
    { id: "leading-names", source: "schools", filter: ["get", "leads"], ...text(INK, { "text-size": 12.5, "text-radial-offset": 1.05 }) },
  ];

  function schoolsOf(plot) {
    return plot.data.filter((trace) => trace.meta?.leading).flatMap(({ lon, lat, text, meta }) =>
      text.map((hover, rank) => {
        const name = segdash.words(hover.split("<br>")[0]).replace(KIND_OF_SCHOOL, "");
        return point(lon[rank], lat[rank], { name, rank, leads: meta.leading.includes(rank) });
      }));
  }

  async function nameTowns(plot, map) {
    const bounds = map.getBounds();
    const dots = plot.schools.filter(({ geometry }) => bounds.contains(geometry.coordinates)).length;
    const isCrowded = dots * DOT_ROOM > plot.clientWidth * plot.clientHeight;
    if (map.getLayer("town-names")) map.moveLayer("town-names", isCrowded ? "leading-names" : "dot-room");
    const box = bounds.toArray().flat().map((edge) => edge.toFixed(3)).join();
    if (!plot.layout?.map?.style.metadata.towns || plot.townsOf === box) return;
    plot.townsOf = box;
    try {
      const towns = await (await fetch(`${segdash.page.prefix}_towns?box=${box}`)).json();
      if (plot.townsOf !== box) return;
      map.getSource("towns").setData(points(towns.map(([name, lon, lat], rank) => point(lon, lat, { name, rank }))));
    } catch {
      // The map is of use without them, and its next move asks again.
      plot.townsOf = undefined;
    }
  }

  const watched = new WeakSet();

  // After each figure, since Plotly puts its layers on top, and a new ground removes ours.
  segdash.nameMap = (plot, map) => {
    if (!map.hasImage("dot-room")) map.addImage("dot-room", new ImageData(9, 9));
    if (!map.getSource("towns")) {
      for (const id of ["towns", "schools"]) map.addSource(id, { type: "geojson", data: points([]) });
      for (const layer of LAYERS) map.addLayer({ type: "symbol", ...layer });
      plot.townsOf = undefined;
    }
    for (const { id } of LAYERS) map.moveLayer(id);
    plot.schools = schoolsOf(plot);
    map.getSource("schools").setData(points(plot.schools));
    nameTowns(plot, map);
    if (watched.has(map)) return;
    watched.add(map);
    let resting;
    map.on("moveend", () => {
      clearTimeout(resting);
      resting = setTimeout(() => plot.isConnected && nameTowns(plot, map), 120);
    });
  };

  // The ground with its names, for a picture of the map.
  segdash.namedGround = (plot) => {
    const { style } = plot.layout.map;
    if (!plot.adopted) return style;
    const { sources: { towns, schools }, layers } = plot.adopted.getStyle();
    const names = layers.filter(({ id }) => id.endsWith("-names")).map((layer) => ({ ...layer, layout: { ...layer.layout, visibility: "visible" } }));
    return { ...style, sources: { ...style.sources, towns, schools }, layers: [...style.layers, ...names] };
  };
})();
