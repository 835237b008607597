// Enter moves to the next value, and from the last to the button.
(() => {
  const fields = [...document.querySelectorAll("[data-value]")];
  if (!fields.length) return;
  const { form } = fields[0];
  fields.forEach((field, place) => {
    field.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      const next = fields[place + 1] ?? form.elements.reason ?? form.querySelector(".actions button");
      next.focus();
      next.select?.();
    });
  });
  const first = form.querySelector("[aria-invalid=true]") ?? form.elements.confirmed ?? fields[0];
  first.focus({ preventScroll: true });
})();
