use super::Builder;
use super::finish::Tets;
use crate::io::error::{ReadError, Result};
use crate::io::limits::{MAX_FIELDS, MAX_VECTORS};
use crate::io::names::{is_other_field, magnetization_rank};
use crate::io::{Loaded, M_PER_CELL};
use crate::mesh::{Location, Vec3, VectorField, clear_air};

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
    /// The factor from stored values to those in the file's unit.
    pub scale: f64,
    /// The file's unit in A/m, if the file states one.
    pub unit: Option<f64>,
    /// What the file calls it, if that means H, B or the like.
    pub other_field: Option<String>,
    /// Whether the file marks this field as its main one.
    pub active: bool,
}

impl Field {
    pub fn set(&mut self, index: usize, value: Vec3) {
        self.values[index] = Some(value);
    }

    /// How much the name suggests a magnetization, from 0 to 4.
    fn likeness(&self) -> u8 {
        match magnetization_rank(&self.name) {
            _ if self.other_field.is_some() => 0,
            _ if self.name == M_PER_CELL => 4,
            0 => u8::from(self.active),
            rank => rank + 1,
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
            list.push(Field {
                name: name.to_owned(),
                location,
                values: Vec::new(),
                offset,
                scale: 1.0,
                unit: None,
                other_field: is_other_field(name).then(|| name.to_owned()),
                active: false,
            });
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
        let is_only = |field: &Field| {
            list.iter().all(|other| is_step_of(other, field) || std::ptr::eq(other, field))
        };
        let main = main.filter(|&at| {
            list[at].other_field.is_none() && (is_only(&list[at]) || list[at].likeness() > 0)
        });
        to.notices.extend(match main {
            Some(main) => steps_notice(&list, &list[main]),
            None => unused_notice(&list),
        });
        for (index, field) in list.into_iter().enumerate() {
            let mut name = field.name.clone();
            let (kind, tags, gathered) = match field.location {
                Location::Vertex => ("node", &self.node_tags, on_vertices(&field, nodes)),
                Location::Cell => ("element", &self.cell_tags, on_tets(&field, tets)),
            };
            let Gathered { mut values, origins, sum, given, count } = gathered;
            if let Err(culprit) = clear_air(&to.mesh, field.location, &mut values) {
                let tag = tags[origins[culprit] as usize];
                let fault = format!("\"{name}\" is NaN or infinite at {kind} {tag}");
                if main == Some(index) {
                    return Err(ReadError::damaged(field.offset, &format!("the field {fault}")));
                }
                to.notices.push(format!("The field {fault}, and was dropped."));
                continue;
            }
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
            let Field { location, unit, other_field, .. } = field;
            to.mesh.fields.push(VectorField {
                name,
                location,
                values,
                is_in_amperes: unit.is_some(),
                other_field,
            });
        }
        Ok(())
    }
}

/// Later steps are named like `M (step 2)`.
fn is_step_of(later: &Field, first: &Field) -> bool {
    later.name.strip_prefix(&first.name).is_some_and(|label| label.starts_with(" ("))
}

fn steps_notice(all: &[Field], main: &Field) -> Option<String> {
    let later: Vec<&Field> = all.iter().filter(|field| is_step_of(field, main)).collect();
    let (count, first, last) = (later.len() + 1, &main.name, &later.last()?.name);
    Some(format!(
        "The file has {count} steps, of which \"{first}\" is the first and the one to start with. For \
         another, choose it as the state: the last is file:{last}"
    ))
}

fn unused_notice(all: &[Field]) -> Option<String> {
    let Field { name, other_field, .. } = all.first()?;
    let why = match other_field {
        Some(title) => format!("\"{title}\" is a field such as H or B, not a magnetization"),
        None => "No field is named like a magnetization".into(),
    };
    Some(format!(
        "{why}, so m does not come from the file unless you choose a state such as file:{name}"
    ))
}

/// A field on the mesh, and its sum over the file's own `count` nodes or cells.
struct Gathered {
    values: Vec<Vec3>,
    /// The node or cell of each value.
    origins: Vec<u32>,
    sum: Vec3,
    given: usize,
    count: usize,
}

impl Gathered {
    fn new(size: usize, count: usize) -> Self {
        let (values, origins) = (vec![Vec3::ZERO; size], vec![0; size]);
        Self { values, origins, sum: Vec3::ZERO, given: 0, count }
    }

    /// Gives the value of a node or cell to `targets`, and says whether it has one.
    fn take(&mut self, field: &Field, from: usize, targets: &[u32]) -> bool {
        let Some(&Some(stored)) = field.values.get(from) else { return false };
        for &target in targets {
            self.values[target as usize] = stored * field.scale * field.unit.unwrap_or(1.0);
            self.origins[target as usize] = from as u32;
        }
        self.sum += if stored.is_nan() { Vec3::ZERO } else { stored };
        self.given += 1;
        true
    }
}

fn on_vertices(field: &Field, nodes: &[u32]) -> Gathered {
    let mut gathered = Gathered::new(nodes.len(), nodes.len());
    for (vertex, &node) in (0..).zip(nodes) {
        gathered.take(field, node as usize, &[vertex]);
    }
    gathered
}

/// Of a cell's repeats, the first that has a value counts.
fn on_tets(field: &Field, tets: &Tets) -> Gathered {
    let mut gathered = Gathered::new(tets.count, tets.distinct_cells);
    let mut filled = vec![false; tets.count];
    for cell in 0..field.values.len() {
        let targets = tets.of_cell(cell);
        if targets.iter().any(|&tet| !filled[tet as usize]) && gathered.take(field, cell, targets) {
            targets.iter().for_each(|&tet| filled[tet as usize] = true);
        }
    }
    gathered
}
