use std::io::Write;

use serde::Serialize;

use super::{FORMAT, Trace, VERSION};

impl Trace {
    /// JSON with a line per point and per cell, and a line per run of pairs with one target, so
    /// that `diff` and `grep` work on it.
    pub fn write(&self) -> Vec<u8> {
        let mut out = Vec::new();
        self.write_to(&mut out).expect("a vector takes any bytes");
        out
    }

    fn write_to(&self, out: &mut Vec<u8>) -> std::io::Result<()> {
        write!(out, r#"{{"format":"{FORMAT}","version":{VERSION},"theta":{:?}"#, self.theta)?;
        array(out, "points", self.points.chunks(1))?;
        array(out, "cells", self.cells.chunks(1))?;
        array(out, "far", self.far.chunk_by(|a, b| a[0] == b[0]))?;
        array(out, "near", self.near.chunk_by(|a, b| a[0] == b[0]))?;
        out.write_all(b"}\n")
    }
}

fn array<'a, T: Serialize + 'a>(
    out: &mut Vec<u8>,
    key: &str,
    lines: impl Iterator<Item = &'a [T]>,
) -> std::io::Result<()> {
    write!(out, ",\n\"{key}\":[")?;
    for line in lines {
        out.push(b'\n');
        for entry in line {
            serde_json::to_writer(&mut *out, entry)?;
            out.push(b',');
        }
    }
    out.pop_if(|last| *last == b',');
    out.write_all(b"\n]")
}
