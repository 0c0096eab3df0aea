// Play runs the years: the curve drifts, the place's dot moves along it, and the paths draw in step.
//
// The server sends each year's curve. With reduced motion nothing moves by itself, and each press
// shows the next year.
(() => {
  const segdash = (window.segdash ??= {});
  const YEAR_MS = 650;
  const LONGEST_MS = 12000;
  const LAST_YEAR_MS = 2200;
  const CHARTS = ["curve", "path", "trajectory"];
  const TEXTS = ["curve-title", "curve-reason", "play"];
  let film; // While it shows: {years, at, figures, texts, timer}.
  let asking = false;

  const plotOf = (name) => document.querySelector(`#${name} .js-plotly-plot`);
  const stepsByHand = () => matchMedia("(prefers-reduced-motion: reduce)").matches;
  const draw = (name, data) => Plotly.react(plotOf(name), data, plotOf(name).layout);

  // The text's own node is kept, since Dash holds on to it.
  function write(id, text) {
    const element = document.getElementById(id);
    if (element?.firstChild) element.firstChild.nodeValue = text;
  }

  async function start() {
    const { page } = segdash;
    const revision = page.revision;
    asking = true;
    const years = await segdash.get(`_update/play${page.path}`, page.query).finally(() => (asking = false));
    if (!years || revision !== page.revision || !CHARTS.every(plotOf)) return;
    if (!years.length) return segdash.toast("Choose a later year to look ahead to.");
    const figures = Object.fromEntries(CHARTS.map((name) => [name, structuredClone(plotOf(name).data)]));
    const texts = TEXTS.map((id) => [id, document.getElementById(id)?.textContent]);
    film = { years, figures, texts, at: 0 };
    write("curve-reason", "");
    show(0);
    resume();
  }

  // A line of the years ahead, as far as `year`. Bands and end labels wait for the last year.
  function upTo(trace, first, year) {
    if (trace.fill || trace.mode === "text") return { ...trace, x: [], y: [] };
    if (trace.x[0] !== first || trace.mode !== "lines" || !/^(Baseline|Scenario|District(, baseline)?)$/.test(trace.name)) return trace;
    const whole = Math.floor(year - first);
    const [from, to] = [trace.y[whole], trace.y[whole + 1] ?? null];
    const tip = from === null || to === null ? from : segdash.between(from, to, year - first - whole);
    return { ...trace, x: [...trace.x.slice(0, whole + 1), year], y: [...trace.y.slice(0, whole + 1), tip] };
  }

  function show(at) {
    const { years, figures } = film;
    const [before, after] = [years[Math.floor(at)], years[Math.ceil(at)]];
    const { title, data } = segdash.between(before, after, at % 1);
    film.at = at;
    write("curve-title", title);
    draw("curve", structuredClone(data));
    for (const name of CHARTS.slice(1)) {
      const whole = structuredClone(figures[name]);
      draw(name, isAtEnd() ? whole : whole.map((trace) => upTo(trace, years[0].year, years[0].year + at)));
    }
  }

  const isAtEnd = () => film.at >= film.years.length - 1;

  function resume() {
    if (stepsByHand()) return label(isAtEnd() ? "Back to today" : "Next year", "paused");
    const last = film.years.length - 1;
    const pace = Math.min(YEAR_MS, LONGEST_MS / last);
    const began = performance.now() - film.at * pace;
    label("Pause", "playing");
    const tick = () => {
      show(Math.min((performance.now() - began) / pace, last));
      film.timer = isAtEnd() ? setTimeout(segdash.stopPlaying, LAST_YEAR_MS) : setTimeout(tick, 30);
    };
    film.timer = setTimeout(tick, 30);
  }

  function label(text, state) {
    write("play", text);
    document.getElementById("play").dataset.state = state;
  }

  function press() {
    if (!film) return asking || document.querySelector("[data-waiting]") ? undefined : start();
    if (film.timer) {
      film.timer = void clearTimeout(film.timer);
      show(Math.round(film.at));
      return label(isAtEnd() ? "Back to today" : "Go on", "paused");
    }
    if (isAtEnd()) return segdash.stopPlaying();
    if (stepsByHand()) show(film.at + 1);
    resume();
  }

  // Puts back what was on the screen, before anything else changes it.
  segdash.stopPlaying = () => {
    if (!film) return;
    const { figures, texts, timer } = film;
    clearTimeout(timer);
    film = undefined;
    for (const [id, text] of texts) write(id, text);
    delete document.getElementById("play")?.dataset.state;
    for (const name of CHARTS.filter(plotOf)) draw(name, figures[name]);
  };

  // A click made while the page is still being worked out plays once it is ready.
  addEventListener("click", ({ target }) => {
    if (target.id !== "play") return;
    if (document.querySelector("[data-waiting]")) document.addEventListener("segdash:settled", () => setTimeout(() => film || press(), 200), { once: true });
    else press();
  });
  addEventListener("click", ({ target }) => target.closest?.("a[href], .exports") && segdash.stopPlaying(), true);
  addEventListener("popstate", () => segdash.stopPlaying(), true);
  addEventListener("keydown", ({ key }) => key === "Escape" && segdash.stopPlaying());
  addEventListener("input", () => segdash.stopPlaying(), true);
})();
