//! What `createSolver` asks. `www/api/input.ts` has checked the types of the arguments.

use std::collections::BTreeMap;

use bytemuck::Pod;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Array, Context, Result};
use crate::mesh::{Mesh, Vec3};
use crate::micromagnetics::{Outcome, Protocol, Reading, Simulation};
use crate::problem::Material;
use crate::solver::{Accuracy, Magnetization, Method, Plan, Settings, Timing};

#[derive(Default)]
pub(super) struct Plans {
    by_id: BTreeMap<u32, Plan>,
    simulations: BTreeMap<u32, Simulation>,
    made: u32,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PlanInput {
    pub points: Array<f64>,
    pub tets: Option<Array<u32>>,
    /// At most one of these two is given.
    pub ms: Option<f64>,
    pub ms_per_tet: Option<Array<f64>>,
    /// A JSON object with any of the settings, and `accuracy`.
    pub settings: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct PlanFacts {
    /// The memory that the plan holds.
    pub bytes: usize,
    /// Pairs of vertices that interact directly.
    pub near_pairs: u64,
    /// Pairs of cells that interact by expansion.
    pub m2l_pairs: u64,
    /// The stages of planning.
    pub timings: Vec<Timing>,
    /// The settings in force, with the defaults filled in.
    pub settings: Settings,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SolveInput {
    pub plan: u32,
    pub m: Array<f64>,
    pub given_at: GivenAt,
}

#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum GivenAt {
    Vertices,
    Tets,
    Corners,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Integrals {
    /// -1/2 times the integral of M . H.
    pub energy: f64,
    /// The energy over Ms^2 V, with the largest Ms and the magnetic volume.
    pub energy_reduced: f64,
    /// An estimate of the energy's relative error, from integration and series together.
    pub error: f64,
    /// By their number.
    pub regions: Vec<RegionIntegrals>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct RegionIntegrals {
    /// The region's part of the energy.
    pub energy: f64,
    /// The force from all the other regions.
    pub force: [f64; 3],
    /// The torque from all the other regions, about the centroid.
    pub torque: [f64; 3],
    /// An estimate of the length of the force's error.
    pub force_error: f64,
    pub torque_error: f64,
    pub centroid: [f64; 3],
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct FieldValues {
    /// The scalar potential, one value per point.
    pub u: Array<f64>,
    /// H = -grad u, as x, y, z per point.
    pub h: Array<f64>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Solution {
    #[serde(flatten)]
    pub field: FieldValues,
    pub energy: f64,
    /// The energy over Ms^2 V, with the largest Ms and the magnetic volume. Bare points have none.
    pub energy_reduced: Option<f64>,
    /// The stages of this solve.
    pub timings: Vec<Timing>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SimulationInput {
    pub points: Array<f64>,
    pub tets: Array<u32>,
    /// In metres.
    pub unit: f64,
    /// A JSON list.
    pub materials: String,
    pub regions: Option<Array<u32>>,
    /// The settings of the stray field's solver, as in a plan. Without them there is no stray field.
    pub settings: Option<String>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct RunInput {
    pub simulation: u32,
    pub m: Option<Array<f64>>,
    pub field: Option<[f64; 3]>,
    pub protocol: Protocol,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct RunResult {
    pub m: Array<f64>,
    pub last: Reading,
    pub readings: Vec<Reading>,
    pub outcome: Outcome,
}

fn points_of(points: &Array<f64>) -> Result<&[Vec3]> {
    rows("points", points, "x, y and z of each vertex")
}

fn mesh_of(points: &[Vec3], tets: &Array<u32>) -> Result<Mesh> {
    let tets = rows("tets", tets, "four vertices for each tetrahedron")?;
    Ok(Mesh::new(points.to_vec(), tets.to_vec())?)
}

/// Gives the new plan's id.
pub fn api_plan(context: &mut Context, input: PlanInput) -> Result<(u32, PlanFacts)> {
    let PlanInput { points, tets, ms, ms_per_tet, settings } = input;
    let settings = read_settings(&serde_json::from_str(&settings)?)?;
    let points = points_of(&points)?;
    let plan = match tets {
        Some(tets) => {
            let mesh = mesh_of(points, &tets)?;
            let count = mesh.tets().len();
            let ms = ms_per_tet.map_or_else(|| vec![ms.unwrap_or(1.0); count], |ms| ms.0);
            Plan::with_materials(&mesh, &ms, settings, &mut |_, _| {})?
        }
        None if !matches!(settings.method, Method::Dipole | Method::Direct) => {
            Err("the mesh has no tets: give them, or choose the method \"dipole\" for points")?
        }
        None if ms.is_some() || ms_per_tet.is_some() => {
            Err("bare points have no ms: give their moments as m")?
        }
        None => Plan::of_dipoles(points, settings)?,
    };
    let report = plan.report();
    let facts = PlanFacts {
        bytes: report.bytes,
        near_pairs: report.near_pairs,
        m2l_pairs: report.m2l_pairs,
        timings: report.timings.clone(),
        settings,
    };
    let plans = &mut context.state.plans;
    plans.made += 1;
    plans.by_id.insert(plans.made, plan);
    Ok((plans.made, facts))
}

pub fn api_potential(context: &mut Context, input: SolveInput) -> Result<Array<f64>> {
    let (plan, m) = input.find(context)?;
    Ok(Array(plan.potential_of(&m)?))
}

pub fn api_solve(context: &mut Context, input: SolveInput) -> Result<Solution> {
    let (plan, m) = input.find(context)?;
    let solution = plan.solution_of(&m)?;
    Ok(Solution {
        field: FieldValues { u: Array(solution.u), h: Array::flat(&solution.h) },
        energy: solution.energy,
        energy_reduced: Some(solution.energy_reduced).filter(|energy| energy.is_finite()),
        timings: solution.timings,
    })
}

pub fn api_probe(
    context: &mut Context,
    (input, points): (SolveInput, Array<f64>),
) -> Result<FieldValues> {
    let (plan, m) = input.find(context)?;
    let probes = plan.field_of(&m)?.at(rows("points", &points, "x, y and z of each probe")?)?;
    Ok(FieldValues {
        u: probes.iter().map(|probe| probe.u).collect(),
        h: probes.iter().flat_map(|probe| probe.h.to_array()).collect(),
    })
}

pub fn api_integrate(
    context: &mut Context,
    (input, regions): (SolveInput, Option<Array<u32>>),
) -> Result<Integrals> {
    let (plan, m) = input.find(context)?;
    let found = plan.integrate(&m, regions.as_ref().map(|regions| &regions.0[..]))?;
    let regions = found.regions.iter().map(|region| RegionIntegrals {
        energy: region.energy,
        force: region.force.into(),
        torque: region.torque.into(),
        force_error: region.force_error,
        torque_error: region.torque_error,
        centroid: region.centroid.into(),
    });
    let (energy, energy_reduced, error) = (found.energy, found.energy_reduced, found.error);
    Ok(Integrals { energy, energy_reduced, error, regions: regions.collect() })
}

/// Gives the new simulation's id.
pub fn api_simulation(context: &mut Context, input: SimulationInput) -> Result<u32> {
    let SimulationInput { points, tets, unit, materials, regions, settings } = input;
    let mesh = mesh_of(points_of(&points)?, &tets)?;
    let materials: Vec<Material> = serde_json::from_slice(materials.as_bytes())
        .map_err(|cause| format!("material: {cause}"))?;
    let settings = settings.map(|json| read_settings(&serde_json::from_str(&json)?)).transpose()?;
    let simulation =
        Simulation::new(&mesh, unit, &materials, regions.as_ref().map(|own| &own.0[..]), settings)?;
    let plans = &mut context.state.plans;
    plans.made += 1;
    plans.simulations.insert(plans.made, simulation);
    Ok(plans.made)
}

pub fn api_run(
    context: &mut Context,
    RunInput { simulation, m, field, protocol }: RunInput,
) -> Result<RunResult> {
    let simulation = context.state.plans.simulations.get_mut(&simulation);
    let simulation =
        simulation.ok_or("this simulation was freed: make another with solver.simulate(…)")?;
    protocol.check()?;
    field.into_iter().try_for_each(|field| simulation.set_field(field.into()))?;
    if let Some(m) = m {
        simulation.set_m(rows("m", &m, "x, y and z for each vertex")?)?;
    }
    let mut outcome = simulation.run(protocol)?;
    let last = simulation.reading()?;
    Ok(RunResult {
        m: Array::flat(simulation.m()),
        last,
        readings: std::mem::take(&mut outcome.readings),
        outcome,
    })
}

/// Frees a plan or a simulation.
pub fn api_free(context: &mut Context, id: u32) -> Result<()> {
    context.state.plans.by_id.remove(&id);
    context.state.plans.simulations.remove(&id);
    Ok(())
}

impl SolveInput {
    /// The plan and m. A wrong length is counted in numbers, as the caller of a flat array does.
    fn find<'a>(&self, context: &'a Context) -> Result<(&'a Plan, Magnetization)> {
        let plan = context.state.plans.by_id.get(&self.plan);
        let plan = plan.ok_or("this plan was freed: make another with solver.plan(…)")?;
        let m = match self.given_at {
            GivenAt::Tets => {
                Magnetization::per_tet(plan, rows("m.perTet", &self.m, "x, y and z for each")?)
            }
            GivenAt::Corners => Magnetization::at_corners(
                plan,
                rows("m.perCorner", &self.m, "x, y and z at four corners")?,
            ),
            GivenAt::Vertices => {
                let (given, vertices) = (self.m.0.len(), plan.body().points().len());
                let wanted = 3 * vertices;
                if given != wanted {
                    let cause =
                        format!("m has {given} numbers, but {vertices} vertices need {wanted}");
                    Err(cause + ": give x, y and z for each")?;
                }
                Magnetization::at_vertices(plan, self.m.vectors()?)
            }
        };
        Ok((plan, m?))
    }
}

/// Views a flat array as rows, without copying it.
fn rows<'a, T: Pod, Row: Pod>(name: &str, flat: &'a Array<T>, row: &str) -> Result<&'a [Row]> {
    bytemuck::try_cast_slice(&flat.0).map_err(|_| {
        let (given, width) = (flat.0.len(), size_of::<Row>() / size_of::<T>());
        format!("{name} has {given} numbers, not a multiple of {width}: give {row}").into()
    })
}

/// The accuracy's preset for the method, with every setting that is given laid over it.
fn read_settings(given: &Value) -> Result<Settings> {
    let refusal = |key: &str, cause: serde_json::Error| match &given[key] {
        Value::Number(value) => {
            format!("{key} is {value}, but must be a small whole number above 0")
        }
        _ => format!("{key}: {}", cause.to_string().replace("variant", "value")),
    };
    let laid_over = |mut settings: Settings| -> Result<Settings> {
        for key in Settings::ALL.iter().map(|setting| setting.key) {
            if let Some(value) = given.get(key) {
                settings.set(key, value).map_err(|cause| refusal(key, cause))?;
            }
        }
        Ok(settings)
    };
    let accuracy = Option::<Accuracy>::deserialize(&given["accuracy"]);
    let accuracy = accuracy.map_err(|cause| refusal("accuracy", cause))?.unwrap_or_default();
    let Settings { method, rule, .. } = laid_over(Settings::default())?;
    let settings = laid_over(accuracy.settings_under(method, rule))?;
    settings.check()?;
    Ok(settings)
}
