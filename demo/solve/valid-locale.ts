// uPlot hands the browser's language to Intl as it loads. Under a POSIX locale, Chromium reports "en-US@posix",
// which Intl rejects, and the whole page would fail.
try {
  Intl.getCanonicalLocales(navigator.language);
} catch {
  Object.defineProperty(navigator, "language", { value: "en" });
}
