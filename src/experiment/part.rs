//! The parts of an assembly, and the edits that take along all that belongs to one.
//!
//! A part's name is also that of its region, and `part/name` is a region or a field within it.

use serde::{Deserialize, Serialize};

use super::{
    Body, Edit, EditError, Experiment, ExperimentError, RegionState, Shared, StateSpec, Unit,
};
use crate::catalog::{Quantity, rounded};
use crate::mesh::shapes::Shape;
use crate::problem::{Gap, Placement};

pub const MAX_PARTS: usize = 64;

/// One body of an assembly.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Part {
    pub name: String,
    /// A shape or a mesh file.
    pub body: Body,
    #[serde(flatten)]
    pub placement: Placement,
}

impl Part {
    pub(super) fn check_all(parts: &[Self]) -> Result<(), ExperimentError> {
        if !(1..=MAX_PARTS).contains(&parts.len()) {
            return Err(ExperimentError::PartCount(parts.len()));
        }
        for (index, Self { name, body, placement }) in parts.iter().enumerate() {
            let Placement { turn, gap, offset, takes_unit: _ } = placement;
            let fault = if name.trim().is_empty() || name.contains(['=', '/']) {
                "give it a name without = or /"
            } else if parts[..index].iter().any(|other| other.name == *name) {
                "another part has its name, so rename one"
            } else if !matches!(body, Body::Shape { .. } | Body::File { .. }) {
                "make it a shape or a mesh file"
            } else if index == 0 && gap.is_some() {
                "no part comes before it, so give the gap to the next one"
            } else if !(turn.is_finite()
                && offset.is_finite()
                && gap.is_none_or(|gap| gap.width.is_finite()))
            {
                "give its place in finite numbers"
            } else {
                body.check()?;
                continue;
            };
            return Err(ExperimentError::Part { name: name.clone(), fault });
        }
        Ok(())
    }
}

impl Experiment {
    pub(super) fn part(&mut self, name: &str) -> Result<&mut Part, EditError> {
        let Body::Assembly { parts } = &mut self.body else {
            return Err("name a part first".into());
        };
        parts.iter_mut().find(|part| part.name == name).ok_or("no part has that name".into())
    }

    pub(super) fn make_parts(&mut self, unit: Option<Unit>) -> Result<(), EditError> {
        match self.body {
            Body::Assembly { .. } => return Ok(()),
            Body::Atoms { .. } => {
                return Err(
                    "Atoms from a file cannot be a part: choose a shape or open a mesh first."
                        .into(),
                );
            }
            Body::Lattice { .. } => *self = self.apply(Edit::Lattice { lattice: None })?,
            Body::Shape { .. } | Body::File { .. } => {}
        }
        let name = self.unused_name();
        self.rename(&|old| Some(old.map_or(name.clone(), |old| format!("{name}/{old}"))));
        // A state from a file fits only this part, and not those that will be added.
        let magnetization = &mut self.magnetization;
        if matches!(magnetization.state, StateSpec::Field { .. } | StateSpec::File { .. }) {
            let state = std::mem::take(&mut magnetization.state);
            magnetization.regions.insert(0, RegionState { region: name.clone(), state });
        }
        // A unit that was chosen for a file goes on overriding any that the file states.
        let takes_unit = self.unit.is_some() && self.body.shape().is_none();
        let placement = Placement { takes_unit, ..Placement::default() };
        let part = Part { name, body: self.body.clone(), placement };
        (self.body, self.unit) = (Body::Assembly { parts: vec![part] }, self.unit.or(unit));
        Ok(())
    }

    pub(super) fn add_part(
        &mut self,
        name: Option<String>,
        body: Body,
        gap: Option<Gap>,
        has_state: bool,
    ) {
        if self.body.parts().is_empty() {
            self.replace_body(Body::Assembly { parts: Vec::new() }, &Shared::default());
        }
        let name = name.unwrap_or_else(|| self.unused_name());
        if has_state {
            let state = StateSpec::Field { name: name.clone() };
            self.magnetization.regions.push(RegionState { region: name.clone(), state });
        }
        if let Body::Assembly { parts } = &mut self.body {
            parts.push(Part { name, body, placement: Placement { gap, ..Placement::default() } });
        }
    }

    pub(super) fn copy_part(&mut self, part: &str, gap: Option<Gap>) -> Result<(), EditError> {
        let Part { body, placement: Placement { takes_unit, .. }, .. } = self.part(part)?.clone();
        let (name, mut copy) = (self.unused_name(), self.clone());
        copy.rename(&|old| Some(format!("{name}{}", within(old?, part)?)));
        self.materials.regions.extend(copy.materials.regions);
        self.magnetization.regions.extend(copy.magnetization.regions);
        self.magnetization.simulated.extend(copy.magnetization.simulated);
        self.magnetization.strokes.extend(copy.magnetization.strokes);
        self.add_part(Some(name.clone()), body, gap, false);
        self.part(&name)?.placement.takes_unit = takes_unit;
        Ok(())
    }

    pub(super) fn rename_part(&mut self, part: &str, name: String) -> Result<(), EditError> {
        self.part(part)?.name.clone_from(&name);
        self.rename(&|old| {
            old.map(|old| within(old, part).map_or(old.into(), |rest| format!("{name}{rest}")))
        });
        Ok(())
    }

    pub(super) fn remove_part(&mut self, part: &str) -> Result<(), EditError> {
        self.part(part)?;
        if let Body::Assembly { parts } = &mut self.body {
            parts.retain(|other| other.name != part);
            parts.iter_mut().take(1).for_each(|first| first.placement.gap = None);
        }
        // The air of all parts is one region, which only a file can bring.
        let may_have_air =
            self.body.parts().iter().any(|part| part.body.shape().is_none() || part.name == "air");
        let is_kept = |old: &&str| within(old, part).is_none() && (may_have_air || *old != "air");
        self.rename(&|old| old.filter(is_kept).map(Into::into));
        Ok(())
    }

    pub(super) fn set_part_shape(&mut self, part: &str, new: Shape) -> Result<(), EditError> {
        let Body::Shape { shape, .. } = &mut self.part(part)?.body else {
            return Err("the part is a file, and has no shape to change".into());
        };
        let is_same_kind = shape.name == new.name;
        *shape = if is_same_kind || !new.sizes.is_empty() { new } else { as_large_as(shape, new) };
        if !is_same_kind {
            // The part keeps its own material and state, but nothing that was made on the old shape.
            self.rename(&|old| {
                old.filter(|old| within(old, part).is_none_or(str::is_empty)).map(Into::into)
            });
            let (magnetization, own) = (&mut self.magnetization, Some(part));
            magnetization.simulated.retain(|simulated| simulated.part.as_deref() != own);
            magnetization.strokes.retain(|stroke| stroke.part.as_deref() != own);
            magnetization
                .regions
                .retain(|set| set.region != part || !matches!(set.state, StateSpec::File { .. }));
        }
        Ok(())
    }

    fn unused_name(&self) -> String {
        let parts = self.body.parts();
        let mut names = (parts.len() + 1..).map(|number| format!("part {number}"));
        names.find(|name| parts.iter().all(|part| part.name != *name)).unwrap_or_default()
    }

    /// Changes every name of a part, a region or a field that the experiment mentions, and drops what
    /// gets no new name. A stroke or a simulated state of a body without parts has no old name.
    fn rename(&mut self, new_name: &dyn Fn(Option<&str>) -> Option<String>) {
        let renamed = |name: &mut String| new_name(Some(name)).map(|new| *name = new).is_some();
        let moved = |part: &mut Option<String>| {
            *part = new_name(part.as_deref());
            part.is_some()
        };
        let keeps_state = |state: &mut StateSpec| match state {
            StateSpec::Field { name } => renamed(name),
            _ => true,
        };
        let magnetization = &mut self.magnetization;
        self.materials.regions.retain_mut(|set| renamed(&mut set.region));
        if !keeps_state(&mut magnetization.state) {
            magnetization.state = StateSpec::default();
        }
        magnetization
            .regions
            .retain_mut(|set| renamed(&mut set.region) && keeps_state(&mut set.state));
        magnetization.simulated.retain_mut(|simulated| moved(&mut simulated.part));
        magnetization.strokes.retain_mut(|stroke| moved(&mut stroke.part));
    }
}

/// If `name` is `part` or lies within it, what follows the part's name: nothing, or `/` and more.
fn within<'a>(name: &'a str, part: &str) -> Option<&'a str> {
    name.strip_prefix(part).filter(|rest| rest.is_empty() || rest.starts_with('/'))
}

/// `new` with its default sizes, scaled so that its first size is that of `old`.
fn as_large_as(old: &Shape, new: Shape) -> Shape {
    let parameters = new.name.entry().parameters;
    let scale = old.name.entry().complete(&old.sizes)[0] / parameters[0].default;
    let sizes = parameters.iter().map(|parameter| match parameter.kind {
        Quantity::Length => {
            rounded(parameter.default * scale, 3).parse().unwrap_or(parameter.default)
        }
        _ => parameter.default,
    });
    Shape { sizes: sizes.collect(), ..new }
}
