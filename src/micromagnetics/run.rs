use serde::{Deserialize, Serialize};

use super::relaxation::{Ending, Relaxation};
use super::stepper::Stepper;
use super::{Energies, Reading, Result, Simulation, check_alpha, check_field, notices, require};
use crate::cancel;
use crate::catalog::{OutOfRange, rounded};
use crate::io::csv::Writer;
use crate::mesh::Vec3;
use crate::solver::SolveError;

const MOST_ROWS: f64 = 1e6;
const TOLERANCE: f64 = 2e-5;

/// What to do with a magnet. [`Simulation`]'s methods of the same names say more.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase", deny_unknown_fields)]
pub enum Protocol {
    Relax {
        torque: Option<f64>,
        /// Whether to leave a state that only its symmetry holds up.
        stable: bool,
        max_iterations: Option<usize>,
    },
    Evolve {
        alpha: f64,
        time: f64,
        every: f64,
        /// The error in m that a step may add.
        tolerance: Option<f64>,
        /// Whether to relax without the applied field first.
        relax_first: bool,
    },
    Hysteresis {
        #[cfg_attr(test, ts(type = "Vec3"))]
        from: Vec3,
        #[cfg_attr(test, ts(type = "Vec3"))]
        to: Vec3,
        steps: usize,
        back: bool,
        torque: Option<f64>,
    },
}

/// How a relaxation, an evolution or a loop went.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "SimulationOutcome"))]
#[non_exhaustive]
pub struct Outcome {
    /// A reading for each iteration, time or field.
    #[serde(skip)]
    pub readings: Vec<Reading>,
    /// The steps down the energy, or those in time that end in a stray field.
    pub iterations: usize,
    /// How often the stray field was evaluated.
    pub stray_fields: usize,
    /// Whether it came to its end, and every relaxation reached its torque.
    pub converged: bool,
    /// The largest angle between neighbouring vertices, in degrees.
    pub largest_angle: f64,
    /// Reasons not to trust the result.
    pub notices: Vec<String>,
}

/// A protocol under way. Between two steps it can be looked at, changed or given up.
pub struct Run {
    protocol: Protocol,
    pub readings: Vec<Reading>,
    relaxation: Option<Relaxation>,
    stepper: Option<Stepper>,
    pub time: f64,
    iterations: usize,
    stray_fields: usize,
    largest_angle: f64,
    /// For each relaxation that did not converge, the torque that it reached and the one it aimed at.
    failures: Vec<[f64; 2]>,
    is_on_saddle: bool,
    is_done: bool,
}

impl Protocol {
    pub fn check(&self) -> std::result::Result<(), OutOfRange> {
        let seconds = "above 0 and at most 1 s, such as 1e-9";
        let check_torque = |torque: Option<f64>| {
            let wanted = "above 0, in tesla, such as 1e-5";
            require("torque", torque.unwrap_or(1.0), [1e-30, 1e3], wanted)
        };
        match *self {
            Self::Relax { torque, .. } => check_torque(torque),
            Self::Evolve { alpha, time, every, tolerance, relax_first: _ } => {
                check_alpha(alpha)?;
                require("time", time, [1e-30, 1.0], seconds)?;
                require("every", every, [1e-30, 1.0], seconds)?;
                let shortest = time / MOST_ROWS;
                require("every", every, [shortest, 1.0], "at least a millionth of the time")?;
                let tolerance = tolerance.unwrap_or(TOLERANCE);
                require("tolerance", tolerance, [1e-10, 1e-2], "from 1e-10 to 0.01")
            }
            Self::Hysteresis { from, to, steps, back: _, torque } => {
                check_field("from", from)?;
                check_field("to", to)?;
                require("steps", steps as f64, [1.0, MOST_ROWS], "from 1 to a million")?;
                check_torque(torque)
            }
        }
    }

    /// How many readings there will be, unless that depends on the magnet.
    fn rows(&self) -> Option<usize> {
        match *self {
            Self::Relax { .. } => None,
            Self::Evolve { time, every, .. } => {
                Some((time / every - 1e-6).ceil().max(1.0) as usize + 1)
            }
            Self::Hysteresis { steps, back, .. } => Some(steps * (1 + usize::from(back)) + 1),
        }
    }

    /// The readings as CSV.
    pub fn table(&self, readings: &[Reading]) -> String {
        const ENERGIES: &str = "demag,exchange,anisotropy,dmi,zeeman,total";
        let headings = match self {
            Self::Relax { .. } => format!("iteration,mx,my,mz,{ENERGIES},torque"),
            Self::Evolve { .. } => format!("t,mx,my,mz,{ENERGIES}"),
            Self::Hysteresis { .. } => "bx,by,bz,mx,my,mz".into(),
        };
        let mut table = Writer::new(headings.split(','), |value| rounded(value, 13));
        for (index, &Reading { time, field, mean_m, energies, torque }) in
            readings.iter().enumerate()
        {
            let Energies { demag, exchange, anisotropy, dmi, zeeman, total } = energies;
            let energies = [demag, exchange, anisotropy, dmi, zeeman, total];
            let row = match self {
                Self::Relax { .. } => table
                    .numbers([index as f64])
                    .vectors([mean_m])
                    .numbers(energies)
                    .numbers([torque]),
                Self::Evolve { .. } => table.numbers([time]).vectors([mean_m]).numbers(energies),
                Self::Hysteresis { .. } => table.vectors([field, mean_m]),
            };
            row.end_row();
        }
        table.take()
    }
}

impl Run {
    pub fn new(protocol: Protocol) -> Result<Self> {
        protocol.check()?;
        let relaxation = match protocol {
            Protocol::Relax { torque, stable, max_iterations } => {
                Some(Relaxation::new(torque, stable, max_iterations))
            }
            Protocol::Evolve { relax_first, .. } => {
                relax_first.then(|| Relaxation::new(None, false, None))
            }
            Protocol::Hysteresis { torque, .. } => Some(Relaxation::new(torque, true, None)),
        };
        Ok(Self {
            protocol,
            readings: Vec::new(),
            relaxation,
            stepper: None,
            time: 0.0,
            iterations: 0,
            stray_fields: 0,
            largest_angle: 0.0,
            failures: Vec::new(),
            is_on_saddle: false,
            is_done: false,
        })
    }

    pub fn is_done(&self) -> bool {
        self.is_done
    }

    /// The share of the run that is done, from 0 to 1.
    pub fn progress(&self, simulation: &Simulation) -> f64 {
        match self.protocol.rows() {
            Some(rows) => self.readings.len() as f64 / rows as f64,
            None => self.relaxation.as_ref().map_or(1.0, |own| own.progress(simulation)),
        }
    }

    /// Call this after m, the field, the materials or the damping were changed from outside.
    pub fn restart(&mut self, new_alpha: f64) {
        self.relaxation.iter_mut().for_each(Relaxation::restart);
        self.stepper = None;
        if let Protocol::Evolve { alpha, .. } = &mut self.protocol {
            *alpha = new_alpha;
        }
    }

    /// Does about one stray field's worth of work. After an error, m is still a state on the way.
    pub fn step(&mut self, simulation: &mut Simulation) -> Result<()> {
        cancel::check().map_err(SolveError::from)?;
        let evaluations = |simulation: &Simulation| {
            simulation.stray.as_ref().map_or(0, |stray| stray.evaluations)
        };
        let before = evaluations(simulation);
        match self.protocol {
            Protocol::Relax { .. } => {
                let is_shown = self
                    .relaxation
                    .as_ref()
                    .is_some_and(|own| !own.is_testing() && own.iterations >= self.readings.len());
                if is_shown {
                    self.readings.push(simulation.reading()?);
                }
                self.is_done = self.relax(simulation)?;
            }
            Protocol::Evolve { .. } if self.relaxation.is_some() => {
                let applied = std::mem::take(&mut simulation.applied);
                let stepped = self.relax(simulation);
                simulation.applied = applied;
                stepped?;
            }
            Protocol::Evolve { alpha, time, every, tolerance, .. } => {
                let due = (self.readings.len() as f64 * every).min(time);
                if self.time < due {
                    let tolerance = tolerance.unwrap_or(TOLERANCE);
                    let stepper = match &mut self.stepper {
                        Some(stepper) => stepper,
                        none => none.insert(Stepper::new(simulation, alpha, tolerance, self.time)?),
                    };
                    stepper.check_duration(time)?;
                    self.time = stepper.advance(simulation, self.time, due)?;
                    self.iterations += 1;
                }
                if self.time >= due {
                    self.record(simulation)?;
                }
            }
            Protocol::Hysteresis { from, to, steps, torque, .. } => {
                let along = steps - steps.abs_diff(self.readings.len());
                simulation.applied =
                    (from * (steps - along) as f64 + to * along as f64) / steps as f64;
                if self.relaxation.is_some() {
                    self.relax(simulation)?;
                } else {
                    self.record(simulation)?;
                    self.relaxation = Some(Relaxation::new(torque, true, None));
                }
            }
        }
        self.stray_fields += evaluations(simulation) - before;
        Ok(())
    }

    /// Returns whether the relaxation has ended.
    fn relax(&mut self, simulation: &mut Simulation) -> Result<bool> {
        let Some(relaxation) = &mut self.relaxation else { return Ok(true) };
        let Some(ending) = relaxation.step(simulation)? else { return Ok(false) };
        if ending == Ending::Unconverged {
            self.failures.push([simulation.reading()?.torque, relaxation.target(simulation)]);
        }
        self.iterations += relaxation.iterations;
        (self.relaxation, self.is_on_saddle) = (None, ending == Ending::Saddle);
        Ok(true)
    }

    fn record(&mut self, simulation: &mut Simulation) -> Result<()> {
        self.readings.push(Reading { time: self.time, ..simulation.reading()? });
        self.largest_angle = self.largest_angle.max(notices::largest_angle(simulation));
        self.is_done = Some(self.readings.len()) == self.protocol.rows();
        Ok(())
    }

    /// The outcome with all its readings.
    pub fn finish(self, simulation: &Simulation) -> Outcome {
        let outcome = self.outcome(simulation);
        Outcome { readings: self.readings, ..outcome }
    }

    /// The outcome so far. It leaves out the readings, since the page asks for it in every frame.
    pub fn outcome(&self, simulation: &Simulation) -> Outcome {
        let largest_angle = self.largest_angle.max(notices::largest_angle(simulation));
        let mut notices = simulation.notices.clone();
        notices.extend(notices::of_angle(largest_angle));
        if let Some(torques) = self.failures.first() {
            let [reached, target] = torques.map(|torque| rounded(torque, 2));
            let how_often = if self.failures.len() > 1 {
                format!(" in {} fields", self.failures.len())
            } else {
                String::new()
            };
            notices.push(format!(
                "The relaxation did not converge{how_often}: the torque is {reached} T, and should be \
                 below {target} T. Allow more iterations or a larger torque, or refine the mesh."
            ));
        }
        if self.is_on_saddle {
            notices.push(
                "The relaxed state is an equilibrium, but only its symmetry holds it up: a small twist \
                 leads away from it. To follow that twist, relax with the option \"stable\".".into(),
            );
        }
        Outcome {
            readings: Vec::new(),
            iterations: self.iterations + self.relaxation.as_ref().map_or(0, |own| own.iterations),
            stray_fields: self.stray_fields,
            converged: self.is_done && self.failures.is_empty(),
            largest_angle,
            notices,
        }
    }
}
