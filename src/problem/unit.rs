use serde::{Deserialize, Serialize};

use crate::catalog::{OutOfRange, number, require};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Unit {
    M,
    Cm,
    Mm,
    #[serde(alias = "µm", alias = "μm")]
    Um,
    Nm,
}

impl Unit {
    pub const ALL: [Self; 5] = [Self::M, Self::Cm, Self::Mm, Self::Um, Self::Nm];

    pub fn metres(self) -> f64 {
        match self {
            Self::M => 1.0,
            Self::Cm => 1e-2,
            Self::Mm => 1e-3,
            Self::Um => 1e-6,
            Self::Nm => 1e-9,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::M => "m",
            Self::Cm => "cm",
            Self::Mm => "mm",
            Self::Um => "um",
            Self::Nm => "nm",
        }
    }
}

/// The unit of a body's coordinates. A file may have one that is no [`Unit`].
#[derive(Clone, Debug, PartialEq)]
pub struct LengthUnit {
    pub metres: f64,
    pub symbol: String,
    /// Why the body is taken to have this unit, such as "as the header states".
    pub reason: &'static str,
}

impl LengthUnit {
    pub(super) fn new(metres: f64, reason: &'static str) -> Self {
        let named = Unit::ALL.into_iter().find(|unit| (unit.metres() / metres - 1.0).abs() < 1e-9);
        let symbol = named.map_or(format!("× {} m", number(metres)), |unit| unit.symbol().into());
        Self { metres, symbol, reason }
    }

    pub(crate) fn chosen(metres: f64) -> Result<Self, OutOfRange> {
        require("the unit of length", metres, [1e-15, 1e3], "in metres, such as 1e-9")?;
        Ok(Self::new(metres, "as chosen"))
    }
}
