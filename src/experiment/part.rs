use glam::DMat3;
use serde::{Deserialize, Serialize};

use super::{Body, ExperimentError};
use crate::mesh::Vec3;

pub const MAX_PARTS: usize = 64;

/// One body of an assembly. It is turned about its centre, set beside the part before, and moved.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Part {
    /// Also the name of its region, by which it gets an Ms and a state.
    pub name: String,
    /// A shape or a mesh file.
    pub body: Body,
    /// In degrees: about x, then about y, then about z.
    #[serde(default)]
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub turn: Vec3,
    #[serde(default)]
    pub gap: Option<Gap>,
    #[serde(default)]
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub offset: Vec3,
}

/// Puts a part's bounding box behind that of the part before, in line along an axis.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Gap {
    pub axis: Axis,
    pub width: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "GapAxis"))]
#[serde(rename_all = "lowercase")]
pub enum Axis {
    X,
    Y,
    Z,
}

impl Part {
    pub fn new(name: &str, body: Body) -> Self {
        Self { name: name.into(), body, turn: Vec3::ZERO, gap: None, offset: Vec3::ZERO }
    }

    pub fn rotation(&self) -> DMat3 {
        let [x, y, z] = self.turn.to_array().map(f64::to_radians);
        let rotation =
            DMat3::from_rotation_z(z) * DMat3::from_rotation_y(y) * DMat3::from_rotation_x(x);
        // A quarter turn should keep faces exactly in their planes.
        DMat3::from_cols_array(
            &rotation.to_cols_array().map(|entry| if entry.abs() < 1e-14 { 0.0 } else { entry }),
        )
    }

    pub(super) fn check_all(parts: &[Self]) -> Result<(), ExperimentError> {
        if !(1..=MAX_PARTS).contains(&parts.len()) {
            return Err(ExperimentError::PartCount(parts.len()));
        }
        for (index, Self { name, body, turn, gap, offset }) in parts.iter().enumerate() {
            let fault = if name.trim().is_empty() || name.contains(['=', '/']) {
                "give it a name without = or /"
            } else if parts[..index].iter().any(|other| other.name == *name) {
                "another part has its name, so rename one"
            } else if !matches!(body, Body::Shape { .. } | Body::File { .. }) {
                "make it a shape or a mesh file"
            } else if index == 0 && gap.is_some() {
                "no part comes before it, so give the gap to the next one"
            } else if !(turn.is_finite()
                && offset.is_finite()
                && gap.is_none_or(|gap| gap.width.is_finite()))
            {
                "give its place in finite numbers"
            } else {
                body.check()?;
                continue;
            };
            return Err(ExperimentError::Part { name: name.clone(), fault });
        }
        Ok(())
    }
}
