use std::collections::HashMap;
use std::sync::Arc;

use super::SessionError;
use super::resolve::DEFAULT_MS;
use super::state_file::StateFile;
use crate::catalog::{listed, rounded};
use crate::experiment::{ExperimentError, Materials, StateSpec};
use crate::magnetization::{Formula, Imported, Nodes};
use crate::mesh::{Bounds, Location, Vec3, VectorField, empty_regions};
use crate::problem::{LoadedBody, PartState, PlacedPart, ProblemError};

/// A state, and the elements of one part that it covers.
pub struct Layer<'a> {
    region: Option<&'a str>,
    state: &'a StateSpec,
    covers: &'a [bool],
    /// The vectors of a state that comes from a file, in the part's frame.
    imported: Option<Imported>,
    /// Whether that file states a unit for its vectors.
    is_in_amperes: bool,
    notices: Vec<String>,
}

/// The layers of one part. The first covers all of it, and later ones lie over earlier ones.
pub struct Layers<'a> {
    pub part: &'a PlacedPart,
    pub layers: Vec<Layer<'a>>,
    pub materials: &'a Materials,
}

/// Whether `file:NAME` names a field of the body's own files.
pub fn has_field(body: &Arc<LoadedBody>, name: &str) -> bool {
    body.parts().iter().any(|part| field_of(part, name).is_ok())
}

/// In an assembly, a field is named by its part, by `part/field`, or by its name in the part's file.
fn field_of<'a>(part: &'a PlacedPart, name: &str) -> Result<&'a VectorField, ProblemError> {
    let (owner, inner) = name.split_once('/').unwrap_or((name, ""));
    part.body.field(if part.name.as_deref() == Some(owner) { inner } else { name })
}

impl<'a> Layer<'a> {
    pub fn new(region: Option<&'a str>, state: &'a StateSpec, covers: &'a [bool]) -> Self {
        Self { region, state, covers, imported: None, is_in_amperes: false, notices: Vec::new() }
    }

    /// Gets the vectors of a state that comes from a file. `wanted` selects the elements that need them.
    pub fn import(
        &mut self,
        (whole, part): (&Arc<LoadedBody>, &PlacedPart),
        files: &HashMap<String, StateFile>,
        wanted: &dyn Fn(usize) -> bool,
        is_saturated: bool,
    ) -> Result<(), SessionError> {
        let mesh = part.body.mesh();
        let (mut imported, field) = match self.state {
            StateSpec::Preset(_) | StateSpec::Formula { .. } => return Ok(()),
            StateSpec::Field { name } => match field_of(part, name) {
                Ok(field) => (
                    Imported::new(&field.values, field.location, Imported::ms_of(field), mesh),
                    Some(field),
                ),
                // The field belongs to another part, and is 0 in this one.
                Err(_) if has_field(whole, name) => (
                    Imported::new(
                        &vec![Vec3::ZERO; part.vertices.len()],
                        Location::Vertex,
                        None,
                        mesh,
                    ),
                    None,
                ),
                Err(_) => {
                    let known = whole.field_infos().into_iter().map(|field| field.name).collect();
                    return Err(ProblemError::UnknownName {
                        what: "field",
                        name: name.clone(),
                        known,
                    }
                    .into());
                }
            },
            StateSpec::File { file, fit } => {
                let (file, fit) =
                    (&files[&file.id], fit.as_ref().expect("the experiment is anchored"));
                (
                    file.put_on((whole, &part.body), fit, wanted, &mut self.notices)?,
                    Some(&file.field),
                )
            }
        };
        if is_saturated {
            imported.saturate(part.body.tets());
        }
        self.notices.extend(field.and_then(|field| field.other_field.as_ref()).map(|title| {
            format!("\"{title}\" is a field such as H or B, not a magnetization. It is taken for M all the same, as chosen.")
        }));
        (self.imported, self.is_in_amperes) =
            (Some(imported), field.is_some_and(|field| field.is_in_amperes));
        Ok(())
    }

    fn file_ms(&self) -> Option<f64> {
        self.imported.as_ref()?.ms
    }

    fn share(&self, element: usize) -> f64 {
        self.imported.as_ref().map_or(1.0, |imported| imported.share(element))
    }

    /// m in each tetrahedron, if the state is given that way.
    fn per_cell(&self) -> Option<&[Vec3]> {
        self.imported
            .as_ref()
            .filter(|file| file.location == Location::Cell)
            .map(|file| &file.m[..])
    }

    fn jumps(&self) -> &[(usize, [Vec3; 4])] {
        self.imported.as_ref().map_or(&[], |file| &file.jumps)
    }

    /// m at every vertex of the part. It is 0 at those outside the layer's magnetic elements.
    ///
    /// A preset is centred on those elements and scaled to them, so air around them changes nothing.
    fn per_vertex(&self, part: &PlacedPart, ms: &[f64]) -> Result<Vec<Vec3>, SessionError> {
        let inside = part.body.vertices_of(|element| self.covers[element] && ms[element] > 0.0);
        let vertices: Vec<usize> = (0..inside.len()).filter(|&vertex| inside[vertex]).collect();
        let places = || vertices.iter().map(|&vertex| part.body.points()[vertex] * part.pose.scale);
        let values = match self.state {
            StateSpec::Preset(preset) => {
                preset.at(places(), Bounds::around(places())).map_err(ExperimentError::from)?
            }
            StateSpec::Formula { text, .. } => {
                Formula::parse(text).map_err(ExperimentError::from)?.at(places())
            }
            StateSpec::Field { .. } | StateSpec::File { .. } => {
                self.imported.iter().flat_map(|file| vertices.iter().map(|&v| file.m[v])).collect()
            }
        };
        let mut m = vec![Vec3::ZERO; inside.len()];
        for (&vertex, value) in vertices.iter().zip(values) {
            if let Some(axis) = (0..3).find(|&axis| !value[axis].is_finite()) {
                let place = listed(part.pose.place(part.body.points()[vertex]), 6, ", ");
                let (state, value, axis) = (self.name(), value[axis], ['x', 'y', 'z'][axis]);
                return Err(SessionError::NotFinite {
                    state,
                    axis,
                    value,
                    vertex: part.vertices.start + vertex,
                    place,
                });
            }
            m[vertex] = match self.state {
                // Scaling first keeps the square of a tiny or huge vector in range.
                StateSpec::Formula { normalize: true, .. } => {
                    (value / value.abs().max_element()).normalize_or_zero()
                }
                _ => value,
            };
        }
        Ok(m)
    }

    fn name(&self) -> String {
        match self.state {
            StateSpec::Preset(preset) => format!("the state {}", preset.name.entry().name),
            StateSpec::Formula { .. } => "the formula".into(),
            StateSpec::Field { name } => format!("the field {name:?}"),
            StateSpec::File { file, .. } => format!("the state in {:?}", file.name),
        }
    }

    /// `effect` says what the length of the file's vectors does to Ms, unless it simply sets Ms.
    fn notices(&self, body: &LoadedBody, ms_of: &[f64], effect: Option<&str>) -> Vec<String> {
        let (name, mut notices) = (self.name(), self.notices.clone());
        let Some(Imported { ms, air, sharpened, location, m, .. }) = &self.imported else {
            return notices;
        };
        if let Some(ms) = *ms {
            if (ms - 1.0).abs() < 0.01 && effect.is_none() {
                notices.push(
                    "An M of 1 A/m is very weak. If the file holds only directions, set Ms.".into(),
                );
            }
            let (longest, effect) = (rounded(ms, 6), effect.unwrap_or("sets Ms"));
            notices.push(if self.is_in_amperes {
                format!(
                    "In the unit that its file states, {name} reaches {longest} A/m, and {effect}."
                )
            } else {
                format!("With lengths up to {longest}, {name} is M in A/m, and {effect}.")
            });
        }
        let regions = air.iter().map(|&at| &body.regions()[at]);
        for region in regions.filter(|region| self.covers[region.tets[0] as usize]) {
            notices.push(format!(
                "The region {:?} is air, as {name} is 0 or NaN inside it.",
                region.name
            ));
        }
        if *sharpened > 0 {
            notices.push(format!(
                "Vertices on the air's border that took M from within the magnet: {sharpened}."
            ));
        }
        let is_per_cell = *location == Location::Cell;
        let is_empty = |&tet: &usize| match is_per_cell {
            true => self.share(tet) == 0.0,
            false => ms_of[tet] > 0.0 && body.corners(tet).iter().all(|&v| m[v] == Vec3::ZERO),
        };
        match (0..body.tets().len()).filter(|&tet| self.covers[tet]).filter(is_empty).count() {
            0 => {}
            empty if is_per_cell => {
                notices.push(format!("Tetrahedra where {name} is 0 stay empty: {empty} of them."))
            }
            empty => notices.push(format!(
                "In {empty} tetrahedra {name} is 0, but they are no region, so M falls to 0 across \
                 their neighbours. For a sharp skin, make the air a region, or give M per cell."
            )),
        }
        notices
    }
}

impl Layers<'_> {
    /// The layers that cover an element, the topmost first.
    fn over(&self, element: usize) -> impl Iterator<Item = &Layer<'_>> {
        self.layers.iter().rev().filter(move |layer| layer.covers[element])
    }

    fn top(&self, element: usize) -> &Layer<'_> {
        self.over(element).next().unwrap_or(&self.layers[0])
    }

    fn largest_of_array(&self) -> Option<f64> {
        self.part.body.ms.as_ref().map(|ms| ms.iter().copied().fold(0.0, f64::max))
    }

    /// The layer that gives the whole part its state, under those of any regions within it.
    fn bottom(&self) -> &Layer<'_> {
        let of_part = |layer: &&Layer| layer.region == self.part.name.as_deref();
        self.layers.iter().rfind(of_part).unwrap_or(&self.layers[0])
    }

    /// The Ms that the user or the part's file gives to the part as a whole.
    pub fn given_ms(&self) -> Option<f64> {
        self.materials.whole.ms.or(self.bottom().file_ms()).or(self.largest_of_array())
    }

    /// The Ms of each element, before any region is given its own.
    pub fn ms(&self) -> Vec<f64> {
        let (array, largest) = (&self.part.body.ms, self.largest_of_array());
        let (set, default) = (self.materials.whole.ms, self.given_ms().unwrap_or(DEFAULT_MS));
        let of_element = |element: usize| {
            let top = self.top(element);
            // A state in A/m has its own Ms. Any other takes the file's array, if there is one.
            let array = array.as_ref().zip(largest).filter(|_| top.file_ms().is_none());
            let of_array =
                array.map_or(1.0, |(ms, largest)| ms[element] / largest.max(f64::MIN_POSITIVE));
            let share = of_array * top.share(element);
            let share = if self.materials.name.is_some() { f64::from(share > 0.0) } else { share };
            share * set.or(top.file_ms()).unwrap_or(default)
        };
        (0..self.part.elements.len()).map(of_element).collect()
    }

    /// For each element, whether its state's file leaves it empty.
    pub fn empty_elements(&self) -> Vec<bool> {
        (0..self.part.elements.len())
            .map(|element| self.top(element).share(element) == 0.0)
            .collect()
    }

    /// The region and the state of each layer that is on top somewhere in the magnet.
    pub fn shown<'b>(
        &'b self,
        ms: &'b [f64],
    ) -> impl Iterator<Item = (Option<&'b str>, &'b StateSpec)> {
        let is_shown = |layer: &&Layer| {
            (0..ms.len())
                .any(|at| layer.covers[at] && ms[at] > 0.0 && std::ptr::eq(self.top(at), *layer))
        };
        self.layers.iter().filter(is_shown).map(|layer| (layer.region, layer.state))
    }

    /// Each layer's state holds in all of its elements, so m jumps where two layers meet.
    pub fn state(&self, ms: &[f64]) -> Result<PartState, SessionError> {
        let body = &self.part.body;
        let fills_magnet = |layer: &Layer| {
            (0..ms.len()).all(|element| layer.covers[element] || ms[element] == 0.0)
        };
        let layers = &self.layers[self.layers.iter().rposition(fills_magnet).unwrap_or(0)..];
        if let [only] = layers
            && only.per_cell().is_none()
            && only.jumps().is_empty()
        {
            return Ok(PartState::continuous(only.per_vertex(self.part, ms)?));
        }
        let mut corners = vec![None; ms.len()];
        for layer in layers {
            let covered =
                (0..ms.len()).filter(|&element| layer.covers[element] && ms[element] > 0.0);
            if let Some(m) = layer.per_cell() {
                covered.for_each(|tet| corners[tet] = Some([m[tet]; 4]));
            } else {
                let m = layer.per_vertex(self.part, ms)?;
                covered.for_each(|element| {
                    corners[element] = Some(body.corners(element).map(|v| m[v]))
                });
                let jumps =
                    layer.jumps().iter().filter(|&&(tet, _)| layer.covers[tet] && ms[tet] > 0.0);
                jumps.for_each(|&(tet, own)| corners[tet] = Some(own));
            }
        }
        if body.mesh().is_none() {
            return Ok(PartState::continuous(
                corners.into_iter().map(|atom| atom.map_or(Vec3::ZERO, |m| m[0])).collect(),
            ));
        }
        let (nodes, m) = Nodes::new(body.points().len(), body.tets(), &corners);
        Ok(PartState { nodes: nodes.map(Arc::new), m })
    }

    pub fn notices(&self, ms: &[f64]) -> Vec<String> {
        let Materials { name, whole, .. } = self.materials;
        let effect = match name {
            Some(_) => Some("gives way to the Ms of the material that was chosen"),
            None => whole.ms.map(|_| "is scaled to the Ms that was set"),
        };
        let mut notices: Vec<String> = self
            .layers
            .iter()
            .flat_map(|layer| layer.notices(&self.part.body, ms, effect))
            .collect();
        if self.part.body.ms.is_some() && self.bottom().file_ms().is_none() {
            notices.push(
                effect.map_or("Ms follows the file's cell array of that name.".into(), |effect| {
                    format!("The file's cell array of Ms {effect}.")
                }),
            );
        }
        if !matches!(self.bottom().state, StateSpec::Field { .. }) {
            notices.extend(unused_field_notices(&self.part.body, ms, self.given_ms().is_none()));
        }
        notices
    }
}

/// A file's own magnetization also says where its air is, and what Ms is. Another state says neither.
fn unused_field_notices(body: &LoadedBody, ms: &[f64], ms_is_default: bool) -> Vec<String> {
    let Some((at, mesh)) = body.active_field.zip(body.mesh()) else { return Vec::new() };
    let VectorField { name, location, values, .. } = &body.fields()[at];
    let stated_ms = Imported::ms_of(&body.fields()[at]).filter(|_| ms_is_default);
    let of_ms = stated_ms.filter(|ms| (ms / DEFAULT_MS - 1.0).abs() > 1e-3).map(|stated| {
        format!(
            "Ms is the default, since the file's field {name:?} is not the state. To keep its \
             strength, set Ms to {} A/m.",
            rounded(stated, 6)
        )
    });
    let empty = empty_regions(mesh, *location, values).into_iter().map(|at| &mesh.regions[at]);
    let of_air = empty.filter(|region| ms[region.tets[0] as usize] > 0.0).map(|region| {
        format!(
            "The region {:?} is magnetic, though the file's field {name:?} is 0 in it. If it is \
             air, set its Ms to 0.",
            region.name
        )
    });
    of_ms.into_iter().chain(of_air).collect()
}
