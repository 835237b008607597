// Keeps what is typed into form[data-draft] in this browser until the server has stored it.
// The form's key is kept too, so that sending a restored form again can't store it twice.
(() => {
  const prefix = `ingrade-draft:${document.body.dataset.user}:`;
  const read = (name) => JSON.parse(localStorage.getItem(name));

  const storedKey = document.querySelector("[data-stored-key]")?.dataset.storedKey;
  for (const name of Object.keys(localStorage)) {
    if (storedKey && name.startsWith(prefix) && read(name).values.key === storedKey) {
      localStorage.removeItem(name);
    }
  }

  for (const form of document.querySelectorAll("form[data-draft]")) {
    const name = prefix + form.dataset.draft;
    const fields = [...form.elements].filter(
      (field) => field.name && field.tagName !== "BUTTON" && !/^(csrf|confirm)/.test(field.name),
    );
    const property = (field) => (field.type === "checkbox" ? "checked" : "value");
    const save = () => {
      const values = Object.fromEntries(fields.map((field) => [field.name, field[property(field)]]));
      localStorage.setItem(name, JSON.stringify({ at: Date.now(), values }));
    };

    const draft = read(name);
    if ("bound" in form.dataset) {
      save();
    } else if (draft && Number(draft.values.pieces) > Number(form.elements.pieces?.value)) {
      // The draft has more rows than this form, so ask for them.
      const address = new URL(location);
      address.searchParams.set("pieces", draft.values.pieces);
      if (address.href !== location.href) location.replace(address);
    } else if (draft) {
      for (const field of fields) {
        if (field.name in draft.values && field.name !== "pieces") field[property(field)] = draft.values[field.name];
      }
      const notice = form.querySelector("[data-restored]");
      notice.querySelector("time").textContent = new Date(draft.at).toLocaleString();
      notice.hidden = false;
      notice.querySelector("button").addEventListener("click", () => {
        localStorage.removeItem(name);
        location.replace(location.pathname + location.search);
      });
    }
    form.addEventListener("input", save);
  }
})();
