import "../styles/index.css";
import { startServiceWorker } from "../runtime/hosting";

// `check-browser.js` has marked the page as failed if the browser is too old.
if (document.documentElement.dataset.state !== "failed") {
  // Importing the page starts the solver, which must wait: some hosts need a reload to get threads.
  await startServiceWorker();
  await import("./page");
}
