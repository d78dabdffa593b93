window.monitoring = {
  timeZone: () => Intl.DateTimeFormat().resolvedOptions().timeZone,
  copy: text => navigator.clipboard?.writeText(text).then(() => true, () => false) ?? false,
};

// After a restart the server has forgotten this tab, and the address holds all that is needed to start again.
document.getElementById("components-reconnect-modal").addEventListener("components-reconnect-state-changed", event => {
  if (event.detail.state === "rejected" || event.detail.state === "failed") location.reload();
});

// Charts are drawn at the size of the screen. With a view box they shrink to the paper.
const charts = () => document.querySelectorAll(".rz-chart > svg");
addEventListener("beforeprint", () => charts().forEach(svg => svg.setAttribute("viewBox", `0 0 ${svg.clientWidth} ${svg.clientHeight}`)));
addEventListener("afterprint", () => charts().forEach(svg => svg.removeAttribute("viewBox")));
