// Dash says nothing when one of its requests fails. This tries again, and then says what happened.
(() => {
  const RETRY_MS = [500, 1500, 3000, 5000];
  const GATEWAY_FAULTS = [502, 503, 504];
  const SILENT = "The server did not answer. It may be restarting; nothing stored is lost.";
  const send = window.fetch.bind(window);

  function tell(problem) {
    document.querySelector(".outage")?.remove();
    if (!problem) return;
    const notice = Object.assign(document.createElement("div"), { className: "notice outage", role: "alert" });
    const text = Object.assign(document.createElement("span"), { textContent: problem });
    const reload = Object.assign(document.createElement("a"), { textContent: "Reload", href: location.href, target: "_self" });
    notice.append(text, reload);
    // With no page there is no menu, and Reload alone would only ask for the same again.
    if (!window.segdash?.page?.shown) {
      const dataset = new URLSearchParams(location.search).get("dataset");
      const prefix = JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix;
      const href = prefix + (dataset ? `?${new URLSearchParams({ dataset })}` : "");
      notice.append(Object.assign(document.createElement("a"), { textContent: "Front page", href, target: "_self" }));
    }
    document.body.append(notice);
  }

  // Laying out a page and asking after a job can be repeated. Starting a job or deleting cannot.
  async function persistently(url, options, pauses) {
    for (;;) {
      const response = await send(url, options).catch(() => new Response("", { status: 503 }));
      const isLost = GATEWAY_FAULTS.includes(response.status) && !response.headers.has("Retry-After");
      if (!isLost || !pauses.length) return response;
      await new Promise((resume) => setTimeout(resume, pauses.shift()));
    }
  }

  async function layOut(url, options) {
    const { response, canceled } = await segdash.patiently("page", (ours) =>
      persistently(url, { ...options, headers: { ...options.headers, ...ours } }, [...RETRY_MS]));
    const loaded = await segdash.loadGridFor(response).then(() => true, () => false);
    if (!loaded) return new Response("", { status: 503 });
    if (canceled && !segdash.stay()) tell("Canceled before the page was ready.");
    return response;
  }

  window.fetch = async (url, options) => {
    if (!String(url).includes("_dash-update-component")) return send(url, options);
    const response = String(options?.body).startsWith('{"output":"..page.')
      ? await layOut(url, options)
      : await persistently(url, options, String(url).includes("cacheKey=") ? [...RETRY_MS] : []);
    // To Dash, this means that nothing changes.
    if (!response) return new Response(null, { status: 204 });
    if (response.ok) tell();
    else tell((await response.clone().json().catch(() => ({}))).problem ?? SILENT);
    return response;
  };

  // A site that frames the embed view must not be able to steer a click to Delete or Publish.
  document.addEventListener("segdash:page", () => {
    document.getElementById("page").inert = self !== top && segdash.page.path === "/data";
  });
})();
