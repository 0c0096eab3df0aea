// Puts the server's pieces back together, and shows each part of the page that has changed.
(() => {
  const segdash = (window.segdash ??= {});
  let shown = new Map(); // By element: its pieces, each [path, digest, content].
  const behind = new Set(); // Charts that were drawn during a drag, without telling Dash.
  const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };
  const inexact = new Set(); // Elements that show something other than their pieces.
  const written = new Set(); // Elements whose text was changed without telling Dash.

  segdash.forget = () => {
    // A new page with the text that Dash last knew would leave ours standing.
    for (const id of written) {
      const [node, text] = [document.getElementById(id)?.firstChild, childrenOf(id)];
      if (node?.nodeType === Node.TEXT_NODE && typeof text === "string") node.nodeValue = text;
    }
    written.clear();
    shown = new Map();
    inexact.clear();
    behind.clear();
  };

  function childrenOf(id) {
    try {
      return dash_component_api.getLayout(id).props.children;
    } catch {
      // Dash throws for an id that the new page does not have.
      return undefined;
    }
  }

  // Content by digest, so that the server need not send it again.
  segdash.held = () => new Map([...shown.values()].flat().map((piece) => piece.slice(1)));

  // `expect` hears of each control's new value before the control does.
  segdash.apply = (pieces, { sliding = false, expect } = {}) => {
    segdash.stopPlaying();
    for (const [element, parts] of byElement(pieces)) {
      const id = element.startsWith("{") ? JSON.parse(element) : element;
      const same = !inexact.delete(element) && signature(shown.get(element) ?? []) === signature(parts);
      shown.set(element, parts);
      if (id === element) same || showContent(id, segdash.assemble(parts)[element]);
      else if (!id.chart) showControl(id, segdash.assemble(parts)[element], same, expect);
      else if (!same || (behind.has(id.chart) && !sliding)) showChart(id, segdash.assemble(parts)[element], sliding);
    }
  };

  // Shows live parts that the server did not send for this value. Its next answer replaces them all.
  segdash.glimpse = (updates) => {
    segdash.stopPlaying();
    for (const [element, properties] of Object.entries(updates)) {
      inexact.add(element);
      if (element.startsWith("{")) showChart(JSON.parse(element), properties, true);
      else showContent(element, properties);
    }
  };

  function byElement(pieces) {
    const groups = new Map(pieces.map((piece) => [piece[0][0], []]));
    for (const piece of pieces) groups.get(piece[0][0]).push(piece);
    return groups;
  }

  const signature = (parts) => parts.map((part) => part[1]).join();

  // Plotly writes into the figures that it is given, so each gets its own copy.
  segdash.assemble = (parts) => {
    const root = {};
    for (const [path, , content] of parts) {
      let node = root;
      path.slice(0, -1).forEach((step, at) => {
        node = node[step] ??= typeof path[at + 1] === "number" ? [] : {};
      });
      node[path.at(-1)] = structuredClone(content);
    }
    return root;
  };

  // Each update through Dash costs a pass over the whole page, which plain text can do without.
  function showContent(id, properties) {
    const element = document.getElementById(id);
    if (!element) return;
    const { children, ...others } = properties;
    if (typeof children !== "string" || Object.keys(others).length || element.children.length) {
      return dash_clientside.set_props(id, properties);
    }
    written.add(id);
    if (element.childNodes.length === 1) element.firstChild.nodeValue = children;
    else element.textContent = children;
  }

  // A user may have moved a control since it was last set, so its own value is checked too.
  function showControl(name, properties, same, expect) {
    const key = name.param ?? name.search;
    if (!segdash.wrapper(key)) return;
    const id = segdash.controlId(key);
    const { props } = dash_component_api.getLayout(id);
    const differs = ([name, value]) => JSON.stringify(props[name] ?? null) !== JSON.stringify(value);
    const changes = Object.entries(properties).filter(differs);
    if (!changes.length || (same && !differs(["value", properties.value]))) return;
    expect(key, properties.value);
    dash_clientside.set_props(id, Object.fromEntries(changes));
  }

  // Plotly adds to a layout that it has drawn.
  const holds = (drawn, wanted) =>
    wanted && typeof wanted === "object"
      ? drawn?.length === wanted.length && Object.entries(wanted).every(([key, part]) => holds(drawn?.[key], part))
      : drawn === wanted;
  const keysOf = (traces) => JSON.stringify(traces.map((trace) => Object.keys(trace).sort()));
  const hasFrameOf = (plot, { layout, data }) => holds(plot.layout, layout) && keysOf(plot.data) === keysOf(data);

  // During a drag an axis keeps its range, and grows only if a line would leave it.
  function holdStill({ layout, data }, name, range) {
    const axis = layout[`${name}axis`];
    if (!range || !axis?.range) return;
    const lines = name === "y" ? data.filter((trace) => trace.name && !trace.fill) : [];
    const values = lines.flatMap((trace) => trace.y).filter((value) => typeof value === "number");
    const [low, high] = range;
    axis.range = [
      values.some((value) => value < low) ? Math.min(axis.range[0], low) : low,
      values.some((value) => value > high) ? Math.max(axis.range[1], high) : high,
    ];
  }

  function showChart(id, { figure }, sliding) {
    const wrapper = document.getElementById(id.chart);
    if (!wrapper) return;
    const plot = wrapper.querySelector(".js-plotly-plot");
    const drawn = plot?.layout;
    // The slider for the years ahead is the time axis itself.
    const still = segdash.page.sliding === "years" ? ["y"] : ["x", "y"];
    for (const axis of sliding ? still : []) holdStill(figure, axis, drawn?.[`${axis}axis`]?.range);
    if (!sliding || !drawn) {
      behind.delete(id.chart);
      return dash_clientside.set_props(id, { figure });
    }
    behind.add(id.chart);
    if (!hasFrameOf(plot, figure) || figure.data.some((trace) => trace.type !== "scatter")) {
      return Plotly.react(plot, figure.data, { ...figure.layout, autosize: true });
    }
    // Most of Plotly's time goes on axes. An animation of no length redraws the marks alone, but
    // does not announce it as a redraw.
    const announce = () => plot.emit("plotly_afterplot");
    if (segdash.moveMarks(plot, figure.data)) return announce();
    Plotly.animate(plot, { data: figure.data }, AT_ONCE).then(announce, () => {});
  }
})();
