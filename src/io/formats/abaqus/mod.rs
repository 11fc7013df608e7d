//! Abaqus and CalculiX input files: flat, or with parts placed by instances.

mod blocks; // keywords, their parameters and their data
mod include; // files that others name

use std::collections::BTreeMap;

use glam::{DAffine3, DQuat};

pub use self::include::{included_names, with_includes};

use self::blocks::{Block, split_blocks};
use crate::io::builder::{Builder, Shape, Tags};
use crate::io::error::{ReadError, Result, quote};
use crate::io::limits::{self, MAX_FILE_BYTES, MAX_MEMBERS, MAX_PARTS};
use crate::io::scanner::Scanner;
use crate::io::{decode, number};
use crate::mesh::Vec3;

/// Each element set by its name in lower case: the name as written, and its cells.
type Sets = BTreeMap<String, (String, Vec<usize>)>;

#[derive(Default)]
struct Reader {
    builder: Builder,
    /// The cells and sets of each instance, by its name in lower case.
    instances: BTreeMap<String, (Tags, Sets)>,
    /// Instances and generated sets can multiply the work that a small file asks for.
    bytes_read: usize,
    members_visited: usize,
}

pub fn read(bytes: &[u8]) -> Result<Builder> {
    let blocks = split_blocks(bytes);
    let mut reader = Reader { builder: Builder::new("Abaqus"), ..Reader::default() };
    let (mut parts, mut instances, mut top) = (Vec::new(), Vec::new(), Vec::new());
    let mut rest = blocks.iter();
    while let Some(block) = rest.next() {
        let list = match block.keyword.as_str() {
            "part" => &mut parts,
            "instance" => &mut instances,
            keyword => {
                if keyword == "assembly" {
                    check_closed(block, rest.as_slice(), bytes)?;
                }
                top.push(block);
                continue;
            }
        };
        let end = format!("end{}", block.keyword);
        check_closed(block, rest.as_slice(), bytes)?;
        let inside: Vec<&Block> = rest.by_ref().take_while(|block| block.keyword != end).collect();
        list.push((block.get("name").unwrap_or_default(), block, inside));
        limits::check(list.len(), MAX_PARTS, "parts or instances")?;
    }
    let included = included_names(bytes).join(", ");
    let is_mesh = |keyword: &str| {
        blocks.iter().any(|block| block.keyword == keyword && block.get("input").is_none())
    };
    let lacks_part = instances.iter().any(|(_, instance, _)| {
        let wanted = instance.get("part").unwrap_or_default();
        !parts.iter().any(|part| part.0.eq_ignore_ascii_case(&wanted))
    });
    let is_input = |block: &Block| {
        matches!(&block.keyword[..], "node" | "element") && block.get("input").is_some()
    };
    if !included.is_empty() {
        if !is_mesh("node") || !is_mesh("element") || lacks_part || blocks.iter().any(is_input) {
            return Err(ReadError::new(format!(
                "the mesh is in a file that this one includes: open it together with {included}"
            )));
        }
        reader.builder.notice(format!(
            "*INCLUDE names {included}, which was not read. If it holds part of the mesh, open the \
             files together."
        ));
    }
    for (name, instance, own) in &instances {
        let wanted = instance.get("part").unwrap_or_default();
        let Some((.., part)) = parts.iter().find(|part| part.0.eq_ignore_ascii_case(&wanted))
        else {
            let cause = format!("the part \"{wanted}\" is missing");
            return Err(ReadError::damaged(instance.offset, &cause));
        };
        let blocks = [&part[..], own].concat();
        reader.place(name, &blocks, placement(instance.data)?, instances.len() > 1)?;
    }
    if instances.is_empty() {
        for (name, _, inside) in &parts {
            reader.place(name, inside, DAffine3::IDENTITY, parts.len() > 1)?;
        }
    }
    reader.place("", &top, DAffine3::IDENTITY, false)?;
    Ok(reader.builder)
}

fn check_closed(block: &Block, later: &[Block], bytes: &[u8]) -> Result<()> {
    let closes = |other: &Block| other.keyword.strip_prefix("end") == Some(&block.keyword);
    if later.iter().any(closes) {
        return Ok(());
    }
    let cause = format!("*END {} is missing", block.keyword.to_ascii_uppercase());
    Err(ReadError::cut_short(bytes.trim_ascii_end().len(), &cause))
}

/// The next `N` numbers of a row. Between commas, a blank or missing one is 0.
fn numbers<const N: usize>(row: &mut Scanner, what: &str) -> Result<[f64; N]> {
    let mut numbers = [0.0; N];
    for number in &mut numbers {
        let (start, rest) = (row.offset(), row.rest());
        let length = rest.iter().position(|&byte| byte == b',').unwrap_or(rest.len());
        let mut field = row.part(start..start + length);
        if !field.is_done() {
            *number = field.real(what)?;
        }
        // Some writers separate by spaces alone.
        let used =
            if field.is_done() { rest.len().min(length + 1) } else { field.offset() - start };
        row.take(used, what)?;
    }
    Ok(numbers)
}

/// A translation, then a rotation in degrees about the line through two points.
fn placement(data: Scanner) -> Result<DAffine3> {
    // Here a line may begin with a blank field.
    let mut data = data.without_commas();
    let shift = DAffine3::from_translation(numbers(&mut data.row(), "a translation")?.into());
    let [ax, ay, az, bx, by, bz, degrees] = numbers(&mut data.row(), "a rotation")?;
    let (a, b, angle) = (Vec3::new(ax, ay, az), Vec3::new(bx, by, bz), degrees.to_radians());
    let turn = DQuat::from_scaled_axis((b - a).normalize_or_zero() * angle);
    Ok(DAffine3::from_rotation_translation(turn, a - turn * a) * shift)
}

/// The node count of a solid's type: C3D10M, DC3D4 or EMC3D8, but not the membrane M3D4.
fn solid_nodes(kind: &str) -> Option<usize> {
    let kind = kind.to_ascii_uppercase();
    let (family, rest) = kind.split_once("3D")?;
    let digits = rest.split(|c: char| !c.is_ascii_digit()).next()?;
    digits.parse().ok().filter(|_| family.ends_with('C') || family == "Q")
}

/// The number of values in the next record, which goes on while its lines end with a comma.
fn record_width(mut data: Scanner) -> usize {
    let mut width = 0;
    loop {
        let row = data.row();
        width += row.words().count();
        // Some writers end every line so, but only a full line needs continuing.
        if !row.rest().trim_ascii_end().ends_with(b",") || row.words().count() < 16 {
            return width;
        }
    }
}

impl Reader {
    fn place(
        &mut self,
        name: &str,
        blocks: &[&Block],
        at: DAffine3,
        is_region: bool,
    ) -> Result<()> {
        let first = self.builder.cell_count();
        let mut sets = Sets::new();
        for block in blocks {
            self.bytes_read += block.parameters.len() + block.data.rest().len() + 16;
            limits::check(self.bytes_read, 2 * MAX_FILE_BYTES, "bytes once its parts are placed")?;
            let has_data = !{ block.data }.is_done();
            let is_rectangular = || block.get("system").is_none_or(|s| s.eq_ignore_ascii_case("r"));
            let in_other_file = block.get("input").is_some();
            match block.keyword.as_str() {
                "node" if !in_other_file && is_rectangular() => self.nodes(block.data, at)?,
                "element" if !in_other_file => self.elements(block, &mut sets)?,
                "system" if !has_data => {}
                "node"
                | "element"
                | "system"
                | "ngen"
                | "nfill"
                | "ncopy"
                | "nmap"
                | "elgen"
                | "elcopy"
                | "import"
                | "imperfection"
                | "symmetricmodelgeneration" => {
                    let what = format!("this use of *{}", block.keyword.to_ascii_uppercase());
                    let remedy = "write one input file that lists every node and element";
                    return Err(ReadError::unsupported(block.offset, &what, remedy));
                }
                _ => {}
            }
        }
        self.builder.end_piece()?;
        let cells = self.builder.cells_by_tag(first);
        for block in blocks.iter().filter(|block| block.keyword == "elset") {
            let members = self.members(block, &cells, &sets)?;
            add_to_set(&mut sets, block, members);
        }
        if is_region {
            self.builder.regions.add(name, first..self.builder.cell_count())?;
        }
        // Abaqus/CAE starts the names of its own, internal sets with an underscore.
        for (name, members) in sets.values().filter(|(name, _)| !name.starts_with('_')) {
            self.builder.regions.add(name, members.iter().copied())?;
        }
        self.instances.insert(name.to_lowercase(), (cells, sets));
        Ok(())
    }

    fn nodes(&mut self, mut data: Scanner, at: DAffine3) -> Result<()> {
        while !data.is_done() {
            let mut row = data.row();
            let tag = row.tag("a node number")?;
            if { row }.is_done() && !row.rest().contains(&b',') {
                return Err(row.expected("a coordinate", b""));
            }
            if let Some(gap) = row.rest().iter().position(|byte| !byte.is_ascii_whitespace()) {
                row.take(gap + usize::from(row.rest()[gap] == b','), "a coordinate")?;
            }
            let point = numbers(&mut row, "a coordinate")?.into();
            self.builder.node(tag, at.transform_point3(point), data.last_offset())?;
        }
        Ok(())
    }

    fn elements(&mut self, block: &Block, sets: &mut Sets) -> Result<()> {
        let (mut data, first) = (block.data, self.builder.cell_count());
        let kind = block.get("type").unwrap_or_default();
        let Some(count) = solid_nodes(&kind) else {
            while !data.row().is_done() {
                self.builder.skipped += 1;
            }
            return Ok(());
        };
        let Some(shape) = Shape::with_nodes(count) else {
            let what = format!("element type {}", quote(kind.as_bytes()));
            return Err(super::unsplittable(block.offset, what));
        };
        let count = shape.nodes_in_row(record_width(data).saturating_sub(1), count);
        let mut nodes = Vec::new();
        while !data.is_done() {
            let (start, tag) = (data.offset(), data.tag("an element number")?);
            data.node_tags(count, &mut nodes)?;
            data.end_record(start)?;
            self.builder.cell(tag, shape, &nodes, start)?;
        }
        add_to_set(sets, block, (first..self.builder.cell_count()).collect());
        Ok(())
    }

    /// The cells that an `*ELSET` lists by number, by range, or by the names of other sets.
    fn members(&mut self, block: &Block, cells: &Tags, sets: &Sets) -> Result<Vec<usize>> {
        let instance =
            block.get("instance").and_then(|name| self.instances.get(&name.to_lowercase()));
        let (cells, sets) = instance.map_or((cells, sets), |(cells, sets)| (cells, sets));
        let (mut data, mut members) = (block.data, Vec::new());
        let mut visit = |count: usize| {
            self.members_visited = self.members_visited.saturating_add(count);
            limits::check(self.members_visited, MAX_MEMBERS, "elements in all sets together")
        };
        let generate = block.get("generate").is_some();
        while !data.is_done() {
            let mut row = data.row();
            if generate {
                let (first, last) = (row.tag("an element number")?, row.tag("an element number")?);
                let step = if row.is_done() { 1 } else { row.tag("a step")?.max(1) };
                let count =
                    usize::try_from(last.saturating_sub(first) / step + 1).unwrap_or(usize::MAX);
                visit(count)?;
                members.extend((0..count as u64).filter_map(|n| cells.index(first + n * step)));
                continue;
            }
            for item in row.rest().split(|&byte| byte == b',') {
                if let Some(tag) = number::integer(item.trim_ascii()) {
                    members.extend(cells.index(tag as u64));
                    continue;
                }
                let name = decode::name(item).to_lowercase();
                let scoped = name
                    .split_once('.')
                    .and_then(|(instance, name)| Some((self.instances.get(instance)?, name)));
                let (cells, sets, name) =
                    scoped.map_or((cells, sets, &name[..]), |((c, s), name)| (c, s, name));
                let set = sets.get(name).map_or(&[][..], |set| &set.1);
                visit(set.len())?;
                members.extend(set);
                members.extend(
                    name.split_whitespace().filter_map(|tag| cells.index(tag.parse().ok()?)),
                );
            }
        }
        Ok(members)
    }
}

fn add_to_set(sets: &mut Sets, block: &Block, mut members: Vec<usize>) {
    if let Some(name) = block.get("elset") {
        sets.entry(name.to_lowercase()).or_insert((name, Vec::new())).1.append(&mut members);
    }
}
