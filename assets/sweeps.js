// Answers a moving slider from exact answers along its range, which are fetched as it is approached.
// The server says which neighbors may be blended; this only goes part of the way between them.
(() => {
  const segdash = (window.segdash ??= {});
  const HOVER_MS = 60;
  const MOST_KEPT = 12;
  const LONGEST_PAUSE_MS = 4000;
  const sweeps = new Map(); // By all that their answers depend on, the latest last.
  let wanted;
  let fetching = false;
  let hovering;

  const nameOf = (key, ends, query) =>
    JSON.stringify([key, ends, Object.entries(query).filter(([name]) => name !== key).sort()]);
  const withStar = (parts, thumb) => parts.map((part, at) => (at === thumb ? "*" : part)).join(",");

  // The sweep for one thumb of a slider, as the page stands now.
  function sweepOf(control, thumb) {
    const { param: key, scale = 1 } = control.dataset;
    const { min, max, step, value, disabled } = dash_component_api.getLayout({ slider: key }).props;
    if (disabled || value == null) return undefined;
    const inLink = (shown) => segdash.inLink(control, shown);
    const values = [value].flat().map(inLink);
    const [ends, query] = [withStar(values, thumb), segdash.otherKeys(control)];
    const name = nameOf(key, ends, query);
    const sweep = sweeps.get(name) ?? {
      slider: { along: key, ends, start: inLink(min), step: Number((step / scale).toPrecision(12)), notches: Math.round((max - min) / step) },
      query,
      frames: new Map(),
      blends: {},
      notches: [],
    };
    sweep.at = Math.min(Math.max(Math.round(notchOf(sweep, values[thumb])), 0), sweep.slider.notches);
    sweeps.delete(name);
    sweeps.set(name, sweep);
    if (sweeps.size > MOST_KEPT) sweeps.delete(sweeps.keys().next().value);
    return sweep;
  }

  const notchOf = ({ slider }, value) => Number(((value - slider.start) / slider.step).toFixed(6));

  function approach(element) {
    const control = element?.closest?.(".control.slider");
    const { page } = segdash;
    wanted = undefined;
    if (!control?.querySelector("[role=slider]") || !page.sweeps || page.left === page.shown) return;
    const thumb = [...control.querySelectorAll("[role=slider]")].indexOf(element.closest("[role=slider]"));
    wanted = sweepOf(control, Math.max(thumb, 0));
    if (!fetching) fetchWanted();
  }

  // A server with no time to spare sends nothing, and is asked less and less often.
  async function fetchWanted() {
    fetching = true;
    for (let idle = 250; wanted && !wanted.finished && idle <= LONGEST_PAUSE_MS; ) {
      const sweep = wanted;
      const grew = await extend(sweep).catch(() => void (sweep.finished = true));
      idle = grew ? 250 : idle * 2;
      for (const until = Date.now() + idle; !grew && wanted === sweep && !sweep.finished && Date.now() < until; ) {
        await new Promise((resume) => setTimeout(resume, 50));
      }
    }
    fetching = false;
  }

  async function extend(sweep) {
    const { prefix, path } = segdash.page;
    const covered = sweep.notches.length ? [sweep.notches[0], sweep.notches.at(-1)].join() : "";
    const own = Object.entries({ ...sweep.slider, at: sweep.at, covered }).map(([key, value]) => [`sweep-${key}`, value]);
    const address = `${prefix}_update/sweep${path}?${segdash.spell({ ...sweep.query, ...Object.fromEntries(own) })}`;
    const { pieces, frames, blends, finished } = await (await fetch(address, { priority: "low" })).json();
    for (const [notch, places] of Object.entries(frames)) sweep.frames.set(Number(notch), places.map((at) => pieces[at]));
    Object.assign(sweep.blends, blends);
    Object.assign(sweep, { finished, notches: [...sweep.frames.keys()].sort((a, b) => a - b) });
    if (finished) document.dispatchEvent(new CustomEvent("segdash:swept"));
    return pieces.length > 0;
  }

  // What the live parts would show for `query`, which differs in `key`; or nothing if that is unknown.
  segdash.blended = (key, query) => {
    const values = String(query[key]).split(",").map(Number);
    for (const [thumb, value] of values.entries()) {
      const sweep = sweeps.get(nameOf(key, withStar(values, thumb), query));
      const updates = sweep && answer(sweep, notchOf(sweep, value));
      if (updates) return updates;
    }
    return undefined;
  };

  function answer({ frames, notches, blends }, notch) {
    if (frames.has(notch)) return segdash.assemble(frames.get(notch));
    const [low, high] = [notches.findLast((each) => each < notch), notches.find((each) => each > notch)];
    if (!(low in blends) || high === undefined) return undefined;
    const part = (notch - low) / (high - low);
    const updates = between(segdash.assemble(frames.get(low)), segdash.assemble(frames.get(high)), part);
    for (const [path, parts] of blends[low]) {
      const spelled = (each) => (each.map ? spell(between(each[0], each[1], part), each[2]) : each);
      path.slice(0, -1).reduce((node, step) => node[step], updates)[path.at(-1)] = parts.map(spelled).join("");
    }
    return updates;
  }

  const spell = (number, places) =>
    number.toLocaleString("en-US", { minimumFractionDigits: places, maximumFractionDigits: places }).replace("-", "−");

  // Numbers go `part` of the way. Anything else is that of the nearer answer, and so are the axes.
  function between(first, last, part, key) {
    const nearer = part < 0.5 ? first : last;
    if (typeof first === "number" && typeof last === "number") return first + part * (last - first);
    if (!first || !last || typeof first !== "object" || key === "layout" || first.length !== last.length) return nearer;
    if (Array.isArray(first)) return first.map((each, at) => between(each, last[at], part));
    return Object.fromEntries(Object.keys(nearer).map((name) => [name, between(first[name], last[name], part, name)]));
  }

  segdash.between = between;

  const inUse = () => document.querySelector(".control.slider:hover") ?? document.activeElement;
  addEventListener("focusin", ({ target }) => approach(target));
  addEventListener("pointerover", ({ target }) => {
    clearTimeout(hovering);
    if (target.closest?.(".control.slider") && !document.querySelector("[data-waiting]")) {
      hovering = setTimeout(approach, HOVER_MS, target);
    }
  });
  // Another control may have changed what the one at hand would show.
  document.addEventListener("segdash:settled", () => {
    const control = inUse()?.closest(".control.slider");
    approach(control?.contains(document.activeElement) ? document.activeElement : control);
  });
  document.addEventListener("segdash:page", () => {
    wanted = undefined;
    sweeps.clear();
  });
})();
