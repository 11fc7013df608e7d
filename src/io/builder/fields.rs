use super::Builder;
use super::finish::Tets;
use crate::io::error::{ReadError, Result};
use crate::io::limits::{MAX_FIELDS, MAX_VECTORS};
use crate::io::{Loaded, M_PER_CELL};
use crate::mesh::{Location, Vec3, VectorField};

/// The vector fields of a file, by node or cell.
#[derive(Default)]
pub struct Fields {
    list: Vec<Field>,
    vectors: usize,
    overflowed: bool,
}

pub struct Field {
    name: String,
    location: Location,
    values: Vec<Option<Vec3>>,
    /// The best place to point at if a value is not finite.
    pub offset: usize,
    /// The factor from stored to true values.
    pub scale: f64,
    /// Whether the file marks this field as its main one.
    pub active: bool,
}

impl Field {
    pub fn set(&mut self, index: usize, value: Vec3) {
        self.values[index] = Some(value);
    }

    /// How much the name suggests a magnetization, from 0 to 4.
    fn likeness(&self) -> u8 {
        let name = self.name.to_ascii_lowercase();
        match name.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or("") {
            _ if name == M_PER_CELL => 4,
            "m" if self.name.starts_with('m') => 3,
            "m" | "mag" | "magnetization" | "magnetisation" | "spin" => 2,
            _ => u8::from(self.active),
        }
    }
}

impl Builder {
    /// The field of this name, with room for every node or cell so far. None past the limits.
    pub fn field(&mut self, name: &str, location: Location, offset: usize) -> Option<&mut Field> {
        let size = if location == Location::Vertex { self.node_count() } else { self.cell_count() };
        let Fields { list, vectors, overflowed } = &mut self.fields;
        let found = list.iter().position(|field| field.name == name && field.location == location);
        let index = found.unwrap_or(list.len());
        let more = size - list.get(index).map_or(0, |field| field.values.len());
        if index >= MAX_FIELDS || *vectors + more > MAX_VECTORS {
            *overflowed = true;
            return None;
        }
        *vectors += more;
        if found.is_none() {
            let (name, values) = (name.to_owned(), Vec::new());
            list.push(Field { name, location, values, offset, scale: 1.0, active: false });
        }
        list[index].values.resize(size, None);
        Some(&mut list[index])
    }

    /// Moves the fields to the mesh, whose vertices are the `nodes`.
    pub(super) fn finish_fields(
        &mut self,
        nodes: &[u32],
        tets: &Tets,
        to: &mut Loaded,
    ) -> Result<()> {
        let Fields { list, overflowed, .. } = std::mem::take(&mut self.fields);
        if overflowed {
            to.notices.push(format!("Only the first {} vector fields fit the limits.", list.len()));
        }
        let main = (0..list.len()).rev().max_by_key(|&index| list[index].likeness());
        let main = main.filter(|&index| list.len() == 1 || list[index].likeness() > 0);
        for (index, field) in list.into_iter().enumerate() {
            let mut name = field.name.clone();
            let (kind, tags, gathered) = match field.location {
                Location::Vertex => ("node", &self.node_tags, on_vertices(&field, nodes)),
                Location::Cell => ("element", &self.cell_tags, on_tets(&field, tets)),
            };
            let Gathered { values, sum, given, count } = match gathered {
                Ok(gathered) => gathered,
                Err(culprit) => {
                    let fault =
                        format!("\"{name}\" is NaN or infinite at {kind} {}", tags[culprit]);
                    if main == Some(index) {
                        return Err(ReadError::damaged(
                            field.offset,
                            &format!("the field {fault}"),
                        ));
                    }
                    to.notices.push(format!("The field {fault}, and was dropped."));
                    continue;
                }
            };
            if given == 0 {
                to.notices.push(format!("The field \"{name}\" has no values in the volume."));
                continue;
            }
            if given < count {
                let missing = count - given;
                to.notices.push(format!(
                    "The field \"{name}\" has no value at {missing} of {count} {kind}s, \
                     and is zero there."
                ));
            }
            if to.mesh.fields.iter().any(|other| other.name == name) {
                name = format!("{name} ({kind}s)");
            }
            if main == Some(index) {
                to.active_field = Some(to.means.len());
            }
            to.means.push(sum / count as f64);
            to.mesh.fields.push(VectorField { name, location: field.location, values });
        }
        Ok(())
    }
}

/// A field on the mesh, and its sum over the file's own `count` nodes or cells.
struct Gathered {
    values: Vec<Vec3>,
    sum: Vec3,
    given: usize,
    count: usize,
}

/// The error is the node or cell whose value is not finite.
type Gathering = std::result::Result<Gathered, usize>;

impl Gathered {
    fn new(size: usize, count: usize) -> Self {
        Self { values: vec![Vec3::ZERO; size], sum: Vec3::ZERO, given: 0, count }
    }

    /// Gives the value of a node or cell to `targets`, and says whether it has one.
    fn take(
        &mut self,
        field: &Field,
        from: usize,
        targets: &[u32],
    ) -> std::result::Result<bool, usize> {
        let Some(&Some(stored)) = field.values.get(from) else { return Ok(false) };
        let value = stored * field.scale;
        if !value.length_squared().is_finite() {
            return Err(from);
        }
        targets.iter().for_each(|&target| self.values[target as usize] = value);
        self.sum += stored;
        self.given += 1;
        Ok(true)
    }
}

fn on_vertices(field: &Field, nodes: &[u32]) -> Gathering {
    let mut gathered = Gathered::new(nodes.len(), nodes.len());
    for (vertex, &node) in (0..).zip(nodes) {
        gathered.take(field, node as usize, &[vertex])?;
    }
    Ok(gathered)
}

/// Of a cell's repeats, the first that has a value counts.
fn on_tets(field: &Field, tets: &Tets) -> Gathering {
    let mut gathered = Gathered::new(tets.count, tets.distinct_cells);
    let mut filled = vec![false; tets.count];
    for cell in 0..field.values.len() {
        let targets = tets.of_cell(cell);
        if targets.iter().any(|&tet| !filled[tet as usize])
            && gathered.take(field, cell, targets)?
        {
            targets.iter().for_each(|&tet| filled[tet as usize] = true);
        }
    }
    Ok(gathered)
}
