// Keyboard entry at the test machine. It judges nothing.
(() => {
  const form = document.querySelector("form.entry");
  if (!form) return;
  const stops = [form.elements.lots, ...form.querySelectorAll("[data-reading]")];
  const last = form.elements.reason ?? form.querySelector("button.store");
  const more = form.querySelector("details.more");
  if ([...more.querySelectorAll("input")].some((field) => field.value)) more.open = true;

  form.addEventListener("keydown", (event) => {
    const field = event.target;
    if (field !== stops[0] && !field.closest("table")) return;
    // In the lot's field the arrows belong to its list.
    const step = { Enter: 1, ...(field !== stops[0] && { ArrowDown: 1, ArrowUp: -1 }) }[event.key];
    if (!step) return;
    event.preventDefault();
    const side = step > 0 ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING;
    const ahead = stops.filter((stop) => field.compareDocumentPosition(stop) & side);
    const next = step > 0 ? ahead[0] ?? last : ahead.at(-1);
    next?.focus();
    next?.select?.();
  });

  const first = form.querySelector("[aria-invalid=true]") ?? form.elements.confirmed ??
    stops.find((field) => !field.value) ?? stops[0];
  first.focus({ preventScroll: !("bound" in form.dataset) });
})();
