// The Share dialog: the link, saving, the brief, an embed, a citation and Python.
(() => {
  const segdash = window.segdash;
  const { make, button } = segdash;

  segdash.embedCode = (part, title) => {
    const src = `${segdash.link()}&embed=${encodeURIComponent(part)}`;
    const frame = make("iframe", { src, title, width: "100%", height: part === "page" ? 720 : 420 });
    frame.setAttribute("frameborder", "0");
    return frame.outerHTML;
  };

  function copiable(what, value, rows) {
    const field = make(rows ? "textarea" : "input", { value, readOnly: true, ariaLabel: what, ...(rows && { rows }) });
    const copy = button(`Copy ${what.toLowerCase()}`, () => segdash.copy(value, what), rows ? "button" : "button primary");
    return make("div", { className: "field" }, field, copy);
  }

  const folded = (title, ...children) => make("details", { name: "share" }, make("summary", {}, title), ...children);

  // The brief is printed from a frame, so that one click gives paper or a PDF.
  async function print(address) {
    const brief = await segdash.fetchFile(address);
    if (!brief) return;
    document.getElementById("printed")?.remove();
    const frame = make("iframe", { id: "printed", title: "The brief", tabIndex: -1, srcdoc: await brief.text() });
    frame.onload = () => frame.contentWindow.print();
    document.querySelector("dialog")?.append(frame);
  }

  const LOOPBACK = /^(localhost|.*\.localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/;
  const reach = () => LOOPBACK.test(location.hostname) && make("p", { className: "remark", id: "reach" },
    "This link opens on this computer only. To send the view to someone else, download the brief and attach it, or have the dashboard hosted.");

  function byFile() {
    const { prefix, query } = segdash.page;
    const href = `${prefix}_table/plans?${segdash.spell({ ...query, part: "plan" })}`;
    return href.includes("=shelved.") && make("p", { className: "remark", id: "reach" },
      "This plan is too large for a link, so send its file. The link opens only on this server, and only for a while. ",
      make("a", { href, download: "" }, "Save plan as a file"));
  }

  function keeping(question) {
    const { prefix, path, query } = segdash.page;
    const name = make("input", { id: "scenario-name", value: question, maxLength: 200, required: true });
    const brief = make("a", { className: "button", download: "" }, "Download the brief");
    const title = (text) => (brief.href = `${prefix}_brief${path}?${segdash.spell({ ...query, question: text })}`);
    title(question);
    // The name comes later than the dialog, and never replaces what the user has typed.
    let typed = false;
    name.oninput = () => {
      typed = true;
      title(name.value);
    };
    const named = segdash.get(`_share/name${path}`, query).then((reply) => {
      if (reply?.name && !typed) name.value = reply.name;
    });
    const onsubmit = async (event) => {
      event.preventDefault();
      if (!typed) await named;
      segdash.save([{ name: name.value.trim(), address: `${path}?${segdash.spell(query)}` }]);
    };
    const saved = `${prefix}present/saved?${segdash.spell({ dataset: query.dataset })}`;
    return make("form", { onsubmit },
      make("label", { htmlFor: name.id }, "Name this scenario"),
      name,
      make("div", { className: "actions" }, button("Print", () => print(brief.href)), brief, make("button", { className: "button" }, "Save"), make("a", { href: saved }, "Compare and present saved scenarios")),
      make("p", { className: "caption" }, `The brief is one short file, which opens anywhere; Print can save it as a PDF. Its title is “${question}”, unless you type a name.`));
  }

  segdash.onClick("#share", async () => {
    const { path, query } = segdash.page;
    const rest = make("div", { className: "stack" });
    const dialog = segdash.dialog("Share this view", copiable("Link", segdash.link()), byFile() || reach(), rest);
    dialog.querySelector(".primary").focus();
    if (path === "/data") return;
    const { question, citation, python } = (await segdash.get(`_share${path}`, query)) ?? {};
    const embed = folded("Embed it in another site", copiable("Embed code", segdash.embedCode("page", question ?? document.title), 4),
      make("p", { className: "caption" }, "To embed one chart, use the button in its corner."));
    if (!question) return rest.append(embed);
    rest.append(
      keeping(question),
      embed,
      folded("Cite it", copiable("Citation", citation, 6)),
      folded("Reproduce it in Python", copiable("Code", python, 14)),
    );
  });
})();
