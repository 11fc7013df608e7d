//! A simulation that the page watches. It follows the experiment's edits while it runs.

use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::experiment::WithFiles;
use super::{Array, Context, Result, State, Step};
use crate::io::units::MU0;
use crate::magnetization::Stroke;
use crate::mesh::Vec3;
use crate::micromagnetics::{Outcome, Protocol, Reading, Run, Simulation};
use crate::problem::key_of;

/// A frame is sent after so many seconds of work, if not sooner.
const FRAME_SECONDS: f64 = 0.04;

pub(super) struct Live {
    simulation: Simulation,
    run: Run,
    /// Hashes of the inputs that need a new simulation, and of those that only change its course.
    keys: [u64; 2],
    /// The strokes that m has already.
    strokes: Vec<Stroke>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Advance {
    pub protocol: Protocol,
    /// How many readings the page has. With none, a new run starts.
    pub known: Option<usize>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "SimulationFrame"))]
pub struct Frame {
    /// Per node: the vertices, and then the further nodes of the state that it started from.
    pub m: Array<f64>,
    /// In A and A/m. They are 0 without a stray field.
    pub u: Array<f64>,
    pub h: Array<f64>,
    pub new_readings: Vec<Reading>,
    pub now: Reading,
    pub outcome: Outcome,
    pub progress: f64,
}

pub fn advance_simulation(
    context: &mut Context,
    Advance { protocol, known }: Advance,
) -> Result<Step<Frame, Advance>> {
    let experiment = context.experiment()?;
    let State { session, live, .. } = &mut *context.state;
    let problem = session.solve_start(experiment, context.progress)?.problem().clone();
    let (own, strokes) = (experiment.micromagnetics, &experiment.magnetization.strokes);
    let keys = [
        key_of(&(
            problem.body().key,
            problem.metres(),
            &experiment.materials,
            experiment.solver,
            own.demag,
        )),
        key_of(&(own.field, own.alpha, strokes)),
    ];
    if known.is_none() {
        let (simulation, run) =
            (session.simulation(experiment, context.progress)?, Run::new(protocol)?);
        *live = Some(Live { simulation, run, keys, strokes: strokes.clone() });
    }
    let live = live
        .as_mut()
        .ok_or("The solver was restarted, which ended the simulation: start it again.")?;
    if live.keys != keys {
        let mut state = live.simulation.state();
        // Only what is new of each stroke is painted, since m has moved on from the rest.
        for (index, stroke) in strokes.iter().enumerate() {
            let old = live.strokes.get(index).filter(|old| stroke.path.starts_with(&old.path));
            let painted = old.map_or(0, |old| old.path.len());
            if painted < stroke.path.len() {
                state.paint(&Stroke {
                    path: stroke.path[painted.saturating_sub(1)..].to_vec(),
                    ..stroke.clone()
                });
            }
        }
        if live.keys[0] != keys[0] {
            live.simulation = session.simulation(experiment, context.progress)?;
        }
        // What was air until now starts from the experiment's state.
        let moved = state.m().into_iter().zip(live.simulation.m());
        let m: Vec<Vec3> =
            moved.map(|(moved, &start)| if moved == Vec3::ZERO { start } else { moved }).collect();
        live.simulation.set_m(&m)?;
        live.simulation.set_field(own.field)?;
        live.run.restart(own.alpha);
        (live.keys, live.strokes) = (keys, strokes.clone());
    }

    let solved = session.solved().expect("it has just been solved");
    let Live { simulation, run, .. } = live;
    let (start, known) = (Instant::now(), known.unwrap_or(0).min(run.readings.len()));
    // The page has to keep up with time and with the field. A descent's path means little.
    let most = known + if matches!(protocol, Protocol::Relax { .. }) && known > 0 { 6 } else { 1 };
    while !run.is_done()
        && run.readings.len() < most
        && start.elapsed().as_secs_f64() < FRAME_SECONDS
    {
        run.step(simulation)?;
    }

    let count = simulation.m().len();
    let (u, h) = match simulation.stray_field()? {
        Some((u, b)) => {
            (u.iter().map(|u| u * solved.u_scale()).collect(), b.iter().map(|b| b / MU0).collect())
        }
        None => (vec![0.0; count], vec![Vec3::ZERO; count]),
    };
    let m = solved
        .nodes
        .as_ref()
        .map_or_else(|| simulation.m().to_vec(), |nodes| nodes.points(simulation.m()));
    let value = Frame {
        m: Array::flat(&m),
        u: Array(u),
        h: Array::flat(&h),
        new_readings: run.readings[known..].to_vec(),
        now: Reading { time: run.time, ..simulation.reading()? },
        outcome: run.outcome(simulation),
        progress: run.progress(simulation),
    };
    Ok(Step {
        value,
        next: (!run.is_done()).then_some(Advance { protocol, known: Some(run.readings.len()) }),
    })
}

/// Ends the simulation, and gives the experiment with `m` as its state.
pub fn keep_simulated(context: &mut Context, m: Array<f64>) -> Result<WithFiles> {
    let (experiment, State { session, live, .. }) = (context.experiment()?, &mut *context.state);
    *live = None;
    let kept = experiment.apply(session.keep_simulated(experiment, m.vectors()?)?)?;
    Ok(WithFiles::new(kept, &session.files))
}

pub fn simulation_csv(
    _: &mut Context,
    (protocol, readings): (Protocol, Vec<Reading>),
) -> Result<String> {
    Ok(protocol.table(&readings))
}
