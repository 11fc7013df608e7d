// A service worker only controls its own folder, so this line stands beside index.html.
// The source is in www/runtime/offline/.
importScripts("pkg/service-worker.js");
