use serde::{Deserialize, Serialize};

/// Which solver computes the potential.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// The paper's Tet FMM: linear magnetization in tetrahedra.
    #[default]
    Tet,
    /// The paper's Mag FMM: a point dipole per vertex.
    Dipole,
    /// The exact integrals over all pairs, as a reference.
    Direct,
    /// Finite and boundary elements, after Fredkin and Koehler.
    FemBem,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Rule {
    #[default]
    Fast,
    Paper,
}

/// A named choice of theta, order and leaf size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Accuracy {
    Draft,
    #[default]
    Normal,
    Precise,
}

/// How to solve. Build it from [`Settings::default`] or [`Accuracy::settings`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub method: Method,
    pub rule: Rule,
    /// Cells interact by expansion if their radii add up to less than theta times their distance.
    pub theta: f64,
    /// The highest total degree that the expansions keep.
    pub order: usize,
    /// The most vertices in a leaf cell.
    pub leaf: usize,
}

impl Accuracy {
    pub fn settings(self) -> Settings {
        let (theta, order, leaf) = match self {
            Self::Draft => (0.9, 4, 12),
            Self::Normal => (0.75, 6, 16),
            Self::Precise => (0.55, 8, 16),
        };
        Settings { method: Method::Tet, rule: Rule::Fast, theta, order, leaf }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Accuracy::Normal.settings()
    }
}
