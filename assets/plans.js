// The Plans page: Undo, each district's plans, the form of an action and the card of a school.
(() => {
  const segdash = (window.segdash ??= {});
  const STORE = "segdash-plans";
  const MOST_STEPS = 50;
  const DRAWN_MS = 80; // Dash puts what it is given on the page a few frames later.
  const STILL = 6; // In pixels.
  // These keys say what is in view. Every other is part of the plans, so a change to it is an edit.
  const VIEW = ["v", "dataset", "data", "compare", "district", "market", "level", "year", "school", "form", "held", "redraw", "by-file", "mode", "embed", "question", "recommendation"];

  const isAboutPlans = () => segdash.page.path?.startsWith("/plans");
  const placeOf = ({ dataset, district }) => `${dataset} ${district}`;
  const editsOf = (query) => Object.fromEntries(Object.entries(query).filter(([key]) => !VIEW.includes(key)));
  const spelled = (query) => JSON.stringify(Object.entries(editsOf(query)).sort());

  // By place: the link as it was `left` on any page about plans, the editor's `last`, and its earlier `steps`.
  let places = {};
  try {
    places = JSON.parse(sessionStorage.getItem(STORE)) ?? {};
  } catch {
    // A page inside another site's may have no storage, and then remembers only until a reload.
  }
  const here = () => (places[placeOf(segdash.page.query)] ??= { steps: [] });

  function note() {
    const [{ query, path }, place] = [segdash.page, here()];
    const { last } = place;
    place.left = query;
    if (path === "/plans") {
      // Taking another plan in hand respells the link, and edits nothing.
      if (last && last.editing === query.editing && spelled(last) !== spelled(query)) place.steps = [...place.steps, last].slice(-MOST_STEPS);
      place.last = query;
    }
    try {
      sessionStorage.setItem(STORE, JSON.stringify(places));
    } catch {
      // As above.
    }
  }

  segdash.leftIn = (control, district) =>
    (isAboutPlans() && control?.dataset.param === "district" && places[placeOf({ ...segdash.page.query, district })]?.left) || {};

  function undone() {
    const place = here();
    const step = place.steps.pop();
    if (!step) return segdash.toast("There is nothing to undo.");
    place.last = step;
    const emptied = Object.keys(editsOf(segdash.page.query)).map((key) => [key, ""]);
    return { ...Object.fromEntries(emptied), ...editsOf(step), year: step.year, form: "" };
  }

  const boxes = () => [...document.querySelectorAll(".entry-form [data-box]")].map((each) => each.dataset.box);
  const propsOf = (box) => dash_component_api.getLayout(`entry-${box}`).props;

  function save({ dataset: { kind, was } }) {
    const typed = (box) => document.querySelector(`input#entry-${box}`)?.value.trim() ?? [propsOf(box).value ?? []].flat().join(",");
    const values = Object.fromEntries(boxes().map((box) => [`entry-${box}`, typed(box)]));
    segdash.toast("");
    // A second press of the button finds the form closed, and has nothing to save.
    segdash.click(() => (segdash.page.query.form || segdash.page.query.held) && { ...values, "entry-kind": kind, "entry-was": was });
  }

  // A tap on a school fills the form's first box that is waiting for one.
  function offer(school) {
    const [takes, isChosen] = [(box) => ["school", "others", "site"].includes(box) && propsOf(box).options, (box) => [propsOf(box).value].flat().includes(school)];
    const menus = boxes().filter(takes);
    const box = menus.find((each) => propsOf(each).multi || !propsOf(each).value) ?? menus.at(-1);
    if (!box || menus.some(isChosen) || !propsOf(box).options.some(({ value }) => value === school)) return;
    const { multi, value } = propsOf(box);
    dash_clientside.set_props(`entry-${box}`, { value: multi ? [...(value ?? []), school] : school });
    if (box === "site") pin?.remove();
  }

  const plot = () => document.querySelector(".bench #map .js-plotly-plot");
  let pin;

  function offerPoint(x, y) {
    const map = plot().adopted;
    const corner = map.getCanvas().getBoundingClientRect();
    const point = map.unproject([x - corner.x, y - corner.y]);
    const value = `${point.lat.toFixed(5)},${point.lng.toFixed(5)}`;
    const schools = propsOf("site").options.filter((each) => !each.title);
    dash_clientside.set_props("entry-site", { value, options: [{ value, label: "The point on the map", title: value }, ...schools] });
    pin?.remove();
    const own = (pin = segdash.make("div", { className: "pin", textContent: "+" }));
    const follow = () => (own.isConnected ? (own.style.translate = `${map.project(point).x}px ${map.project(point).y}px`) : map.off("move", follow));
    map.getContainer().append(own);
    map.on("move", follow);
    follow();
  }

  function reveal(part) {
    part?.focus({ preventScroll: true });
    part?.scrollIntoView({ block: "nearest" });
  }

  // The card goes to the half of the map that its school is not in.
  function showCard(school) {
    const [card, map] = [document.getElementById("school-card"), plot()?.adopted];
    const dots = plot()?.data?.find((trace) => trace.customdata);
    const at = dots?.customdata.indexOf(school) ?? -1;
    if (!card) return;
    if (map && at >= 0) {
      const place = [dots.lon[at], dots.lat[at]];
      if (!map.getBounds().contains(place)) map.jumpTo({ center: place }, { originalEvent: new Event("click") });
      card.classList.toggle("high", map.project(place).y > map.getContainer().clientHeight / 2);
    }
    if (boxes().length) return offer(school);
    // A tap in the table below brings back the whole map, and not only the card.
    if (card.getBoundingClientRect().top < 0) card.parentElement.scrollIntoView({ block: "nearest" });
    reveal(card);
  }

  const seen = {};
  document.addEventListener("segdash:accepted", () => {
    if (!isAboutPlans()) return;
    note();
    const { school } = segdash.page.query;
    if (school && school !== seen.school) setTimeout(showCard, DRAWN_MS, school);
    seen.school = school;
    setTimeout(() => document.getElementById("undo")?.setAttribute("aria-disabled", !here().steps.length), DRAWN_MS);
  });

  document.addEventListener("segdash:settled", () => {
    const { form } = segdash.page.query;
    if (!isAboutPlans() || form === seen.form) return;
    seen.form = form;
    pin?.remove();
    setTimeout(() => reveal(document.querySelector(form ? ".entry-form" : "#add summary")), DRAWN_MS);
  });

  let press;
  addEventListener("pointerdown", (event) => (press = event), true);
  addEventListener("click", ({ target, clientX: x, clientY: y }) => {
    if (!target.closest?.(".bench")) return;
    if (target.id === "undo") segdash.click(undone);
    if (target.id === "save-entry") save(target);
    if (target.closest("#adds")) target.closest("details").open = false;
    if (target.closest("#all-schools a")) seen.school = undefined;
    const isTap = press && Math.hypot(x - press.clientX, y - press.clientY) <= STILL;
    if (isTap && target.matches("#map canvas") && boxes().includes("site")) offerPoint(x, y);
  }, true);

  addEventListener("keydown", ({ target, key, ctrlKey, metaKey, shiftKey }) => {
    if (!document.querySelector(".bench") || !target.closest) return;
    if (key === "Enter" && target.matches("input[id^=entry-]")) save(document.getElementById("save-entry"));
    if (key === "z" && (ctrlKey || metaKey) && !shiftKey && !target.matches("input, textarea")) segdash.click(undone);
    if (key !== "Escape" || !target.closest("#school-card")) return;
    segdash.click({ school: "" });
    document.querySelector("#school button").focus();
  });

  // Two other groups may leave out a school that a plan names. The link would then open with no plan.
  addEventListener("click", async (event) => {
    const link = event.target.closest?.("#pairs a, #menu-pairs a");
    if (!link || !isAboutPlans() || !event.isTrusted || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const reply = fetch(`${segdash.page.prefix}_update/live/plans${link.search}`).then((response) => response.json());
    const { problem } = await reply.catch(() => ({}));
    segdash.toast(problem ?? "");
    if (problem) return;
    if (link.isConnected) link.click();
    else segdash.visit(link.href);
  }, true);
})();
