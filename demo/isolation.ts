// Threads need shared memory, which a browser gives only to a cross-origin isolated page. Where the host does not send
// the headers for that, public/isolate.js adds them, and the page loads once more.

const TRIED = "cavity reloaded for threads";
const MOST_WAIT_MS = 3000;

/**
 * Resolves to the reason why there can be no threads, or to undefined if there can. It never resolves if the page is
 * reloading.
 */
export async function isolate(): Promise<string | undefined> {
  if (!isSecureContext) return "threads need a page that is served over HTTPS";
  if (!crossOriginIsolated && self !== top) return "threads are not allowed within another page's frame";
  try {
    const tried = sessionStorage.getItem(TRIED) !== null;
    sessionStorage.removeItem(TRIED);
    if (crossOriginIsolated) return undefined;
    if (tried) return "this browser does not let the page share memory between threads";
    const { serviceWorker } = navigator;
    await Promise.race([
      serviceWorker.register("./isolate.js").then(() => serviceWorker.ready),
      new Promise((_resolve, reject) => setTimeout(reject, MOST_WAIT_MS)),
    ]);
    sessionStorage.setItem(TRIED, "");
  } catch {
    return "this host sends no headers to allow threads, and this browser refuses the service worker that would add them";
  }
  location.reload();
  return new Promise(() => undefined);
}
