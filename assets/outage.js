// Says when what is on the screen no longer answers the controls, and times the next try.
(() => {
  const segdash = (window.segdash ??= {});
  const FIRST_PAUSE_MS = 500;
  const LONGEST_PAUSE_MS = 15_000;
  // The server's own fault is likely to recur, and each try may cost it a long computation.
  const TRIES_AFTER_A_FAULT = 4;
  const SILENT = "The server did not answer.";
  const OFFLINE = "This device is offline.";
  const FAULT = "The server could not work this out.";
  const CAUSES = { 500: FAULT, 507: "The server’s disk is full. This will work again once there is room." };
  let tryNow;

  const isOutdated = () => document.documentElement.hasAttribute("data-outdated");
  const link = (words, href) => segdash.make("a", { href, target: "_self" }, words);

  // With no page there is no menu, and Reload alone would only ask for the same again.
  function frontPage() {
    const dataset = new URLSearchParams(location.search).get("dataset");
    const prefix = JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix;
    return link("Front page", prefix + (dataset ? `?${new URLSearchParams({ dataset })}` : ""));
  }

  function tell(words, offer = link("Reload", location.href)) {
    const old = document.querySelector(".outage");
    // A screen reader would repeat the same words at every try.
    if (old?.firstChild.textContent === words) return;
    old?.remove();
    const parts = [segdash.make("span", {}, words), offer, !segdash.page.shown && frontPage()];
    document.body.append(segdash.make("div", { className: "notice outage", role: "alert" }, parts));
  }

  function outdate(words, offer) {
    document.documentElement.toggleAttribute("data-outdated", true);
    tell(segdash.page.shown ? `This view is out of date. ${words}` : words, offer);
  }

  // `response` is missing if none came. `isLast` says that only the user will start another try.
  function failed(response, isLast = false) {
    const cause = CAUSES[response?.status] ?? (navigator.onLine ? SILENT : OFFLINE);
    outdate(isLast ? cause : `${cause} Trying again…`, segdash.button("Try now", () => tryNow?.()));
  }

  // Resolves when it is time for the next try.
  function pauseAfter(response, failures) {
    const isLast = response?.status === 500 && failures >= TRIES_AFTER_A_FAULT;
    failed(response, isLast);
    return new Promise((resume) => {
      tryNow = resume;
      const pause = Math.min(FIRST_PAUSE_MS * 2 ** (failures - 1), LONGEST_PAUSE_MS);
      // Those who lost the server together do not all come back together.
      if (!isLast) setTimeout(resume, pause * (0.75 + Math.random() / 2));
    });
  }

  function end() {
    if (!isOutdated()) return;
    document.documentElement.removeAttribute("data-outdated");
    document.querySelector(".outage")?.remove();
  }

  // For a request that leaves the answer as it is, such as the start of a job. No words clear it.
  function report(words) {
    if (words) tell(words);
    else if (!isOutdated()) document.querySelector(".outage")?.remove();
  }

  segdash.outage = { failed, pauseAfter, outdate, end, report, isOutdated };
  addEventListener("online", () => tryNow?.());
})();
