import "../styles/index.css";
import { startServiceWorker } from "../runtime/hosting";

// Importing the page starts the solver, which must wait: some hosts need a reload to get threads.
await startServiceWorker();
await import("./page");
