use super::Columns;
use crate::io::names::{component_of, is_other_field, magnetization_rank};
use crate::io::{number, units};

/// A space stands for any run of white space.
const SEPARATORS: [char; 5] = [';', '\t', ',', '|', ' '];
/// How many lines of titles and comments may come before a table.
const LONGEST_PREAMBLE: usize = 200;
const MOST_COLUMNS: usize = 1000;

pub struct Layout<'a> {
    pub separator: char,
    /// The offset of the first row of data.
    pub start: usize,
    pub width: usize,
    /// Whether a header names the columns. If not, their number says what they are.
    pub named: bool,
    pub header: &'a str,
    pub points: Option<Columns>,
    pub vectors: Option<Columns>,
    /// Whether the vectors' name means a moment or a magnetization.
    pub says_moments: bool,
    /// The column that gives each row's time or step.
    pub time: Option<usize>,
    /// The unit that is stated for each column, or an empty text.
    pub units: Vec<&'a str>,
}

/// The lines that are not blank, with their offsets.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let with_offsets = text
        .split('\n')
        .scan(0, |next, line| Some((std::mem::replace(next, *next + line.len() + 1), line)));
    with_offsets.filter(|(_, line)| !line.trim_matches(is_padding).is_empty())
}

fn is_padding(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\0' | '\u{1a}' | '\u{200b}' | '\u{feff}')
}

/// A spreadsheet's `#N/A` or `#DIV/0!` is a bad value, not a comment.
pub fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    let errors = ["#N/A", "#NV", "#DIV/0", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#WERT!"];
    (line.starts_with(['#', '%']) || line.starts_with("//") || line.starts_with("```"))
        && !errors.iter().any(|error| line.starts_with(error))
}

/// Replaces `cells` with the line's, without quotes, padding or empty ones at the end.
pub fn split<'a>(line: &'a str, separator: char, cells: &mut Vec<&'a str>) {
    let mut quoted = false;
    let separates = |letter: char| {
        // OOMMF puts names with spaces in braces.
        quoted ^= letter == '"' || separator == ' ' && matches!(letter, '{' | '}');
        !quoted && (letter == separator || (separator == ' ' && letter.is_whitespace()))
    };
    let trim = |cell: &'a str| cell.trim_matches(|c| is_padding(c) || c == '"' || c == '\'');
    let all = line.split(separates).map(trim).filter(|cell| separator != ' ' || !cell.is_empty());
    cells.clear();
    cells.extend(all.take(MOST_COLUMNS + 1));
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
}

fn uncommented(line: &str) -> &str {
    line.trim_start_matches(['#', '%', '/'])
}

/// Splits a line such as `# Columns: x y z` into its label, in lower case, and the rest.
fn split_label(line: &str) -> Option<(String, &str)> {
    let (label, rest) = uncommented(line.trim_start()).split_once([':', '='])?;
    // In `Oxs_Demag::Field`, `m:0` and `Point:x,Point:y`, the colon is part of a name.
    let is_in_name = rest.starts_with(|c: char| c == ':' || c.is_ascii_digit())
        || rest.contains(&format!("{}:", label.trim()));
    let is_label = !is_in_name && !label.contains([',', ';', '\t', '|']);
    is_label.then(|| (label.trim().to_ascii_lowercase(), rest.trim_start()))
}

/// The unit of each of `width` columns, from a line such as `# Units: m m m` or `# nm nm nm`.
fn listed_units(line: &str, width: usize) -> Option<Vec<&str>> {
    let list = match split_label(line) {
        Some((label, list)) if label.starts_with("unit") => list,
        _ if is_comment(line) && is_units(line) => uncommented(line.trim_start()),
        _ => return None,
    };
    SEPARATORS.iter().find_map(|&separator| {
        let mut units = Vec::new();
        split(list, separator, &mut units);
        (units.len() == width).then_some(units)
    })
}

fn count_numbers(cells: &[&str]) -> usize {
    cells.iter().filter(|cell| number::real(cell.as_bytes()).is_some()).count()
}

impl<'a> Layout<'a> {
    /// Takes the last header before the first row of numbers.
    pub fn find(text: &'a str) -> Option<Self> {
        let mut found: Option<Self> = None;
        let mut cells = Vec::new();
        let preamble = lines(text).take(LONGEST_PREAMBLE);
        for (offset, line) in preamble.clone() {
            if let Some(header) = Self::from_line(line) {
                found = Some(Self { start: offset + line.len(), ..header });
                continue;
            }
            if let Some(layout) = &mut found
                && let Some(units) = listed_units(line, layout.width)
            {
                layout.add_units(&units, offset + line.len());
                continue;
            }
            if is_comment(line) {
                continue;
            }
            let mut numbers = |line, separator| {
                split(line, separator, &mut cells);
                (count_numbers(&cells), cells.len())
            };
            // Ties go to the earlier separator, so that decimal commas stay whole.
            let scored = SEPARATORS.iter().rev().map(|&s| (numbers(line, s), s));
            let best = scored.max_by_key(|&((count, all), _)| (count >= 3, count == all, count));
            let ((count, width), separator) = best?;
            match &mut found {
                // A row of units may follow the header.
                Some(layout) if count == 0 && is_units(line) => {
                    split(line, layout.separator, &mut cells);
                    layout.add_units(&cells, offset + line.len());
                }
                // A comment that names the columns need not be separated like them.
                Some(layout) if count == layout.width && count == width => {
                    return found.map(|layout| Self { separator, ..layout });
                }
                Some(_) => return found,
                None if count >= 3 && count == width => {
                    // An earlier row with a slip in it is no title: reading will point at it.
                    let is_row = |&(_, line): &(usize, &'a str)| {
                        let (count, all) = numbers(line, separator);
                        !is_comment(line) && count > 0 && (count >= 2 || all == width)
                    };
                    let start = preamble.clone().find(is_row)?.0;
                    return Self::unnamed(separator, start, width);
                }
                None => {}
            }
        }
        found
    }

    /// Takes a row of units, which ends at the offset `end`, for the columns whose heading states none.
    fn add_units(&mut self, row: &[&'a str], end: usize) {
        for (unit, below) in self.units.iter_mut().zip(row).filter(|(unit, _)| unit.is_empty()) {
            *unit = below;
        }
        self.start = end;
    }

    fn unnamed(separator: char, start: usize, width: usize) -> Option<Self> {
        let vectors = match width {
            3 => None,
            // Ten columns are an exported result.
            6 | 10 => Some([3, 4, 5]),
            _ => return None,
        };
        let points = Some([0, 1, 2]);
        let (header, units) = ("", Vec::new());
        Some(Self {
            separator,
            start,
            width,
            named: false,
            header,
            points,
            vectors,
            says_moments: false,
            time: None,
            units,
        })
    }

    /// The layout that a line gives, if it names the columns, with or without a label before them.
    fn from_line(line: &'a str) -> Option<Self> {
        const LABELS: [&str; 4] = ["column", "fields", "variables", "header"];
        let of_names = |names| SEPARATORS.iter().find_map(|&s| Self::from_header(line, names, s));
        split_label(line)
            .filter(|(label, _)| {
                is_comment(line) || LABELS.iter().any(|word| label.starts_with(word))
            })
            .and_then(|(_, names)| of_names(names))
            .or_else(|| of_names(uncommented(line)))
    }

    /// `names` is the part of the `line` that lists the columns.
    fn from_header(line: &'a str, names: &'a str, separator: char) -> Option<Self> {
        let mut cells = Vec::new();
        split(names, separator, &mut cells);
        cells.iter_mut().for_each(|cell| *cell = cell.trim_matches(['{', '}']));
        let mut stated: Vec<&str> = Vec::new();
        cells.retain(|cell| match stated.last_mut() {
            Some(last) if separator == ' ' && cell.starts_with(['(', '[', '（']) => {
                *last = cell;
                false
            }
            _ => {
                stated.push(unit_of(cell));
                true
            }
        });
        let names: Vec<String> = cells.iter().map(|cell| cell.to_ascii_lowercase()).collect();
        let parts: Vec<_> = names.iter().map(|name| column_of(name)).collect();
        let columns = |stem: &str| {
            let column = |axis| parts.iter().position(|&part| part == Some((stem, axis)));
            Some([column(0)?, column(1)?, column(2)?])
        };
        const POSITIONS: &[&str] = &["", "points", "point", "position", "pos", "coord", "r", "p"];
        const MOMENTS: &[&str] =
            &["m", "magnetization", "magnetisation", "moment", "mu", "spin", "s"];
        let points = POSITIONS.iter().find_map(|stem| columns(stem));
        // A field or a flux density is never taken for a magnetization.
        let stems = || parts.iter().flatten().map(|&(stem, _)| stem);
        let named = stems().filter(|stem| magnetization_rank(stem) > 0);
        let moments = MOMENTS.iter().copied().chain(named).find_map(columns);
        let mut others = stems().filter(|stem| !POSITIONS.contains(stem) && !is_other_field(stem));
        let vectors = moments.or_else(|| others.find_map(columns));
        const TIMES: &[&str] = &["time", "step", "timestep", "frame", "iteration", "snapshot"];
        let time = cells.iter().position(|cell| {
            let name = cell.split([' ', '_', '(', '[', '/']).next().unwrap_or(cell);
            // A capital T is more likely a temperature.
            name == "t" || TIMES.contains(&&name.to_ascii_lowercase()[..])
        });
        let (width, header) = (cells.len(), line.trim());
        points.or(vectors).map(|_| Self {
            separator,
            start: 0,
            width,
            named: true,
            header,
            points,
            vectors,
            says_moments: moments.is_some(),
            time,
            units: stated,
        })
    }
}

/// Like `component_of`, but also for `x_nm` and `x in m`, and never for a plain number.
fn column_of(name: &str) -> Option<(&str, usize)> {
    let bare = name.split_once(['_', ' ']).map(|(bare, _)| bare);
    let part = component_of(name).or_else(|| component_of(bare?));
    part.filter(|_| name.starts_with(char::is_alphabetic)).map(|part| (part.stem, part.axis))
}

/// The unit in a heading: a length, a magnetization, or whatever else stands in brackets.
fn unit_of(label: &str) -> &str {
    let label = label.split('@').next().unwrap_or(label);
    match units::split(label).1 {
        "" => label.find(['(', '[']).map_or("", |at| &label[at..]),
        unit => unit,
    }
}

fn is_units(line: &str) -> bool {
    const OTHERS: &[&str] =
        &["A", "kA", "MA", "emu", "cm3", "cc", "muB", "µB", "μB", "1", "2", "3"];
    let mut words = line.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.all(|word| {
        OTHERS.contains(&word) || units::length(word).or(units::magnetization(word)).is_some()
    })
}
