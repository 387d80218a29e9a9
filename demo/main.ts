import licence from "7z-wasm/License.txt?url&no-inline";
import unrar from "7z-wasm/unRarLicense.txt?url&no-inline";
import { setUpCheck } from "./check/page.js";
import { byId } from "./dom.js";
import { isolate } from "./isolation.js";
import { setUpLearn } from "./learn/page.js";
import { setUpSolve } from "./solve/page.js";

/** Returns the name of the page that the address asks for. */
function showPage(): string | undefined {
  const pages = [...document.querySelectorAll<HTMLElement>("[data-page]")];
  const shown = pages.find((page) => `#${page.dataset.page}` === location.hash) ?? pages[0];
  for (const page of pages) page.hidden = page !== shown;
  for (const link of document.querySelectorAll<HTMLAnchorElement>("nav a")) {
    link.ariaCurrent = link.hash === `#${shown.dataset.page}` ? "page" : null;
  }
  return shown.dataset.page;
}

showPage();
byId<HTMLAnchorElement>("licence").href = licence;
byId<HTMLAnchorElement>("unrar").href = unrar;
void isolate().then((whyOneThread) => {
  const beginOnce = setUpSolve(whyOneThread);
  setUpLearn();
  setUpCheck();
  const turn = (): void => (showPage() === "solve" ? beginOnce() : undefined);
  addEventListener("hashchange", turn);
  turn();
  byId("pages").inert = false;
});
