// What a change of a control writes into the link, as its `data-` attributes say.
(() => {
  const segdash = (window.segdash ??= {});

  // A list of keys has spaces between them, and `to-*` is all that start so.
  const isListed = (list, key) =>
    list.split(" ").some((each) => key === each || (each.endsWith("*") && key.startsWith(each.slice(0, -1))));

  // A slider shows its key's value times `scale`, plus `offset`.
  segdash.inLink = (control, shown) => {
    const { scale = 1, offset = 0 } = control.dataset;
    return Number(((shown - offset) / scale).toPrecision(12));
  };

  // The link's keys once `control` is set to `value`: without those that it clears, and with those
  // that it writes. It writes none while the link has a key that it `defers` to. A district's
  // plans come back as they were left.
  segdash.otherKeys = (control, value) => {
    const { clears = "", writes = "{}", defers = "" } = control?.dataset ?? {};
    const kept = Object.entries(segdash.page.query).filter(([key]) => !isListed(clears, key));
    const byValue = kept.some(([key]) => isListed(defers, key)) ? {} : JSON.parse(writes);
    const back = Object.entries(segdash.leftIn(control, value)).filter(([key]) => isListed(`${clears} year`, key));
    return { ...Object.fromEntries([...kept, ...back]), ...(byValue[value] ?? byValue["*"]) };
  };
})();
