//! The grids of OOMMF and mumax3: OVF 1.0 and 2.0, rectangular or irregular, and the older SVF.

use std::collections::BTreeSet;

use crate::io::builder::{Builder, DataArray, Shape, grid_corners, grid_position, grid_size};
use crate::io::error::{ReadError, Result, quote};
use crate::io::names::{is_other_field, magnetization_rank};
use crate::io::number::{self, Binary, Kind};
use crate::io::scanner::{Scanner, find, keyword};
use crate::io::{Grid, decode, units};
use crate::mesh::{Bounds, Location, Vec3};

const RESAMPLE: &str = "resample it on a rectangular grid, for example with OOMMF's avf2ovf";

/// Keys without case or spaces, each with a scanner at its value.
struct Header<'a>(Vec<(String, Scanner<'a>)>);

impl<'a> Header<'a> {
    /// Reads up to the data, and returns the words that follow "Begin: Data".
    fn read(scan: &mut Scanner<'a>) -> Result<(Self, Scanner<'a>)> {
        let mut entries = Vec::new();
        loop {
            let row = scan.row();
            let line = row.rest();
            if !line.starts_with(b"#") {
                return Err(row.expected("a header line, or \"# Begin: Data\"", line));
            }
            let Some(colon) = line.iter().position(|&byte| byte == b':') else { continue };
            let key = keyword(&line[1..colon]).replace([' ', '\t'], "");
            let mut value = row.part(row.offset() + colon + 1..scan.offset()).with_comments(b'#');
            if key == "begin" && value.accept("data") {
                scan.line();
                return Ok((Self(entries), value));
            }
            entries.push((key, value));
        }
    }

    fn get(&self, key: &str) -> Option<Scanner<'a>> {
        self.0.iter().find(|entry| entry.0 == key).map(|entry| entry.1)
    }

    fn number(&self, key: &str) -> Result<f64> {
        let missing = || ReadError::new(format!("the header lacks {key}: export the file again"));
        self.get(key).ok_or_else(missing)?.real(key)
    }

    /// The three values whose keys are x, y and z followed by `suffix`.
    fn vector(&self, suffix: &str) -> Result<Vec3> {
        let [x, y, z] = ["x", "y", "z"].map(|axis| self.number(&format!("{axis}{suffix}")));
        Ok(Vec3::new(x?, y?, z?))
    }

    fn check_kind(&self) -> Result<()> {
        if let Some(mut components) = self.get("valuedim")
            && !components.accept("3")
        {
            let what = format!("an OVF field with valuedim {}", quote(components.word()));
            let remedy = "open the file of the magnetization, which has three components";
            return Err(ReadError::unsupported(components.offset(), &what, remedy));
        }
        Ok(())
    }

    fn text(&self, keys: &[&str]) -> String {
        let value = keys.iter().find_map(|key| self.get(key)).map_or(&[][..], |value| value.rest());
        decode::name(&value[..find(value, "##").unwrap_or(value.len())])
    }

    fn is_irregular(&self) -> bool {
        self.get("meshtype").is_some_and(|mut kind| kind.accept("irregular"))
    }

    /// The unit of each component in A/m, if they have one.
    fn value_units(&self) -> Option<Vec3> {
        let text = self.text(&["valueunits", "valueunit"]);
        // A unit may be several words, as in `{kA m^-1}`.
        let words: Vec<&str> = text.split_whitespace().collect();
        let thirds = words.chunks((words.len() / 3).max(1));
        let each: Option<Vec<f64>> =
            thirds.map(|unit| units::magnetization(&unit.concat())).collect();
        match each.as_deref() {
            Some(&[x, y, z]) => Some(Vec3::new(x, y, z)),
            _ => units::magnetization(&text).map(Vec3::splat),
        }
    }

    /// A unit that is stated, but is none of a magnetization.
    fn unknown_unit(&self) -> Option<String> {
        const NO_UNIT: [&str; 7] = ["", "1", "-", "none", "unitless", "dimensionless", "a.u."];
        let text = self.text(&["valueunits", "valueunit"]);
        let is_bare = text
            .to_lowercase()
            .split([' ', '\t', '{', '}', '"'])
            .all(|word| NO_UNIT.contains(&word));
        (!is_bare && self.value_units().is_none()).then_some(text)
    }

    /// Whether this is OOMMF's Spin output, which has a unit vector even where Ms is zero.
    fn is_spin(&self) -> bool {
        let [title, labels] = ["title", "valuelabels"].map(|key| self.text(&[key]).to_lowercase());
        // The title is `Oxs_MinDriver::Spin`, or a path that ends like `-Oxs_MinDriver-Spin-00-01.omf`.
        let output = title.rsplit_once("oxs_").map_or("", |(_, output)| output);
        let says_spin =
            |text: &str| text.split(|c: char| !c.is_alphabetic()).any(|word| word == "spin");
        title == "spin"
            || says_spin(output) && !output.contains("magnetization")
            || says_spin(&labels)
    }

    /// The title or the first label, if it names something else than a magnetization.
    fn other_field(&self) -> Option<String> {
        let labels = self.text(&["valuelabels"]);
        let label =
            labels.split(if labels.starts_with('{') { '}' } else { ' ' }).next().unwrap_or("");
        // A title is often the file's path, which may hold any word.
        let title = Some(self.text(&["title"])).filter(|title| !title.contains(['/', '\\']));
        let is_ohf = self.text(&["title"]).ends_with(".ohf").then(|| "an .ohf file".into());
        let names = [
            Some(label.trim_start_matches('{').to_owned()),
            title.filter(|title| !title.contains('.')),
        ];
        let is_oersted =
            self.text(&["valueunits", "valueunit"]).contains("Oe").then(|| "a field in Oe".into());
        let is_magnetization = names.iter().flatten().any(|name| magnetization_rank(name) > 0);
        let other = names.into_iter().flatten().rfind(|name| is_other_field(name));
        other.or(is_ohf).or(is_oersted).filter(|_| !is_magnetization)
    }
}

/// One header with its data.
struct Segment<'a> {
    header: Header<'a>,
    /// The lowest corner, the cells along each axis, and their size. None if it is irregular.
    grid: Option<(Vec3, [usize; 3], Vec3)>,
    /// Where each vector is, if it is irregular.
    centres: Vec<Vec3>,
    values: DataArray,
}

impl<'a> Segment<'a> {
    fn read(scan: &mut Scanner<'a>, file_size: usize) -> Result<Self> {
        let (header, encoding) = Header::read(scan)?;
        header.check_kind()?;
        if header.is_irregular() {
            let points = header.number("pointcount")? as u64;
            let count = scan.room_for(points.saturating_mul(6), 1, "values")?;
            let (centres, values) = split_rows(read_values(scan, encoding, count)?);
            return Ok(Self { header, grid: None, centres, values });
        }
        let (counts, step) = (header.vector("nodes")?, header.vector("stepsize")?);
        if !(counts.cmpge(Vec3::ONE).all()
            && counts == counts.floor()
            && step.cmpgt(Vec3::ZERO).all())
        {
            let cause = "the header's node counts and step sizes are not all positive";
            return Err(ReadError::damaged(encoding.offset(), cause));
        }
        // The base is the first cell's centre.
        let low = header
            .vector("min")
            .or_else(|_| header.vector("base").map(|base| base - 0.5 * step))?;
        let count =
            scan.room_for(3u64.saturating_mul(counts.element_product() as u64), 1, "values")?;
        let cells = counts.to_array().map(|count| count as usize);
        grid_size(cells.map(|count| count + 1), file_size)?;
        let values = read_values(scan, encoding, count)?;
        Ok(Self { header, grid: Some((low, cells, step)), centres: Vec::new(), values })
    }

    fn add_field(&mut self, builder: &mut Builder, suffix: &str) -> Result<()> {
        let units = self.header.value_units();
        for (at, value) in self.values.values.iter_mut().enumerate() {
            *value *= units.map_or(1.0, |units| units[at % 3] / units.x);
        }
        builder.add_vectors(&[&self.values], Location::Cell, suffix, &Some);
        if let Some(field) = builder.field(&format!("field{suffix}"), Location::Cell, 0) {
            field.scale = self
                .header
                .get("valuemultiplier")
                .map_or(Ok(1.0), |_| self.header.number("valuemultiplier"))?;
            (field.unit, field.other_field) =
                (units.map(|units| units.x), self.header.other_field());
        }
        Ok(())
    }
}

pub fn read(bytes: &[u8]) -> Result<Builder> {
    let (mut scan, mut builder) = (Scanner::new(bytes), Builder::new("OVF"));
    let mut first = Segment::read(&mut scan, bytes.len())?;
    let cells = match first.grid {
        Some((low, cells, step)) => {
            let nodes = cells.map(|count| count + 1);
            for node in 0..nodes.iter().product() {
                let position = Vec3::from(grid_position(node, nodes).map(|index| index as f64));
                builder.node(node as u64, low + step * position, 0)?;
            }
            builder.grid_cells(nodes, first.values.offset, &|_, _| true)?;
            cells
        }
        None => {
            let step = first.header.vector("stepsize").ok();
            add_cells(&mut builder, &first.centres, step, "an irregular OVF mesh")?
        }
    };
    first.add_field(&mut builder, "")?;
    if let Some(unit) = first.header.unknown_unit() {
        builder.notice(format!(
            "The values are in \"{unit}\", which is no known unit of magnetization: check that the \
             file holds M, and set Ms."
        ));
    }
    if first.header.is_spin() && !first.values.values.chunks(3).any(|vector| vector == [0.0; 3]) {
        builder.notice(
            "This is OOMMF's Spin output, which does not mark empty cells, so every cell counts as \
             magnetic. If the body does not fill its box, open the Magnetization output, which does \
             mark them."
                .into(),
        );
    }
    let promised = first.header.number("segmentcount").unwrap_or(1.0);
    for number in 2.. {
        if f64::from(number) > promised && find(scan.rest(), "Begin: Data").is_none() {
            break;
        }
        let mut later = Segment::read(&mut scan, bytes.len())?;
        if (later.grid, &later.centres) == (first.grid, &first.centres) {
            later.add_field(&mut builder, &format!(" (segment {number})"))?;
        } else {
            builder.notice("Later segments with another grid were left out.".into());
        }
    }
    let unit = first.header.text(&["meshunit"]);
    builder.state_unit(&unit, units::length(&unit));
    finish(builder, cells, &first.values)
}

/// Rows of a position in nanometres and a vector, under comments that may give the cells' size.
pub fn read_svf(bytes: &[u8]) -> Result<Builder> {
    let (mut scan, mut builder) =
        (Scanner::new(bytes).with_comments(b'#'), Builder::new("OOMMF SVF"));
    let step = find(bytes, "Grid step:").map(|at| scan.part(at + 10..bytes.len()).vector("a step"));
    let mut rows = DataArray::new("field".into(), 3, 0);
    while !scan.is_done() {
        let mut row = scan.row();
        rows.read(&mut row, 6)?;
        row.end_row()?;
    }
    let (centres, values) = split_rows(rows);
    let cells = add_cells(&mut builder, &centres, step.transpose()?, "an OOMMF SVF file")?;
    builder.add_vectors(&[&values], Location::Cell, "", &Some);
    builder.unit = Some(1e-9);
    finish(builder, cells, &values)
}

fn finish(mut builder: Builder, cells: [usize; 3], values: &DataArray) -> Result<Builder> {
    let vectors = values.values.chunks(3).enumerate();
    let empty: Vec<usize> = vectors.filter(|(_, v)| *v == [0.0; 3]).map(|(cell, _)| cell).collect();
    if !empty.is_empty() {
        builder.notice(format!("Empty cells, which form the region \"vacuum\": {}.", empty.len()));
    }
    builder.grid = Some(Grid { cells, empty_cells: empty.len() });
    builder.regions.add("vacuum", empty)?;
    Ok(builder)
}

/// Takes rows of six numbers apart.
fn split_rows(mut rows: DataArray) -> (Vec<Vec3>, DataArray) {
    let centres = rows.values.chunks_exact(6).map(Vec3::from_slice).collect();
    rows.values = rows.values.chunks_exact(6).flat_map(|row| [row[3], row[4], row[5]]).collect();
    (centres, rows)
}

/// A cell around each centre. Returns how many would fill their box along each axis.
fn add_cells(
    builder: &mut Builder,
    centres: &[Vec3],
    step: Option<Vec3>,
    what: &str,
) -> Result<[usize; 3]> {
    const MOST_ALONG: f64 = 1e6;
    let refuse = |why: &str| {
        ReadError::new(format!("this is {what} {why}, so it defines no cells: {RESAMPLE}"))
    };
    let step = step
        .filter(|step| step.cmpgt(Vec3::ZERO).all())
        .ok_or_else(|| refuse("without a step along each axis"))?;
    let bounds = Bounds::around(centres.iter().copied());
    let place = |centre: Vec3| (centre - bounds.min) / step;
    let fits = |at: Vec3| at.abs_diff_eq(at.round(), 0.01) && at.max_element() < MOST_ALONG;
    if centres.is_empty() || !centres.iter().all(|&centre| fits(place(centre))) {
        return Err(refuse("whose points are not whole steps apart"));
    }
    let whole = |centre: Vec3| place(centre).round().to_array().map(|index| index as u64);
    let [nx, ny, nz] = whole(bounds.max).map(|last| last + 2);
    let corners = |&centre: &Vec3| {
        let [i, j, k] = whole(centre);
        grid_corners(i + nx * (j + ny * k), [nx, ny])
    };
    for tag in centres.iter().flat_map(corners).collect::<BTreeSet<u64>>() {
        let position =
            Vec3::from([tag % nx, tag / nx % ny, tag / nx / ny].map(|index| index as f64));
        builder.node(tag, bounds.min + step * (position - 0.5), 0)?;
    }
    for (tag, centre) in (1..).zip(centres) {
        builder.cell(tag, Shape::Hex, &corners(centre), 0)?;
    }
    Ok([nx, ny, nz].map(|nodes| nodes as usize - 1))
}

fn read_values(scan: &mut Scanner, mut encoding: Scanner, count: usize) -> Result<DataArray> {
    let mut array = DataArray::new("field".into(), 3, scan.offset());
    if encoding.accept("text") {
        // Whatever follows the data looks like a comment, up to the next segment's values.
        let start = scan.offset();
        let end = find(scan.rest(), "# End:").or_else(|| find(scan.rest(), "#End:"));
        let mut data =
            scan.part(start..start + end.unwrap_or(scan.rest().len())).with_comments(b'#');
        array.read(&mut data, count)?;
        if end.is_none() && data.rest().is_empty() {
            return Err(ReadError::cut_short(data.offset(), "the file ends in its last value"));
        }
        if number::real(data.word()).is_some() {
            return Err(data.damaged("there are more values than the grid has cells"));
        }
        return scan.take(data.offset() - start, "data").map(|_| array);
    }
    encoding.expect("Binary")?;
    let (size, check) = match encoding.word() {
        b"4" => (4, 1_234_567.0),
        b"8" => (8, 123_456_789_012_345.0),
        other => return Err(encoding.expected("4 or 8", other)),
    };
    // OVF 1.0 is big-endian and 2.0 is not, but the check value is the safer guide.
    let mark = scan.take(size, "the check value")?;
    let layouts = [false, true].map(|big_endian| Binary { kind: Kind::Real, size, big_endian });
    let Some(layout) = layouts.into_iter().find(|layout| layout.decode(mark) == check) else {
        return Err(scan.damaged("the check value before the binary data is wrong"));
    };
    let count = scan.room_for(count as u64, size, "values")?;
    array.values = layout.decode_all(scan.take(count * size, "data")?);
    // Converted line endings shift binary data, and leave some of it over.
    if scan.next_byte().is_some_and(|byte| byte != b'#') {
        return Err(ReadError::damaged(scan.offset(), "the binary data is longer than the grid"));
    }
    Ok(array)
}
