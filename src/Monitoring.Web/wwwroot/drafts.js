// Keeps a form's unsaved fields through a reload, for as long as the tab is open.
//
// The form gives them as JSON in data-draft, and names its place in the storage in data-draft-key. Fields that are typed and have not
// yet reached the server are added here, by their names. Those listed in data-draft-lasting are also kept for later visits.
{
  const unsent = new WeakMap();

  // A browser may refuse its storage. The form then works as usual, but keeps nothing.
  const attempt = action => {
    try {
      return action();
    } catch {
      return null;
    }
  };

  const save = form => {
    const fields = { ...JSON.parse(form.dataset.draft), ...unsent.get(form) };
    const lasting = form.dataset.draftLasting.split(" ").map(name => [name, fields[name]]);
    attempt(() => sessionStorage.setItem(form.dataset.draftKey, JSON.stringify(fields)));
    attempt(() => localStorage.setItem(form.dataset.draftKey, JSON.stringify(Object.fromEntries(lasting))));
  };

  addEventListener("input", ({ target: field }) => {
    if (!field.name || !field.form?.dataset.draft) return;
    unsent.set(field.form, { ...unsent.get(field.form), [field.name]: field.value });
    save(field.form);
  }, { capture: true });

  // The server has now caught up, except with the field that is still being typed in.
  const takeServersDraft = ({ target: form }) => {
    const { name } = document.activeElement;
    const stillTyped = Object.entries(unsent.get(form) ?? {}).filter(([field]) => field === name);
    unsent.set(form, Object.fromEntries(stillTyped));
    save(form);
  };
  new MutationObserver(changes => changes.forEach(takeServersDraft))
    .observe(document.body, { subtree: true, attributeFilter: ["data-draft"] });

  monitoring.keptDraft = key => ({
    ...attempt(() => JSON.parse(localStorage.getItem(key))),
    ...attempt(() => JSON.parse(sessionStorage.getItem(key))),
  });
}
