//! What the name of an array or a column says about it.

use super::units;

/// One of three scalars that make up a vector.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Component<'a> {
    pub stem: &'a str,
    /// 3 only where components count from 1.
    pub axis: usize,
    /// COMSOL's time or parameter, which follows an `@`.
    pub step: &'a str,
}

const SEPARATORS: [char; 8] = ['_', ' ', ':', '.', '-', ',', '[', '('];

/// Understands `M_x`, `Mx (A/m)`, `m[0]`, `m:0`, `mf.Mx @ t=0` and `Magnetization, x component`.
pub fn component_of(name: &str) -> Option<Component<'_>> {
    let (name, step) = name.split_once('@').unwrap_or((name, ""));
    let name = units::split(name.trim_end_matches(SEPARATORS)).0;
    let indexed = name.strip_suffix([']', ')']).filter(|name| name.ends_with(['0', '1', '2', '3']));
    let mut bare =
        indexed.or_else(|| name.split(['(', '[', '<', '/']).next())?.trim_end_matches(SEPARATORS);
    let lower = bare.to_ascii_lowercase();
    if let Some(at) = lower.find("comp").filter(|&at| ["comp", "component"].contains(&&lower[at..]))
    {
        bare = bare[..at].trim_end_matches(SEPARATORS);
    }
    let last = bare.chars().next_back()?.to_ascii_lowercase();
    let axis = "xyz".find(last).or("0123".find(last))?;
    let stem = bare[..bare.len() - 1].trim_end_matches(SEPARATORS);
    Some(Component { stem, axis, step: step.trim_matches([' ', '_']) })
}

/// In A/m.
pub fn magnetization_unit(name: &str) -> Option<f64> {
    let name = name.split('@').next().unwrap_or(name);
    units::magnetization(units::split(name.trim_end_matches(SEPARATORS)).1)
}

/// The words of a name, without its unit, a later step's label, or a prefix such as COMSOL's `mf.`
/// and OOMMF's `Oxs_Demag::`.
fn words(name: &str) -> Vec<&str> {
    let own = name.split(['(', '[', '@']).next().unwrap_or(name);
    let own = own.rsplit(['.', ':', '/']).find(|part| part.contains(char::is_alphabetic));
    own.unwrap_or("")
        .split(|c: char| !c.is_ascii_alphabetic())
        .filter(|word| !word.is_empty())
        .collect()
}

/// 2 for a name that means m, 1 for one that means M, else 0.
pub fn magnetization_rank(name: &str) -> u8 {
    let words = words(units::split(name).0);
    let is_any = |word: &str, of: &[&str]| of.iter().any(|one| one.eq_ignore_ascii_case(word));
    let spelt_out = ["magnetization", "magnetisation", "polarization", "polarisation", "spin"];
    match words.first() {
        Some(&"m") => 2,
        Some(first) if is_any(first, &["m", "mag"]) => 1,
        _ => u8::from(words.iter().any(|word| is_any(word, &spelt_out))),
    }
}

/// Whether a name means H, B or another quantity that is easily saved in place of M.
pub fn is_other_field(name: &str) -> bool {
    const SYMBOLS: &[&str] =
        &["h", "b", "hd", "hs", "hm", "heff", "beff", "hext", "bext", "dm", "dmdt"];
    const PARTS: &[&str] = &[
        "demag",
        "stray",
        "field",
        "flux",
        "induction",
        "zeeman",
        "exch",
        "anis",
        "torque",
        "mxh",
    ];
    let (lower, words) = (name.to_ascii_lowercase(), words(name));
    let first = words.first().map(|word| word.to_ascii_lowercase()).unwrap_or_default();
    // A vector field of any kind may be called just that.
    let is_generic = matches!(&words[..], [_] | ["vector" | "Vector", _])
        && lower.trim_end_matches(['_', 'x']).ends_with("field")
        && !lower.contains("::");
    let says_field = !is_generic && PARTS.iter().any(|part| lower.contains(part));
    magnetization_rank(name) == 0 && (SYMBOLS.contains(&&first[..]) || says_field)
}
