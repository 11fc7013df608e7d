use crate::catalog::{OutOfRange, number};
use crate::problem::ProblemError;
use crate::solver::SolveError;

/// Why a simulation was refused or stopped.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SimulationError {
    #[error("{name} is {}: it must be {wanted}", number(*.value))]
    Value { name: &'static str, value: f64, wanted: &'static str },
    #[error("m is 0 throughout the magnet, so it has no direction: choose another state")]
    NoDirection,
    #[error(
        "atoms cannot be simulated, since exchange needs tetrahedra: use a mesh or a shape. If a table \
         holds a state for one, pass it with --m file:PATH"
    )]
    NeedsMesh,
    #[error(
        "the fastest spin waves need steps of {step:.1e} s, and so {steps:.0e} of them: check the \
         mesh's unit and the exchange constant, remove the smallest elements, or shorten the time"
    )]
    TooManySteps { step: f64, steps: f64 },
    #[error("the fields overflow: check the mesh's unit, Ms and the material's constants")]
    Overflow,
    #[error("{0}")]
    Problem(String),
    #[error(transparent)]
    Solve(#[from] SolveError),
}

impl From<OutOfRange> for SimulationError {
    fn from(OutOfRange { name, value, wanted }: OutOfRange) -> Self {
        Self::Value { name, value, wanted }
    }
}

impl From<ProblemError> for SimulationError {
    fn from(error: ProblemError) -> Self {
        match error {
            ProblemError::Solve(error) => Self::Solve(error),
            ProblemError::NothingMagnetic => Self::Solve(SolveError::NoMagnet),
            other => Self::Problem(other.to_string()),
        }
    }
}
