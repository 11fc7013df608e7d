use serde::Serializer;

use super::Line;
use crate::solver::{Accuracy, Method, Rule, Settings};

/// The paper states none.
const PAPER_LEAF: usize = 32;

/// Settings, and how their curve is named and drawn.
#[derive(Clone, Debug, PartialEq)]
pub struct Solver {
    pub label: String,
    pub settings: Settings,
    /// A solver keeps its colour from chart to chart.
    pub colour: usize,
    pub line: Line,
}

impl Solver {
    pub fn default_tet() -> Self {
        Self::solid("Tet FMM, fast default", Settings::default(), 0)
    }

    pub fn default_dipole() -> Self {
        Self::solid("Mag FMM, fast default", Accuracy::Normal.settings_for(Method::Dipole), 3)
    }

    pub fn paper_tet(theta: f64, order: usize) -> Self {
        Self::paper("Tet FMM", Method::Tet, theta, order, if theta < 1.0 { 1 } else { 2 })
    }

    pub fn paper_dipole(order: usize) -> Self {
        Self::paper("Mag FMM", Method::Dipole, 0.3, order, 4)
    }

    pub fn fem_bem() -> Self {
        Self::solid("FEM/BEM", Settings { method: Method::FemBem, ..Settings::default() }, 5)
    }

    pub fn direct() -> Self {
        Self::solid("Direct sum", Settings { method: Method::Direct, ..Settings::default() }, 6)
    }

    /// The paper's solvers at one order, between ours and the two baselines.
    pub fn line_up(order: usize) -> Vec<Self> {
        vec![
            Self::default_tet(),
            Self::paper_tet(0.8, order),
            Self::paper_tet(1.4, order),
            Self::default_dipole(),
            Self::paper_dipole(order),
            Self::fem_bem(),
            Self::direct(),
        ]
    }

    pub fn solid(label: &str, settings: Settings, colour: usize) -> Self {
        Self { label: label.into(), settings, colour, line: Line::Solid }
    }

    pub fn serialize_label<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.label)
    }

    fn paper(name: &str, method: Method, theta: f64, order: usize, colour: usize) -> Self {
        Self {
            label: format!("{name}, paper rule, θ {theta}, order {order}"),
            settings: Settings { method, rule: Rule::Paper, theta, order, leaf: PAPER_LEAF },
            colour,
            line: Line::Dashed,
        }
    }
}
