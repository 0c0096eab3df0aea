// Moves the lines, points and labels of a Plotly chart in place, which takes a tenth of a redraw.
// It does only that: for any other change it declines, and Plotly draws.
(() => {
  const segdash = (window.segdash ??= {});
  const MOVABLE = ["x", "y", "text", "hovertemplate", "uid"];

  const same = (first, second) => JSON.stringify(first) === JSON.stringify(second);
  const styleOf = (trace) => Object.entries(trace).filter(([name]) => !MOVABLE.includes(name)).sort();
  const lettersOf = (text) => text?.map((each) => each.replace(/\d+/g, "#"));

  // Whether the chart now shows `data`. A band is left alone: it is hidden until the slider rests.
  segdash.moveMarks = (plot, data) => {
    const { xaxis, yaxis } = plot._fullLayout ?? {};
    if (!xaxis?.c2p || plot._transitioning || plot._transitionData?._frameQueue?.length) return false;
    const groups = [...plot.querySelectorAll(".scatterlayer > .trace")];
    const drawn = new Map(groups.map((group) => [group.__data__?.[0].trace.index, group]));
    const moves = [];
    for (const [at, trace] of data.entries()) {
      const before = plot.data[at];
      if (trace.fill) continue;
      if (!same(styleOf(before), styleOf(trace)) || !same(lettersOf(before.text), lettersOf(trace.text))) return false;
      if (["x", "y", "text"].every((name) => same(before[name], trace[name]))) continue;
      const move = drawn.has(at) && moverOf(drawn.get(at), trace, xaxis, yaxis);
      if (!move) return false;
      moves.push(move, () => (plot.data[at] = trace));
    }
    for (const move of moves) move();
    return true;
  };

  function moverOf(group, trace, xaxis, yaxis) {
    const places = trace.x.map((x, at) =>
      x === null || trace.y[at] === null ? null : [xaxis.c2p(x), yaxis.c2p(trace.y[at])]);
    const paths = trace.mode.includes("lines") ? pathsThrough(places) : [];
    const [lines, points, labels] = ["path.js-line", "path.point", ".textpoint > text"].map((kind) => group.querySelectorAll(kind));
    const count = (mode) => (trace.mode.includes(mode) ? places.length : 0);
    if (lines.length !== paths.length || points.length !== count("markers") || labels.length !== count("text")) return undefined;
    // Plotly hides a point that is off the axes.
    const shows = (place) => place && place[0] >= 0 && place[0] <= xaxis._length && place[1] >= 0 && place[1] <= yaxis._length;
    const marks = [...points, ...labels];
    if (marks.length && (!places.every(shows) || marks.some((mark) => mark.closest("[display=none]")))) return undefined;
    if (group.__data__.length !== places.length) return undefined;
    return () => {
      // When the chart changes size, Plotly draws it again from these points of its own.
      group.__data__.forEach((point, at) => {
        Object.assign(point, { x: trace.x[at] ?? undefined, y: trace.y[at] ?? undefined });
        if ("tx" in point) point.tx = trace.text[at];
      });
      lines.forEach((line, at) => line.setAttribute("d", paths[at]));
      points.forEach((point, at) => point.setAttribute("transform", `translate(${places[at]})`));
      labels.forEach((label, at) => {
        label.setAttribute("x", places[at][0]);
        label.setAttribute("y", places[at][1]);
        const numbers = trace.text[at].match(/\d+/g);
        for (const nodes = document.createTreeWalker(label, NodeFilter.SHOW_TEXT); numbers && nodes.nextNode(); ) {
          const text = nodes.currentNode.nodeValue.replace(/\d+/g, () => numbers.shift());
          if (text !== nodes.currentNode.nodeValue) nodes.currentNode.nodeValue = text;
        }
      });
    };
  }

  // One for each stretch between gaps.
  const pathsThrough = (places) =>
    places.map((place) => place ?? "|").join("L").split("|")
      .map((stretch) => stretch.replace(/^L|L$/g, "")).filter(Boolean).map((stretch) => `M${stretch}`);
})();
