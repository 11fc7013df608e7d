use serde::{Deserialize, Serialize};

use crate::io::csv::Writer;
use crate::mesh::Vec3;

pub use crate::io::units::MU0;

/// The field at one point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sample {
    /// In A.
    pub u: f64,
    /// In A/m.
    pub h: Vec3,
    /// M, in A/m. It is 0 between point dipoles.
    pub magnetization: Vec3,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "FieldVector"))]
#[serde(rename_all = "lowercase")]
pub enum Vector {
    H,
    B,
}

/// One number of a sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "FieldQuantity"))]
#[serde(rename_all = "lowercase")]
pub enum Quantity {
    Potential,
    Length(Vector),
    X(Vector),
    Y(Vector),
    Z(Vector),
}

impl Sample {
    /// H in A/m, or B in T.
    pub fn vector(&self, vector: Vector) -> Vec3 {
        match vector {
            Vector::H => self.h,
            Vector::B => MU0 * (self.h + self.magnetization),
        }
    }

    pub fn value(&self, quantity: Quantity) -> f64 {
        match quantity {
            Quantity::Potential => self.u,
            Quantity::Length(vector) => self.vector(vector).length(),
            Quantity::X(vector) => self.vector(vector).x,
            Quantity::Y(vector) => self.vector(vector).y,
            Quantity::Z(vector) => self.vector(vector).z,
        }
    }
}

/// `count` evenly spaced points, both ends among them.
pub fn points_along(from: Vec3, to: Vec3, count: usize) -> Vec<Vec3> {
    (0..count).map(|index| from.lerp(to, index as f64 / (count - 1).max(1) as f64)).collect()
}

/// A table with a row for each point, all in SI. `metres` is the length of the points' unit.
pub fn csv(points: &[Vec3], samples: &[Sample], metres: f64) -> String {
    let headings = "x,y,z,u,hx,hy,hz,bx,by,bz".split(',');
    let mut table = Writer::new(headings, |value| format!("{value:e}"));
    for (point, sample) in points.iter().zip(samples) {
        table.vectors([point * metres]).numbers([sample.u]);
        table.vectors([sample.h, sample.vector(Vector::B)]).end_row();
    }
    table.take()
}
