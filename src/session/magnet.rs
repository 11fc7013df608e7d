use std::hash::{DefaultHasher, Hash, Hasher};

use super::layer::Layer;
use super::materials::{DEFAULT_MS, Material, Named};
use super::{LoadedBody, SessionError, simulate};
use crate::catalog::rounded;
use crate::experiment::{Experiment, Files, State};
use crate::magnetization::{Imported, Nodes};
use crate::mesh::{Vec3, VectorField, empty_regions};

/// Ms and m of a body, before any strokes.
pub struct Magnet {
    pub(super) key: u64,
    /// A hash of [`Self::shares`].
    pub shares_key: u64,
    /// Per element, in A/m.
    pub ms: Vec<f64>,
    pub max_ms: f64,
    pub default_ms: f64,
    pub materials: Vec<Material>,
    /// Per vertex: whether it touches an element with an Ms above 0. If not, its m is 0.
    pub is_magnetic: Vec<bool>,
    /// Per node. Unless m jumps, the nodes are the vertices.
    pub m: Vec<Vec3>,
    pub nodes: Option<Nodes>,
    /// A hash of `nodes`.
    pub nodes_key: u64,
    pub notices: Vec<String>,
}

impl Magnet {
    pub(super) fn new(
        key: u64,
        loaded: &LoadedBody,
        experiment: &Experiment,
        files: &Files,
    ) -> Result<Self, SessionError> {
        let Experiment { magnetization, materials, .. } = experiment;
        let named = Named::new(loaded, materials)?;
        let body = (loaded, loaded.unit(experiment.unit).metres);
        let everything = vec![true; loaded.element_count()];
        let mut layers = vec![Layer::new(&magnetization.state, everything, body, files)?];
        for own in &magnetization.regions {
            let mut covers = vec![false; loaded.element_count()];
            let region = &loaded.regions()[loaded.region(&own.region)?];
            region.tets.iter().for_each(|&element| covers[element as usize] = true);
            layers.push(Layer::new(&own.state, covers, body, files)?);
        }

        let array_ms = loaded.ms.as_ref().map(|ms| ms.iter().copied().fold(0.0, f64::max));
        let given_ms = materials.ms.or(layers[0].file_ms()).or(array_ms);
        let default_ms = given_ms.unwrap_or(DEFAULT_MS);
        let (unnamed, ms): (Vec<f64>, Vec<f64>) = (0..loaded.element_count())
            .map(|element| {
                let top = layers.iter().rfind(|layer| layer.covers[element]).unwrap_or(&layers[0]);
                let share = top.share(element);
                // A state in A/m has its own Ms. Any other takes the file's array, if there is one.
                let array = loaded.ms.as_ref().zip(array_ms).filter(|_| top.file_ms().is_none());
                let of_array =
                    array.map_or(1.0, |(ms, largest)| ms[element] / largest.max(f64::MIN_POSITIVE));
                let unnamed =
                    of_array * share * materials.ms.or(top.file_ms()).unwrap_or(default_ms);
                // An empty cell stays empty, whatever its region.
                (unnamed, named.by_element[element].filter(|_| share > 0.0).unwrap_or(unnamed))
            })
            .unzip();
        let max_ms = ms.iter().copied().fold(0.0, f64::max);
        if max_ms == 0.0 {
            return Err(SessionError::NothingMagnetic);
        }

        let mut notices = named.notices.clone();
        notices
            .extend(layers.iter().flat_map(|layer| layer.notices(loaded, materials.ms.is_some())));
        if array_ms.is_some() && layers[0].file_ms().is_none() {
            notices.push("Ms follows the file's cell array of that name.".into());
        }
        if !matches!(magnetization.state, State::Field { .. }) {
            notices.extend(unused_field_notices(loaded, &ms, given_ms.is_none()));
        }
        let (mut nodes, mut m) = stacked(loaded, &layers, &ms)?;
        match magnetization.simulated.as_ref().map(|file| simulate::read(file, files)).transpose()? {
            Some(moved) if moved.len() == loaded.points().len() => (nodes, m) = (None, moved),
            Some(_) => notices.push("The simulated state belongs to another mesh, so this is the state that it started from.".into()),
            None => {}
        }
        let mut nodes_hasher = DefaultHasher::new();
        nodes.hash(&mut nodes_hasher);

        let mut hasher = DefaultHasher::new();
        ms.iter().for_each(|ms| hasher.write_u64((ms / max_ms).to_bits()));
        Ok(Self {
            key,
            shares_key: hasher.finish(),
            materials: named.materials(loaded.regions(), &unnamed),
            is_magnetic: vertices_of(loaded, |element| ms[element] > 0.0),
            ms,
            max_ms,
            default_ms,
            m,
            nodes,
            nodes_key: nodes_hasher.finish(),
            notices,
        })
    }

    /// Each element's Ms over the largest.
    pub fn shares(&self) -> Vec<f64> {
        self.ms.iter().map(|ms| ms / self.max_ms).collect()
    }
}

/// A file's own magnetization also says where its air is, and Ms. Another state says neither.
fn unused_field_notices(loaded: &LoadedBody, ms: &[f64], ms_is_default: bool) -> Vec<String> {
    let Some((at, mesh)) = loaded.active_field.zip(loaded.mesh()) else { return Vec::new() };
    let VectorField { name, location, values, .. } = &loaded.fields()[at];
    let stated_ms = Imported::ms_of(&loaded.fields()[at]).filter(|_| ms_is_default);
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

/// Each layer's state holds in all of its elements, so m jumps where two layers meet.
fn stacked(
    loaded: &LoadedBody,
    layers: &[Layer],
    ms: &[f64],
) -> Result<(Option<Nodes>, Vec<Vec3>), SessionError> {
    let at_vertices = |layer: &Layer| {
        layer.per_vertex(
            loaded,
            &vertices_of(loaded, |element| layer.covers[element] && ms[element] > 0.0),
        )
    };
    if let [only] = layers
        && only.per_cell().is_none()
    {
        return Ok((None, at_vertices(only)?));
    }
    let mut corners = vec![None; ms.len()];
    for layer in layers {
        let covered = (0..ms.len()).filter(|&element| layer.covers[element] && ms[element] > 0.0);
        if let Some(m) = layer.per_cell() {
            covered.for_each(|tet| corners[tet] = Some([m[tet]; 4]));
        } else {
            let m = at_vertices(layer)?;
            covered
                .for_each(|element| corners[element] = Some(loaded.corners(element).map(|v| m[v])));
        }
    }
    Ok(match loaded.mesh() {
        Some(mesh) => Nodes::new(mesh.points().len(), mesh.tets(), &corners),
        None => (None, corners.into_iter().map(|atom| atom.map_or(Vec3::ZERO, |m| m[0])).collect()),
    })
}

/// Marks the corners of the elements that `keep` selects.
fn vertices_of(loaded: &LoadedBody, keep: impl Fn(usize) -> bool) -> Vec<bool> {
    let mut marked = vec![false; loaded.points().len()];
    let kept = (0..loaded.element_count()).filter(|&element| keep(element));
    kept.flat_map(|element| loaded.corners(element)).for_each(|vertex| marked[vertex] = true);
    marked
}
