// Dash draws all of a page's charts before it shows any. This lets the first be seen at once.
(() => {
  const painted = () => new Promise((done) => {
    requestAnimationFrame(() => setTimeout(done));
    // A tab in the background paints nothing.
    setTimeout(done, 300);
  });

  document.addEventListener("load", function deferLaterCharts() {
    if (!window.Plotly) return;
    document.removeEventListener("load", deferLaterCharts, true);
    const { react } = Plotly;
    Plotly.react = (plot, ...figure) => {
      const holder = plot.closest?.(".plot");
      if (plot.layout || !holder || holder === document.querySelector(".plot")) return react(plot, ...figure);
      return painted().then(painted).then(() => (plot.isConnected ? react(plot, ...figure) : plot));
    };
  }, true);
})();
