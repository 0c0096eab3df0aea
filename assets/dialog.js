// What the parts that are built in the browser have in common. They stay outside React, so they
// cost a moving slider nothing.
(() => {
  const segdash = (window.segdash ??= {});

  // Children that are strings become text, never markup.
  const make = (segdash.make = (tag, properties = {}, ...children) => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children.flat().filter((child) => child || child === 0));
    return element;
  });

  segdash.button = (label, onclick, className = "button") =>
    make("button", { type: "button", className, onclick }, label);

  // The browser keeps the focus inside, closes it on Escape and puts the focus back.
  segdash.dialog = (title, ...children) => {
    document.querySelector("dialog")?.remove();
    const close = Object.assign(segdash.button("×", () => dialog.close(), "close"), { ariaLabel: "Close" });
    const dialog = make(
      "dialog",
      { ariaLabel: title, onclose: () => dialog.remove(), onmousedown: ({ target }) => target === dialog && dialog.close() },
      make("div", {}, make("div", { className: "bar" }, make("h2", {}, title), close), ...children, make("p", { role: "status" })),
    );
    document.body.append(dialog);
    dialog.showModal();
    return dialog;
  };

  segdash.download = (name, blob) => {
    const href = URL.createObjectURL(blob);
    make("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 10_000);
  };

  // The answer of one of the server's own routes, or nothing after saying what went wrong.
  segdash.get = async (route, query) => {
    try {
      const address = `${segdash.page.prefix}${route}?${segdash.spell(query)}`;
      const { response } = await segdash.patiently("aside", (headers) => fetch(address, { headers }));
      const reply = await response?.json();
      return reply?.problem ? void segdash.toast(reply.problem) : reply;
    } catch {
      segdash.toast("The server did not answer. Try again.");
    }
  };

  segdash.onClick = (selector, act) =>
    addEventListener("click", ({ target }) => {
      const element = target.closest?.(selector);
      if (element) act(element);
    });

  document.addEventListener("segdash:page", () => document.querySelector("dialog")?.close());
})();
