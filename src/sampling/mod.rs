//! The field anywhere in space, as plain data: samples, slices, field lines and the demagnetizing
//! tensor. Positions are in the body's unit, and all else is SI.

mod closed_form; // demagnetizing factors of boxes and ellipsoids
mod interior; // M at any point
mod lines; // which field lines to draw
mod marks; // arrows along field lines
mod sample; // u, H and B at a point
mod slice; // samples on a plane
mod space; // one solution, ready to be sampled
mod tensor; // the demagnetizing tensor from three solves
mod tracer; // following a vector field

pub use closed_form::{ClosedForm, box_factors, ellipsoid_factors};
pub use interior::{Inside, Interior};
pub use lines::{FieldLines, Seeding};
pub use marks::Mark;
pub use sample::{MU0, Quantity, Sample, Vector, csv, points_along};
pub use slice::{Plane, Slice};
pub use space::Space;
pub use tensor::Tensor;
pub use tracer::{Line, Tracer};
