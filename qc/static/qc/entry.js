// Keyboard entry at the proof tester. It judges nothing.
(() => {
  const form = document.querySelector("form.entry");
  if (!form) return;
  const table = form.querySelector("table.pieces");
  const store = form.querySelector("button.store");
  const inTension = table.dataset.mode === "tension";
  const isShown = (field) => field.offsetParent !== null;
  const hasValues = (group) => [...table.querySelectorAll(`.by-${group} input`)].some((f) => f.value);

  // A column with a value in it is never hidden.
  const switches = [...form.querySelectorAll("[data-shows]")];
  function showColumns() {
    const on = (group) => switches.some((box) => box.dataset.shows === group && box.checked);
    const anyBroke = table.querySelector("[data-broke]:checked") !== null;
    const wanted = {
      e: !inTension && !on("deflection"),
      deflection: on("deflection"),
      load: inTension || on("load") || anyBroke,
      notes: on("notes"),
    };
    for (const [group, isWanted] of Object.entries(wanted)) {
      table.classList.toggle(`shows-${group}`, isWanted || hasValues(group));
    }
  }
  for (const box of switches) {
    const name = `ingrade-column:${box.dataset.shows}`;
    box.checked = localStorage.getItem(name) === "true";
    box.addEventListener("change", () => localStorage.setItem(name, box.checked));
  }
  form.addEventListener("change", showColumns);
  showColumns();
  const more = form.querySelector("details.more");
  if (more.querySelector("[name=tested_at]").value || more.querySelector("[name=lots]").value) more.open = true;

  // In bending a load is asked only of a broken piece, unless its column is switched on.
  const skips = (field) =>
    field.dataset.reading === "load" && !inTension &&
    !form.querySelector("[data-shows=load]").checked &&
    !field.closest("tr").querySelector("[data-broke]").checked;
  const stops = () => [...table.querySelectorAll("[data-reading]")].filter((f) => isShown(f) && !skips(f));

  function move(from, backwards) {
    const side = backwards ? Node.DOCUMENT_POSITION_PRECEDING : Node.DOCUMENT_POSITION_FOLLOWING;
    const ahead = stops().filter((field) => from.compareDocumentPosition(field) & side);
    const next = backwards ? ahead.at(-1) : ahead[0] ?? form.elements.reason ?? store;
    next?.focus();
    next?.select?.();
  }

  table.addEventListener("keydown", (event) => {
    const field = event.target;
    if (event.key === "Enter" || event.key === "ArrowDown") move(field, false);
    else if (event.key === "ArrowUp") move(field, true);
    else if (event.key === "*" && field.dataset.reading) field.closest("tr").querySelector("[data-broke]").click();
    else if (event.key === "+" && field.dataset.reading === "load") {
      field.value = form.querySelector("[data-proof-load]").dataset.proofLoad;
      field.dispatchEvent(new Event("input", { bubbles: true }));
      move(field, false);
    } else return;
    event.preventDefault();
  });

  // A keypad has no space bar and no Tab, so it needs its own ways to answer and to go back.
  form.addEventListener("keydown", (event) => {
    const question = form.elements.confirmed;
    if (event.target === question && event.key === "*") question.click();
    else if (event.target === question && event.key === "ArrowDown") move(question, false);
    else if (event.target === store && event.key === "ArrowUp") move(store, true);
    else return;
    event.preventDefault();
  });

  const first = form.querySelector("[aria-invalid=true]") ?? form.elements.confirmed ??
    stops().find((field) => !field.value) ?? stops()[0];
  first?.focus({ preventScroll: !("bound" in form.dataset) });
})();
