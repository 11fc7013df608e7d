use std::io::Write;

use serde::Serialize;

use super::{FORMAT, Step, Trace};

impl Trace {
    /// Writes a trace that has a theta: as version 1, or with any steps as version 2. There is a line
    /// per point, cell and step, and per run of pairs with one target, so that `diff` and `grep` work.
    pub fn write(&self) -> Vec<u8> {
        let mut out = Vec::new();
        self.write_to(&mut out).expect("a vector takes any bytes");
        out
    }

    fn write_to(&self, out: &mut Vec<u8>) -> std::io::Result<()> {
        let by_target = |list: usize| self.lists[list].pairs.chunk_by(|a, b| a[0] == b[0]);
        if self.steps.is_empty() {
            write!(
                out,
                "{{\"format\":\"{FORMAT}\",\"version\":1,\"theta\":{:?},",
                self.theta.unwrap_or(0.0)
            )?;
        } else {
            write!(out, "{{\"format\":\"{FORMAT}\",\"version\":2,\"targets\":{{")?;
        }
        array(out, "points", self.points.chunks(1), ",")?;
        if self.steps.is_empty() {
            array(out, "cells", self.cells.chunks(1), ",")?;
            array(out, "far", by_target(0), ",")?;
            return array(out, "near", by_target(1), "}\n");
        }
        array(out, "cells", self.cells.chunks(1), "},\n\"lists\":[")?;
        let mac = &self.lists[0].accept[0].text;
        write!(out, "{{\"name\":\"far\",\"kind\":\"m2l\",\"accept\":\"{mac}\",")?;
        array(out, "pairs", by_target(0), "},\n{\"name\":\"near\",\"kind\":\"p2p\",")?;
        array(out, "pairs", by_target(1), "}],\n\"steps\":[")?;
        for Step { target, source, verdict, .. } in &self.steps {
            write!(out, "\n[{target},{source},\"{}\"],", verdict.word())?;
        }
        out.pop();
        out.write_all(b"\n]}\n")
    }
}

fn array<'a, T: Serialize + 'a>(
    out: &mut Vec<u8>,
    key: &str,
    lines: impl Iterator<Item = &'a [T]>,
    after: &str,
) -> std::io::Result<()> {
    write!(out, "\n\"{key}\":[")?;
    for line in lines {
        out.push(b'\n');
        for entry in line {
            serde_json::to_writer(&mut *out, entry)?;
            out.push(b',');
        }
    }
    out.pop_if(|last| *last == b',');
    write!(out, "\n]{after}")
}
