import { expect, test } from "@playwright/test";
import {
  addWords,
  modeNamedBy,
  namesExperiment,
  wordsOfMode,
} from "../../www/app/address-words.ts";

test("only words about the experiment, or a fragment, win over the stored one", () => {
  expect(namesExperiment({ mode: "lab", study: "time", theme: "dark" }, "#")).toBe(false);
  expect(namesExperiment({ theta: "5" }, "")).toBe(true);
  expect(namesExperiment({}, "#z=abc")).toBe(true);
});

test("a mode is named outright or by a word of its own", () => {
  const addresses = [
    { lesson: "1" },
    { study: "time" },
    { lesson: "1", mode: "lab" },
    { m: "vortex" },
  ];
  expect(addresses.map(modeNamedBy)).toEqual(["learn", "lab", "lab", undefined]);
});

test("a mode's own words go before the fragment, escaped", () => {
  const words = wordsOfMode("learn", { lesson: "a&b#.yaml", study: "time" });
  expect(addWords("?m=vortex#z=abc", words)).toBe("?m=vortex&lesson=a%26b%23.yaml#z=abc");
});
