// "Add files", on a dataset's row, names that dataset in the upload card and asks for the files.
document.addEventListener("click", ({ target }) => {
  const name = target.closest?.("[data-add-to]")?.dataset.addTo;
  if (!name) return;
  dash_clientside.set_props("import-target", { value: `add:${name}` });
  document.getElementById("drop").scrollIntoView({ block: "center" });
  document.querySelector("#drop input")?.click();
});
