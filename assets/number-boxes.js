// A slider's number box shows the value that is computed, and says so if that is not what was typed.
//
// Dash's own box moves the thumb to any text, even to no number at all, but passes on only some
// values. So its events stop here, and the slider is only ever given a value that it can hold.
(() => {
  const segdash = (window.segdash ??= {});
  const PAUSE_MS = 1000;
  let draft; // While a box shows what is being typed: { box, computed }.
  let pausing;
  let said;

  const isBox = (target) => target.matches?.(".control.slider input[type=number]");
  const spell = (number) => String(number).replace("-", "−");

  // Of a pair of values, each bounds the other.
  function sliderOf(box) {
    const control = box.closest(".control.slider");
    const id = { slider: control.dataset.param };
    const { min, max, step, value } = dash_component_api.getLayout(id).props;
    const values = [value].flat();
    const at = [...control.querySelectorAll("input[type=number]")].indexOf(box);
    const withValue = (number) => (Array.isArray(value) ? values.with(at, number) : number);
    return { control, id, step, withValue, value: values[at], low: values[at - 1] ?? min, high: values[at + 1] ?? max };
  }

  // A value between two notches is computed as it is, to as many decimals as a notch has.
  function nearestAllowed(typed, { low, high, step }) {
    const decimals = Math.max(0, -Math.floor(Math.log10(step)));
    return Math.min(Math.max(Number(typed.toFixed(decimals)), low), high);
  }

  function explain(typed, used, { low, high }) {
    if (typed > high) return `This box goes no higher than ${spell(high)}, so that is the value used.`;
    if (typed < low) return `This box goes no lower than ${spell(low)}, so that is the value used.`;
    return typed === used ? "" : `${spell(typed)} is rounded to ${spell(used)}.`;
  }

  function say(words) {
    if (words || document.getElementById("toast").textContent === said) segdash.toast(words);
    said = words;
  }

  function compute(box, number) {
    const { control, id, value, withValue } = sliderOf(box);
    if (draft) draft.computed = number;
    if (number === value) return;
    dash_clientside.set_props(id, { value: withValue(number) });
    segdash.readSlider(control);
  }

  // React writes the slider's value into the box each time that it draws, which would turn "-0."
  // into "0" under the user's fingers. A value that came from elsewhere still gets through.
  function protect(box) {
    if ("protected" in box.dataset) return;
    box.dataset.protected = "";
    const { get, set } = Object.getOwnPropertyDescriptor(box, "value") ?? Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value");
    Object.defineProperty(box, "value", {
      configurable: true,
      get,
      set(text) {
        if (draft?.box === box && draft.computed === sliderOf(box).value) return;
        if (draft?.box === box) endDraft();
        set.call(box, text);
      },
    });
  }

  function endDraft() {
    clearTimeout(pausing);
    draft = undefined;
  }

  function finish() {
    const { box } = draft;
    endDraft();
    if (!box.isConnected) return;
    const [typed, slider] = [box.valueAsNumber, sliderOf(box)];
    const isNumber = !Number.isNaN(typed);
    const used = isNumber ? nearestAllowed(typed, slider) : slider.value;
    compute(box, used);
    box.value = used;
    say(isNumber ? explain(typed, used, slider) : `The box needs a number, so it keeps ${spell(used)}.`);
  }

  // More digits only take a number further from zero: 2 may become 25, but 500 will never be 200.
  function followKey(box) {
    const [typed, slider] = [box.valueAsNumber, sliderOf(box)];
    const { low, high } = slider;
    if ((typed > high && typed > 0) || (typed < low && typed < 0)) return finish();
    if (typed >= low && typed <= high) {
      compute(box, nearestAllowed(typed, slider));
      if (draft && draft.computed !== typed) pausing = setTimeout(finish, PAUSE_MS);
      return;
    }
    const hint = `Type a number from ${spell(low)} to ${spell(high)}. Until then, the value is ${spell(slider.value)}.`;
    pausing = setTimeout(say, PAUSE_MS, hint);
  }

  addEventListener("input", (event) => {
    const box = event.target;
    if (!isBox(box)) return;
    event.stopPropagation();
    clearTimeout(pausing);
    say("");
    protect(box);
    draft = { box, computed: sliderOf(box).value };
    // A pasted number is whole already, and so is one from the arrow keys.
    const isKey = event.data?.length === 1 || event.inputType?.startsWith("delete");
    if (isKey || box.value === "") followKey(box);
    else finish();
  }, true);

  for (const name of ["change", "focusout", "keydown"]) {
    addEventListener(name, (event) => {
      if (!isBox(event.target) || (name === "keydown" && event.key !== "Enter")) return;
      event.stopPropagation();
      if (draft?.box === event.target) finish();
    }, true);
  }
})();
