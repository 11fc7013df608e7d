use super::Vec3;

/// An axis-aligned box.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Bounds {
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub min: Vec3,
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub max: Vec3,
}

impl Bounds {
    /// The smallest box that holds the points.
    pub fn around(points: impl IntoIterator<Item = Vec3>) -> Self {
        let empty = Self { min: Vec3::INFINITY, max: Vec3::NEG_INFINITY };
        points.into_iter().fold(empty, |b, p| Self { min: b.min.min(p), max: b.max.max(p) })
    }

    /// The box with `margin` added on every side.
    pub fn widened(self, margin: f64) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    pub fn center(&self) -> Vec3 {
        0.5 * (self.min + self.max)
    }

    pub fn size(&self) -> Vec3 {
        self.max - self.min
    }

    pub fn longest_side(&self) -> f64 {
        self.size().max_element()
    }

    /// Whether the two overlap or touch.
    #[inline]
    pub fn meets(&self, other: Self) -> bool {
        self.min.cmple(other.max).all() && self.max.cmpge(other.min).all()
    }

    /// The lowest corner, then the highest.
    pub fn to_array(self) -> [f64; 6] {
        bytemuck::cast([self.min, self.max])
    }
}
