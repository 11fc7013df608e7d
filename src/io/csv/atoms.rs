use std::collections::{HashMap, HashSet};

use super::read;
use crate::catalog::listed;
use crate::io::error::{ReadError, Result};
use crate::mesh::Vec3;

/// Point dipoles, each at a position of its own.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Atoms {
    pub positions: Vec<Vec3>,
    pub moments: Vec<Vec3>,
    /// A sentence on the rows that were left out, if there were any.
    pub notice: Option<String>,
}

/// Reads the columns x, y, z, mx, my and mz. A row that repeats another one counts once, and a table
/// that holds several states of its atoms is refused.
pub fn read_atoms(name: &str, text: &str) -> Result<Atoms> {
    let wanted = ("x, y, z, mx, my and mz", false);
    let moments = read(name, text, wanted, |layout| layout.points.and(layout.vectors))?;
    let positions = read(name, text, wanted, |layout| layout.points)?;
    let refuse = |message: String| Err(ReadError::new(message).in_file(name, &[]));
    let (rows, mut atoms, mut known) = (positions.len(), Atoms::default(), HashMap::new());
    for (position, moment) in positions.into_iter().zip(moments) {
        match known.insert(bits(position), moment) {
            None => {
                atoms.positions.push(position);
                atoms.moments.push(moment);
            }
            Some(earlier) if earlier == moment => {}
            Some(_) => {
                return refuse(format!(
                    "it has rows with different vectors at x, y, z = {}: keep one step or data set, \
                     with one row for each atom",
                    listed(position, 6, ", ")
                ));
            }
        }
    }
    // Atoms that move are at no position twice, so only the column of times gives them away.
    let times = read(name, text, wanted, |layout| layout.time.map(|column| [column; 3]));
    let steps = times.unwrap_or_default().into_iter().map(bits).collect::<HashSet<_>>().len();
    if (2..=rows / 2).contains(&steps) && atoms.positions.len() > rows / steps {
        return refuse(format!(
            "its rows belong to {steps} different times or steps: keep one of them, or rename that \
             column if it means something else"
        ));
    }
    let repeats = rows - atoms.positions.len();
    atoms.notice =
        (repeats > 0).then(|| format!("Rows that repeat an atom were left out: {repeats}."));
    Ok(atoms)
}

/// A vector as a key. Adding zero makes -0 and 0 the same.
fn bits(vector: Vec3) -> [u64; 3] {
    (vector + 0.0).to_array().map(f64::to_bits)
}
