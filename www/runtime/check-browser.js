// Tells a browser that is too old what it lacks. This runs before the app, which such a browser may
// not even parse, so it is written in the JavaScript of 2009.

(function checkBrowser() {
  /** The smallest module with a SIMD instruction: a function that returns i8x16.splat(0). */
  var SIMD = "0,97,115,109,1,0,0,0,1,5,1,96,0,1,123,3,2,1,0,10,8,1,6,0,65,0,253,15,11";
  var lacking = [];
  var message;
  if (!window.WebAssembly || !WebAssembly.validate(new Uint8Array(SIMD.split(",").map(Number)))) {
    lacking.push("WebAssembly SIMD");
  }
  if (!window.CSS || !CSS.supports("selector(&)") || !CSS.supports("selector(:has(a))")) {
    lacking.push("nested style sheets");
  }
  if (!("showPopover" in HTMLElement.prototype)) lacking.push("popovers");
  if (!window.URL || !("canParse" in URL)) lacking.push("URL.canParse");
  if (lacking.length === 0) return;

  message = document.querySelector(".loading") || document.body;
  message.setAttribute("role", "alert");
  message.textContent = [
    "This browser is too old for Tetrapole. It lacks ",
    lacking.join(", "),
    ". Update it, or use Chrome or Edge 120, Firefox 125, Safari 17.2 or a later version.",
  ].join("");
  document.documentElement.setAttribute("data-state", "failed");
})();
