// Cell renderers and comparators for long tables. The grid finds them under these two names.
window.dashAgGridComponentFunctions = {
  ...window.dashAgGridComponentFunctions,
  Link: (cell) => React.createElement("a", { href: cell.data[cell.to] }, cell.value),
};

window.dashAgGridFunctions = {
  ...window.dashAgGridFunctions,
  unsignedZero: (text) => text.replace(/^[−+](?=[0.]+%?$)/, ""),
  blanksLast(first, second, firstRow, secondRow, descending) {
    if (first != null && second != null) return first - second;
    return ((first == null) - (second == null)) * (descending ? -1 : 1);
  },
};

// The grid's script is large and most pages have no grid, so it is fetched for the first that does.
(() => {
  let loading;
  (window.segdash ??= {}).loadGridFor = async (response) => {
    if (window.dash_ag_grid || !response?.ok) return;
    if (!(await response.clone().text()).includes('"namespace":"dash_ag_grid"')) return;
    await (loading ??= new Promise((onload, fail) => {
      const onerror = (error) => ((loading = undefined), fail(error));
      document.body.append(segdash.make("script", { src: document.getElementById("grid-script").content, onload, onerror }));
    }));
  };
})();
