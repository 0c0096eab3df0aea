// Replacing an element between a press and its release would lose the click, or end the drag.
(() => {
  const segdash = (window.segdash ??= {});
  // A release can go unheard, as it does when a menu of the system's opens.
  const LONGEST_HOLD_MS = 5000;
  let held;
  let release;

  // Resolves once the pointer is up, and any click that it makes has been handled.
  segdash.released = () =>
    held && Promise.race([held, new Promise((resume) => setTimeout(resume, LONGEST_HOLD_MS))]);

  addEventListener("pointerdown", ({ button }) => {
    if (button === 0) held ??= new Promise((resume) => (release = resume));
  }, true);
  for (const lifted of ["pointerup", "pointercancel", "contextmenu"]) {
    addEventListener(lifted, () => {
      if (held) setTimeout(release);
      held = undefined;
    }, true);
  }
})();
