// The numbers behind a chart, read from the figure on the screen. A trace with a name is data.
(() => {
  const segdash = (window.segdash ??= {});
  const ENTITIES = { "&lt;": "<", "&gt;": ">", "&amp;": "&" };

  const words = (markup) =>
    String(markup ?? "").replaceAll("<br>", ": ").replace(/<[^>]*>/g, "")
      .replace(/&(lt|gt|amp);/g, (entity) => ENTITIES[entity]).replace(/^[\s:]+|[\s:]+$/g, "");
  segdash.words = words;
  const nth = (value, at) => (Array.isArray(value) ? value[at] : undefined);
  const tidy = (number) => Number(number.toPrecision(10));

  function bandRows({ x, y }) {
    // A band's outline runs out along its lower edge, and back along its upper one.
    return x.slice(0, x.length / 2).map((each, at) => ({ x: each, low: y[at], high: y.at(-1 - at) }));
  }

  function pointRows(trace, layout) {
    // On an axis of names, a position means nothing without its name.
    const named = (axis, value) => {
      const { tickvals, ticktext } = layout[`${axis}axis`] ?? {};
      return ticktext ? words(ticktext[tickvals.indexOf(value)]) : value;
    };
    const [bars, centers] = trace.error_x ? [trace.error_x, trace.x] : [trace.error_y, trace.y];
    return trace.x.flatMap((x, at) => {
      if (x === null || trace.y[at] === null) return [];
      const ends = bars && { low: tidy(centers[at] - (bars.arrayminus ?? bars.array)[at]), high: tidy(centers[at] + bars.array[at]) };
      const label = bars ? "" : words(nth(trace.hovertext ?? trace.text, at));
      return { label, x: named("x", x), y: named("y", trace.y[at]), ...ends };
    });
  }

  function placeRows(trace) {
    return (trace.locations ?? trace.lat).map((_, at) => {
      const [id, value] = [nth(trace.locations ?? trace.customdata, at), nth(trace.z ?? trace.marker.color, at)];
      return {
        id: typeof id === "string" ? id : "",
        label: words(nth(trace.text, at)),
        lat: nth(trace.lat, at),
        lon: nth(trace.lon, at),
        value: typeof value === "number" && trace.name ? value : undefined,
      };
    });
  }

  const surfaceRows = ({ x, y, z }) =>
    z.flatMap((row, i) => row.map((value, j) => ({ x: x[i][j], y: y[i][j], value })));

  function rowsOf(trace, layout) {
    if (trace.type.endsWith("map")) return placeRows(trace);
    if (trace.type === "surface") return surfaceRows(trace);
    return trace.fill ? bandRows(trace) : pointRows(trace, layout);
  }

  // Each column has a `title`, and is `percent` if its chart shows it so. Shares are fractions.
  segdash.chartTable = ({ data, layout }, { fractions = false } = {}) => {
    // Tracts with no value are drawn in a layer of their own, and still belong in the table.
    const traces = data.filter((trace) => (trace.name || trace.locations) && trace.visible !== false);
    const rank = (trace) => (trace.fill ? 2 : trace.mode?.includes("markers") ? 0 : 1);
    traces.sort((one, other) => rank(one) - rank(other));
    const rows = traces.flatMap((trace) =>
      rowsOf(trace, layout).map((row) => ({ series: words(trace.name ?? "No value"), ...row })));
    // An index is drawn from 0 to 100, and is a fraction in every download.
    for (const row of fractions && layout.meta?.scale ? rows : []) {
      for (const key of ["y", "low", "high"]) if (key in row) row[key] = tidy(row[key] / layout.meta.scale);
    }
    const axis = (key, title) => {
      const { title: own, tickformat = "" } = (layout.scene ?? layout)[`${key}axis`] ?? {};
      if (tickformat === "d") return { title: "Year" };
      return { title: words(own?.text) || (key === "y" && layout.meta?.measure) || title, percent: tickformat.endsWith("%") };
    };
    const { percent } = axis(traces.some((trace) => trace.error_x) ? "x" : "y");
    const columns = Object.entries({
      series: { title: "Series" },
      id: { title: "Id" },
      label: { title: "Label" },
      x: axis("x", "Category"),
      y: axis("y", layout.yaxis?.ticktext ? "Name" : "Value"),
      lat: { title: "Latitude" },
      lon: { title: "Longitude" },
      value: { title: "Value", percent: true },
      low: { title: "Low", percent },
      high: { title: "High", percent },
    }).filter(([key]) => rows.some((row) => (row[key] ?? "") !== ""));
    return { columns: columns.map(([, column]) => column), rows: rows.map((row) => columns.map(([key]) => row[key] ?? "")) };
  };
})();
