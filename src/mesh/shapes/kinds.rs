use serde::{Deserialize, Serialize};

use crate::catalog::{Entry, Quantity};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum ShapeKind {
    Box,
    Sphere,
    Ellipsoid,
    Disk,
    Ring,
    L,
    Film,
    Bilayer,
    Pair,
    Graded,
}

impl ShapeKind {
    pub const ALL: [Self; 10] = [
        Self::Box,
        Self::Sphere,
        Self::Ellipsoid,
        Self::Disk,
        Self::Ring,
        Self::L,
        Self::Film,
        Self::Bilayer,
        Self::Pair,
        Self::Graded,
    ];

    pub fn entry(self) -> Entry {
        let length = |label, default| Quantity::Length.of(label, default);
        let (x, y, z) = (|x| length("x", x), |y| length("y", y), |z| length("z", z));
        let (name, label, about, parameters) = match self {
            Self::Box => (
                "box",
                "Box",
                "A regular grid with six tetrahedra per cell.",
                vec![x(100.0), y(100.0), z(100.0)],
            ),
            Self::Sphere => (
                "sphere",
                "Sphere",
                "Magnetized uniformly, it has H = -M/3 throughout.",
                vec![length("diameter", 100.0)],
            ),
            Self::Ellipsoid => (
                "ellipsoid",
                "Ellipsoid",
                "The sizes are its three full axes.",
                vec![x(100.0), y(60.0), z(40.0)],
            ),
            Self::Disk => (
                "disk",
                "Disk",
                "A cylinder along z.",
                vec![length("diameter", 100.0), length("height", 20.0)],
            ),
            Self::Ring => (
                "ring",
                "Ring",
                "A disk with a hole along z.",
                vec![
                    length("outer diameter", 100.0),
                    length("inner diameter", 50.0),
                    length("height", 20.0),
                ],
            ),
            Self::L => (
                "l",
                "L",
                "Two arms along x and y, with an inner corner.",
                vec![x(100.0), y(100.0), z(20.0), length("arm width", 40.0)],
            ),
            Self::Film => (
                "film",
                "Thin film",
                "A flat box, as little as one cell thick.",
                vec![x(200.0), y(200.0), length("thickness", 10.0)],
            ),
            Self::Bilayer => (
                "bilayer",
                "Bilayer",
                "Two layers in contact: the regions bottom and top.",
                vec![x(100.0), y(100.0), length("bottom", 20.0), length("top", 20.0)],
            ),
            Self::Pair => (
                "pair",
                "Two bodies",
                "Two boxes with a gap along x: the regions left and right.",
                vec![x(50.0), y(50.0), z(50.0), length("gap", 30.0)],
            ),
            Self::Graded => (
                "graded",
                "Graded cube",
                "Ever finer towards one corner, which gives a deep, uneven tree.",
                vec![length("side", 100.0), Quantity::Number.of("size ratio", 30.0)],
            ),
        };
        Entry { name, label, about, parameters }
    }
}
