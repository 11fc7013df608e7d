// Other solvers' figures from the same machine: a JSON object per line.

import { readFileSync } from "node:fs";

export interface PeerRow {
  case: string;
  /** Vertices along the cube's edge. */
  n: number;
  setup_s?: number;
  repeat_s?: number;
}

export class Peers {
  #rows: PeerRow[] = [];

  constructor(file?: string) {
    const lines = file ? readFileSync(file, "utf8").split("\n") : [];
    this.#rows = lines.filter((line) => line.startsWith("{")).map((line) => JSON.parse(line));
  }

  seconds(name: string, n: number, key: "setup_s" | "repeat_s"): number | undefined {
    return this.#rows.find((row) => row.case === name && row.n === n)?.[key];
  }
}
