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

  document.querySelector("[aria-invalid=true]")?.focus();
  document.addEventListener("click", (event) => {
    if (event.target.closest("[data-print]")) print();
  });
  // A page restored by the Back button would show an old verdict.
  addEventListener("pageshow", (event) => event.persisted && location.reload());
})();
