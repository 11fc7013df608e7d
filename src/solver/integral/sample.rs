//! Estimating a long sum from a few of its terms.

use fastrand::Rng;

use super::piece::Values;

/// One term of a sample.
#[derive(Clone, Copy)]
pub struct Draw {
    pub index: usize,
    /// How many terms it stands for. It is 1 if the term was certain to be drawn.
    pub weight: f64,
}

/// About `count` terms, each with a chance in proportion to its importance. The list is cut into
/// stretches of equal chance, and each gives one term, so neighbours should be alike.
pub fn draw(importance: &[f64], count: usize, random: &mut Rng) -> Vec<Draw> {
    if count >= importance.len() {
        return (0..importance.len()).map(|index| Draw { index, weight: 1.0 }).collect();
    }
    // Importance is only a guess, so every term gets some chance.
    let floor =
        0.25 * importance.iter().sum::<f64>() / importance.len() as f64 + f64::MIN_POSITIVE.sqrt();
    let mut scale = count as f64 / (5.0 * floor * importance.len() as f64);
    let chance = |scale: f64, importance: f64| (scale * (importance + floor)).min(1.0);
    // What certain terms cannot use goes to the others.
    for _ in 0..4 {
        scale *= count as f64 / importance.iter().map(|&own| chance(scale, own)).sum::<f64>();
    }
    let (mut draws, mut reached, mut next) = (Vec::new(), 0.0, random.f64());
    for (index, chance) in importance.iter().map(|&own| chance(scale, own)).enumerate() {
        if chance == 1.0 {
            draws.push(Draw { index, weight: 1.0 });
            continue;
        }
        reached += chance;
        while next < reached {
            draws.push(Draw { index, weight: chance.recip() });
            next = next.floor() + 1.0 + random.f64();
        }
    }
    draws
}

/// The whole sum, and its standard deviation, from the terms that were drawn.
pub fn estimate(draws: &[Draw], terms: &[Values]) -> (Values, f64) {
    let (mut sum, mut variance, mut last) = (Values::default(), 0.0, Values::default());
    for (&Draw { weight, .. }, &term) in draws.iter().zip(terms) {
        sum += term * weight;
        // Neighbouring stretches are alike, so their difference shows the spread within each.
        if weight > 1.0 {
            variance += 0.5 * (term * weight - last).length().powi(2);
            last = term * weight;
        }
    }
    (sum, (variance + 0.5 * last.length().powi(2)).sqrt())
}
