// The page's side of the service worker in `offline/`.

const RELOADED = "tetrapole-reloaded-for-threads";
/** After this long the page starts without threads, and has them on the next visit. */
const PATIENCE_MS = 5000;

/**
 * Await this before the page starts any work. On a host that sends no isolation headers it installs
 * the service worker, which adds them, and reloads once. After the first solved view it has the
 * app stored for offline use.
 */
export async function startServiceWorker(): Promise<void> {
  // A frame cannot isolate itself, and its visitors did not ask for a copy of the app.
  if (window.top !== window || !("serviceWorker" in navigator)) return;
  try {
    if (crossOriginIsolated) sessionStorage.removeItem(RELOADED);
    else if (await reloadForThreads()) await delay(PATIENCE_MS);
  } catch {
    // Storage or service workers are forbidden here. The app works without them.
  }
  firstSolvedView()
    .then(activate)
    .then((worker) => worker.postMessage({ pageFolder: new URL(".", import.meta.url).href }))
    .catch(() => {});
}

async function reloadForThreads(): Promise<boolean> {
  if (sessionStorage.getItem(RELOADED)) return false;
  if (!(await Promise.race([activate(), delay(PATIENCE_MS)]))) return false;
  sessionStorage.setItem(RELOADED, "yes");
  location.reload();
  return true;
}

async function activate(): Promise<ServiceWorker> {
  const { installing, waiting, active } = await navigator.serviceWorker.register(
    "service-worker.js",
    { updateViaCache: "none" },
  );
  const worker = installing ?? waiting ?? active;
  while (worker && worker.state !== "redundant") {
    if (worker.state === "activated") return worker;
    await new Promise((changed) => worker.addEventListener("statechange", changed, { once: true }));
  }
  throw new Error("the service worker did not install");
}

function firstSolvedView(): Promise<void> {
  const root = document.documentElement;
  return new Promise((resolve) => {
    const check = () => {
      if (root.dataset.state !== "solved") return;
      observer.disconnect();
      // The 3D view may still be loading, and should have the connection to itself.
      setTimeout(resolve, 1000);
    };
    const observer = new MutationObserver(check);
    observer.observe(root, { attributeFilter: ["data-state"] });
    check();
  });
}

function delay(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
