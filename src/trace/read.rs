use std::fmt;
use std::marker::PhantomData;

use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::{Cell, FORMAT, Trace, VERSION};
use crate::mesh::Vec3;

/// The square of a larger length would overflow.
const LONGEST: f64 = 1e150;
/// The most points in all cells together, since each cell's points are checked one by one.
const MOST_MEMBERS: u64 = 1 << 30;

/// Why a text is no trace. It names the entry, as in `cells[3].parent`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct TraceError(String);

macro_rules! refuse {
    ($($message:tt)*) => { return Err(TraceError(format!($($message)*))) };
}

#[derive(Deserialize)]
#[serde(expecting = "an object with format, version, theta, points, cells, far and near")]
struct File {
    format: Option<Value>,
    version: Option<Value>,
    theta: Value,
    #[serde(deserialize_with = "points")]
    points: Vec<[f64; 3]>,
    #[serde(deserialize_with = "cells")]
    cells: Vec<Cell>,
    #[serde(deserialize_with = "far")]
    far: Vec<[u32; 2]>,
    #[serde(deserialize_with = "near")]
    near: Vec<[u32; 2]>,
}

#[derive(Deserialize)]
struct Header {
    format: Option<Value>,
    version: Option<Value>,
}

impl Trace {
    /// Keys that the format does not know are ignored.
    pub fn read(text: &str) -> Result<Self, TraceError> {
        let file: File = match serde_json::from_str(text) {
            Ok(file) => file,
            Err(cause) => {
                // Another version may lay out anything differently, so that is said first.
                if let Ok(Header { format, version }) = serde_json::from_str(text) {
                    check_header(format, version)?;
                }
                return Err(explain(&cause));
            }
        };
        check_header(file.format, file.version)?;
        let Some(theta) = file.theta.as_f64().filter(|theta| (0.0..LONGEST).contains(theta)) else {
            refuse!("theta is {}, but must be a number, 0 or more", brief(&file.theta));
        };
        let points = file.points.into_iter().map(Vec3::from).collect();
        let mut trace = Self { theta, points, cells: file.cells, far: file.far, near: file.near };
        trace.check_points()?;
        trace.check_cells()?;
        trace.check_pairs()?;
        trace.find_levels()?;
        Ok(trace)
    }

    fn check_points(&self) -> Result<(), TraceError> {
        if self.points.is_empty() {
            refuse!("points is empty: a trace needs at least one point");
        }
        match self.points.iter().position(|&point| is_huge(point)) {
            Some(at) => refuse!("points[{at}] has a coordinate beyond {LONGEST:e}: scale it down"),
            None => Ok(()),
        }
    }

    fn check_cells(&self) -> Result<(), TraceError> {
        let (cells, points) = (self.cells.len(), self.points.len());
        if cells == 0 {
            refuse!("cells is empty: a trace needs at least a root");
        }
        let mut members = 0;
        for (at, cell) in self.cells.iter().enumerate() {
            let Cell { start, count, .. } = *cell;
            if let Some(parent) = cell.parent.filter(|&parent| parent as usize >= cells) {
                let last = cells - 1;
                refuse!("cells[{at}].parent is {parent}, but cells count from 0 to {last}");
            }
            if u64::from(start) + u64::from(count) > points as u64 {
                refuse!(
                    "cells[{at}] has start {start} and count {count}, but there are only {points} \
                     points, counted from 0"
                );
            }
            let corners = cell.bounds.iter().flat_map(|bounds| [bounds.min, bounds.max]);
            if corners.chain([cell.center]).any(is_huge) {
                refuse!("cells[{at}] has a coordinate beyond {LONGEST:e}: scale it down");
            }
            for (side, radius) in [("source", cell.source_radius), ("target", cell.target_radius)] {
                if !(0.0..=LONGEST).contains(&radius) {
                    refuse!(
                        "cells[{at}].{side}_radius is {radius:e}, but must be from 0 to {LONGEST:e}"
                    );
                }
            }
            members += u64::from(count);
            if members > MOST_MEMBERS {
                refuse!(
                    "by cells[{at}], the counts add up to more than {MOST_MEMBERS}: \
                     trace a smaller or shallower tree"
                );
            }
        }
        Ok(())
    }

    fn check_pairs(&self) -> Result<(), TraceError> {
        let last = self.cells.len() - 1;
        match self.entries().find(|entry| entry.target.max(entry.source) as usize > last) {
            Some(entry) => {
                let cell = entry.target.max(entry.source);
                refuse!("{entry} names cell {cell}, but cells count from 0 to {last}")
            }
            None => Ok(()),
        }
    }

    fn find_levels(&mut self) -> Result<(), TraceError> {
        const UNKNOWN: u32 = u32::MAX;
        const ON_PATH: u32 = u32::MAX - 1;
        self.cells.iter_mut().for_each(|cell| cell.level = UNKNOWN);
        let mut path = Vec::new();
        for first in 0..self.cells.len() as u32 {
            let mut next = Some(first);
            while let Some(at) = next.filter(|&at| self.cell(at).level == UNKNOWN) {
                self.cells[at as usize].level = ON_PATH;
                path.push(at);
                next = self.cell(at).parent;
            }
            if let Some(at) = next.filter(|&at| self.cell(at).level == ON_PATH) {
                let parent = self.cell(at).parent.unwrap_or(at);
                refuse!(
                    "cells[{at}].parent is {parent}, which leads back to cell {at} in a cycle: \
                     a root's parent must be null"
                );
            }
            let top = next.map_or(0, |known| self.cell(known).level + 1);
            for (level, at) in (top..).zip(path.drain(..).rev()) {
                self.cells[at as usize].level = level;
            }
        }
        Ok(())
    }
}

fn is_huge(point: Vec3) -> bool {
    point.abs().max_element() > LONGEST
}

fn check_header(format: Option<Value>, version: Option<Value>) -> Result<(), TraceError> {
    let told = |value: &Option<Value>| value.as_ref().map_or("missing".into(), brief);
    if format.as_ref().and_then(Value::as_str) != Some(FORMAT) {
        refuse!("format is {}, but a trace has \"format\": \"{FORMAT}\"", told(&format));
    }
    if version.as_ref().and_then(Value::as_f64) != Some(VERSION.into()) {
        refuse!(
            "version is {}, but this Tetrapole reads version {VERSION}: \
             write that version, or update Tetrapole",
            told(&version)
        );
    }
    Ok(())
}

fn brief(value: &Value) -> String {
    value.to_string().chars().take(40).collect()
}

fn explain(cause: &serde_json::Error) -> TraceError {
    let told = cause.to_string().replace("expected u32", "expected a whole number from 0");
    let told = told.replace("expected f64", "expected a number");
    // Naming the entry loses the error's category, so its words have to tell.
    let misfits = ["invalid type", "invalid value", "invalid length", " field `"];
    let remedy = if told.contains("EOF while parsing") {
        ": the JSON ends too soon, so write the file again"
    } else if !misfits.iter().any(|words| told.contains(words)) {
        ": the JSON is broken there (look for NaN, a stray comma or a number too many)"
    } else if told.starts_with("cells[") && told.contains("`-1`") {
        ": a root's parent must be null"
    } else {
        ""
    };
    TraceError(told + remedy)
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
                    return Err(A::Error::custom(format!(
                        "{}[{}]: {cause}",
                        self.0,
                        entries.len()
                    )));
                }
            }
        }
    }
}

macro_rules! named_arrays {
    ($($key:ident),*) => {$(
        fn $key<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
            from: D,
        ) -> Result<Vec<T>, D::Error> {
            from.deserialize_seq(Named(stringify!($key), PhantomData))
        }
    )*};
}
named_arrays!(points, cells, far, near);
