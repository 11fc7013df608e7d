//! Plan once, solve often.

mod settings; // what the user chooses, and its ranges

pub use settings::{Accuracy, Method, Rule, Settings};
