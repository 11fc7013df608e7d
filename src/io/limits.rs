//! What a file may hold. `docs/formats.md` states the same numbers.

use super::error::ReadError;

const IN_BROWSER: bool = cfg!(target_pointer_width = "32");

/// The largest file, both as stored and once unpacked.
pub const MAX_FILE_BYTES: usize = (if IN_BROWSER { 512 } else { 8192 }) << 20;
/// Nodes, used or not.
pub(super) const MAX_NODES: usize = if IN_BROWSER { 10_000_000 } else { 200_000_000 };
/// Tetrahedra, after other elements are split.
pub(super) const MAX_TETS: usize = if IN_BROWSER { 10_000_000 } else { 150_000_000 };
/// Tetrahedra in all regions together. Overlaps let a small file ask for very many.
pub(super) const MAX_MEMBERS: usize = 4 * MAX_TETS;
pub(super) const MAX_REGIONS: usize = 100_000;
/// Zones, pieces, instances or data arrays.
pub(super) const MAX_PARTS: usize = 10_000;
pub(super) const MAX_FIELDS: usize = 1000;
/// Vectors in all fields together.
pub(super) const MAX_VECTORS: usize = 2 * MAX_TETS;
/// Numbers in arrays that a file may store in less than a byte each.
pub(super) const MAX_NUMBERS: usize = 10 * MAX_TETS;
pub(super) const MAX_XML_DEPTH: usize = 64;
/// Characters kept of a region's or field's name.
pub(super) const MAX_NAME: usize = 200;

/// The most bytes that a file of this size may unpack to. Real meshes pack to about a quarter,
/// and only small, uniform grids pack far tighter.
pub(super) fn unpacked(size: usize) -> usize {
    size.saturating_mul(100).clamp(256 << 20, MAX_FILE_BYTES)
}

/// Refuses a grid that is out of all proportion to its file. A few words can declare one that would
/// take all memory.
pub(super) fn check_declared(nodes: usize, file_size: usize) -> Result<(), ReadError> {
    const ALWAYS: usize = 1_100_000;
    if nodes <= ALWAYS.max(file_size / 4) {
        return Ok(());
    }
    Err(ReadError::new(format!(
        "the file declares a grid of {nodes} nodes in only {file_size} bytes, and the limit for such \
         a file is {ALWAYS}: use a coarser grid, or save it with its data and without compression"
    )))
}

/// Refuses `count` things past their `limit`.
pub(super) fn check(count: usize, limit: usize, things: &str) -> Result<(), ReadError> {
    if count <= limit { Ok(()) } else { Err(exceeded(limit, things)) }
}

#[cold]
fn exceeded(limit: usize, things: &str) -> ReadError {
    let remedy = match IN_BROWSER {
        _ if things.ends_with("unpacked") => "save it without compression, or use a smaller mesh",
        true => "use a smaller mesh, or the command line, which takes larger ones",
        false => "use a smaller mesh",
    };
    ReadError::new(format!("the file holds more than the limit of {limit} {things}: {remedy}"))
}
