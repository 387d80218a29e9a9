// A service worker that gives the page the two headers which threads need, on a host that cannot set them.
const home = new URL(".", self.location).pathname;

self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const isPage =
    request.mode === "navigate" && [home, `${home}index.html`].includes(new URL(request.url).pathname);
  if (isPage || request.destination === "worker") event.respondWith(fetch(request).then(isolated));
});

function isolated(response) {
  // A redirect has no headers to add to.
  if (response.status === 0) return response;
  const headers = new Headers(response.headers);
  headers.set("Cross-Origin-Opener-Policy", "same-origin");
  headers.set("Cross-Origin-Embedder-Policy", "require-corp");
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}
