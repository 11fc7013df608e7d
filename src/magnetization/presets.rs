use serde::{Deserialize, Serialize};

use crate::catalog::{Entry, Quantity, number};
use crate::mesh::{Bounds, Vec3};

/// Closer than this share of the body's size, a vertex is on a state's axis or at its centre.
/// Without it, rounding would choose the direction there.
const ON_AXIS: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum PresetKind {
    Uniform,
    Along,
    Vortex,
    Flower,
    Domains,
    Bloch,
    Neel,
    Skyrmion,
    Halbach,
    Hedgehog,
    Random,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum PresetError {
    #[error("the state {name} takes {usage}")]
    ValueCount { name: &'static str, usage: String },
    #[error("the {label} of the state {name} is {value}: it must be {wanted}")]
    Value { name: &'static str, label: &'static str, value: String, wanted: &'static str },
}

/// A kind of state with its numbers. Those left off the end take their defaults.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Preset {
    pub name: PresetKind,
    #[serde(default)]
    pub values: Vec<f64>,
}

impl PresetKind {
    pub const ALL: [Self; 11] = [
        Self::Uniform,
        Self::Along,
        Self::Vortex,
        Self::Flower,
        Self::Domains,
        Self::Bloch,
        Self::Neel,
        Self::Skyrmion,
        Self::Halbach,
        Self::Hedgehog,
        Self::Random,
    ];

    pub fn entry(self) -> Entry {
        use Quantity::{Integer, Number, Share};
        let wall = Share.of("wall width", 0.08);
        let (name, label, about, parameters) = match self {
            Self::Uniform => (
                "uniform",
                "Uniform",
                "The same vector everywhere, so all the charge is on the surface.",
                vec![Number.of("x", 0.0), Number.of("y", 0.0), Number.of("z", 1.0)],
            ),
            Self::Along => (
                "along",
                "Uniform",
                "The same direction everywhere, so all the charge is on the surface.",
                vec![Number.of("x", 0.0), Number.of("y", 0.0), Number.of("z", 1.0)],
            ),
            Self::Vortex => (
                "vortex",
                "Vortex",
                "Circles the z axis, with a core that points along it.",
                vec![Share.of("core radius", 0.14)],
            ),
            Self::Flower => (
                "flower",
                "Flower",
                "Along z, fanning out towards the top and bottom edges.",
                vec![Number.of("tilt", 0.6)],
            ),
            Self::Domains => (
                "domains",
                "Two domains",
                "Along +x and -x, side by side, with a wall at y = 0 that turns through z.",
                vec![wall],
            ),
            Self::Bloch => (
                "bloch",
                "Bloch wall",
                "From +z to -z across x = 0, turning within the wall: no volume charge.",
                vec![wall],
            ),
            Self::Neel => (
                "neel",
                "Néel wall",
                "From +z to -z across x = 0, turning through the wall's normal, which charges it.",
                vec![wall],
            ),
            Self::Skyrmion => (
                "skyrmion",
                "Skyrmion",
                "A core along -z in a body along +z. Helicity 0 is Néel type, and 90 Bloch type.",
                vec![Share.of("radius", 0.25), wall, Number.of("helicity in degrees", 0.0)],
            ),
            Self::Halbach => (
                "halbach",
                "Halbach ring",
                "Turns k times on a circuit of the z axis. With k = 2, a ring's field is in its hole.",
                vec![Integer.of("k", 2.0)],
            ),
            Self::Hedgehog => ("hedgehog", "Hedgehog", "Points away from the centre.", vec![]),
            Self::Random => (
                "random",
                "Random",
                "An independent direction at every vertex: the hardest case for the expansions.",
                vec![Integer.of("seed", 1.0)],
            ),
        };
        Entry { name, label, about, parameters }
    }
}

impl Preset {
    pub fn new(name: PresetKind, values: &[f64]) -> Self {
        Self { name, values: values.to_vec() }
    }

    /// The values with their defaults filled in, if they are in range.
    pub fn checked_values(&self) -> Result<Vec<f64>, PresetError> {
        let entry = self.name.entry();
        let (name, given) = (entry.name, self.values.len());
        let partial_vector = self.name == PresetKind::Uniform && (1..3).contains(&given);
        if given > entry.parameters.len() || partial_vector {
            return Err(PresetError::ValueCount { name, usage: entry.usage() });
        }
        let values = entry.complete(&self.values);
        for (parameter, &value) in entry.parameters.iter().zip(&values) {
            let (in_range, wanted) = match parameter.kind {
                Quantity::Share => ((1e-6..=1e3).contains(&value), "from 1e-6 to 1000"),
                Quantity::Integer => {
                    (value.fract() == 0.0 && value.abs() <= 1e15, "a whole number up to 1e15")
                }
                _ => (value.abs() <= 1e15, "between -1e15 and 1e15"),
            };
            if !in_range {
                let (label, value) = (parameter.label, number(value));
                return Err(PresetError::Value { name, label, value, wanted });
            }
        }
        Ok(values)
    }

    /// m at each point, for a body that fills `frame`.
    pub fn at(
        &self,
        points: impl Iterator<Item = Vec3>,
        frame: Bounds,
    ) -> Result<Vec<Vec3>, PresetError> {
        let mut values = self.checked_values()?;
        values.resize(3, 0.0);
        let [a, b, c] = [values[0], values[1], values[2]];
        let mut random = fastrand::Rng::with_seed(a as i64 as u64);
        // A single atom, or a flat layer of them, has sides of length 0.
        let longest = frame.longest_side().max(f64::MIN_POSITIVE);
        let half_sides = (0.5 * frame.size() / longest).max(Vec3::splat(ON_AXIS));

        let state = |point: Vec3| {
            let p = (point - frame.center()) / longest;
            let radius = p.truncate().length();
            let azimuth = || if radius < ON_AXIS { 0.0 } else { p.y.atan2(p.x) };
            let wall = |across: f64, from: Vec3, through: Vec3| {
                -(across / a).tanh() * from + through / (across / a).cosh()
            };
            match self.name {
                PresetKind::Uniform => Vec3::new(a, b, c),
                PresetKind::Along => Vec3::new(a, b, c).normalize_or_zero(),
                PresetKind::Vortex => Vec3::new(-p.y, p.x, a).normalize(),
                PresetKind::Flower => {
                    let q = p / half_sides;
                    (a * q.z * q).with_z(1.0).normalize()
                }
                PresetKind::Domains => wall(p.y, Vec3::X, Vec3::Z),
                PresetKind::Bloch => wall(p.x, Vec3::Z, Vec3::Y),
                PresetKind::Neel => wall(p.x, Vec3::Z, Vec3::X),
                PresetKind::Skyrmion => {
                    // Two walls, at plus and minus the radius, add up to exactly pi on the axis.
                    let turn = |wall_at: f64| 2.0 * ((wall_at - radius) / b).exp().atan();
                    direction(turn(a) + turn(-a), azimuth() + c.to_radians())
                }
                PresetKind::Halbach => glam::DVec2::from_angle(a * azimuth()).extend(0.0),
                PresetKind::Hedgehog if p.length() < ON_AXIS => Vec3::Z,
                PresetKind::Hedgehog => p.normalize(),
                PresetKind::Random => random_direction(&mut random),
            }
        };
        Ok(points.map(state).collect())
    }
}

fn direction(polar: f64, azimuth: f64) -> Vec3 {
    (polar.sin() * glam::DVec2::from_angle(azimuth)).extend(polar.cos())
}

/// By rejection, which needs no sine and so gives the same bits on every platform.
fn random_direction(random: &mut fastrand::Rng) -> Vec3 {
    let mut coordinate = || (random.u64(..) >> 11) as f64 / (1_u64 << 52) as f64 - 1.0;
    loop {
        let point = Vec3::new(coordinate(), coordinate(), coordinate());
        if (1e-6..=1.0).contains(&point.length_squared()) {
            return point.normalize();
        }
    }
}
