// Asks again while the server works or is busy, and shows how it stands, with Cancel.
//
// Each lane awaits one thing at a time: a newer request takes the place of the one before.
(() => {
  const segdash = (window.segdash ??= {});
  const SHOW_MS = 1800;
  const QUICK_MS = 250;
  const POLL_MS = 500;
  const tab = crypto.getRandomValues(new Uint32Array(2)).join("");
  const turns = new Map(); // By lane.
  const sent = new Map(); // By lane: the last of its requests, which the next one follows.
  let bar;
  let ticking;

  const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));
  const headersOf = (lane) => ({ "X-Page": `${tab} ${lane}` });
  const prefix = () => JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix;

  // Whoever awaits the lane gets nothing, and the server drops what no one else awaits.
  segdash.drop = (lane, outcome = {}) => {
    const turn = turns.get(lane);
    if (!turn) return;
    turns.delete(lane);
    turn.end(outcome);
    showStanding();
    sent.set(lane, withdraw(lane, sent.get(lane), turn.standing));
  };

  // A quick answer is let in. Anything else is taken back, before the lane's next request goes out.
  async function withdraw(lane, last, isQueued) {
    const quick = !isQueued && (await Promise.race([last, pause(QUICK_MS)]));
    if (quick?.status === 200) return;
    await Promise.allSettled([last, fetch(`${prefix()}_update/cancel`, { headers: headersOf(lane), keepalive: true })]);
  }

  segdash.isQueued = (lane) => Boolean(turns.get(lane)?.standing);

  // Gives `{ response }`, or `{ canceled }`, or neither if it was replaced. `send` adds its headers.
  segdash.patiently = (lane, send) => {
    segdash.drop(lane);
    return new Promise((end, fail) => {
      const turn = { end, began: performance.now() };
      turns.set(lane, turn);
      ticking ??= setInterval(showStanding, 200);
      persist(lane, turn, send).then((response) => end({ response }), fail).finally(() => {
        if (turns.get(lane) === turn) turns.delete(lane);
        showStanding();
      });
    });
  };

  // A reply that breaks off, or a proxy's own page in its place, counts as no reply.
  segdash.whole = async (response) => {
    if (response.status === 200) await response.clone().json();
    await segdash.loadGridFor(response);
    return response;
  };

  async function persist(lane, turn, send) {
    if (sent.has(lane)) await sent.get(lane);
    while (turns.get(lane) === turn) {
      const [request, spaced] = [send(headersOf(lane)), pause(POLL_MS)];
      sent.set(lane, request.catch(() => {}));
      // The page's own lane never gives up, since the controls already show what it asks for.
      const response = await (lane === "page" ? request.catch(() => {}) : request);
      const retry = Number(response?.headers.get("Retry-After"));
      const failed = lane === "page" && !retry && (!response || response.status >= 500);
      turn.failures = failed ? (turn.failures ?? 0) + 1 : 0;
      if (failed) {
        if (turns.get(lane) === turn) await segdash.outage.pauseAfter(response, turn.failures);
        continue;
      }
      if (response.status !== 202 && !retry) return response;
      turn.standing = retry ? { busy: true } : await response.json();
      showStanding();
      // Those who were turned away together do not all come back together.
      await (retry ? pause(1000 * retry * (0.5 + Math.random())) : spaced);
    }
  }

  function words({ standing = {}, began }) {
    const seconds = `${Math.round((performance.now() - began) / 1000)} s`;
    if (standing.busy) return ["The site is busy. Trying again…", seconds];
    if (standing.ahead) return [`Waiting behind ${standing.ahead} other ${standing.ahead > 1 ? "requests" : "request"}…`, seconds];
    return ["Working it out…", [standing.step, seconds].filter(Boolean).join(" · ")];
  }

  function showStanding() {
    if (!turns.size) ticking = void clearInterval(ticking);
    const slow = [...turns].filter(([, turn]) => !turn.failures && (turn.standing?.busy || performance.now() - turn.began > SHOW_MS));
    if (!slow.length) return void bar?.remove();
    const { make } = segdash;
    bar ??= make("div", { id: "working" },
      make("strong", { role: "status" }), make("progress", { ariaLabel: "Progress" }), make("span", { className: "caption" }),
      segdash.button("Cancel"));
    const [heading, progress, detail, cancel] = bar.children;
    const [[, turn]] = slow;
    const [what, how] = words(turn);
    if (heading.textContent !== what) heading.textContent = what;
    detail.textContent = how;
    if (turn.standing?.fraction == null) progress.removeAttribute("value");
    else progress.value = turn.standing.fraction;
    cancel.onclick = () => slow.forEach(([lane]) => segdash.drop(lane, { canceled: true }));
    // An open dialog covers the page.
    const holder = document.querySelector("dialog[open] > div") ?? document.body;
    if (bar.parentElement !== holder) holder.append(bar);
  }

  // Escape first closes what is open. This looks before that has closed.
  addEventListener("keydown", ({ key, target }) => {
    const closes = target.closest?.("#find, #tour, .dropdown[open], .dash-dropdown-content");
    if (key === "Escape" && !closes && bar?.isConnected) bar.lastChild.click();
  }, true);
  addEventListener("pagehide", () => [...turns.keys()].forEach((lane) => segdash.drop(lane)));

  // A brief or a table, or nothing after saying what went wrong.
  segdash.fetchFile = async (address) => {
    try {
      const { response } = await segdash.patiently("file", (headers) => fetch(address, { headers }));
      if (!response || response.ok) return response;
      segdash.toast((await response.json()).problem);
    } catch {
      segdash.toast("The server did not answer. Try again.");
    }
  };

  addEventListener("click", async (event) => {
    const link = event.target.closest?.("a[download]");
    if (!/^_(brief|table)\//.test(link?.pathname.slice(prefix().length))) return;
    event.preventDefault();
    const file = await segdash.fetchFile(link.href);
    const [, name] = file?.headers.get("Content-Disposition").match(/"(.*)"/) ?? [];
    if (file) segdash.download(decodeURIComponent(name), await file.blob());
  });
})();
