// How every form answers the keyboard and the mouse.
{
  const fieldsOf = form => [...form.elements].filter(field => field.matches("input, select, textarea") && field.checkVisibility());

  // People press Enter after a figure, as in a spreadsheet. In a form of several fields it moves on, and ends at the form's button.
  // A form that stores nothing can ask for the browser's usual way with data-enter-submits.
  addEventListener("keydown", event => {
    const { form } = event.target;
    if (event.key !== "Enter" || event.isComposing || event.defaultPrevented || !event.target.matches("input, select")) return;
    if (!form || form.hasAttribute("data-enter-submits")) return;

    const fields = fieldsOf(form).filter(field => !field.disabled);
    if (fields.length < 2) return;
    event.preventDefault();
    const next = fields[fields.indexOf(event.target) + 1] ?? [...form.elements].find(control => control.type === "submit");
    next?.focus();
    next?.select?.();
  });

  // On a slow link, the answer to an earlier edit can arrive while a field is being typed in, and would overwrite it. So the field
  // takes no value from the server until the edit ends. If it ends with no change, the server's value is put in after all.
  const guarded = new WeakMap();

  addEventListener("input", ({ target: field, isTrusted }) => {
    if (!isTrusted || guarded.has(field) || !field.matches("textarea, input:not([type=checkbox], [type=radio], [type=file])")) return;
    const { get } = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(field), "value");
    guarded.set(field, undefined);
    Object.defineProperty(field, "value", { configurable: true, get, set: value => guarded.set(field, value) });
  }, { capture: true });

  const release = ({ target: field, type }) => {
    if (!guarded.has(field)) return;
    const withheld = guarded.get(field);
    guarded.delete(field);
    delete field.value;
    if (type === "focusout" && withheld !== undefined) field.value = withheld;
  };
  addEventListener("change", release, { capture: true });
  addEventListener("focusout", release, { capture: true });

  // Pressing a button ends the edit in a field, and the answer to that edit can move the button before it is released. The press
  // stays with the button, unless the pointer itself moves away.
  const slack = 8;
  let press = null;

  addEventListener("pointerdown", event => {
    const button = event.isTrusted && event.button === 0 ? event.target.closest("button.button") : null;
    press = button && { button, x: event.clientX, y: event.clientY };
    button?.setPointerCapture(event.pointerId);
  });

  addEventListener("pointermove", event => {
    if (press?.button.hasPointerCapture(event.pointerId) && Math.hypot(event.clientX - press.x, event.clientY - press.y) > slack) {
      press.button.releasePointerCapture(event.pointerId);
    }
  });
}
