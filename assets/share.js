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

  function keeping(question) {
    const { prefix, path, query } = segdash.page;
    const name = make("input", { id: "scenario-name", value: question, maxLength: 200, required: true });
    const brief = make("a", { className: "button", download: "" }, "Download the brief");
    name.oninput = () => (brief.href = `${prefix}_brief${path}?${segdash.spell({ ...query, question: name.value })}`);
    name.oninput();
    const onsubmit = (event) => {
      event.preventDefault();
      segdash.save([{ name: name.value.trim(), address: `${path}?${segdash.spell(query)}` }]);
    };
    const saved = `${prefix}present/saved?${segdash.spell({ dataset: query.dataset })}`;
    return make("form", { onsubmit },
      make("label", { htmlFor: name.id }, "Name this scenario, or the question that it answers"),
      name,
      make("div", { className: "actions" }, make("button", { className: "button" }, "Save"), brief, make("a", { href: saved }, "Compare and present saved scenarios")),
      make("p", { className: "caption" }, "The brief is one file of one or two pages. Open it and print it for a PDF."));
  }

  segdash.onClick("#share", async () => {
    const { path, query } = segdash.page;
    const rest = make("div", { className: "stack" });
    const dialog = segdash.dialog("Share this view", copiable("Link", segdash.link()), rest);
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
