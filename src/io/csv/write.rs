use std::fmt::Write;

use crate::mesh::Vec3;

/// A row for each point, with the fewest digits that read back as the same numbers. `b` may be empty.
pub fn write(points: &[Vec3], m: &[Vec3], u: &[f64], h: &[Vec3], b: &[Vec3]) -> String {
    let mut text =
        format!("x,y,z,mx,my,mz,u,hx,hy,hz{}\n", if b.is_empty() { "" } else { ",bx,by,bz" });
    for (row, (((point, m), &u), h)) in points.iter().zip(m).zip(u).zip(h).enumerate() {
        let always = [point.x, point.y, point.z, m.x, m.y, m.z, u, h.x, h.y, h.z];
        for value in always.into_iter().chain(b.get(row).into_iter().flat_map(Vec3::to_array)) {
            // Writing to a string cannot fail. `Debug`, unlike `Display`, uses exponents.
            let _ = write!(text, "{value:?},");
        }
        text.pop();
        text.push('\n');
    }
    text
}

/// A user's text as one cell, which a spreadsheet shows and does not run as a formula.
pub fn field(text: &str) -> String {
    let runs =
        text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
    if !runs && !text.contains([',', ';', '"', '\t', '\r', '\n']) {
        return text.to_owned();
    }
    format!("\"{}{}\"", if runs { "'" } else { "" }, text.replace('"', "\"\""))
}
