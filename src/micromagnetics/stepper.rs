//! The Landau-Lifshitz-Gilbert equation, with two sizes of step.
//!
//! Exchange is cheap and needs short steps, which Runge-Kutta takes. The stray field is costly and
//! changes slowly, so it is evaluated once in a *span* of many steps, and extrapolated in between.
//! Only what it has beyond its response to a uniform m is extrapolated: that part follows m exactly.

use std::collections::VecDeque;
use std::sync::Arc;

use glam::DMat3;

use super::local::LocalTerms;
use super::{Result, Simulation, SimulationError};
use crate::io::units::MU0;
use crate::mesh::Vec3;
use crate::solver::SolveError;
use crate::{cancel, parallel};

/// The gyromagnetic ratio, in rad / (s T).
pub const GAMMA: f64 = 2.211e5 / MU0;
/// Runge-Kutta is stable while a step turns the fastest wave by no more than this.
const STABLE_TURN: f64 = 2.6;
/// In radians, at the strongest field.
const LONGEST_SPAN: f64 = 1.5;
const MOST_STEPS: f64 = 1e9;

pub struct Stepper {
    alpha: f64,
    /// The error in m that a span may add, as a root mean square.
    tolerance: f64,
    span: f64,
    step: f64,
    stable_step: f64,
    uniform_response: Option<Arc<[DMat3]>>,
    /// The rest of the stray field at the last three times, with the newest first.
    history: VecDeque<(f64, Vec<Vec3>)>,
}

/// dm/dt within one span.
struct Equation<'a> {
    terms: &'a LocalTerms,
    alpha: f64,
    applied: Vec3,
    uniform_response: Option<&'a [DMat3]>,
    /// The rest of the stray field, as a parabola in the time since the span's start.
    rest: Vec<[Vec3; 3]>,
}

impl Stepper {
    pub fn new(simulation: &mut Simulation, alpha: f64, tolerance: f64, now: f64) -> Result<Self> {
        let strongest = stiffest_mode(&simulation.terms) + simulation.scale();
        let stable_step = STABLE_TURN * alpha.hypot(1.0) / (GAMMA * strongest);
        let uniform_response =
            simulation.stray.as_mut().map(|stray| stray.uniform_response()).transpose()?;
        let span = 0.05 / (GAMMA * simulation.scale());
        let history = VecDeque::new();
        let mut stepper =
            Self { alpha, tolerance, span, step: span, stable_step, uniform_response, history };
        let rest = stepper.rest_of_stray_field(simulation, &simulation.m.clone())?;
        stepper.history.extend(rest.map(|rest| (now, rest)));
        Ok(stepper)
    }

    pub fn check_duration(&self, seconds: f64) -> Result<()> {
        let (step, steps) = (self.stable_step, seconds / self.stable_step);
        if steps <= MOST_STEPS {
            Ok(())
        } else {
            Err(SimulationError::TooManySteps { step, steps })
        }
    }

    /// Tries one span towards `end`, and returns the time that m is then at.
    pub fn advance(&mut self, simulation: &mut Simulation, now: f64, end: f64) -> Result<f64> {
        let longest = LONGEST_SPAN / (GAMMA * simulation.scale());
        let wanted = if self.history.is_empty() { longest } else { self.span.min(longest) };
        let spans = ((end - now) / wanted).ceil().max(1.0);
        let span = (end - now) / spans;
        let equation = Equation {
            terms: &simulation.terms,
            alpha: self.alpha,
            applied: simulation.applied,
            uniform_response: self.uniform_response.as_deref(),
            rest: self.extrapolation(),
        };
        let (limits, mut step) = ((0.1 * self.tolerance, self.stable_step), self.step);
        let m = parallel::in_pool(|| {
            equation.integrate(simulation.m.clone(), span, limits, &mut step)
        })?;
        let (predicted, later) = (equation.rest, if spans > 1.0 { now + span } else { end });
        self.step = step;

        if let Some(rest) = self.rest_of_stray_field(simulation, &m)? {
            let miss = |((&rest, parabola), m): ((&Vec3, _), &Vec3)| {
                m.cross(rest - evaluate(parabola, span))
            };
            let misses: Vec<Vec3> = rest.iter().zip(&predicted).zip(&m).map(miss).collect();
            let mean_square = simulation.terms.dot(&misses, &misses)
                / simulation.terms.moments.iter().sum::<f64>();
            // The miss has grown from 0 over the span.
            let error = 0.4 * GAMMA * span * mean_square.sqrt() / self.tolerance;
            let power = -1.0 / (self.history.len() + 1) as f64;
            self.span = span * (0.85 * error.powf(power)).clamp(0.2, 2.0);
            if error > 2.0 {
                return Ok(now);
            }
            self.history.truncate(2);
            self.history.push_front((later, rest));
        }
        simulation.m = m;
        Ok(later)
    }

    fn rest_of_stray_field(
        &self,
        simulation: &mut Simulation,
        m: &[Vec3],
    ) -> Result<Option<Vec<Vec3>>> {
        let Some((stray, response)) = simulation.stray.as_mut().zip(self.uniform_response.as_ref())
        else {
            return Ok(None);
        };
        stray.update(m)?;
        Ok(Some(
            (0..m.len()).map(|vertex| stray.field[vertex] - response[vertex] * m[vertex]).collect(),
        ))
    }

    /// The parabolas through the history, by divided differences. A shorter history gives a lower degree.
    fn extrapolation(&self) -> Vec<[Vec3; 3]> {
        let (history, count) =
            (&self.history, self.history.front().map_or(0, |newest| newest.1.len()));
        let gap =
            |newer: usize, older: usize| history.get(older).map(|old| history[newer].0 - old.0);
        let (first, second, both) = (gap(0, 1), gap(1, 2), gap(0, 2));
        let parabola = |vertex: usize| {
            let value = |age: usize| history[age].1[vertex];
            let slope = first.map_or(Vec3::ZERO, |gap| (value(0) - value(1)) / gap);
            let bend = second
                .zip(both)
                .map_or(Vec3::ZERO, |(gap, both)| (slope - (value(1) - value(2)) / gap) / both);
            [value(0), slope + bend * first.unwrap_or(0.0), bend]
        };
        (0..count).map(parabola).collect()
    }
}

#[inline]
fn evaluate(&[value, slope, bend]: &[Vec3; 3], time: f64) -> Vec3 {
    value + time * (slope + time * bend)
}

impl Equation<'_> {
    fn rates(&self, m: &[Vec3], time: f64, rates: &mut [Vec3]) {
        let factor = -GAMMA / (1.0 + self.alpha * self.alpha);
        parallel::update(rates, 1024, |vertex, rate| {
            let (own, mut field) = (m[vertex], self.terms.field(m, vertex) + self.applied);
            if let Some(response) = self.uniform_response {
                field += response[vertex] * own + evaluate(&self.rest[vertex], time);
            }
            let torque = own.cross(field);
            *rate = factor * (torque + self.alpha * own.cross(torque));
        });
    }

    /// The classical fourth-order method. The next step's first rate gives the error for nothing.
    fn integrate(
        &self,
        mut m: Vec<Vec3>,
        span: f64,
        (tolerance, longest): (f64, f64),
        step: &mut f64,
    ) -> Result<Vec<Vec3>> {
        let mut stage = m.clone();
        let [mut k1, mut k2, mut k3, mut k4] = [(); 4].map(|()| m.clone());
        self.rates(&m, 0.0, &mut k1);
        let mut time = 0.0;
        while time < span {
            cancel::check().map_err(SolveError::from)?;
            let steps = ((span - time) / step.min(longest)).ceil();
            let h = (span - time) / steps;
            let mut rates_along = |slopes: &[Vec3], length: f64, rates: &mut [Vec3]| {
                stage
                    .iter_mut()
                    .zip(&m)
                    .zip(slopes)
                    .for_each(|((stage, m), slope)| *stage = m + length * slope);
                self.rates(&stage, time + length, rates);
            };
            rates_along(&k1, 0.5 * h, &mut k2);
            rates_along(&k2, 0.5 * h, &mut k3);
            rates_along(&k3, h, &mut k4);
            for (at, end) in stage.iter_mut().enumerate() {
                *end = (m[at] + h / 6.0 * (k1[at] + 2.0 * (k2[at] + k3[at]) + k4[at]))
                    .normalize_or_zero();
            }
            self.rates(&stage, time + h, &mut k2);
            let squares = k4.iter().zip(&k2).map(|(a, &b)| a.distance_squared(b));
            let error = h / 6.0
                * squares
                    .fold(0.0, |most, square| if square < most { most } else { square })
                    .sqrt()
                / tolerance;
            if error.is_nan() {
                return Err(SimulationError::Overflow);
            }
            *step = h * (0.9 / error.sqrt().sqrt()).clamp(0.2, 2.0);
            if error <= 1.0 {
                time = if steps > 1.0 { time + h } else { span };
                std::mem::swap(&mut m, &mut stage);
                std::mem::swap(&mut k1, &mut k2);
            }
        }
        Ok(m)
    }
}

/// The exchange field of the shortest spin wave on the mesh, by power iteration.
fn stiffest_mode(terms: &LocalTerms) -> f64 {
    let mut random = fastrand::Rng::with_seed(1);
    let mut wave: Vec<Vec3> =
        terms.moments.iter().map(|_| Vec3::X * (random.f64() - 0.5)).collect();
    let mut strength = 0.0;
    for _ in 0..40 {
        let next: Vec<Vec3> =
            (0..wave.len()).map(|vertex| terms.exchange_field(&wave, vertex)).collect();
        strength = (terms.dot(&next, &next) / terms.dot(&wave, &wave)).sqrt();
        if strength == 0.0 {
            break;
        }
        wave = next.into_iter().map(|field| field / strength).collect();
    }
    strength
}
