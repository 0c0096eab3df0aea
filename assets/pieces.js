// Puts the server's pieces back together, and hands each changed component its new properties.
(() => {
  const segdash = (window.segdash ??= {});
  let shown = new Map(); // By element: its pieces, each [path, digest, content].

  segdash.forget = () => (shown = new Map());

  // Content by digest, so that the server need not send it again.
  segdash.held = () => new Map([...shown.values()].flat().map((piece) => piece.slice(1)));

  segdash.apply = (pieces, { holdAxes = false, expect } = {}) => {
    const byElement = new Map();
    for (const piece of pieces) {
      if (!byElement.has(piece[0][0])) byElement.set(piece[0][0], []);
      byElement.get(piece[0][0]).push(piece);
    }
    for (const [element, parts] of byElement) {
      const id = element.startsWith("{") ? JSON.parse(element) : element;
      const key = id === element ? undefined : (id.param ?? id.search);
      if (!exists(id, key)) continue;
      const before = shown.get(element);
      const same = before && !before.altered && signature(before) === signature(parts);
      if (same && !key) continue;
      shown.set(element, parts);
      const properties = assemble(parts);
      if (key) {
        // A user may have moved a control since, so its value is compared with what it shows.
        const showing = JSON.stringify(dash_component_api.getLayout(id)?.props.value);
        if (same && showing === JSON.stringify(properties.value)) continue;
        expect(key, properties.value);
      }
      if (id.chart) parts.altered = prepare(id.chart, properties.figure, holdAxes);
      dash_clientside.set_props(id, properties);
    }
  };

  const signature = (parts) => parts.map((part) => part[1]).join();

  // Sliders and charts load late, so they are looked for by their wrappers.
  const exists = (id, key) => (key ? segdash.wrapper(key) : document.getElementById(id.chart ?? id));

  // Plotly writes into the figures that it is given, so each gets its own copy.
  function assemble(parts) {
    const root = {};
    for (const [path, , content] of parts) {
      let node = root;
      path.slice(0, -1).forEach((step, at) => {
        node = node[step] ??= typeof path[at + 1] === "number" ? [] : {};
      });
      node[path.at(-1)] = structuredClone(content);
    }
    return root[parts[0][0][0]];
  }

  // Returns whether the figure now differs from the one that the server sent.
  function prepare(name, figure, holdAxes) {
    const drawn = document.getElementById(name)?.querySelector(".js-plotly-plot")?.layout;
    if (figure.layout.map && drawn?.map?.layers) figure.layout.map.layers = drawn.map.layers;
    let altered = false;
    for (const axis of holdAxes ? ["xaxis", "yaxis"] : []) {
      const range = drawn?.[axis]?.range;
      if (!range || !figure.layout[axis]?.range) continue;
      altered ||= String(range) !== String(figure.layout[axis].range);
      figure.layout[axis].range = [...range];
    }
    return altered;
  }
})();
