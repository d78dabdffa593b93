// Feeds the FileDrop control. By itself, a file input ignores a file of the same name as the last, cannot read a folder, and forgets
// the files that are still being sent when more are dropped. So all files wait here, and are handed over one batch at a time.
{
  const zones = new WeakMap();

  const stateOf = zone => {
    if (!zones.has(zone)) {
      zones.set(zone, { waiting: [], sent: 0 });
      new MutationObserver(() => sendNext(zone)).observe(zone, { attributeFilter: ["data-handled"] });
    }
    return zones.get(zone);
  };

  // The control counts the batches that it has finished with in data-handled. It has no count until it is ready for the first.
  const sendNext = zone => {
    const state = stateOf(zone);
    if (state.waiting.length === 0 || Number(zone.dataset.handled) !== state.sent) return;

    const batch = new DataTransfer();
    state.waiting.shift().forEach(file => batch.items.add(file));
    state.sent++;
    const input = zone.querySelector("input");
    input.files = batch.files;
    input.dispatchEvent(new CustomEvent("change", { bubbles: true }));
  };

  // One file more than the most is enough for the control to refuse the batch.
  const enqueue = (zone, files) => {
    stateOf(zone).waiting.push(files.slice(0, Number(zone.dataset.most) + 1));
    sendNext(zone);
  };

  const entriesOf = async folder => {
    const reader = folder.createReader();
    const entries = [];
    for (;;) {
      const some = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
      if (some.length === 0) return entries.sort((one, other) => one.name.localeCompare(other.name));
      entries.push(...some);
    }
  };

  // Systems and spreadsheets leave files of their own in folders.
  const isClutter = name => /^(\.|~\$|thumbs\.db$|desktop\.ini$)/i.test(name);

  // A file is named by its path in the dropped folder, since two subfolders may well hold files of one name.
  const filesIn = async entry => {
    if (entry.isFile) {
      const file = await new Promise((resolve, reject) => entry.file(resolve, reject));
      return [new File([file], entry.fullPath.slice(1), { lastModified: file.lastModified })];
    }
    const entries = (await entriesOf(entry)).filter(inner => !isClutter(inner.name));
    return (await Promise.all(entries.map(filesIn))).flat();
  };

  const filesOf = item => {
    const entry = item.webkitGetAsEntry();
    return entry?.isDirectory ? filesIn(entry) : [item.getAsFile()];
  };

  // A file that misses the zone would otherwise be opened in place of the page.
  const carriesFiles = event => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", event => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    event.dataTransfer.dropEffect = event.target.closest(".drop") ? "copy" : "none";
  });

  addEventListener("drop", async event => {
    const zone = event.target.closest(".drop[data-most]");
    if (!zone || !carriesFiles(event)) return;
    event.preventDefault();

    // An empty batch makes the control say that nothing could be read.
    const items = [...event.dataTransfer.items].filter(item => item.kind === "file");
    const found = await Promise.all(items.map(filesOf)).catch(() => []);
    enqueue(zone, found.flat());
  });

  // Files that are chosen in the dialog take the same way. Our own events are custom ones, and pass.
  addEventListener("change", event => {
    const zone = event.target.closest(".drop[data-most]");
    if (!zone || event instanceof CustomEvent) return;
    event.stopImmediatePropagation();
    if (event.target.files.length > 0) enqueue(zone, [...event.target.files]);
  }, { capture: true });
}
