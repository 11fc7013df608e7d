//! Ways to give a body its m.

mod brush; // painted strokes
pub mod formula; // expressions in x, y and z
mod imported; // a file's vectors, on vertices or cells
mod nodes; // where an m that jumps has its values
mod presets; // the textbook states

pub use brush::{Painting, Stroke};
pub use formula::{Formula, FormulaError, Inequality};
pub use imported::Imported;
pub use nodes::Nodes;
pub use presets::{Preset, PresetError, PresetKind};
