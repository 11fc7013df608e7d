use super::{Session, SessionError};
use crate::catalog::rounded;
use crate::experiment::{Body, Edit, Experiment, Simulated};
use crate::io::{self, csv};
use crate::mesh::Vec3;
use crate::problem::{Interpolant, PartState, PlacedPart, Problem};
use crate::solver::check_length;

impl Session {
    /// The edit that makes a simulation's m the state of the experiment that it ran on.
    pub fn keep_simulated(
        &mut self,
        experiment: &Experiment,
        m: &[Vec3],
    ) -> Result<Edit, SessionError> {
        let body = self.load(&experiment.body, experiment.unit)?;
        check_length("m", m.len(), body.points().len(), "vertices")?;
        let bodies: Vec<&Body> = experiment.body.parts().iter().map(|part| &part.body).collect();
        let keep = |(index, part): (usize, PlacedPart)| {
            let mut table = csv::Writer::new(["mx", "my", "mz"], |value| rounded(value, 11));
            for &m in &m[part.vertices] {
                table.vectors([part.pose.rotation.transpose() * m]).end_row();
            }
            let file = self.files.add("simulated.csv", table.take().into_bytes());
            let body = bodies.get(index).copied().unwrap_or(&experiment.body).clone();
            Simulated { file, part: part.name, body: Some(body) }
        };
        Ok(Edit::Simulated { parts: body.parts().into_iter().enumerate().map(keep).collect() })
    }

    pub(super) fn read_simulated(&self, simulated: &Simulated) -> Result<Vec<Vec3>, SessionError> {
        Ok(csv::read_vectors(&simulated.file.name, &io::text(&self.input(&simulated.file)?)?)?)
    }

    /// Lays a part's simulated state over its `ground`, and says whether it has one.
    pub(super) fn lay_simulated(
        &self,
        all: &[Simulated],
        problem: &Problem,
        part: &PlacedPart,
        ground: &mut PartState,
        notices: &mut Vec<String>,
    ) -> Result<bool, SessionError> {
        let Some(simulated) = all.iter().rfind(|own| own.part == part.name || own.part.is_none())
        else {
            return Ok(false);
        };
        let mut m = self.read_simulated(simulated)?;
        let old = simulated.body.as_ref().map(|body| self.body(body, None)).transpose()?;
        let Some(old) =
            old.filter(|old| old.points().len() == m.len() && m.iter().all(|m| m.is_finite()))
        else {
            notices.push("The simulated state belongs to another mesh, so this is the state that it started from.".into());
            return Ok(false);
        };
        let new = &part.body;
        if (old.points(), old.tets()) != (new.points(), new.tets()) {
            let was_magnetic =
                |tet: usize| old.corners(tet).iter().all(|&vertex| m[vertex] != Vec3::ZERO);
            let known = Interpolant::new((old.points(), old.tets()), &m, was_magnetic);
            let unstretch = new
                .shape
                .as_ref()
                .zip(old.shape.as_ref())
                .and_then(|(new, old)| new.stretch_to(old));
            let place = |point| unstretch.as_ref().map_or(point, |unstretch| unstretch(point));
            let is_magnetic =
                new.vertices_of(|element| problem.ms()[part.elements.start + element] > 0.0);
            m = known
                .at_vertices(new, &is_magnetic, &place)
                .iter()
                .map(|found| found.value)
                .collect();
            notices.push(format!(
                "The simulated state was {}interpolated from the mesh that it was made on, so it may no \
                 longer be at rest.",
                if unstretch.is_some() { "stretched with the shape, and " } else { "" }
            ));
        }
        // What was air during the simulation has no simulated m, and keeps that of the states.
        let under = ground.vertex_means(part, problem.ms());
        let either = |(m, under): (Vec3, Vec3)| if m == Vec3::ZERO { under } else { m };
        *ground = PartState::continuous(m.into_iter().zip(under).map(either).collect());
        Ok(true)
    }
}
