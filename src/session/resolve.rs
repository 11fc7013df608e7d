use std::collections::HashMap;
use std::sync::Arc;

use super::layer::{Layer, Layers};
use super::state_file::StateFile;
use super::{Session, SessionError};
use crate::catalog::rounded;
use crate::experiment::words::state_word;
use crate::experiment::{Experiment, Materials, StateSpec};
use crate::io::units::MU0;
use crate::magnetization::{Painting, Stroke};
use crate::mesh::Vec3;
use crate::problem::{
    Composition, LoadedBody, Material, PartState, PlacedPart, Problem, ProblemError, Properties,
    State, is_air,
};

/// In A/m: about permalloy's.
pub const DEFAULT_MS: f64 = 8e5;

/// The problem that an experiment stands for, and its state before the strokes.
pub struct Resolved {
    pub key: u64,
    problem: Problem,
    grounds: Vec<PartState>,
    /// For each part, the strokes that were painted last. They only save time.
    paintings: Vec<Option<Painting>>,
    /// The states that show somewhere, in words.
    origins: Vec<String>,
    stroke_count: usize,
}

impl Resolved {
    /// `experiment` must be anchored, and `body` must be its own.
    pub fn new(
        key: u64,
        session: &Session,
        experiment: &Experiment,
        body: Arc<LoadedBody>,
        is_saturated: bool,
    ) -> Result<Self, SessionError> {
        let Experiment { magnetization, materials, .. } = experiment;
        let (parts, count) = (body.parts(), body.element_count());
        let mut states = vec![(None, &magnetization.state, vec![true; count])];
        for own in &magnetization.regions {
            let mut covers = vec![false; count];
            body.elements_of(&own.region)?
                .iter()
                .for_each(|&element| covers[element as usize] = true);
            states.push((Some(&own.region[..]), &own.state, covers));
        }
        let mut files = HashMap::new();
        for state in magnetization.states() {
            if let StateSpec::File { file, .. } = state
                && !files.contains_key(&file.id)
            {
                files.insert(file.id.clone(), StateFile::read(&session.input(file)?)?);
            }
        }
        // A file need have no values where Ms is 0 whatever the state.
        let may_be_magnetic = compose(&body, materials, DEFAULT_MS, vec![1.0; count])?.ms;
        let mut stacks = Vec::new();
        for part in &parts {
            let mut layers = Vec::new();
            for (region, state, covers) in &states {
                let covers = &covers[part.elements.clone()];
                if covers.contains(&true) {
                    let wanted = |element: usize| {
                        covers[element] && may_be_magnetic[part.elements.start + element] > 0.0
                    };
                    let mut layer = Layer::new(*region, state, covers);
                    layer.import((&body, part), &files, &wanted, is_saturated)?;
                    layers.push(layer);
                }
            }
            stacks.push(Layers { part, layers, materials });
        }

        let unnamed_ms = stacks.iter().flat_map(Layers::ms).collect();
        let default_ms =
            if let [only] = &stacks[..] { only.given_ms() } else { materials.whole.ms };
        let mut composition =
            compose(&body, materials, default_ms.unwrap_or(DEFAULT_MS), unnamed_ms)?;
        // An empty cell stays empty, whatever its region.
        let is_empty = stacks.iter().flat_map(Layers::empty_elements);
        composition.ms.iter_mut().zip(is_empty).filter(|pair| pair.1).for_each(|(ms, _)| *ms = 0.0);
        let mut problem = Problem::composed(body.clone(), body.unit(experiment.unit), composition)?;

        let mut notices = material_notices(&problem, materials);
        let (mut grounds, mut origins) = (Vec::new(), Vec::new());
        for stack in &stacks {
            let (part, ms) = (stack.part, &problem.ms()[stack.part.elements.clone()]);
            let mut ground = stack.state(ms)?;
            let mut own_notices = stack.notices(ms);
            let is_simulated = session.lay_simulated(
                &magnetization.simulated,
                &problem,
                part,
                &mut ground,
                &mut own_notices,
            )?;
            notices.extend(own_notices.iter().map(|notice| part.notice(notice)));
            let shown = stack
                .shown(ms)
                .map(|(region, state)| (region.or(part.name.as_deref()), state_word(state)));
            let simulated = (part.name.as_deref(), "the state that a simulation came to".into());
            origins.extend(if is_simulated { vec![simulated] } else { shown.collect() });
            grounds.push(ground);
        }
        let (paintings, origins) = (vec![None; parts.len()], in_words(&origins, &parts));
        problem.notices = notices;
        Ok(Self { key, problem, grounds, paintings, origins, stroke_count: 0 })
    }

    /// The state with its strokes, of the problem in an applied field.
    pub fn state(&mut self, strokes: &[Stroke], field: Vec3) -> Result<State, ProblemError> {
        let mut parts = self.grounds.clone();
        for ((part, own), painting) in
            self.problem.body().parts().iter().zip(&mut parts).zip(&mut self.paintings)
        {
            let strokes: Vec<Stroke> =
                strokes.iter().filter(|stroke| stroke.part == part.name).cloned().collect();
            if !strokes.is_empty() {
                let at_nodes = own.nodes.as_ref().map(|nodes| nodes.points(part.body.points()));
                let points = at_nodes.as_deref().unwrap_or(part.body.points());
                let painted = Painting::new(
                    part.body.shape.as_ref(),
                    points,
                    &own.m,
                    &strokes,
                    painting.as_ref(),
                );
                own.m.clone_from(&painting.insert(painted).m);
            }
        }
        self.stroke_count = strokes.len();
        Ok(State::of_parts(&self.problem.clone().with_field(field)?, parts))
    }

    pub fn origin(&self) -> String {
        let strokes = match self.stroke_count {
            0 => String::new(),
            1 => ", with 1 stroke".into(),
            count => format!(", with {count} strokes"),
        };
        self.origins.join("; ") + &strokes
    }
}

/// Gives the air and the regions their properties. Every other element keeps its `unnamed_ms`.
fn compose(
    body: &LoadedBody,
    materials: &Materials,
    default_ms: f64,
    unnamed_ms: Vec<f64>,
) -> Result<Composition, ProblemError> {
    let base = materials.whole.laid_over(Material::new(default_ms, 0.0));
    let mut composition = Composition::new(body, base, unnamed_ms);
    for air in body.regions().iter().filter(|region| is_air(region)) {
        composition.assign(
            body,
            &air.name,
            Properties { ms: Some(0.0), ..Properties::default() },
        )?;
    }
    for set in &materials.regions {
        composition.assign(body, &set.region, set.properties)?;
    }
    Ok(composition)
}

fn material_notices(problem: &Problem, materials: &Materials) -> Vec<String> {
    let body = problem.body();
    let typed = materials.all().filter_map(|(region, properties)| Some((region, properties.ms?)));
    let typed: Vec<(Option<&str>, f64)> = typed.collect();
    let is_set = |index| {
        typed
            .iter()
            .filter_map(|set| set.0)
            .any(|name| body.region(name).is_ok_and(|at| at == index))
    };
    let air = body.regions().iter().enumerate().filter(|&(index, region)| {
        is_air(region)
            && !is_set(index)
            && region.tets.iter().any(|&tet| problem.ms()[tet as usize] == 0.0)
    });
    let of_air =
        air.map(|(_, air)| format!("The region {:?} has Ms = 0, because of its name.", air.name));
    let weak = typed.iter().map(|set| set.1).find(|ms| (0.01..=3.0).contains(ms)).map(|ms| {
        let (ms, meant) = (rounded(ms, 6), rounded(ms / MU0, 4));
        format!("An Ms of {ms} A/m is very weak. If you meant {ms} T, which is {meant} A/m, write {ms}T.")
    });
    of_air.chain(weak).collect()
}

/// Names each state with its region. A state that all the parts have is named once, without them.
fn in_words(origins: &[(Option<&str>, String)], parts: &[PlacedPart]) -> Vec<String> {
    let is_common = origins.len() == parts.len()
        && origins
            .iter()
            .zip(parts)
            .all(|((region, word), part)| *region == part.name.as_deref() && *word == origins[0].1);
    let with_region = |(region, word): &(Option<&str>, String)| match region {
        Some(region) if !is_common => format!("{word} in {region:?}"),
        _ => word.clone(),
    };
    origins.iter().take(if is_common { 1 } else { usize::MAX }).map(with_region).collect()
}
