import { setUpCheck } from "./check/page.js";
import { setUpLearn } from "./learn/page.js";
import { setUpSolve } from "./solve/page.js";

function showPage(): void {
  const pages = [...document.querySelectorAll<HTMLElement>("[data-page]")];
  const shown = pages.find((page) => `#${page.dataset.page}` === location.hash) ?? pages[0];
  for (const page of pages) page.hidden = page !== shown;
  for (const link of document.querySelectorAll<HTMLAnchorElement>("nav a")) {
    link.ariaCurrent = link.hash === `#${shown.dataset.page}` ? "page" : null;
  }
}

addEventListener("hashchange", showPage);
showPage();
setUpSolve();
setUpLearn();
setUpCheck();
