// Dash says nothing when one of its requests fails. This tries again, and then says what happened.
(() => {
  const RETRY_MS = [500, 1500, 3000, 5000];
  const GATEWAY_FAULTS = [502, 503, 504];
  const SILENT = "The server did not answer. It may be restarting; nothing stored is lost.";
  const send = window.fetch.bind(window);

  // Asking after a job can be repeated. Starting a job or deleting cannot.
  async function persistently(url, options, pauses) {
    for (;;) {
      const response = await send(url, options).catch(() => new Response("", { status: 503 }));
      const isLost = GATEWAY_FAULTS.includes(response.status) && !response.headers.has("Retry-After");
      if (!isLost || !pauses.length) return response;
      await new Promise((resume) => setTimeout(resume, pauses.shift()));
    }
  }

  const problemOf = async (response) => (await response.clone().json().catch(() => ({}))).problem ?? SILENT;

  async function layOut(url, options) {
    const { response, canceled } = await segdash.patiently("page", (ours) =>
      send(url, { ...options, headers: { ...options.headers, ...ours } }).then(segdash.whole));
    if (canceled && !segdash.stay()) segdash.outage.report("Canceled before the page was ready.");
    if (response?.ok) await segdash.released();
    if (response?.ok) segdash.outage.report();
    else if (response) segdash.outage.outdate(await problemOf(response));
    // To Dash, 204 means that nothing changes.
    return response ?? new Response(null, { status: 204 });
  }

  // Without these two, Dash would show an error of its own in place of the whole site.
  async function start(url, options) {
    for (let failures = 1; ; failures += 1) {
      const response = await send(url, options).catch(() => {});
      if (response && response.status < 500 && response.status !== 429) return response;
      await segdash.outage.pauseAfter(response, failures);
    }
  }

  window.fetch = async (url, options) => {
    if (/\/_dash-(layout|dependencies)$/.test(url)) return start(url, options);
    if (!String(url).includes("_dash-update-component")) return send(url, options);
    if (String(options?.body).startsWith('{"output":"..page.')) return layOut(url, options);
    const response = await persistently(url, options, String(url).includes("cacheKey=") ? [...RETRY_MS] : []);
    segdash.outage.report(response.ok ? "" : await problemOf(response));
    return response;
  };

  // A site that frames the embed view must not be able to steer a click to Delete or Publish.
  document.addEventListener("segdash:page", () => {
    document.getElementById("page").inert = self !== top && segdash.page.path === "/data";
  });
})();
