// Links, Back and the address bar. A link to the page already shown only changes its scenario.
(() => {
  const segdash = (window.segdash ??= {});
  const lastSeen = new Map(); // By page, dataset and district, so that a section opens where it was left.
  const MAIN = "main";
  const YEAR_SECONDS = 365 * 24 * 3600;
  let focusOn;

  segdash.spell = (query) =>
    new URLSearchParams(Object.entries(query).filter(([, value]) => value !== ""))
      .toString()
      .replaceAll("%2C", ",");

  const pathOf = (page) => page.prefix + page.path.slice(1);
  const addressOf = (query) => `${pathOf(segdash.page)}?${segdash.spell(query)}`;
  // An embedded page stays embedded, wherever it goes.
  const framed = (address) => {
    const url = new URL(address, location.href);
    if (segdash.page.embed) url.searchParams.set("embed", segdash.page.embed);
    return segdash.page.embed ? url.href : address;
  };
  const here = () => ({ path: location.pathname, query: location.search, at: Date.now() });

  segdash.link = () => new URL(addressOf(segdash.page.query), location.href).href;

  segdash.remember = ({ fresh = false } = {}) => {
    const { page } = segdash;
    history[fresh ? "pushState" : "replaceState"](null, "", framed(addressOf(page.query)));
    noteSeen();
  };

  function noteSeen(address = addressOf(segdash.page.query)) {
    const { query } = segdash.page;
    for (const district of ["", query.district ?? ""]) lastSeen.set(`${address.split("?")[0]} ${query.dataset} ${district}`, address);
  }

  function load() {
    segdash.leave();
    dash_clientside.set_props("address", { data: here() });
  }

  // Open an address of this site, laying its page out afresh.
  segdash.open = (address) => {
    segdash.finishAddress();
    history.pushState(null, "", framed(address));
    load();
  };

  // Go to another place, and read on from its top.
  segdash.visit = (address) => {
    focusOn = MAIN;
    segdash.open(address);
    scrollTo(0, 0);
  };

  segdash.rebuild = (query, key) => {
    focusOn = `[data-param="${CSS.escape(key)}"] :is(input:checked, button)`;
    segdash.open(addressOf(query));
  };

  // Whether the address can be shown by the controls that are already there.
  function fits(url) {
    const { page } = segdash;
    if (!page.path || page.left === page.shown || url.pathname !== pathOf(page)) return false;
    const fixed = [...document.querySelectorAll("[data-rebuilds]")].map((each) => each.dataset.param);
    const isOld = (version) => version === "1";
    if (isOld(url.searchParams.get("v")) !== isOld(page.query.v)) return false;
    return ["dataset", "compare", ...fixed].every((key) => (url.searchParams.get(key) ?? "") === (page.query[key] ?? ""));
  }

  addEventListener("popstate", () => {
    const url = new URL(location.href);
    segdash.forgetClicks();
    if (fits(url)) segdash.show(Object.fromEntries(url.searchParams), { remember: false });
    else load();
  });

  addEventListener("click", (event) => {
    const link = event.target.closest?.("a[href]");
    const modified = event.button || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey;
    if (!link || modified || event.defaultPrevented || link.target || link.hasAttribute("download")) return;
    const url = new URL(link.href);
    const ours = url.origin === location.origin && url.pathname.startsWith(segdash.page.prefix);
    if (!ours || url.hash || url.pathname.startsWith(`${segdash.page.prefix}_`)) return;
    event.preventDefault();
    const carriesScenario = !("resumes" in link.dataset) && link.closest("main, [data-follows]");
    if (!segdash.putOff(followLater(link), { carriesScenario })) follow(link);
  });

  // By then the link may have been written again. Its successor has its place and its words.
  function followLater(link) {
    const [holder, words] = [link.parentElement.closest("[id]")?.id, link.textContent];
    const clicked = link.cloneNode();
    return () => {
      const namesakes = [...(document.getElementById(holder)?.querySelectorAll("a[href]") ?? [])].filter((each) => each.textContent === words);
      follow(namesakes.length === 1 ? namesakes[0] : clicked);
    };
  }

  function follow(link) {
    let url = new URL(link.href);
    // What was done on another page about plans is there when Plans is opened again.
    const plans = segdash.page.path?.startsWith("/plans/") && document.querySelector("#sections [aria-current]");
    if (plans) noteSeen(plans.pathname + plans.search);
    // A link that names a district resumes only what was left in that district.
    const asked = (key) => url.searchParams.get(key) ?? "";
    const left = lastSeen.get(`${url.pathname} ${asked("dataset")} ${asked("district")}`);
    if (left && !asked("unit") && "resumes" in link.dataset) {
      const [path, query] = left.split("?");
      const keys = { ...Object.fromEntries(new URLSearchParams(query)), compare: asked("compare") };
      url = new URL(`${path}?${segdash.spell(keys)}`, url);
    }
    if (fits(url)) {
      segdash.page.pushed = false;
      segdash.show(Object.fromEntries(url.searchParams));
      if (link.closest(".charts")) scrollTo(0, 0);
    } else {
      segdash.visit(url.href);
    }
  }

  // For the bare front page. What is shown in place of a dataset that cannot be opened was no choice.
  function noteDataset() {
    const { embed, prefix, query } = segdash.page;
    if (embed || new URLSearchParams(location.search).get("dataset") !== query.dataset) return;
    document.cookie = `segdash-dataset=${encodeURIComponent(query.dataset)}; path=${prefix}; max-age=${YEAR_SECONDS}; samesite=lax`;
  }

  document.addEventListener("segdash:page", () => {
    noteSeen();
    noteDataset();
    const wanted = focusOn;
    focusOn = undefined;
    const focus = () => {
      // Whoever has begun to type in the meantime is not interrupted.
      if (wanted === MAIN && document.activeElement.value) return;
      document.querySelector(wanted)?.focus({ preventScroll: wanted === MAIN });
    };
    if (wanted && !segdash.page.embed) setTimeout(focus, wanted === MAIN ? 0 : 100);
  });

  ((window.dash_clientside ??= {}).segdash ??= {}).address = here;
})();
