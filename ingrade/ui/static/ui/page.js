// Behaviour that every page shares.
(() => {
  const offline = (isOffline) => () => {
    document.getElementById("offline").hidden = !isOffline;
    document.body.classList.toggle("offline", isOffline);
  };
  for (const name of ["sendError", "responseError", "timeout"]) {
    document.addEventListener(`htmx:${name}`, offline(true));
  }
  document.addEventListener("htmx:afterRequest", (event) => {
    if (event.detail.successful) offline(false)();
  });

  // A table too wide for a tablet must scroll by keyboard too.
  const reachWideTables = () => {
    for (const box of document.querySelectorAll(".scroll")) {
      if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
    }
  };
  reachWideTables();
  for (const name of ["resize", "htmx:afterSettle"]) addEventListener(name, reachWideTables);

  document.querySelector("[aria-invalid=true]")?.focus();
  document.addEventListener("click", (event) => {
    if (event.target.closest("[data-print]")) print();
  });
  // What the server would refuse for its size is refused before it is sent.
  document.addEventListener("submit", (event) => {
    for (const field of event.target.querySelectorAll("[data-most-bytes]")) {
      const size = field.files ? (field.files[0]?.size ?? 0) : new Blob([field.value]).size;
      field.setCustomValidity(size > Number(field.dataset.mostBytes) ? field.dataset.tooLarge : "");
      if (field.validity.customError) {
        event.preventDefault();
        field.reportValidity();
      }
    }
  });
  // A page restored by the Back button would show an old verdict.
  addEventListener("pageshow", (event) => event.persisted && location.reload());
})();
