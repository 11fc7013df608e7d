//! Units, as files and people write them.

use std::f64::consts::PI;

use super::csv::could_be_thousands;

/// In T m / A.
pub const MU0: f64 = 1.256_637_061_27e-6;

const LENGTHS: &[(&[&str], f64)] = &[
    (&["km"], 1e3),
    (&["m", "meter", "metre"], 1.0),
    (&["dm"], 0.1),
    (&["cm", "centimeter", "centimetre"], 1e-2),
    (&["mm", "millimeter", "millimetre"], 1e-3),
    (&["um", "µm", "μm", "micron", "micrometer", "micrometre"], 1e-6),
    (&["nm", "nanometer", "nanometre"], 1e-9),
    (&["å", "angstrom", "ångström", "ang"], 1e-10),
    (&["pm"], 1e-12),
    (&["in", "inch", "inche"], 0.0254),
    (&["mil"], 2.54e-5),
    (&["ft", "foot", "feet"], 0.3048),
];

/// In A/m. Tesla measure mu0 M, and gauss 4 pi M.
const MAGNETIZATIONS: &[(&str, f64)] = &[
    ("A/m", 1.0),
    ("kA/m", 1e3),
    ("MA/m", 1e6),
    ("mA/m", 1e-3),
    ("A/cm", 1e2),
    ("A/mm", 1e3),
    ("T", 1.0 / MU0),
    ("tesla", 1.0 / MU0),
    ("mT", 1e-3 / MU0),
    ("uT", 1e-6 / MU0),
    ("emu/cm3", 1e3),
    ("emu/cc", 1e3),
    ("G", 1e3 / (4.0 * PI)),
    ("kG", 1e6 / (4.0 * PI)),
];

/// In metres.
pub fn length(unit: &str) -> Option<f64> {
    let unit = bare(unit).to_lowercase();
    let singular = unit.strip_suffix('s').filter(|singular| singular.len() > 2).unwrap_or(&unit);
    LENGTHS.iter().find(|known| known.0.contains(&singular)).map(|known| known.1)
}

/// In A/m. Letter case only matters where it tells mega from milli.
pub fn magnetization(unit: &str) -> Option<f64> {
    let spellings = [("^", ""), ("³", "3"), ("⁻¹", "-1"), ("µ", "u"), ("μ", "u"), ("m-1", "/m")];
    let plain = bare(unit).replace([' ', '_', '*', '·', '.'], "");
    let plain = spellings.iter().fold(plain, |unit, (odd, usual)| unit.replace(odd, usual));
    let exact = MAGNETIZATIONS.iter().find(|known| known.0 == plain);
    let alike = || MAGNETIZATIONS.iter().find(|known| known.0.eq_ignore_ascii_case(&plain));
    exact.or_else(alike).map(|known| known.1)
}

/// In A m².
pub const BOHR_MAGNETON: f64 = 9.274_010_065_7e-24;

/// In A m².
pub fn moment(unit: &str) -> Option<f64> {
    match &bare(unit).replace([' ', '_', '*', '·', '^'], "").replace('²', "2")[..] {
        "Am2" | "J/T" => Some(1.0),
        "emu" => Some(1e-3),
        "muB" | "uB" | "µB" | "μB" => Some(BOHR_MAGNETON),
        _ => None,
    }
}

/// Reads a number as a person types it, with a decimal point or comma. In `800,000` the comma could
/// separate thousands, so that is no number.
pub fn typed(text: &str) -> Option<f64> {
    let text = text.trim().replace('\u{2212}', "-");
    let is_ambiguous = text.contains(',') && could_be_thousands(&text);
    text.replacen(',', ".", 1).parse().ok().filter(|value: &f64| value.is_finite() && !is_ambiguous)
}

/// Reads a typed number that may end in a unit of magnetization, and gives it in A/m.
pub fn ms(text: &str) -> Option<f64> {
    let split = |(at, _)| {
        let (number, unit) = text.split_at(at);
        Some(typed(number)? * magnetization(unit)?)
    };
    typed(text).or_else(|| text.char_indices().take(64).find_map(split)).filter(|ms| ms.is_finite())
}

fn bare(unit: &str) -> &str {
    unit.trim_matches(|c: char| c.is_whitespace() || "()（）[]{}<>\"'_".contains(c))
}

/// Splits a label such as `x (nm)`, `M [T]`, `x / mm`, `Mx in kA/m` or `x_nm` into a name and a unit.
pub fn split(label: &str) -> (&str, &str) {
    let label = label.trim();
    let is_unit = |unit: &str| length(unit).or(magnetization(unit)).is_some();
    let parts = ["(", "（", "[", "<", " in ", "/", "_", " "].into_iter().find_map(|mark| {
        let (name, unit) =
            label.rsplit_once(mark).filter(|(_, unit)| is_unit(unit)).or(label.split_once(mark))?;
        // After a mere separator, a single letter is more likely an index, as in `m_t`.
        let is_plain = ["_", " "].contains(&mark) && !matches!(unit, "m" | "T") && unit.len() < 2;
        (is_unit(unit) && !is_plain && !name.is_empty()).then_some((name, unit))
    });
    parts.map_or((label, ""), |(name, unit)| (name.trim_end_matches([' ', '_', ',']), bare(unit)))
}
