// After each calculation, shows the fields that the server asks for and marks those that it faults.
document.addEventListener("htmx:afterSwap", () => {
  const { unused, faulty } = document.getElementById("outcome").dataset;
  for (const box of document.querySelectorAll("[data-field]")) {
    const isIn = (names) => names.split(" ").includes(box.dataset.field);
    box.hidden = isIn(unused);
    box.querySelector(".errorlist")?.remove();
    box.querySelector("input, select, textarea").ariaInvalid = isIn(faulty) ? "true" : null;
  }
});
