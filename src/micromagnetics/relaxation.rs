//! A descent can end on a saddle, such as m exactly against the field. So its end is nudged, and
//! only counts if the nudge does not lead away to a lower energy.

use super::descent::Descent;
use super::{Result, Simulation};
use crate::mesh::Vec3;

/// The angle of a nudge, in radians.
const NUDGE: f64 = 0.02;
/// Within this angle of the equilibrium, m is back.
const BACK: f64 = 0.03 * NUDGE;
/// Beyond this angle, m has left the equilibrium if its energy is lower too.
const LEFT: f64 = 0.2;
/// The default torque, as a share of the strongest field.
const RELATIVE_TORQUE: f64 = 1e-5;

#[derive(Clone, Copy, PartialEq)]
enum Nudge {
    /// A tilt is the same everywhere, so it breaks little of a state's symmetry.
    Tilt,
    /// Waves are smooth, but have no symmetry.
    Waves,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Stable,
    /// An equilibrium that only its symmetry holds up.
    Saddle,
    Unconverged,
}

/// An equilibrium that is being tested, and the nudge that it was given.
struct Test {
    equilibrium: Vec<Vec3>,
    energy: f64,
    nudge: Nudge,
}

impl Test {
    /// Whether the energy has fallen by more than a torque of `target` could explain. In a flat
    /// minimum, such as an easy plane, m drifts far from the equilibrium and gains nothing.
    fn is_lower(&self, simulation: &mut Simulation, target: f64) -> Result<bool> {
        let turns = simulation.m.iter().zip(&self.equilibrium).map(|(a, &b)| a.distance(b));
        let moved: f64 =
            turns.zip(&simulation.terms.moments).map(|(turn, moment)| turn * moment).sum();
        Ok(simulation.reading()?.energies.total < self.energy - target * moved)
    }
}

#[derive(Default)]
pub struct Relaxation {
    torque: Option<f64>,
    /// Whether to leave a saddle even if that breaks the state's symmetry.
    stable: bool,
    max_iterations: usize,
    descent: Option<Descent>,
    test: Option<Test>,
    steps_in_test: usize,
    /// The steps so far, not counting the tests that m came back from.
    pub iterations: usize,
    first_torque: f64,
}

impl Relaxation {
    pub fn new(torque: Option<f64>, stable: bool, max_iterations: Option<usize>) -> Self {
        let max_iterations = max_iterations.unwrap_or(10_000);
        Self { torque, stable, max_iterations, ..Self::default() }
    }

    /// Starts afresh from an m or a field that was changed from outside.
    pub fn restart(&mut self) {
        (self.descent, self.test) = (None, None);
    }

    pub fn is_testing(&self) -> bool {
        self.test.is_some()
    }

    pub fn target(&self, simulation: &Simulation) -> f64 {
        self.torque.unwrap_or(RELATIVE_TORQUE * simulation.scale())
    }

    /// How far the torque has fallen towards its target, on a logarithmic scale.
    pub fn progress(&self, simulation: &Simulation) -> f64 {
        let now = self.descent.as_ref().map_or(self.first_torque, Descent::torque);
        let done =
            (self.first_torque / now).ln() / (self.first_torque / self.target(simulation)).ln();
        match done {
            _ if self.is_testing() => 1.0,
            done if done > 0.0 => done.min(1.0),
            _ => 0.0,
        }
    }

    pub fn step(&mut self, simulation: &mut Simulation) -> Result<Option<Ending>> {
        let target = self.target(simulation);
        let descent = match &mut self.descent {
            Some(descent) => descent,
            none => none.insert(Descent::new(simulation)?),
        };
        self.first_torque = self.first_torque.max(descent.torque());
        let has_converged = descent.torque() <= target;
        let Some(test) = &self.test else {
            if has_converged {
                let energy = simulation.reading()?.energies.total;
                let nudge = if self.stable { Nudge::Waves } else { Nudge::Tilt };
                self.nudge(simulation, energy, nudge);
            } else if self.iterations >= self.max_iterations {
                return Ok(Some(Ending::Unconverged));
            } else {
                descent.step(simulation)?;
                self.iterations += 1;
            }
            return Ok(None);
        };

        let Test { ref equilibrium, energy, nudge } = *test;
        let distance =
            simulation.m.iter().zip(equilibrium).map(|(a, &b)| a.distance(b)).fold(0.0, f64::max);
        let has_left = distance > LEFT && test.is_lower(simulation, target)?;
        if has_left && (self.stable || nudge == Nudge::Tilt) {
            self.iterations += self.steps_in_test;
            self.test = None;
        } else if has_left || has_converged || distance < BACK || self.steps_in_test > 500 {
            simulation.m.clone_from(equilibrium);
            if nudge == Nudge::Waves {
                self.restart();
                return Ok(Some(if has_left { Ending::Saddle } else { Ending::Stable }));
            }
            self.nudge(simulation, energy, Nudge::Waves);
        } else {
            descent.step(simulation)?;
            self.steps_in_test += 1;
        }
        Ok(None)
    }

    fn nudge(&mut self, simulation: &mut Simulation, energy: f64, nudge: Nudge) {
        self.test = Some(Test { equilibrium: simulation.m.clone(), energy, nudge });
        (self.descent, self.steps_in_test) = (None, 0);
        let mut random = fastrand::Rng::with_seed(1);
        let mut vector = || Vec3::from([(); 3].map(|()| 2.0 * random.f64() - 1.0));
        let count = if nudge == Nudge::Waves { 12 } else { 0 };
        let waves: Vec<[Vec3; 3]> = (0..count).map(|_| [vector(), vector(), vector()]).collect();
        for (m, &place) in
            simulation.m.iter_mut().zip(&simulation.places).filter(|(m, _)| **m != Vec3::ZERO)
        {
            let wave = |[size, number, phase]: &[Vec3; 3]| {
                size * (4.0 * number.dot(place) + 3.0 * phase.x).sin()
            };
            let push = Vec3::new(0.7, 0.4, 0.6) + 0.4 * waves.iter().map(wave).sum::<Vec3>();
            *m = (*m + NUDGE * push).normalize();
        }
    }
}
