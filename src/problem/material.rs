use glam::DMat3;
use serde::{Deserialize, Serialize};

use crate::catalog::{OutOfRange, require};
use crate::mesh::Vec3;

/// The constants of a magnetic material, in SI.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "MagneticMaterial"))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Material {
    /// In A/m. Air has 0.
    pub ms: f64,
    /// A in J/m, for the energy density A |grad m|^2.
    pub exchange: f64,
    pub anisotropy: Anisotropy,
    pub cubic: CubicAnisotropy,
    /// Interfacial D in J/m^2, for D (mz div m - m . grad mz), where z is the axis of the part.
    pub dmi: f64,
}

/// The energy density K (1 - (m . e)^2), where e is the axis at length 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Anisotropy {
    /// In J/m^3.
    pub k: f64,
    #[cfg_attr(test, ts(type = "Vec3"))]
    pub axis: Vec3,
}

/// The energy density K (a^2 b^2 + b^2 c^2 + c^2 a^2), with m's components along a cube's edges.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct CubicAnisotropy {
    /// In J/m^3.
    pub k: f64,
    /// Two of the edges. Of the second, only the part across the first counts.
    #[cfg_attr(test, ts(type = "[Vec3, Vec3]"))]
    pub axes: [Vec3; 2],
}

#[derive(Clone, Copy, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct NamedMaterial {
    pub name: &'static str,
    pub label: &'static str,
    pub material: Material,
    /// Where the values come from. They hold at room temperature.
    pub source: &'static str,
}

const COEY: &str = "Coey, Magnetism and Magnetic Materials (2010)";

pub const NAMED_MATERIALS: [NamedMaterial; 5] = [
    named("permalloy", "Permalloy", [8e5, 1.3e-11, 0.0, 0.0], "NIST's muMAG standard problem 4"),
    named("iron", "Iron", [1.71e6, 2.1e-11, 0.0, 4.8e4], COEY),
    named("cobalt", "Cobalt", [1.44e6, 3.1e-11, 4.1e5, 0.0], COEY),
    named(
        "magnetite",
        "Magnetite",
        [4.8e5, 1.33e-11, 0.0, -1.35e4],
        "Ms and K from Dunlop and Özdemir, Rock Magnetism (1997); A from Heider and Williams (1988)",
    ),
    named("nd2fe14b", "Nd₂Fe₁₄B", [1.28e6, 8e-12, 4.9e6, 0.0], COEY),
];

const fn named(
    name: &'static str,
    label: &'static str,
    [ms, exchange, uniaxial, cubic]: [f64; 4],
    source: &'static str,
) -> NamedMaterial {
    let anisotropy = Anisotropy { k: uniaxial, axis: Vec3::Z };
    let cubic = CubicAnisotropy { k: cubic, axes: [Vec3::X, Vec3::Y] };
    NamedMaterial {
        name,
        label,
        material: Material { ms, exchange, anisotropy, cubic, dmi: 0.0 },
        source,
    }
}

impl Default for Anisotropy {
    fn default() -> Self {
        Self { k: 0.0, axis: Vec3::Z }
    }
}

impl Default for CubicAnisotropy {
    fn default() -> Self {
        Self { k: 0.0, axes: [Vec3::X, Vec3::Y] }
    }
}

impl CubicAnisotropy {
    /// The matrix whose columns are the cube's edges.
    pub(crate) fn frame(&self) -> DMat3 {
        let first = self.axes[0].normalize();
        let second = self.axes[1].reject_from_normalized(first).normalize();
        DMat3::from_cols(first, second, first.cross(second))
    }
}

impl Material {
    /// Without anisotropy or DMI.
    pub fn new(ms: f64, exchange: f64) -> Self {
        Self { ms, exchange, ..Self::default() }
    }

    /// `permalloy`, `iron`, `cobalt`, `magnetite` or `nd2fe14b`. A single easy axis lies along z.
    pub fn named(name: &str) -> Option<Self> {
        let found =
            NAMED_MATERIALS.iter().find(|known| known.name.eq_ignore_ascii_case(name.trim()));
        found.map(|known| known.material)
    }

    /// The same material in a part that is turned.
    pub(super) fn turned(mut self, rotation: DMat3) -> Self {
        self.anisotropy.axis = rotation * self.anisotropy.axis;
        self.cubic.axes = self.cubic.axes.map(|axis| rotation * axis);
        self
    }

    pub(crate) fn check(&self) -> Result<(), OutOfRange> {
        let Self { ms, exchange, anisotropy, cubic, dmi } = *self;
        let (density, length) = ("from -1e12 to 1e12 J/m^3", [1e-100, 1e100]);
        require("ms", ms, [0.0, 1e15], "from 0 to 1e15 A/m")?;
        require("exchange", exchange, [0.0, 1e-3], "from 0 to 1e-3 J/m, such as 1.3e-11")?;
        require("anisotropy", anisotropy.k, [-1e12, 1e12], density)?;
        require(
            "the length of the anisotropy's axis",
            anisotropy.axis.length(),
            length,
            "above 0",
        )?;
        require("cubic", cubic.k, [-1e12, 1e12], density)?;
        let sine =
            cubic.axes[0].normalize_or_zero().cross(cubic.axes[1].normalize_or_zero()).length();
        require(
            "the angle between the cubic axes",
            sine,
            [1e-6, 2.0],
            "above 0, and neither may be 0",
        )?;
        require("dmi", dmi, [-1.0, 1.0], "from -1 to 1 J/m^2, such as 3e-3")
    }
}
