// The guided tour. Its steps are worked out on the server, from the loaded city.
(() => {
  const segdash = window.segdash;
  const { make, button } = segdash;
  let tour; // While it runs: {path, steps, at, panel, lesson}.
  let invited = location.hash === "#tour";

  const marked = () => document.querySelector("[data-toured]");

  async function start() {
    end();
    const found = await segdash.get("_tour", { dataset: segdash.page.query.dataset });
    if (!found) return;
    const panel = make("aside", { id: "tour", ariaLabel: "Tour", tabIndex: -1 });
    tour = { ...found, panel, cameFrom: location.pathname + location.search };
    segdash.open(`${segdash.page.prefix}${found.path.slice(1)}?${segdash.spell(found.steps[0].start)}`);
  }

  function end() {
    marked()?.removeAttribute("data-toured");
    if (tour?.panel.contains(document.activeElement)) document.querySelector("main")?.focus();
    tour?.panel.remove();
    echoing.disconnect();
    tour = undefined;
  }

  // Whoever leaves early gets back the view that the tour replaced.
  function leave() {
    const { cameFrom } = tour;
    end();
    segdash.open(cameFrom);
  }

  function show(at) {
    const { steps, panel } = tour;
    const step = steps[at];
    if (!step) return end();
    const spelled = (query) => segdash.spell(query);
    if (spelled(step.start) !== spelled(segdash.page.query)) segdash.show(step.start);
    Object.assign(tour, { at, lesson: make("p", { className: "lesson", role: "status" }) });
    const next = button(at + 1 < steps.length ? "Next" : "Finish", () => show(at + 1), "button primary");
    const close = Object.assign(button("×", leave, "close"), { ariaLabel: "End the tour" });
    panel.replaceChildren(
      make("div", { className: "bar" }, make("h2", {}, step.title), close),
      make("p", {}, step.text, " ", make("strong", {}, step.task)),
      tour.lesson,
      make("div", { className: "actions" },
        make("span", { className: "caption" }, `${at + 1} of ${steps.length}`),
        at > 0 && button("Back", () => show(at - 1)),
        step.task && button("Do it for me", () => segdash.show(step.done)),
        next),
    );
    if (!panel.isConnected) document.body.append(panel);
    panel.focus({ preventScroll: true });
    pointAt(step);
  }

  function pointAt(step) {
    const found = document.getElementById(step.target);
    if (!found) return void setTimeout(() => tour?.steps[tour.at] === step && pointAt(step), 100);
    echoing.disconnect();
    if (step.echo) echoing.observe(document.getElementById(step.echo), { characterData: true, childList: true, subtree: true });
    const target = found.closest(".card") ?? found;
    // On a phone the charts take turns, and a slider's lesson is about the first.
    const turn = [...document.querySelectorAll(".shown .chart")].indexOf(target);
    document.querySelector(`[data-shows="${Math.max(turn, 0)}"]`)?.click();
    marked()?.removeAttribute("data-toured");
    target.setAttribute("data-toured", "");
    target.scrollIntoView({ block: "nearest" });
    // There a control shows only in the gap between the pinned chart and the panel.
    const pinned = document.querySelector(".shown");
    if (target.closest(".controls") && getComputedStyle(pinned).position === "sticky") {
      const { top, bottom } = target.getBoundingClientRect();
      scrollBy(0, (top + bottom - pinned.offsetHeight - tour.panel.offsetTop) / 2);
    }
    // The panel lies over the bottom right chart, unless that is the one to look at.
    const { left, bottom } = target.getBoundingClientRect();
    tour.panel.classList.toggle("aside", left > innerWidth / 2 && bottom > innerHeight * 0.7);
  }

  // Once the slider has moved, the lesson repeats the page's own words, so it follows every notch.
  function tell() {
    const step = tour?.steps[tour.at];
    if (!step?.task) return;
    const said = document.getElementById(step.echo)?.textContent.replace(/\.?$/, ".");
    const hasMoved = segdash.page.query[step.target] !== step.start[step.target];
    tour.lesson.textContent = hasMoved && said ? `${said} ${step.lesson}` : "";
  }
  const echoing = new MutationObserver(tell);
  document.addEventListener("segdash:settled", tell);

  document.addEventListener("segdash:page", () => {
    if (invited && !segdash.page.embed) start();
    else if (tour?.path !== segdash.page.path) end();
    else if (tour.at === undefined) show(0);
    else pointAt(tour.steps[tour.at]);
    invited = false;
  });

  segdash.onClick("[data-tour]", start);
  addEventListener("keydown", ({ key, target }) => key === "Escape" && target.closest?.("#tour") && leave());
})();
