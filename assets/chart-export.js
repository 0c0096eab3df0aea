// A chart's dialog: its table, and its downloads, each of which carries the chart's source.
(() => {
  const segdash = (window.segdash ??= {});
  const WIDTH = 900;
  const PLOT_HEIGHT = 460;
  const PAD = 24;
  const ROWS_AT_ONCE = 300;

  function describe(card) {
    const source = card.closest("[data-source]");
    const within = card.closest(".slides") ?? source;
    const badges = [...(within.querySelector(".badges")?.querySelectorAll("span.badge") ?? [])];
    const origins = badges.map((badge) => `${badge.textContent}.`).join(" ");
    return {
      name: card.querySelector(".plot").id,
      title: card.querySelector("h2").textContent,
      // A chart of one school or tract does not name it: the verdict does.
      subject: [...within.querySelectorAll("#verdict-today, #verdict-change, .says")].map((part) => part.textContent).join(" "),
      caption: card.querySelector(".caption")?.textContent ?? "",
      source: `${origins} Data: ${source.dataset.source}. Made with segdash.`.trim(),
      plots: [...card.querySelectorAll(".js-plotly-plot")],
    };
  }

  function csv(chart) {
    // A spreadsheet would run text that starts like a formula.
    const cell = (value) =>
      typeof value === "number" ? value : `"${value.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`;
    const { columns, rows } = segdash.chartTable(chart.plots[0], { fractions: true });
    const lines = [[...columns.map((column) => column.title), "Source"], ...rows.map((row) => [...row, chart.source])];
    return new Blob(["\uFEFF", ...lines.map((line) => `${line.map(cell).join(",")}\r\n`)], { type: "text/csv" });
  }

  function svgElement(tag, attributes, ...children) {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.append(...children);
    return element;
  }

  async function drawing(plot, width) {
    const { map } = plot.layout;
    // The picture shows the same ground as the screen does, at its own size.
    const closer = Math.log2(Math.min(width / plot.clientWidth, PLOT_HEIGHT / plot.clientHeight));
    const layout = { ...plot.layout, ...(map && { map: { ...map, ...(map.zoom && { zoom: map.zoom + closer }), style: segdash.namedGround(plot) } }) };
    const markup = await Plotly.toImage({ data: plot.data, layout }, { format: "svg", width, height: PLOT_HEIGHT, imageDataOnly: true });
    return new DOMParser().parseFromString(markup, "image/svg+xml").documentElement;
  }

  async function picture(chart) {
    const root = svgElement("svg", { width: WIDTH, "font-family": getComputedStyle(document.body).fontFamily });
    root.append(svgElement("title", {}, chart.title), svgElement("rect", { width: "100%", height: "100%", fill: "#fff" }));
    let y = PAD / 2;
    const write = (text, size, style) => {
      const fitting = Math.floor((WIDTH - 2 * PAD) / (size * 0.56));
      for (const line of text.match(new RegExp(`\\S.{0,${fitting}}(?=\\s|$)|\\S{${fitting}}`, "g")) ?? []) {
        root.append(svgElement("text", { x: PAD, y: (y += size * 1.45), "font-size": size, fill: "#5b6475", ...style }, line));
      }
    };
    write(chart.title, 20, { fill: "#1d2433", "font-weight": 600 });
    write(chart.subject, 13);
    write(chart.caption, 12);
    let x = PAD;
    for (const [at, plot] of chart.plots.entries()) {
      const width = at ? 180 : WIDTH - 2 * PAD - 180 * (chart.plots.length - 1);
      root.append(svgElement("g", { transform: `translate(${x} ${y + 12})` }, await drawing(plot, width)));
      x += width;
    }
    y += PLOT_HEIGHT + 16;
    write(chart.source, 12);
    root.setAttribute("height", Math.ceil(y + PAD * 0.7));
    return new XMLSerializer().serializeToString(root);
  }

  const svg = async (chart) => new Blob([await picture(chart)], { type: "image/svg+xml" });

  async function png(chart) {
    const image = new Image();
    image.src = `data:image/svg+xml,${encodeURIComponent(await picture(chart))}`;
    await image.decode();
    const canvas = segdash.make("canvas", { width: image.width * 2, height: image.height * 2 });
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    return new Promise((done) => canvas.toBlob(done));
  }

  function table(plot, title) {
    const { make } = segdash;
    const { columns, rows } = segdash.chartTable(plot);
    if (!rows.length) return make("p", {}, "This chart has nothing to show.");
    const shown = (value, at) =>
      typeof value === "number" && columns[at].percent ? `${(value * 100).toFixed(1)}%` : String(value);
    const kind = (at) => (rows.some((row) => typeof row[at] === "number") ? "" : "words");
    const kinds = columns.map((_, at) => kind(at));
    const head = make("tr", {}, columns.map((column, at) => make("th", { scope: "col", className: kinds[at] }, column.title)));
    const body = make("tbody");
    const extend = () => {
      const next = rows.slice(body.rows.length, body.rows.length + ROWS_AT_ONCE);
      body.append(...next.map((row) => make("tr", {}, row.map((value, at) => make("td", { className: kinds[at] }, shown(value, at))))));
      more.textContent = `Show more of ${rows.length.toLocaleString("en")} rows`;
      more.hidden = body.rows.length === rows.length;
    };
    const more = segdash.button("", extend);
    extend();
    return make("div", { className: "table", tabIndex: 0, role: "region", ariaLabel: `Table: ${title}` },
      make("table", {}, make("thead", {}, head), body), more);
  }

  function open(card) {
    const { make, button } = segdash;
    const chart = describe(card);
    if (!chart.plots.length) return segdash.toast("The chart is still loading.");
    const downloads = Object.entries({ png, svg, csv }).map(([kind, build]) =>
      button(kind.toUpperCase(), async () => {
        try {
          segdash.download(`segdash-${chart.name}.${kind}`, await build(chart));
        } catch {
          segdash.toast("This browser could not draw the picture. The CSV has its numbers.");
        }
      }));
    const embed = button("Copy embed code", () => segdash.copy(segdash.embedCode(chart.name, chart.title), "Embed code"));
    segdash.dialog(
      chart.title,
      make("div", { className: "actions" }, downloads, embed),
      table(chart.plots[0], chart.title),
      make("p", { className: "caption" }, chart.source),
    );
  }

  addEventListener("click", ({ target }) => target.closest?.(".exports") && open(target.closest(".chart")));
})();
