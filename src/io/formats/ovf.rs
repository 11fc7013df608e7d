//! The rectangular grids of OOMMF and mumax3, in OVF 1.0 and 2.0.

use crate::io::Grid;
use crate::io::builder::{Builder, DataArray, grid_position, grid_size};
use crate::io::error::{ReadError, Result, quote};
use crate::io::number::{self, Binary, Kind};
use crate::io::scanner::{Scanner, keyword};
use crate::mesh::{Location, Vec3};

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
        if let Some(mut kind) = self.get("meshtype")
            && !kind.accept("rectangular")
        {
            let remedy = "resample it on a rectangular grid, for example with OOMMF's avf2ovf";
            return Err(ReadError::unsupported(kind.offset(), "an irregular OVF mesh", remedy));
        }
        if let Some(mut components) = self.get("valuedim")
            && !components.accept("3")
        {
            let what = format!("an OVF field with valuedim {}", quote(components.word()));
            let remedy = "open the file of the magnetization, which has three components";
            return Err(ReadError::unsupported(components.offset(), &what, remedy));
        }
        Ok(())
    }

    fn unit(&self) -> Option<f64> {
        match crate::io::decode::name(self.get("meshunit")?.word()).to_lowercase().as_str() {
            "m" => Some(1.0),
            "mm" => Some(1e-3),
            "um" | "µm" | "μm" => Some(1e-6),
            "nm" => Some(1e-9),
            _ => None,
        }
    }
}

pub fn read(bytes: &[u8]) -> Result<Builder> {
    let mut scan = Scanner::new(bytes);
    let (header, encoding) = Header::read(&mut scan)?;
    header.check_kind()?;
    let counts = header.vector("nodes")?;
    let step = header.vector("stepsize")?;
    if !(counts.cmpge(Vec3::ONE).all() && counts == counts.floor() && step.cmpgt(Vec3::ZERO).all())
    {
        return Err(ReadError::damaged(
            encoding.offset(),
            "the header's node counts and step sizes are not all positive",
        ));
    }
    // The base is the first cell's centre.
    let low =
        header.vector("min").or_else(|_| header.vector("base").map(|base| base - 0.5 * step))?;
    let count = scan.room_for(3u64.saturating_mul(counts.element_product() as u64), 1, "values")?;
    let cells = counts.to_array().map(|count| count as usize);
    let nodes = cells.map(|count| count + 1);
    let node_count = grid_size(nodes)?;
    let values = read_values(&mut scan, encoding, count)?;

    let mut builder = Builder::new("OVF");
    for node in 0..node_count {
        let position = Vec3::from(grid_position(node, nodes).map(|index| index as f64));
        builder.node(node as u64, low + step * position, encoding.offset())?;
    }
    builder.grid_cells(nodes, values.offset)?;
    builder.add_vectors(&[&values], Location::Cell, "", &Some);
    if let (Some(mut scale), Some(field)) =
        (header.get("valuemultiplier"), builder.field(&values.name, Location::Cell, 0))
    {
        field.scale = scale.real("valuemultiplier")?;
    }
    let vectors = values.values.chunks(3).enumerate();
    let empty: Vec<usize> = vectors.filter(|(_, v)| *v == [0.0; 3]).map(|(cell, _)| cell).collect();
    if !empty.is_empty() {
        builder.notice(format!("Empty cells, which form the region \"vacuum\": {}.", empty.len()));
    }
    if header.number("segmentcount").is_ok_and(|segments| segments > 1.0) {
        builder.notice("Only the file's first segment was read.".into());
    }
    builder.grid = Some(Grid { cells, empty_cells: empty.len() });
    builder.unit = header.unit();
    builder.regions.add("vacuum", empty)?;
    Ok(builder)
}

fn read_values(scan: &mut Scanner, mut encoding: Scanner, count: usize) -> Result<DataArray> {
    let mut array = DataArray::new("field".into(), 3, scan.offset());
    if encoding.accept("text") {
        *scan = scan.with_comments(b'#');
        array.read(scan, count)?;
        return match number::real(scan.word()) {
            Some(_) => Err(scan.damaged("there are more values than the grid has cells")),
            None => Ok(array),
        };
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
