// A browser words its own checks of a field in the browser's language. This words them in the page's, from the script's data attributes.
{
  const texts = document.currentScript.dataset;
  const worded = new Set();

  const textFor = field => {
    if (field.validity.valueMissing) return texts.missing;
    if (field.validity.tooShort) return texts.tooShort.replace("{0}", field.minLength);
    if (field.validity.typeMismatch && field.type === "email") return texts.notEmail;
    return texts.invalid;
  };

  addEventListener("invalid", ({ target: field }) => {
    if (field.validity.customError) return;
    field.setCustomValidity(textFor(field));
    worded.add(field);
  }, { capture: true });

  // A field with a message of ours counts as invalid, so the messages go before each new check. Enter also clicks the form's button.
  const clear = () => {
    worded.forEach(field => field.setCustomValidity(""));
    worded.clear();
  };
  addEventListener("input", clear, { capture: true });
  addEventListener("click", clear, { capture: true });
}
