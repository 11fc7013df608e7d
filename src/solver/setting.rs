//! How a solver setting describes itself. Its flag, its word in an address, its control in the page
//! and the check of `createSolver` are all made from this description.

use serde::Serialize;

#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Setting {
    /// The field's name, which is also the flag and the word.
    #[cfg_attr(test, ts(type = "keyof Settings"))]
    pub key: &'static str,
    /// The field's doc comment.
    pub help: &'static str,
    pub label: &'static str,
    pub affects: Affects,
    pub control: Control,
}

/// The first stage of a plan that has to be redone when the setting changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Affects {
    /// Every method has the setting. The others apply only to the FMMs.
    Everything,
    Tree,
    Traversal,
    Expansions,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Control {
    /// Each option's word, and its label.
    Choice { options: &'static [(&'static str, &'static str)] },
    /// A step of 1 means whole numbers. A slider need not span all the values that are valid.
    Slider { min: f64, max: f64, step: f64 },
}

/// Declares the struct `Settings`, and `Settings::ALL` with a [`Setting`] for each of its fields.
macro_rules! settings {
    ($(#[doc = $help:literal] $key:ident: $type:ty => ($label:literal, $affects:expr, $control:expr),)*) => {
        /// How to solve. Build it from [`Settings::default`] or [`Accuracy::settings`].
        #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
        #[cfg_attr(test, derive(ts_rs::TS))]
        #[serde(default, deny_unknown_fields)]
        pub struct Settings {
            $(#[doc = $help] pub $key: $type,)*
        }

        impl Settings {
            #[doc(hidden)]
            pub const ALL: &[Setting] = &[$(Setting {
                key: stringify!($key),
                help: $help.trim_ascii(),
                label: $label,
                affects: $affects,
                control: $control,
            }),*];

            /// The value of each of [`Self::ALL`].
            #[doc(hidden)]
            pub fn values(&self) -> impl Iterator<Item = (&'static Setting, serde_json::Value)> {
                Self::ALL.iter().zip([$(serde_json::json!(self.$key)),*])
            }

            /// Refuses a value of the wrong type. Ranges are for [`Self::check`].
            #[doc(hidden)]
            pub fn set(&mut self, key: &str, value: &serde_json::Value) -> serde_json::Result<()> {
                match key {
                    $(stringify!($key) => self.$key = Deserialize::deserialize(value)?,)*
                    _ => return Err(serde::de::Error::custom("there is no such setting")),
                }
                Ok(())
            }
        }
    };
}
pub(super) use settings;
