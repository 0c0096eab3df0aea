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
    document.body.append(notice);
  }

  // Laying out a page and asking after a job can be repeated. Starting a job or deleting cannot.
  const repeatable = (url, body) => url.includes("cacheKey=") || String(body).startsWith('{"output":"..page.');

  window.fetch = async (url, options) => {
    if (!String(url).includes("_dash-update-component")) return send(url, options);
    const pauses = repeatable(String(url), options?.body) ? [...RETRY_MS] : [];
    for (;;) {
      const response = await send(url, options).catch(() => new Response("", { status: 503 }));
      if (GATEWAY_FAULTS.includes(response.status) && pauses.length) {
        await new Promise((resume) => setTimeout(resume, pauses.shift()));
        continue;
      }
      if (response.ok) tell();
      else tell((await response.clone().json().catch(() => ({}))).problem ?? SILENT);
      return response;
    }
  };

  // A site that frames the embed view must not be able to steer a click to Delete or Publish.
  document.addEventListener("segdash:page", () => {
    document.getElementById("page").inert = self !== top && segdash.page.path === "/data";
  });
})();
