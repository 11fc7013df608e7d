use crate::catalog::number;
use crate::solver::SolveError;

/// Why a simulation was refused or stopped.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SimulationError {
    #[error("{name} is {}: it must be {wanted}", number(*.value))]
    Value { name: &'static str, value: f64, wanted: &'static str },
    #[error("m is 0 throughout the magnet, so it has no direction: choose another state")]
    NoDirection,
    #[error("atoms cannot be simulated, since exchange needs tetrahedra: use a mesh or a shape")]
    NeedsMesh,
    #[error(
        "the fastest spin waves need steps of {step:.1e} s, and so {steps:.0e} of them: check the \
         mesh's unit and the exchange constant, remove the smallest elements, or shorten the time"
    )]
    TooManySteps { step: f64, steps: f64 },
    #[error("the fields overflow: check the mesh's unit, Ms and the material's constants")]
    Overflow,
    #[error(transparent)]
    Solve(#[from] SolveError),
}

/// Refuses a value outside `least` to `most`, by its name.
pub fn require(
    name: &'static str,
    value: f64,
    [least, most]: [f64; 2],
    wanted: &'static str,
) -> Result<(), SimulationError> {
    if (least..=most).contains(&value) {
        Ok(())
    } else {
        Err(SimulationError::Value { name, value, wanted })
    }
}
