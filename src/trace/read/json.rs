//! Reading JSON so that an error names the entry at fault.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Error, IgnoredAny, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::TraceError;

pub fn parse<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, TraceError> {
    serde_json::from_str(text).map_err(|cause| {
        let plain = [
            ("expected u32", "expected a whole number from 0"),
            ("expected f64", "expected a number"),
            ("targets: cells[", "targets.cells["),
            ("sources: cells[", "sources.cells["),
            ("targets: points[", "targets.points["),
            ("sources: points[", "sources.points["),
            ("]: pairs[", "].pairs["),
            ("]: points[", "].points["),
        ];
        let told =
            plain.iter().fold(cause.to_string(), |told, (odd, usual)| told.replace(odd, usual));
        // Naming the entry loses the error's category, so its words have to tell.
        let misfits =
            ["invalid type", "invalid value", "invalid length", " field `", "unknown variant"];
        let remedy = if told.contains("EOF while parsing") {
            ": the JSON ends too soon, so write the file again"
        } else if !misfits.iter().any(|words| told.contains(words)) {
            ": the JSON is broken there (look for NaN, a stray comma or a number too many)"
        } else if told.contains("].points[") && told.contains("`-1`") {
            ": leave out the padding"
        } else if told.contains("cells[") && told.contains("`-1`") {
            ": a root's parent must be null"
        } else {
            ""
        };
        TraceError(told + remedy)
    })
}

/// Reads an array, and puts the name of the entry at fault before any error.
struct Named<T>(&'static str, PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Named<T> {
    type Value = Vec<T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} to be an array", self.0)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut array: A) -> Result<Vec<T>, A::Error> {
        let mut entries = Vec::new();
        loop {
            match array.next_element() {
                Ok(Some(entry)) => entries.push(entry),
                Ok(None) => return Ok(entries),
                Err(cause) => {
                    let place = format!("{}[{}]", self.0, entries.len());
                    return Err(A::Error::custom(format!("{place}: {cause}")));
                }
            }
        }
    }
}

macro_rules! named_arrays {
    ($($key:ident),*) => {$(
        pub fn $key<'de, D: Deserializer<'de>, T: Deserialize<'de>>(from: D) -> Result<Vec<T>, D::Error> {
            from.deserialize_seq(Named(stringify!($key), PhantomData))
        }
    )*};
}
named_arrays!(points, cells, far, near, lists, pairs, steps, values, exact);

macro_rules! named_objects {
    ($($key:ident),*) => {$(
        pub fn $key<'de, D: Deserializer<'de>, T: Deserialize<'de>>(from: D) -> Result<T, D::Error> {
            T::deserialize(from).map_err(|cause| D::Error::custom(format!("{}: {cause}", stringify!($key))))
        }
    )*};
}
named_objects!(targets, sources);

/// A cell's list of points, which it may lack.
pub fn members<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Vec<u32>>, D::Error> {
    points(from).map(Some)
}

/// Two or three coordinates.
#[derive(Clone, Copy)]
pub struct Place(pub f64, pub f64, pub Option<f64>);

impl<'de> Deserialize<'de> for Place {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        struct Coordinates;
        impl<'de> Visitor<'de> for Coordinates {
            type Value = Place;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("two or three coordinates")
            }

            fn visit_seq<A: SeqAccess<'de>>(self, mut array: A) -> Result<Place, A::Error> {
                let x = array.next_element()?.ok_or_else(|| A::Error::invalid_length(0, &self))?;
                let y = array.next_element()?.ok_or_else(|| A::Error::invalid_length(1, &self))?;
                let z = array.next_element()?;
                match z.is_some() && array.next_element::<IgnoredAny>()?.is_some() {
                    true => Err(A::Error::invalid_length(4, &self)),
                    false => Ok(Place(x, y, z)),
                }
            }
        }
        from.deserialize_seq(Coordinates)
    }
}
