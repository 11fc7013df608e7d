use serde::{Deserialize, Serialize};

use super::{
    Body, DEFAULT_RESOLUTION, Experiment, Fit, Magnetization, RegionState, Simulated, StateSpec,
    Unit,
};
use crate::magnetization::Stroke;
use crate::mesh::Vec3;
use crate::mesh::shapes::{Lattice, Shape};
use crate::problem::{Gap, Material, NAMED_MATERIALS, Pose, Properties};
use crate::solver::Accuracy;

/// Another kind of shape starts no finer than this: what is quick for a film takes minutes for a solid.
const FINEST_CARRIED: usize = 22;

/// One thing that a user does to an experiment. Where `region` or `part` is None, it means the whole body.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
pub enum Edit {
    /// Puts another body in. What belonged to the old one is dropped, except for what the two share.
    Body {
        body: Body,
        shared: Shared,
    },
    /// Resizes a shape, or changes its kind. A part of another kind without sizes stays about as large.
    Shape {
        part: Option<String>,
        shape: Shape,
    },
    /// Sets the resolution of the shape, or of every part that is one.
    Resolution {
        resolution: usize,
    },
    Jitter {
        jitter: f64,
    },
    /// Fills the shape with atoms, or without a lattice with tetrahedra.
    Lattice {
        lattice: Option<Lattice>,
    },
    Unit {
        unit: Option<Unit>,
    },
    /// Makes the body the only part of an assembly, with all that was set for it. `unit` is the one that
    /// the body is taken to have.
    MakeParts {
        unit: Option<Unit>,
    },
    /// Adds a part, in place of any body that is no assembly. `has_state` says that its file has an m.
    AddPart {
        name: Option<String>,
        body: Body,
        gap: Option<Gap>,
        has_state: bool,
    },
    /// Adds a part with the body, the materials and the magnetization of another.
    CopyPart {
        part: String,
        gap: Option<Gap>,
    },
    RenamePart {
        part: String,
        name: String,
    },
    RemovePart {
        part: String,
    },
    Turn {
        part: String,
        #[cfg_attr(test, ts(type = "Vec3"))]
        turn: Vec3,
    },
    Move {
        part: String,
        #[cfg_attr(test, ts(type = "Vec3"))]
        offset: Vec3,
    },
    Gap {
        part: String,
        gap: Option<Gap>,
    },
    /// Sets a state, in place of whatever a simulation made of the same part. None unsets it.
    State {
        region: Option<String>,
        state: Option<StateSpec>,
    },
    /// Goes back to the default state everywhere, without any simulated state or strokes.
    ClearStates,
    /// Sets whether every formula is scaled to length 1.
    Normalize {
        normalize: bool,
    },
    /// Keeps a simulation's m, which holds the strokes already. With no parts, goes back to the states.
    Simulated {
        parts: Vec<Simulated>,
    },
    /// Adds a stroke, or lengthens the last one. It is given in the coordinates of the whole body, in
    /// which the part has `pose`.
    Paint {
        part: Option<String>,
        pose: Pose,
        stroke: Stroke,
    },
    ClearStrokes,
    Material {
        region: Option<String>,
        properties: Properties,
    },
    /// Sets Ms, exchange and anisotropy to those of a material that has a name.
    NamedMaterial {
        region: Option<String>,
        name: String,
    },
    /// Unsets Ms.
    ClearMs {
        region: Option<String>,
    },
    /// Unsets every property.
    ClearMaterial {
        region: Option<String>,
    },
    /// Sets the applied mu0 H, in tesla.
    Field {
        #[cfg_attr(test, ts(type = "Vec3"))]
        field: Vec3,
    },
    Alpha {
        alpha: f64,
    },
    Demag {
        demag: bool,
    },
    /// Sets theta, order and leaf size together.
    Accuracy {
        accuracy: Accuracy,
    },
    /// Sets one of the solver's settings.
    Setting {
        #[cfg_attr(test, ts(type = "keyof Settings"))]
        key: String,
        #[cfg_attr(test, ts(type = "Json"))]
        value: serde_json::Value,
    },
    Threads {
        threads: Option<usize>,
    },
}

/// What a new body has in common with the one that it replaces.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Shared {
    pub unit: bool,
    pub regions: Vec<String>,
    /// Whether the two are meshes of one solid, so that strokes and states on a mesh can be kept.
    pub solid: bool,
}

/// Why an edit does not apply to an experiment, with the remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct EditError(pub String);

impl From<&str> for EditError {
    fn from(remedy: &str) -> Self {
        Self(remedy.into())
    }
}

impl Experiment {
    /// The experiment after an edit. This is the only way in which the page, the flags, an address, a
    /// sweep or a lesson changes one. Numbers that are out of range are left to [`Self::check`].
    pub fn apply(&self, edit: Edit) -> Result<Self, EditError> {
        let mut next = self.clone();
        next.change(edit)?;
        // Each method and rule has presets of its own, so the accuracy is kept rather than its numbers.
        let kind = |experiment: &Self| (experiment.method(), experiment.solver.rule);
        if let Some(accuracy) = self.accuracy().filter(|_| kind(self) != kind(&next)) {
            next.solver = next.tuned(accuracy);
        }
        Ok(next)
    }

    /// The experiment after several edits in turn.
    pub fn apply_all(&self, edits: impl IntoIterator<Item = Edit>) -> Result<Self, EditError> {
        edits.into_iter().try_fold(self.clone(), |experiment, edit| experiment.apply(edit))
    }

    fn change(&mut self, edit: Edit) -> Result<(), EditError> {
        let Self { magnetization, materials, micromagnetics, .. } = self;
        match edit {
            Edit::Body { body, shared } => self.replace_body(body, &shared),
            Edit::Shape { part: None, shape } => self.set_shape(shape),
            Edit::Shape { part: Some(part), shape } => self.set_part_shape(&part, shape)?,
            Edit::Resolution { resolution: new } => {
                for body in self.generated_bodies()? {
                    if let Body::Shape { resolution, .. } | Body::Lattice { resolution, .. } = body
                    {
                        *resolution = new;
                    }
                }
            }
            Edit::Jitter { jitter: new } => {
                for body in self.generated_bodies()? {
                    let Body::Shape { jitter, .. } = body else {
                        return Err("it does not apply to a lattice".into());
                    };
                    *jitter = new;
                }
            }
            Edit::Lattice { lattice } => self.fill(lattice)?,
            Edit::Unit { unit } => self.unit = unit,

            Edit::MakeParts { unit } => self.make_parts(unit)?,
            Edit::AddPart { name, body, gap, has_state } => {
                self.add_part(name, body, gap, has_state)
            }
            Edit::CopyPart { part, gap } => self.copy_part(&part, gap)?,
            Edit::RenamePart { part, name } => self.rename_part(&part, name)?,
            Edit::RemovePart { part } => self.remove_part(&part)?,
            Edit::Turn { part, turn } => self.part(&part)?.placement.turn = turn,
            Edit::Move { part, offset } => self.part(&part)?.placement.offset = offset,
            Edit::Gap { part, gap } => self.part(&part)?.placement.gap = gap,

            Edit::State { region, state } => magnetization.set(region, state),
            Edit::ClearStates => *magnetization = Magnetization::default(),
            Edit::Normalize { normalize: new } => {
                for state in magnetization.states_mut() {
                    if let StateSpec::Formula { normalize, .. } = state {
                        *normalize = new;
                    }
                }
            }
            Edit::Simulated { parts } => magnetization.keep_simulated(parts),
            Edit::Paint { part, pose, stroke } => self.paint(part, pose, &stroke)?,
            Edit::ClearStrokes => magnetization.strokes.clear(),

            Edit::Material { region, properties } => materials.set(region, properties),
            Edit::NamedMaterial { region, name } => {
                let known =
                    || format!("use {}", NAMED_MATERIALS.map(|known| known.name).join(", "));
                let material = Material::named(&name).ok_or_else(|| EditError(known()))?;
                if region.is_none() {
                    materials.name = Some(name.trim().to_lowercase());
                }
                // DMI comes from an interface, so a choice of material leaves it alone.
                materials.set(region, Properties { dmi: None, ..material.into() });
            }
            Edit::ClearMs { region } => {
                materials.clear(
                    region.as_deref(),
                    Properties { ms: Some(0.0), ..Properties::default() },
                );
            }
            Edit::ClearMaterial { region } => {
                materials.clear(region.as_deref(), Material::default().into())
            }
            Edit::Field { field } => micromagnetics.field = field,
            Edit::Alpha { alpha } => micromagnetics.alpha = alpha,
            Edit::Demag { demag } => micromagnetics.demag = demag,

            Edit::Accuracy { accuracy } => self.solver = self.tuned(accuracy),
            Edit::Setting { key, value } => {
                self.solver
                    .set(&key, &value)
                    .map_err(|cause| EditError(format!("{key} is {value}: {cause}")))?;
            }
            Edit::Threads { threads } => self.threads = threads,
        }
        Ok(())
    }

    pub(super) fn replace_body(&mut self, body: Body, shared: &Shared) {
        let is_generated = |body: &Body| !matches!(body, Body::File { .. } | Body::Atoms { .. });
        self.unit =
            self.unit.filter(|_| shared.unit || is_generated(&self.body) && is_generated(&body));
        self.body = body;
        let is_shared = |region: &String| shared.regions.contains(region);
        self.materials.regions.retain(|set| is_shared(&set.region));

        let Magnetization { state, regions, simulated, strokes } = &mut self.magnetization;
        let is_kept = |state: &StateSpec| match state {
            StateSpec::Preset(_) | StateSpec::Formula { .. } => true,
            StateSpec::File { .. } => shared.solid,
            StateSpec::Field { .. } => false,
        };
        if !is_kept(state) {
            *state = StateSpec::default();
        }
        regions.retain(|set| is_shared(&set.region) && is_kept(&set.state));
        simulated.retain(|_| shared.solid);
        strokes.retain(|_| shared.solid);
    }

    fn set_shape(&mut self, new: Shape) {
        let mut body = self.body.clone();
        match &mut body {
            Body::Shape { shape, .. } | Body::Lattice { shape, .. } if shape.name == new.name => {
                *shape = new;
                self.body = body;
                return;
            }
            Body::Shape { shape, resolution, .. } | Body::Lattice { shape, resolution, .. } => {
                (*shape, *resolution) = (new, FINEST_CARRIED.min(*resolution));
            }
            _ => body = Body::Shape { shape: new, resolution: DEFAULT_RESOLUTION, jitter: 0.0 },
        }
        self.replace_body(body, &Shared::default());
    }

    fn fill(&mut self, lattice: Option<Lattice>) -> Result<(), EditError> {
        if !self.body.parts().is_empty() {
            return Err("it does not apply to parts".into());
        }
        for body in self.generated_bodies()? {
            if let Body::Shape { shape, resolution, .. } | Body::Lattice { shape, resolution, .. } =
                body.clone()
            {
                *body = match lattice {
                    Some(lattice) => Body::Lattice { lattice, shape, resolution },
                    None => Body::Shape { shape, resolution, jitter: 0.0 },
                };
            }
        }
        Ok(())
    }

    /// The shape or lattice, or those parts that are shapes.
    fn generated_bodies(&mut self) -> Result<Vec<&mut Body>, EditError> {
        match &mut self.body {
            Body::Assembly { parts } => Ok(parts
                .iter_mut()
                .map(|part| &mut part.body)
                .filter(|body| body.shape().is_some())
                .collect()),
            Body::File { .. } | Body::Atoms { .. } => {
                Err("it applies to a generated shape, not to a file".into())
            }
            generated => Ok(vec![generated]),
        }
    }

    fn paint(
        &mut self,
        part: Option<String>,
        pose: Pose,
        stroke: &Stroke,
    ) -> Result<(), EditError> {
        let shape = match &part {
            Some(part) => self.part(part)?.body.shape().cloned(),
            None => self.body.shape().cloned(),
        };
        let stroke = Stroke { part, shape, ..in_frame(stroke, pose) };
        let strokes = &mut self.magnetization.strokes;
        strokes.pop_if(|last| stroke.continues(last));
        strokes.push(stroke);
        Ok(())
    }
}

impl Simulated {
    /// Whether a region, or with None the whole body, has anything in this state's part.
    fn meets(&self, region: Option<&str>) -> bool {
        let owner = region.and_then(|region| region.split('/').next());
        self.part.as_ref().zip(owner).is_none_or(|(part, owner)| part.eq_ignore_ascii_case(owner))
    }
}

impl Magnetization {
    fn keep_simulated(&mut self, parts: Vec<Simulated>) {
        let regions = self.regions.iter_mut().map(|set| (Some(&set.region[..]), &mut set.state));
        for (region, state) in [(None, &mut self.state)].into_iter().chain(regions) {
            if let StateSpec::File { fit: Some(Fit { shape: shape @ None, .. }), .. } = state {
                let own = parts.iter().find(|simulated| simulated.meets(region));
                *shape = own.and_then(|own| own.body.as_ref()?.shape().cloned());
            }
        }
        self.strokes.retain(|_| parts.is_empty());
        self.simulated = parts;
    }

    fn set(&mut self, region: Option<String>, state: Option<StateSpec>) {
        self.simulated.retain(|simulated| !simulated.meets(region.as_deref()));
        match region {
            None => self.state = state.unwrap_or_default(),
            Some(region) => {
                self.regions.retain(|set| set.region != region);
                self.regions.extend(state.map(|state| RegionState { region, state }));
            }
        }
    }
}

/// A stroke in the whole body's coordinates, as the part with `pose` sees it.
pub fn in_frame(stroke: &Stroke, pose: Pose) -> Stroke {
    let path = stroke.path.iter().map(|&point| pose.unplace(point)).collect();
    Stroke::new(path, stroke.radius / pose.scale, pose.rotation.transpose() * stroke.direction)
}
