// Keeps the server's copy of every form equal to what is on screen.
//
// Blazor sends each edit once, and one that is sent into a broken connection is lost. So edits are numbered, and kept here until the
// server has confirmed them. When the connection is back, those that did not arrive are sent again, before any button works.
{
  let server = null;
  let lastNumber = 0;
  let unconfirmed = [];
  let connection = 0;

  const isOffline = () => document.body.classList.contains("offline");
  const setOffline = offline => document.body.classList.toggle("offline", offline);

  const forgetUpTo = number => {
    unconfirmed = unconfirmed.filter(edit => edit.number > number);
  };

  const keep = event => {
    // Only the last keystroke in a field matters. Every change is kept, because a tick box may count them.
    if (event.type === "input") unconfirmed = unconfirmed.filter(edit => edit.field !== event.target || edit.type !== "input");
    unconfirmed.push({ number: ++lastNumber, field: event.target, type: event.type });
    if (isOffline()) event.stopImmediatePropagation();
  };

  // Messages arrive in order, so a server that has this number also has the edits before it. If it fails, they stay unconfirmed.
  const confirm = () => server?.invokeMethodAsync("Confirm", lastNumber).then(forgetUpTo, () => {});

  const sendAgain = async () => {
    const mine = connection;

    // A server that no longer knows this tab draws the page afresh, so there is then nothing to send.
    const arrived = await server?.invokeMethodAsync("LastConfirmed").catch(() => lastNumber);
    if (mine !== connection) return;

    forgetUpTo(arrived ?? 0);
    const lost = unconfirmed.splice(0);
    setOffline(false);
    for (const { field, type } of lost) field.dispatchEvent(new CustomEvent(type, { bubbles: true }));
  };

  const holdBack = event => {
    if (!isOffline() || (event.type === "click" && !event.target.closest("button"))) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  };

  // Blazor listens on the document. The window hears an event before it on the way down, and after it on the way up.
  addEventListener("input", keep, { capture: true });
  addEventListener("change", keep, { capture: true });
  addEventListener("change", confirm);
  addEventListener("click", holdBack, { capture: true });
  addEventListener("submit", holdBack, { capture: true });

  document.getElementById("components-reconnect-modal").addEventListener("components-reconnect-state-changed", event => {
    if (event.detail.state === "show") {
      connection++;
      setOffline(true);
    } else if (event.detail.state === "hide") {
      sendAgain();
    }
  });

  monitoring.confirmEditsWith = receipts => {
    const isNewServer = server !== null;
    server = receipts;
    if (!isNewServer) return;
    connection++;
    unconfirmed = [];
    setOffline(false);
  };
}
