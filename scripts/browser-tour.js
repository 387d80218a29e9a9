// Runs inside the demo's page for check-browser.js: goes through it as a user would, and posts what it sees.

/** A step fails when its text has not changed for so long. The longest step, a solve, is limited to a minute. */
const MOST_STILL_MS = 180_000;

const tell = (news) => fetch("/tour/news", { method: "POST", body: JSON.stringify(news) });
const find = (selector) => document.querySelector(selector);
const viewChange = () => new Promise((resolve) => addEventListener("hashchange", resolve, { once: true }));

function press(selector) {
  if (!find(selector).checkVisibility()) throw new Error(`${selector} is not visible`);
  find(selector).click();
}

function fill(selector, properties) {
  const field = Object.assign(find(selector), properties);
  for (const kind of ["input", "change"]) field.dispatchEvent(new Event(kind, { bubbles: true }));
}

async function until(id, pattern) {
  let [text, since] = ["", Date.now()];
  while (!pattern.test(text)) {
    await new Promise((resolve) => setTimeout(resolve, 200));
    const now = find(`#${id}`).textContent;
    if (now !== text) [text, since] = [now, Date.now()];
    if (/^(Failed|Not solved)|FAILED/.test(text) || Date.now() - since > MOST_STILL_MS)
      throw new Error(`#${id} never matched ${pattern}, and ended with "${text}"`);
  }
  await tell({ seen: text });
}

async function tour() {
  // The first visit reloads before it solves anything, and so begins the tour again.
  await until("result", /^Satisfiable/);
  await until("race", /^Local search alone/);
  if (!crossOriginIsolated) throw new Error("the service worker has not allowed threads");
  press("#back");
  fill("[name=race]", { value: "off" });
  press("#run");
  await until("facts", /cpu engine, with [^,]*\.$/);
  if (navigator.hardwareConcurrency > 1 && !/\d threads/.test(find("#facts").textContent))
    throw new Error("the solve has not used threads");
  await until("result", /^Satisfiable/);
  const chosen = new DataTransfer();
  chosen.items.add(new File([await (await fetch("/tour/graph.col.xz")).blob()], "graph.col.xz"));
  fill("#file", { files: chosen.files });
  await until("result", /^Coloured/);

  press('nav [href="#learn"]');
  await viewChange();
  press("#algorithms label:last-child");
  fill("#examples", { value: "clusters" });
  press("#decimate");
  await until("count", /^4 solutions in 2 clusters left/);

  press('nav [href="#check"]');
  await viewChange();
  press("#check");
  await until("check-status", /checks passed|could be made|no GPU was checked/);
  await tell({ report: JSON.parse(find("#report").value), passes: find("#passes").textContent });
}

addEventListener("error", ({ message }) => tell({ fault: message }));
addEventListener("unhandledrejection", ({ reason }) => tell({ fault: String(reason) }));
addEventListener("DOMContentLoaded", tour);
