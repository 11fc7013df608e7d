//! L-BFGS on the unit sphere, preconditioned by exchange as in Exl et al., "Preconditioned nonlinear
//! conjugate gradient method for micromagnetic energy minimization".
//!
//! It judges a step by the torques at its ends, not by the energy. The lumped stray field is only
//! nearly the derivative of its energy, and near the minimum that difference would stall a line search.

use std::collections::VecDeque;

use super::local::LocalTerms;
use super::{Result, Simulation, SimulationError};
use crate::mesh::Vec3;

/// The most that a vertex turns in a step, in radians. More could jump over a barrier.
const LARGEST_TURN: f64 = 0.25;
const REMEMBERED_STEPS: usize = 8;

pub struct Descent {
    /// The part of the field that is across m.
    force: Vec<Vec3>,
    history: VecDeque<Change>,
    /// How much softer the energy was along the last step than the preconditioner.
    softness: f64,
    turn_limit: f64,
}

/// A step, the fall in the force over it, and their product.
struct Change {
    step: Vec<Vec3>,
    fall: Vec<Vec3>,
    curvature: f64,
}

fn add(to: &mut [Vec3], factor: f64, other: &[Vec3]) {
    to.iter_mut().zip(other).for_each(|(to, other)| *to += factor * other);
}

fn difference(a: &[Vec3], b: &[Vec3]) -> Vec<Vec3> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

fn across(m: &[Vec3], mut vectors: Vec<Vec3>) -> Vec<Vec3> {
    vectors.iter_mut().zip(m).for_each(|(vector, &m)| *vector -= vector.dot(m) * m);
    vectors
}

fn longest(vectors: &[Vec3]) -> f64 {
    vectors.iter().map(|vector| vector.length_squared()).fold(0.0, f64::max).sqrt()
}

impl Descent {
    pub fn new(simulation: &mut Simulation) -> Result<Self> {
        let field = simulation.effective_field()?;
        let force = across(&simulation.m, field);
        Ok(Self { force, history: VecDeque::new(), softness: 1.0, turn_limit: LARGEST_TURN })
    }

    pub fn torque(&self) -> f64 {
        longest(&self.force)
    }

    /// Costs one stray field. A step that would raise the energy is not taken, but is learnt from.
    pub fn step(&mut self, simulation: &mut Simulation) -> Result<()> {
        let shift = 0.5 * simulation.scale();
        let mut direction = self.direction(simulation, shift);
        if simulation.terms.dot(&direction, &self.force) <= 0.0 {
            self.history.clear();
            direction = self.direction(simulation, shift);
        }
        let length = (self.turn_limit / longest(&direction)).min(1.0);
        let turned = simulation
            .m
            .iter()
            .zip(&direction)
            .map(|(m, turn)| (m + length * turn).normalize_or_zero());
        let trial: Vec<Vec3> = turned.collect();
        let force = across(&trial, simulation.field_of(&trial)?);

        let terms = &simulation.terms;
        let (step, fall) = (difference(&trial, &simulation.m), difference(&self.force, &force));
        let (work, curvature) = (terms.dot(&step, &self.force), terms.dot(&step, &fall));
        if !(work.is_finite() && direction.iter().all(|turn| turn.is_finite())) {
            return Err(SimulationError::Overflow);
        }
        if work - 0.5 * curvature >= 0.0 {
            (simulation.m, self.force) = (trial, force);
            self.turn_limit = (2.0 * self.turn_limit).min(LARGEST_TURN);
        } else {
            self.turn_limit = 0.5 * longest(&step);
        }
        if curvature > 0.0 {
            self.softness =
                (terms.dot(&step, &stiffened(terms, shift, &step)) / curvature).clamp(1e-3, 1e4);
            self.history.truncate(REMEMBERED_STEPS - 1);
            self.history.push_front(Change { step, fall, curvature });
        } else {
            // The energy curves downwards here, so the steps may grow.
            self.history.clear();
            self.softness = (3.0 * self.softness).min(1e4);
        }
        Ok(())
    }

    fn direction(&self, Simulation { terms, m, .. }: &Simulation, shift: f64) -> Vec<Vec3> {
        let (mut rest, mut shares) = (self.force.clone(), Vec::new());
        for Change { step, fall, curvature } in &self.history {
            let share = terms.dot(step, &rest) / curvature;
            add(&mut rest, -share, fall);
            shares.push(share);
        }
        let mut direction = across(m, smoothed(terms, shift, across(m, rest)));
        direction.iter_mut().for_each(|turn| *turn *= self.softness);
        for (Change { step, fall, curvature }, share) in self.history.iter().zip(shares).rev() {
            let met = terms.dot(fall, &direction) / curvature;
            add(&mut direction, share - met, step);
        }
        across(m, direction)
    }
}

/// The preconditioner: exchange, and a field of strength `shift` that stands for all the other terms.
fn stiffened(terms: &LocalTerms, shift: f64, turns: &[Vec3]) -> Vec<Vec3> {
    (0..turns.len())
        .map(|vertex| shift * turns[vertex] - terms.exchange_field(turns, vertex))
        .collect()
}

/// Roughly undoes [`stiffened`], by conjugate gradients.
fn smoothed(terms: &LocalTerms, shift: f64, mut residual: Vec<Vec3>) -> Vec<Vec3> {
    const MOST_ROUNDS: usize = 300;
    let diagonal =
        |vertex| shift + terms.exchange.of(vertex).iter().map(|entry| entry.1).sum::<f64>();
    let inverses: Vec<f64> = (0..residual.len()).map(|vertex| diagonal(vertex).recip()).collect();
    let zeros = vec![Vec3::ZERO; residual.len()];
    let (mut solution, mut search, mut scaled) = (zeros.clone(), zeros.clone(), zeros);
    let (mut last_size, mut gain) = (f64::INFINITY, 0.0);
    for _ in 0..MOST_ROUNDS {
        scaled
            .iter_mut()
            .zip(&residual)
            .zip(&inverses)
            .for_each(|((scaled, rest), inverse)| *scaled = rest * inverse);
        let size = terms.dot(&residual, &scaled);
        search
            .iter_mut()
            .zip(&scaled)
            .for_each(|(search, scaled)| *search = scaled + size / last_size * *search);
        let pushed = stiffened(terms, shift, &search);
        let length = size / terms.dot(&search, &pushed);
        if !length.is_finite() {
            break;
        }
        add(&mut solution, length, &search);
        add(&mut residual, -length, &pushed);
        (last_size, gain) = (size, gain + length * size);
        // All further rounds together could gain no more than this.
        if terms.dot(&residual, &residual) / shift < 0.01 * gain {
            break;
        }
    }
    solution
}
