// On a phone, a table that does not fit shows each row's cells under its name, and a long grid
// keeps its names in view while its numbers scroll.
(() => {
  const phone = matchMedia("(max-width: 620px)");
  const tables = document.getElementsByClassName("table");
  const watched = new WeakSet();

  // Each column's heading, after that of the group above it.
  function headings(table) {
    const rows = [...(table.tHead?.rows ?? [])].map((row) =>
      [...row.cells].flatMap((cell) => Array(cell.colSpan).fill(cell.textContent)));
    return (rows.at(-1) ?? []).map((_, at) => rows.map((row) => row[at]).filter(Boolean).join(": "));
  }

  // Many columns can be made to fit, at a word to a line.
  const isCramped = (table) => [...table.rows].some((row) => row.cells.length > 4 && row.offsetHeight > 72);

  function fit(holder) {
    const table = holder.querySelector("table");
    // A preview shows a file as it is laid out, and plans side by side are made to fit.
    if (!table || holder.matches(".preview, .question .table, dialog .table, .side-by-side .table")) return;
    holder.removeAttribute("data-stacked");
    if (!phone.matches || !(holder.scrollWidth > holder.clientWidth + 1 || isCramped(table))) return;
    const labels = headings(table);
    for (const cell of table.querySelectorAll("tbody td")) {
      cell.dataset.label = labels[cell.cellIndex] ?? "";
      cell.toggleAttribute("data-long", cell.textContent.length > 32);
    }
    holder.setAttribute("data-stacked", "");
  }

  // A table is measured again when it is unfolded, or the phone is turned.
  const resized = new ResizeObserver((entries) =>
    requestAnimationFrame(() => entries.forEach(({ target }) => fit(target))));

  new MutationObserver((changes) => {
    if (!phone.matches) return;
    for (const holder of tables) {
      if (watched.has(holder)) {
        if (changes.some(({ target }) => holder.contains(target))) fit(holder);
      } else {
        watched.add(holder);
        resized.observe(holder);
      }
    }
  }).observe(document.documentElement, { childList: true, characterData: true, subtree: true });

  function narrowGrid({ api }) {
    const [name, ...others] = api.getColumnDefs() ?? [];
    if (!phone.matches || !name || name.pinned || others.length < 3) return;
    const isNumber = (column) => column.type === "numericColumn";
    const wrapped = { wrapText: true, autoHeight: true, cellStyle: { lineHeight: 1.25, paddingBlock: "9px" } };
    const sized = (column, width) => ({ ...column, flex: null, minWidth: width, width });
    api.setGridOption("columnDefs", [
      { ...sized(name, 128), ...wrapped, pinned: "left", lockPinned: true },
      ...others.filter(isNumber).map((column) => sized(column, 92)),
      ...others.filter((column) => !isNumber(column)),
    ]);
  }
  window.dashAgGridFunctions = { ...window.dashAgGridFunctions, narrowGrid };
})();
