// Plotly measures a label once, and remembers the result under the font's name. So until Inter has
// arrived, a chart is drawn without naming it, and then drawn again.
(() => {
  const INTER = "12px Inter";
  const FIRST_NAME = /^Inter, /;
  let hasArrived = false;
  const isReady = () => (hasArrived ||= document.fonts.check(INTER));
  const withFamily = (layout, family) => ({ ...layout, font: { ...layout.font, family } });

  async function redrawOnArrival(plot, family) {
    await document.fonts.load(INTER);
    if (plot.isConnected && plot.layout) Plotly.react(plot, plot.data, withFamily(plot.layout, family));
  }

  document.addEventListener("load", function awaitFont() {
    if (!window.Plotly) return;
    document.removeEventListener("load", awaitFont, true);
    const { react } = Plotly;
    Plotly.react = (plot, ...given) => {
      const figure = Array.isArray(given[0]) ? { data: given[0], layout: given[1], config: given[2] } : given[0];
      const family = figure?.layout?.font?.family ?? "";
      if (!FIRST_NAME.test(family) || isReady()) return react(plot, ...given);
      const drawn = react(plot, { ...figure, layout: withFamily(figure.layout, family.replace(FIRST_NAME, "")) });
      // If the font never comes, the chart is right as it is.
      drawn.then(() => redrawOnArrival(plot, family)).catch(() => {});
      return drawn;
    };
  }, true);
})();
