// What two threads of WebAssembly can do at best on this machine.

import type { Page } from "@playwright/test";
import binaryen from "binaryen";

export interface Limits {
  bytes_per_s: number;
  flops: number;
}

const lines = (count: number, line: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => line(at)).join("\n");

/** `stream` adds up memory. `compute` keeps twelve multiply-add chains of four f32 going. */
const KERNELS = `(module (memory (export "memory") 4096)
  (func (export "stream") (param $end i32) (result f32) (local $at i32)
    ${lines(4, (at) => `(local $s${at} v128)`)}
    (loop $next
      ${lines(4, (at) => `(local.set $s${at} (f32x4.add (local.get $s${at}) (v128.load offset=${16 * at} (local.get $at))))`)}
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 64))) (local.get $end))))
    ${lines(4, (at) => `(v128.store offset=${16 * at} (i32.const 0) (local.get $s${at}))`)}
    (f32.const 0))
  (func (export "compute") (param $rounds i32) (local $k v128)
    ${lines(12, (at) => `(local $s${at} v128)`)}
    (local.set $k (f32x4.splat (f32.div (f32.const 1) (f32.convert_i32_u (local.get $rounds)))))
    ${lines(12, (at) => `(local.set $s${at} (v128.load offset=${64 + 16 * at} (i32.const 0)))`)}
    (loop $next
      ${lines(12, (at) => `(local.set $s${at} (f32x4.add (f32x4.mul (local.get $s${at}) (local.get $k)) (local.get $k)))`)}
      (br_if $next (local.tee $rounds (i32.sub (local.get $rounds) (i32.const 1)))))
    ${lines(12, (at) => `(v128.store offset=${64 + 16 * at} (i32.const 0) (local.get $s${at}))`)}))`;

/** Answers each message with the median seconds of a call. */
const WORKER = `let kernels;
  onmessage = async ({ data: [bytes, name, size] }) => {
    if (!kernels) {
      kernels = (await WebAssembly.instantiate(bytes)).instance.exports;
      new Float32Array(kernels.memory.buffer).fill(1);
    }
    const times = [];
    while (times.length < 21) {
      const start = performance.now();
      kernels[name](size);
      times.push(performance.now() - start);
    }
    postMessage(times.sort((a, b) => a - b)[10] / 1000);
  };`;

export function measureLimits(page: Page): Promise<Limits> {
  const module = binaryen.parseText(KERNELS);
  return page.evaluate(
    async ([bytes, source]) => {
      const workers = [0, 1].map(() => new Worker(URL.createObjectURL(new Blob([source]))));
      const rate = async (name: string, size: number) => {
        const run = (worker: Worker) =>
          new Promise<number>((resolve) => {
            worker.onmessage = ({ data }) => resolve(size / data);
            worker.postMessage([Uint8Array.from(bytes), name, size]);
          });
        await Promise.all(workers.map(run)); // lets the browser optimise
        return (await Promise.all(workers.map(run))).reduce((sum, one) => sum + one);
      };
      return {
        bytes_per_s: await rate("stream", 2 ** 28),
        flops: 96 * (await rate("compute", 1e7)),
      };
    },
    [[...module.emitBinary()], WORKER] as const,
  );
}
