// Cell renderers and comparators for long tables. The grid finds them under these two names.
window.dashAgGridComponentFunctions = {
  ...window.dashAgGridComponentFunctions,
  Link: (cell) => React.createElement("a", { href: cell.data[cell.to] }, cell.value),
};

window.dashAgGridFunctions = {
  ...window.dashAgGridFunctions,
  blanksLast(first, second, firstRow, secondRow, descending) {
    if (first != null && second != null) return first - second;
    return ((first == null) - (second == null)) * (descending ? -1 : 1);
  },
};
