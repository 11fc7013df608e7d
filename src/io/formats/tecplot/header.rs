//! Tecplot's records of `KEY = value`, which may break their lines anywhere.

use crate::io::decode;
use crate::io::error::Result;
use crate::io::number;
use crate::io::scanner::{Scanner, keyword};

/// A quoted string, a list in parentheses, an equals sign or a bare word. Empty at the end.
pub fn token<'a>(scan: &mut Scanner<'a>) -> Result<&'a [u8]> {
    let first = scan.next_byte();
    let rest = scan.rest();
    let after =
        |end: &dyn Fn(usize) -> bool| (1..rest.len()).find(|&at| end(at)).unwrap_or(rest.len());
    let length = match first {
        None => 0,
        Some(b'=') => 1,
        Some(quote @ (b'"' | b'\'')) => 1 + after(&|at| rest[at] == quote && rest[at - 1] != b'\\'),
        Some(b'(') => 1 + after(&|at| rest[at] == b')'),
        Some(_) => after(&|at| rest[at] <= b' ' || b",=\"".contains(&rest[at])),
    };
    scan.take(length, "a closing quote or parenthesis")
}

pub fn unquote(token: &[u8]) -> String {
    match token {
        [b'\'', inner @ .., b'\''] => decode::name(inner),
        _ => decode::name(token),
    }
}

/// The names after `VARIABLES`, up to the next record.
pub fn variables(scan: &mut Scanner) -> Result<Vec<String>> {
    const RECORDS: &[&str] =
        &["", "zone", "title", "filetype", "datasetauxdata", "varauxdata", "text", "geometry"];
    let mut names: Vec<String> = Vec::new();
    loop {
        let mut ahead = *scan;
        match token(&mut ahead)? {
            b"=" => {}
            // The unit of a name that has no quotes.
            unit @ [b'(' | b'[', ..] => {
                names.last_mut().into_iter().for_each(|name| *name += &decode::name(unit))
            }
            word if RECORDS.contains(&keyword(word).as_str()) => return Ok(names),
            word => names.push(unquote(word)),
        }
        *scan = ahead;
    }
}

/// What follows `ZONE`: keys in lower case, with their values.
pub struct Settings<'a> {
    pub offset: usize,
    entries: Vec<(String, &'a [u8])>,
}

impl<'a> Settings<'a> {
    pub fn read(scan: &mut Scanner<'a>) -> Result<Self> {
        let mut settings = Self { offset: scan.last_offset(), entries: Vec::new() };
        loop {
            let mut ahead = *scan;
            let mut key = keyword(token(&mut ahead)?);
            if key == "auxdata" {
                key += &keyword(token(&mut ahead)?);
            }
            if token(&mut ahead).ok() != Some(b"=") {
                return Ok(settings);
            }
            settings.entries.push((key, token(&mut ahead)?));
            *scan = ahead;
        }
    }

    /// The value of the first of these synonyms that is given.
    pub fn get(&self, keys: &[&str]) -> Option<&'a [u8]> {
        keys.iter()
            .find_map(|key| self.entries.iter().find(|entry| entry.0 == *key))
            .map(|entry| entry.1)
    }

    pub fn word(&self, keys: &[&str]) -> String {
        unquote(self.get(keys).unwrap_or(b"")).to_ascii_lowercase()
    }

    pub fn count(&self, keys: &[&str]) -> Option<usize> {
        let count = u64::try_from(number::integer(self.get(keys)?)?).ok()?;
        Some(usize::try_from(count).unwrap_or(usize::MAX))
    }

    /// What a list such as `([1-3,7]=1, [5])` gives each of `count` variables. A variable that
    /// is listed without a value gets an empty one.
    pub fn by_variable(&self, key: &str, count: usize) -> Vec<Option<String>> {
        let list = String::from_utf8_lossy(self.get(&[key]).unwrap_or(b"")).to_ascii_lowercase();
        let list = list.replace(|c: char| c.is_whitespace() || "()".contains(c), "");
        let mut values = vec![None; count];
        if !list.contains('[') {
            // Each variable's value in turn, or for `D` the numbers of those that are repeated.
            for (index, item) in list.split(',').enumerate().filter(|(_, item)| !item.is_empty()) {
                let (index, value) =
                    item.parse().map_or((index, item), |n: usize| (n.wrapping_sub(1), ""));
                if let Some(slot) = values.get_mut(index).filter(|_| item != "feconnect") {
                    *slot = Some(value.to_owned());
                }
            }
        }
        for (ranges, value) in
            list.split('[').take(count + 1).filter_map(|item| item.split_once(']'))
        {
            for range in ranges.split(',').take(count) {
                let (first, last) = range.split_once('-').unwrap_or((range, range));
                let range =
                    first.parse().unwrap_or(1).max(1) - 1..last.parse().unwrap_or(0).min(count);
                values
                    .get_mut(range)
                    .unwrap_or(&mut [])
                    .fill(Some(value.trim_matches(['=', ',']).to_owned()));
            }
        }
        values
    }
}
