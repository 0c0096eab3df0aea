// Plays a map through the years. The server sends every year's shares in the figure's `meta`.
(() => {
  const FRAME_MS = 260;
  let timer;

  const button = () => document.querySelector("[data-plays]");
  const plot = () => document.querySelector(`#${button()?.dataset.plays} .js-plotly-plot`);
  const frames = () => plot()?.layout?.meta;
  const part = (selector) => document.querySelector(`.player ${selector}`);

  function label(frame) {
    const { first, percents } = frames();
    Object.assign(part("input"), { max: percents.length - 1, value: frame });
    part("input").setAttribute("aria-valuetext", first + frame);
    part("output").textContent = first + frame;
  }

  function show(frame) {
    label(frame);
    const shares = frames().percents[frame].map((percent) => percent / 100);
    return Plotly.restyle(plot(), { "marker.color": [shares] }, [0]);
  }

  function stop() {
    clearTimeout(timer);
    timer = undefined;
    if (button()) button().textContent = "Play";
  }

  function play(frame) {
    if (!frames()) return stop();
    const last = frames().percents.length - 1;
    show(Math.min(frame, last));
    if (frame >= last) return stop();
    button().textContent = "Pause";
    timer = setTimeout(play, FRAME_MS, frame + 1);
  }

  // The chart loads late, and each new figure shows its last year.
  let shown;
  function follow() {
    const holder = document.querySelector(".player");
    if (!holder || !frames()) return;
    if (!holder.firstChild) {
      holder.innerHTML = '<output></output><input type="range" min="0" aria-label="Year on the map">';
      shown = undefined;
    }
    if (shown === frames()) return;
    shown = frames();
    stop();
    label(shown.percents.length - 1);
  }
  let following;
  const soon = () => (following ??= setTimeout(() => ((following = undefined), follow()), 100));
  new MutationObserver(soon).observe(document.documentElement, { childList: true, subtree: true });

  addEventListener("click", ({ target }) => {
    if (!target.closest?.("[data-plays]") || !frames()) return;
    follow();
    if (timer) return stop();
    const { value, max } = part("input");
    play(value === max ? 0 : Number(value));
  });

  addEventListener("input", ({ target }) => {
    if (!target.matches?.(".player input") || !frames()) return;
    stop();
    show(Number(target.value));
  });
})();
