// The Data page. Each uploaded file goes to the server as it is, however large, with progress.
(() => {
  const segdash = (window.segdash ??= {});

  function say(id, children) {
    if (document.getElementById(id)) dash_clientside.set_props(id, { children });
  }

  function send(file, told) {
    return new Promise((resolve) => {
      const request = new XMLHttpRequest();
      request.open("POST", `${segdash.page.prefix}_upload`);
      request.responseType = "json";
      request.setRequestHeader("X-File-Name", encodeURIComponent(file.name.toWellFormed?.() ?? file.name));
      request.upload.onprogress = ({ loaded, total }) => told(Math.round((100 * loaded) / total));
      request.onloadend = () => {
        const cause = request.status === 413 ? "is too large for this server" : "could not be sent";
        resolve(request.response ?? { problem: `${file.name} ${cause}. Try again, or use segdash import.` });
      };
      request.send(file);
    });
  }

  async function upload(input, limits) {
    const files = [...input.files];
    input.value = "";
    if (files.length > limits.files) {
      return say("upload-problem", `That is ${files.length} files, past the limit of ${limits.files}. Add fewer.`);
    }
    say("upload-problem", "");
    input.disabled = true;
    const replies = [];
    for (const file of files) {
      const refusal = `${file.name} is past the limit of ${limits.bytes / 2 ** 30} GB. Keep only the places, years and columns that you need.`;
      const told = (percent) => say("upload-step", `Sending ${file.name}: ${percent}%`);
      replies.push(file.size > limits.bytes ? { problem: refusal } : await send(file, told));
    }
    input.disabled = false;
    if (!input.isConnected) return;
    say("upload-step", "");
    say("upload-problem", replies.flatMap((reply) => reply.problem ?? []).join(" "));
    const added = replies.filter((reply) => reply.token);
    if (added.length) dash_clientside.set_props("import-added", { data: added });
  }

  // Dash has no plain file input. Laid over the zone, this one takes drops, clicks and keys.
  function addInput(zone) {
    const input = Object.assign(document.createElement("input"), { type: "file", multiple: true, title: "" });
    input.ariaLabel = "Files to import";
    input.onchange = () => upload(input, zone.dataset);
    for (const name of ["dragenter", "dragleave", "drop"]) {
      input.addEventListener(name, () => zone.toggleAttribute("data-over", name === "dragenter"));
    }
    zone.querySelector("#drop-input").replaceChildren(input);
  }

  // Dash puts an element in its layout some frames before it is on the page.
  async function onPage(id) {
    for (let frames = 0; frames < 300 && !document.getElementById(id); frames += 1) {
      await new Promise(requestAnimationFrame);
    }
    return document.getElementById(id);
  }

  // "Open my county" leads to a list of counties that is open, so that typing can begin at once.
  let invited = false;
  addEventListener("click", ({ target }) => (invited = Boolean(target.closest?.(".invite"))), true);
  for (const name of ["segdash:page", "segdash:settled"]) {
    document.addEventListener(name, async () => {
      if (!invited || segdash.page.path !== "/data") return;
      invited = false;
      const counties = await onPage("fetch-counties");
      // The router first gives the focus to the top of the page.
      setTimeout(() => counties?.ariaExpanded !== "true" && counties?.click(), 50);
    });
  }

  const MOST_MATCHES = 60;
  const plain = (text) =>
    text.normalize("NFKD").toLowerCase().replace(/[\u0300-\u036f'’.]/g, "").replace(/\bsaint\b/, "st");

  // Lower is better: the name begins with what was typed, or has its first word, or only the state does.
  function rank([code, , names, state], words) {
    const has = (text, word) => ` ${text}`.includes(` ${word}`);
    const all = `${names.join(" ")} ${state} ${code} of`;
    // "De Kalb" and "DeKalb" are one name.
    const joined = [words.slice(0, 2).join(""), ...words.slice(2)];
    if (!words.every((word) => has(all, word))) return words.length > 1 && joined.every((word) => has(all, word)) ? 5 : Infinity;
    const begins = (text) => names.some((name) => `${name} `.startsWith(text));
    const whole = words.join(" ");
    return [begins(`${whole} `), begins(whole), begins(`${words[0]} `), has(names.join(" "), words[0]), true].indexOf(true);
  }

  Object.assign(((window.dash_clientside ??= {}).segdash ??= {}), {
    async dropZone() {
      const zone = (await onPage("drop-input")) && document.getElementById("drop");
      if (zone) addInput(zone);
      return dash_clientside.no_update;
    },

    countyOptions(typed, counties, chosen) {
      const option = (search) => ([value, label]) => ({ value, label, search });
      const words = plain(typed ?? "").match(/[\p{L}\p{N}]+/gu);
      if (!words) return counties.map(option(""));
      const ranked = counties.map((county) => [rank(county, words), county]).filter(([at]) => at < Infinity);
      const matches = ranked.sort(([one], [other]) => one - other).slice(0, MOST_MATCHES).map(([, county]) => county);
      // Dash drops a value that is not among the options, and hides an option without the typed text.
      const kept = counties.filter((county) => chosen?.includes(county[0]) && !matches.includes(county));
      return [...matches.map(option(typed)), ...kept.map(option(""))];
    },

    arrive(address) {
      // Someone who is already on the way to another page is left to go there.
      if (!address || document.querySelector("[data-waiting]")) return;
      segdash.open(address);
      scrollTo(0, 0);
    },
  });
})();
