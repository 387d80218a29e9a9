// The address is the state of all pages: its query has their settings, and its fragment names the page that is shown.
// A control changes the address, and every page is then drawn from the address. So Back, Forward, a reload and a copied
// link agree with the screen.

const PAGES = ["solve", "learn", "check"] as const;
export type Page = (typeof PAGES)[number];

/** A setting that is undefined has its default, and is left out of the address. */
type Changes = Record<string, string | undefined>;

/** What the browser's history keeps with an entry. An entry made by a link between the pages keeps nothing. */
interface Entry {
  /** The control that made the entry, if its next change is to replace the entry, as in typing. */
  readonly amendedBy?: string;
}

const listeners: (() => void)[] = [];
const notify = (): void => listeners.forEach((listener) => listener());

history.replaceState({} satisfies Entry, "");
addEventListener("popstate", notify);

export function shownPage(): Page {
  return PAGES.find((page) => `#${page}` === location.hash) ?? PAGES[0];
}

export function setting(name: string): string | undefined {
  return new URLSearchParams(location.search).get(name) ?? undefined;
}

/** Calls `draw` now, and whenever the address may have changed. */
export function onAddress(draw: () => void): void {
  listeners.push(draw);
  draw();
}

/**
 * Makes a choice, which Back undoes. The first choice after a link to a page counts as part of that visit. `amendedBy`
 * names a control whose changes in a row make one entry. A `correction` never makes an entry.
 */
export function choose(
  changes: Changes,
  how: { page?: Page; amendedBy?: string; correction?: boolean } = {},
): void {
  const { page = shownPage(), amendedBy, correction } = how;
  const url = new URL(location.href);
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) url.searchParams.delete(name);
    else url.searchParams.set(name, value);
  }
  const entry = history.state as Entry | null;
  const amends =
    page === shownPage() && (entry === null || (amendedBy !== undefined && entry.amendedBy === amendedBy));
  if (page !== shownPage()) url.hash = page;
  if (url.href !== location.href)
    history[amends || correction ? "replaceState" : "pushState"]({ amendedBy } satisfies Entry, "", url);
  notify();
}
