import { expect, test } from "@playwright/test";
import { candidates } from "../../xtask/js/browsers.js";

test("browsers are looked for where macOS and Windows install them", () => {
  const mac = { platform: "darwin", env: { HOME: "/Users/a" } };
  expect(candidates("CHROMIUM", mac)).toContain(
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  );
  expect(candidates("FIREFOX", mac)).toContain(
    "/Users/a/Applications/Firefox.app/Contents/MacOS/firefox",
  );
  const windows = {
    platform: "win32",
    env: { ProgramFiles: "C:\\Program Files", PATH: "C:\\a;D:\\b" },
  };
  expect(candidates("CHROMIUM", windows)).toContain(
    "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
  );
  expect(candidates("FIREFOX", windows)).toContain("D:\\b\\firefox.exe");
});

test("a browser that is named is the only one looked for", () => {
  const env = { PATH: "/bin", FIREFOX: "nightly" };
  expect(candidates("FIREFOX", { platform: "linux", env })).toEqual(["nightly", "/bin/nightly"]);
});
