// Everything reaches the page as text nodes and attributes. No string is ever parsed as markup.

export function byId<Kind extends Element = HTMLElement>(id: string): Kind {
  const found = document.querySelector<Kind>(`#${id}`);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

type Attributes = Record<string, string | number>;
type Child = Node | string;

function fill<Kind extends Element>(element: Kind, attributes: Attributes, children: Child[]): Kind {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes, ...children: Child[]): SVGElement {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function fillTable(table: HTMLElement, header: string[], rows: string[][]): void {
  const row = (tag: "th" | "td", cells: string[]): Node =>
    html("tr", {}, ...cells.map((cell) => html(tag, {}, cell)));
  table.replaceChildren(
    html("thead", {}, row("th", header)),
    html("tbody", {}, ...rows.map((cells) => row("td", cells))),
  );
}

/** Sets an element's text. A screen reader speaks every change, so the same text is not written again. */
export function say(id: string, text: string): void {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/** Puts a message beside a control, opening whatever hides it. */
export function showProblem(control: Element, message: string): void {
  const id = `problem-${control.id || control.getAttribute("name")}`;
  control.after(html("span", { id, class: "problem", role: "alert" }, message));
  control.setAttribute("aria-invalid", "true");
  control.setAttribute("aria-describedby", id);
  control.closest("details")?.setAttribute("open", "");
}

export function clearProblems(within: Element): void {
  for (const problem of within.querySelectorAll(".problem")) problem.remove();
  for (const control of within.querySelectorAll("[aria-invalid]")) control.removeAttribute("aria-invalid");
}

export function download(name: string, parts: Iterable<BlobPart>): void {
  const url = URL.createObjectURL(new Blob([...parts], { type: "text/plain" }));
  html("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

export function colour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

export function onThemeChange(redraw: () => void): void {
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
}

/** Makes an element of a drawing work as a button does. */
export function onPress(element: Element, act: () => void): void {
  element.addEventListener("click", act);
  element.addEventListener("keydown", (event) => {
    if (!(event instanceof KeyboardEvent) || (event.key !== "Enter" && event.key !== " ")) return;
    event.preventDefault();
    act();
  });
}

export const grouped = (count: number): string => count.toLocaleString("en");
export const compact = (count: number): string =>
  count.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 3 });
