// `createSolver`: its answers, and what it says to bad input.

import { apiHost, CUBE_ENERGY } from "./support/api.ts";
import { expect, test } from "./support/index.ts";

test.beforeEach(async ({ page, startHost }) => {
  await page.goto((await startHost(apiHost())).url);
});

test("a cube has its known energy, and the plan reports its work", async ({ page }) => {
  const found = await page.evaluate(async () => {
    const solver = await api.createSolver({ threads: 2 });
    const [small, mesh] = [api.cube(5), api.cube(11)];
    const direct = await solver.plan(small, { method: "direct", ms: 3 });
    const plan = await solver.plan(mesh, { accuracy: "draft", theta: 0.7, order: 5 });
    // A view into the middle of a larger buffer, which must stay as it is.
    const buffer = Float64Array.from([7, ...api.alongZ(mesh), 7]);
    const m = buffer.subarray(1, -1);
    const [{ u, h, ...solution }, potential] = await Promise.all([
      plan.solve(m),
      plan.potential(m),
    ]);
    const { energy, energyReduced } = await direct.solve(api.alongZ(small));
    return {
      direct: { energy, energyReduced, nearPairs: direct.nearPairs },
      plan: JSON.parse(JSON.stringify(plan)),
      solution,
      samePotential: u.every((value, at) => value === potential[at]),
      lengths: [u.length, h.length, buffer.length, mesh.points.length, mesh.tets.length],
      centreHz: h[3 * 665 + 2],
    };
  });
  expect(found.direct.energyReduced).toBeCloseTo(CUBE_ENERGY[5], 9);
  expect(found.direct.energy).toBeCloseTo(9 * CUBE_ENERGY[5], 8);
  expect(found.direct.nearPairs).toBe(125 ** 2);

  expect(found.solution.energy).toBeCloseTo(CUBE_ENERGY[11], 3);
  // By symmetry, H is -M/3 at the centre of a cube.
  expect(found.centreHz).toBeCloseTo(-1 / 3, 2);
  expect(found.samePotential).toBe(true);
  expect(found.lengths).toEqual([1331, 3993, 3995, 3993, 24000]);
  expect(found.plan.settings).toMatchObject({
    method: "tet",
    rule: "adaptive",
    theta: 0.7,
    order: 5,
  });
  expect(found.plan.m2lPairs).toBeGreaterThan(0);
  expect(found.plan.nearPairs).toBeLessThan(1331 ** 2);
  expect(found.plan.bytes).toBeGreaterThan(found.plan.nearPairs);
  expect(found.plan.timings).toContainEqual({ stage: "tree", seconds: expect.any(Number) });
  expect(found.solution.timings).toContainEqual({ stage: "near", seconds: expect.any(Number) });
});

test("an m per tetrahedron is integrated, with the force between two regions", async ({ page }) => {
  const found = await page.evaluate(async () => {
    const mesh = api.cube(3);
    const plan = await (await api.createSolver({ threads: 2 })).plan(mesh);
    const heights = Array.from(mesh.tets, (vertex) => mesh.points[3 * vertex + 2]);
    const regions = Uint32Array.from({ length: 48 }, (_, tet) =>
      Number(heights.slice(4 * tet, 4 * tet + 4).includes(Math.max(...heights))),
    );
    const perTet = Float64Array.from([...regions].flatMap((upper) => [0, 0, upper ? 1 : -1]));
    const perCorner = Float64Array.from(
      { length: 576 },
      (_, at) => perTet[3 * Math.floor(at / 12) + (at % 3)],
    );
    return {
      cells: await plan.integrate({ perTet }, regions),
      corners: await plan.integrate({ perCorner }, regions),
      refusal: await plan.solve({ perTet: perTet.subarray(3) }).catch((error) => error.message),
    };
  });
  // With N as Aharoni's factor of half the cube along z, the opposed halves have N - 1/6.
  expect(found.cells.energyReduced).toBeCloseTo(0.49592 - 1 / 6, 3);
  expect(found.cells.regions[1].force[2]).toBeGreaterThan(0.1);
  expect(found.cells.regions[0].force[2]).toBeCloseTo(-found.cells.regions[1].force[2], 3);
  expect(found.corners).toEqual(found.cells);
  expect(found.refusal).toMatch(/47.*48/);
});

test("probes, materials and bare dipoles follow the dipole law", async ({ page }) => {
  const found = await page.evaluate(async () => {
    const solver = await api.createSolver({ threads: 1 });
    const mesh = api.cube(5);
    // Every second tetrahedron is air, so the moment is half the volume times 4.
    const ms = Float64Array.from({ length: mesh.tets.length / 4 }, (_, tet) => (tet % 2) * 4);
    const plan = await solver.plan(mesh, { ms });
    const far = await plan.probe(api.alongZ(mesh), Float64Array.of(0, 0, 1000));

    const pair = { points: Float64Array.of(0, 0, 0, 0, 0, 2) };
    const atoms = await (await solver.plan(pair, { method: "dipole" })).solve(api.alongZ(pair));
    return { far: [far.u[0], far.h[2]], atoms: { ...atoms, u: [...atoms.u], h: [...atoms.h] } };
  });
  const sphere = 4 * Math.PI;
  expect(found.far[0] * sphere * 1000 ** 2).toBeCloseTo(2, 2);
  expect(found.far[1] * sphere * 1000 ** 3).toBeCloseTo(4, 2);
  expect(found.atoms.u[0]).toBeCloseTo(-1 / (sphere * 4), 7);
  expect(found.atoms.h[5]).toBeCloseTo(2 / (sphere * 8), 7);
  expect(found.atoms.energy).toBeCloseTo(-2 / (sphere * 8), 7);
  expect(found.atoms.energyReduced).toBeNull();
});

test("bad input rejects with its cause, and the plan still works", async ({ page }) => {
  const { refusals, energy } = await page.evaluate(async () => {
    const solver = await api.createSolver({ threads: 2 });
    const mesh = api.cube(5);
    const m = api.alongZ(mesh);
    const plan = await solver.plan(mesh, { method: "direct" });
    const refusals: [string, RegExp][] = [];
    const refuses = async (call: Promise<unknown>, wanted: RegExp) => {
      const said = await call.then(
        () => "accepted",
        (error) => (error instanceof Error ? error.message : "not an Error"),
      );
      refusals.push([said, wanted]);
    };
    const planWith = (settings: unknown) => solver.plan(mesh, settings as never);
    const planFor = (change: object) => solver.plan({ ...mesh, ...change });

    await refuses(api.createSolver({ threads: 0 }), /threads must be a whole number from 1/);
    await refuses(api.createSolver({ thread: 2 } as never), /no "thread": it takes threads/);
    await refuses(solver.plan(undefined as never), /the mesh must be an object/);
    await refuses(planFor({ points: [0, 0, 0] }), /points must be a flat Float64Array, not Array/);
    await refuses(planFor({ tets: new Int32Array(4) }), /tets must be a flat Uint32Array/);
    await refuses(planFor({ points: mesh.points.subarray(1) }), /374 numbers, not a multiple of 3/);
    await refuses(planFor({ tets: mesh.tets.subarray(1) }), /not a multiple of 4/);
    await refuses(planFor({ tets: mesh.tets.with(5, 125) }), /tetrahedron 1 uses vertex 125/);
    await refuses(planFor({ points: mesh.points.with(7, NaN) }), /vertex 2 .*NaN/);
    await refuses(planFor({ tets: new Uint32Array() }), /no tetrahedra/);
    await refuses(planFor({ tets: undefined }), /no tets.*"dipole"/);
    await refuses(planWith({ tetha: 0.5 }), /no "tetha": it takes .*theta/);
    await refuses(planWith({ theta: NaN }), /theta must be a finite number, not NaN/);
    await refuses(planWith({ theta: "0.5" }), /theta must be a finite number, not "0.5"/);
    await refuses(planWith({ theta: -1 }), /theta is -1/);
    await refuses(planWith({ order: 99 }), /order is 99/);
    await refuses(planWith({ order: 2.5 }), /order is 2.5.*whole number/);
    await refuses(planWith({ leaf: 0 }), /leaf size is 0/);
    await refuses(planWith({ method: "fmm" }), /method: unknown value `fmm`.*`tet`/);
    await refuses(planWith({ ms: NaN }), /Ms is NaN/);
    await refuses(planWith({ ms: new Float64Array(2) }), /2 values.*384 tetrahedra/);
    await refuses(plan.solve(m.subarray(3)), /m has 372 numbers, but 125 vertices need 375/);
    await refuses(plan.potential(m.with(10, Infinity)), /vertex 3 is NaN or infinite/);
    await refuses(plan.potential(Float32Array.from(m) as never), /not Float32Array/);
    await refuses(plan.probe(m, Float64Array.of(0, NaN, 0)), /NaN/);

    const last = plan.solve(m);
    plan.free();
    plan.free();
    const { energy } = await last;
    await refuses(plan.solve(m), /plan was freed/);
    const underWay = solver.plan(mesh);
    solver.terminate();
    await refuses(underWay, /terminated/);
    await refuses(solver.plan(mesh), /terminated/);
    return { refusals, energy };
  });
  for (const [said, wanted] of refusals) expect.soft(said).toMatch(wanted);
  expect(energy).toBeCloseTo(CUBE_ENERGY[5], 9);
});
