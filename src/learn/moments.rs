use serde::{Deserialize, Serialize};

use crate::fmm::taylor::{Basis, MultiIndex, degree, factorial, m2m, m2p};
use crate::mesh::Vec3;
use crate::solver::Settings;

/// A few point charges, to be expanded about a centre. The potential of each is q / R.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Poles {
    /// Each one's place and charge.
    pub poles: Vec<([f64; 3], f64)>,
    pub center: [f64; 3],
    pub order: usize,
}

/// Q_n, the sum of q d^n, where d is a pole's place from the centre.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Moment {
    /// What each pole adds.
    pub terms: Vec<f64>,
    pub sum: f64,
    /// By M2M from the moments about the origin, without another look at the poles.
    pub shifted: f64,
}

impl Poles {
    pub fn moment(&self, n: MultiIndex) -> Moment {
        let n = n.map(|power| power.min(Settings::MAX_ORDER / 2));
        let (basis, center) = (Basis::new(degree(n)), Vec3::from(self.center));
        // The operators keep Q_n / n!.
        let (at, scale) = (Basis::index(n), n.map(factorial).iter().product::<f64>());
        let term = |&(place, q): &([f64; 3], f64)| q * basis.powers(Vec3::from(place) - center)[at];
        let terms: Vec<f64> = self.poles.iter().map(|pole| scale * term(pole)).collect();
        let mut shifted = basis.zeros();
        m2m(&mut shifted, &basis, &self.multipole(&basis, Vec3::ZERO), -center);
        Moment { sum: terms.iter().sum(), terms, shifted: scale * shifted[at] }
    }

    pub fn exact(&self, points: &[Vec3]) -> Vec<f64> {
        let at = |x: &Vec3| self.poles.iter().map(|&(place, q)| q / x.distance(place.into())).sum();
        points.iter().map(at).collect()
    }

    /// The series up to the order, or else only the term of one moment.
    pub fn series(&self, points: &[Vec3], only: Option<MultiIndex>) -> Vec<f64> {
        let basis = Basis::new(only.map_or(self.order, degree).min(Settings::MAX_ORDER));
        let center = Vec3::from(self.center);
        let mut multipole = self.multipole(&basis, center);
        for (moment, &n) in multipole.iter_mut().zip(basis.terms()) {
            *moment *= f64::from(only.is_none_or(|only| only == n));
        }
        points.iter().map(|x| m2p(&basis, &multipole, x - center)).collect()
    }

    fn multipole(&self, basis: &Basis, center: Vec3) -> Vec<f64> {
        let mut multipole = basis.zeros();
        for &(place, q) in &self.poles {
            let powers = basis.powers(Vec3::from(place) - center);
            multipole.iter_mut().zip(powers).for_each(|(sum, power)| *sum += q * power);
        }
        multipole
    }
}
