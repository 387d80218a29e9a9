import licence from "7z-wasm/License.txt?url&no-inline";
import unrar from "7z-wasm/unRarLicense.txt?url&no-inline";
import { onAddress, shownPage } from "./address.js";
import { setUpCheck } from "./check/page.js";
import { byId } from "./dom.js";
import { isolate } from "./isolation.js";
import { setUpLearn } from "./learn/page.js";
import { setUpSolve } from "./solve/page.js";

onAddress(() => {
  for (const page of document.querySelectorAll<HTMLElement>("[data-page]"))
    page.hidden = page.dataset.page !== shownPage();
  for (const link of document.querySelectorAll<HTMLAnchorElement>("nav a"))
    link.ariaCurrent = link.hash === `#${shownPage()}` ? "page" : null;
});
byId<HTMLAnchorElement>("licence").href = licence;
byId<HTMLAnchorElement>("unrar").href = unrar;
void isolate().then((whyOneThread) => {
  setUpSolve(whyOneThread);
  setUpLearn();
  setUpCheck();
  byId("pages").inert = false;
});
