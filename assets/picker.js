// Typing searches in any menu that has a search field, whether the menu is open or only has the focus.
//
// Dash opens a menu with the focus on the chosen option, which takes no text. On a closed menu it
// listens for keys as they come up, and so loses those of a quick typist.
(() => {
  const segdash = (window.segdash ??= {});
  let opening; // The menu whose search field is to get the focus.
  let entered; // The search field in which Enter came before the matches did.

  const menuOf = (target) => target.closest?.(".dash-dropdown-wrapper");
  const fieldOf = (menu) => menu.querySelector(".dash-dropdown-search");
  const idOf = ({ id }) => (id.startsWith("{") ? JSON.parse(id) : id);
  const isLetter = ({ key, ctrlKey, metaKey }) => key?.length === 1 && !ctrlKey && !metaKey;
  const press = (target, name, key) => target.dispatchEvent(new KeyboardEvent(name, { key, bubbles: true }));

  // Home is Dash's own way to the field, so that the down arrow then goes to the first match.
  const leaveOption = (option) => press(option, "keydown", "Home");

  function focusField() {
    if (!opening?.isConnected || !opening.querySelector("[aria-expanded=true]")) return;
    fieldOf(opening)?.focus();
    if (document.activeElement !== fieldOf(opening)) requestAnimationFrame(focusField);
  }

  function typeOnButton(event, button) {
    const { searchable = true, search_value: typed = "" } = dash_component_api.getLayout(idOf(button)).props;
    // Before any letter, the space bar opens the menu, and the slash goes to the search for places.
    if (!searchable || (!typed && " /".includes(event.key))) return;
    event.preventDefault();
    event.stopPropagation();
    dash_clientside.set_props(idOf(button), { search_value: (typed ?? "") + event.key });
    if (button.ariaExpanded !== "true") button.click();
    opening = menuOf(button);
    requestAnimationFrame(focusField);
  }

  addEventListener("keydown", (event) => {
    const { target, key } = event;
    const menu = event.isTrusted && menuOf(target);
    if (!menu) return;
    entered = undefined;
    if (/^(Arrow|Page|Tab|End)/.test(key) && !target.matches("button.dash-dropdown")) opening = undefined;
    if (target.matches("button.dash-dropdown")) {
      if (target.id && isLetter(event)) typeOnButton(event, target);
    } else if (fieldOf(menu) && target !== fieldOf(menu) && ((isLetter(event) && key !== " ") || key === "Backspace")) {
      leaveOption(target);
      fieldOf(menu).focus();
    }
  }, true);

  addEventListener("keyup", (event) => {
    const { target, key } = event;
    if (!menuOf(target)) return;
    const isButton = target.matches("button.dash-dropdown");
    if (isButton && target.id && isLetter(event)) event.stopPropagation();
    if (isButton && ["Enter", "ArrowDown"].includes(key) && target.closest(".control.search")) opening = menuOf(target);
    // Enter takes the first match, so it waits for the server's.
    const isEarly = target.matches(".control.search .dash-dropdown-search") && target.value && target.value !== segdash.page.matched;
    if (key !== "Enter" || !isEarly) return;
    event.stopPropagation();
    entered = target;
  }, true);

  // Dash takes a moment to list the options that it is given.
  document.addEventListener("segdash:matched", () => setTimeout(() => {
    if (!entered?.isConnected || entered.value !== segdash.page.matched) return;
    press(entered, "keyup", "Enter");
    entered = undefined;
  }, 100));

  // A search box is opened in order to type, and a phone shows its keyboard only for a field.
  addEventListener("pointerdown", () => (opening = undefined), true);
  addEventListener("click", ({ target }) => {
    if (target.closest?.(".control.search button.dash-dropdown")) opening = menuOf(target);
  }, true);
  addEventListener("focusin", ({ target }) => {
    if (opening?.contains(target) && target.closest(".dash-dropdown-options")) queueMicrotask(() => leaveOption(target));
  });
})();
