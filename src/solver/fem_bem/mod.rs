//! Finite and boundary elements, after Fredkin and Koehler.
//!
//! ```text
//! 1. Neumann       integral of grad(u1) . grad(phi_j) = integral of M . grad(phi_j)   in the magnets
//! 2. Double layer  u(x) = (1/4 pi) [ angle(x) u1(x) + integral of u1 d(1/R)/dn dS ]    on their skin
//! 3. Dirichlet     the equations of step 1 for u itself, with the skin's values fixed
//! ```
//!
//! angle(x) is the solid angle that the magnets fill at x. Step 2 holds anywhere in space, so it
//! also gives u in the air, which needs no mesh.

mod cholesky; // sparse factors of part of the stiffness matrix
mod dense; // the dense steps of that factorisation
mod dissection; // an order of elimination that keeps the factors sparse
mod double_layer; // the dense matrix
mod jumps; // the term angle(x) u1(x)
mod skin; // the magnets' outer faces
mod stiffness; // the finite-element matrices

use super::report::{Monitor, Stopwatch};
use super::{Body, Engine, Holding, Magnetization, Precision, SolveError, Stage, memory};
use crate::mesh::{Vec3, tets_at_vertices, vertex_bodies};
use crate::parallel;
use cholesky::{Analysis, Factor};
use double_layer::DoubleLayer;
use jumps::Jumps;
use skin::Skin;
use stiffness::Stiffness;

const REMEDY: &str = "FEM/BEM's dense matrix grows with the square of the surface, \
                      so use the Tet FMM or a coarser mesh";

struct FemBem {
    stiffness: Stiffness,
    neumann: Factor,
    /// The vertices that get their u from step 2.
    targets: Vec<u32>,
    jumps: Jumps,
    layer: DoubleLayer,
    dirichlet: Factor,
}

pub fn plan(body: &Body, monitor: &mut Monitor) -> Result<Box<dyn Engine>, SolveError> {
    if !body.is_mesh() {
        return Err(SolveError::NeedsTetrahedra);
    }
    let (points, tets) = (body.points(), body.magnetic_tets());
    let (skin, is_target, targets, jumps, stiffness) = monitor.stage(Stage::Assembly, |_| {
        let tets_at = tets_at_vertices(points.len(), tets);
        let skin = Skin::new(body, &tets_at);
        memory::ensure(DoubleLayer::estimate(&skin, skin.vertices.len()), REMEDY)?;

        // Where bodies overlap, each has charges that the other's equations do not know of.
        let hosts = jumps::hosts(body);
        let mut is_target: Vec<bool> = (0..points.len())
            .map(|vertex| tets_at.of(vertex).is_empty() || !hosts.of(vertex).is_empty())
            .collect();
        skin.vertices.iter().for_each(|&vertex| is_target[vertex as usize] = true);
        let targets: Vec<u32> =
            (0..points.len() as u32).filter(|&vertex| is_target[vertex as usize]).collect();
        let jumps = Jumps::new(body, &targets, [&tets_at, &hosts]);
        Ok::<_, SolveError>((skin, is_target, targets, jumps, Stiffness::new(body, &tets_at)))
    })??;

    let (neumann, dirichlet) = monitor.stage(Stage::Factorisation, |_| {
        let inner = (0..points.len() as u32).filter(|&vertex| !is_target[vertex as usize]);
        let (neumann, dirichlet) = parallel::join(
            || Analysis::new(&stiffness, points, all_but_one_per_body(body)),
            || Analysis::new(&stiffness, points, inner.collect()),
        );
        let dense = DoubleLayer::estimate(&skin, targets.len());
        memory::ensure(dense + neumann.estimate() + dirichlet.estimate(), REMEDY)?;
        let (neumann, dirichlet) = parallel::join(|| neumann.factorise(), || dirichlet.factorise());
        Ok::<_, SolveError>((neumann?, dirichlet?))
    })??;

    let places: Vec<Vec3> = targets.iter().map(|&vertex| points[vertex as usize]).collect();
    let layer =
        monitor.stage(Stage::DoubleLayer, |progress| DoubleLayer::new(skin, &places, progress))?;
    Ok(Box::new(FemBem { stiffness, neumann, targets, jumps, layer, dirichlet }))
}

/// The Neumann problem leaves a constant free in each body, so its first vertex is held at zero.
fn all_but_one_per_body(body: &Body) -> Vec<u32> {
    let bodies = vertex_bodies(body.points().len(), &mut body.magnetic_tets().iter());
    let mut is_held = vec![false; bodies.len()];
    let is_free =
        |&vertex: &u32| std::mem::replace(&mut is_held[bodies[vertex as usize] as usize], true);
    (0..bodies.len() as u32).filter(is_free).collect()
}

impl Engine for FemBem {
    fn potential(
        &self,
        body: &Body,
        m: &Magnetization,
        watch: &mut Stopwatch,
    ) -> Result<Vec<f64>, SolveError> {
        let mut load = self.stiffness.load(m.vertex_means());
        if let Some(jumps) = m.jumps(body) {
            stiffness::add_load(body, &jumps, &mut load);
        }
        let mut u1 = vec![0.0; load.len()];
        self.neumann.solve(&load, &mut u1);
        watch.lap(Stage::Neumann);

        let mut u = vec![0.0; load.len()];
        for (row, (&vertex, layer)) in self.targets.iter().zip(self.layer.times(&u1)).enumerate() {
            u[vertex as usize] = self.jumps.at(row, &u1) + layer;
        }
        watch.lap(Stage::DoubleLayer);

        self.stiffness.subtract_product(&u, &mut load);
        self.dirichlet.solve(&load, &mut u);
        watch.lap(Stage::Dirichlet);
        Ok(u)
    }

    fn storage(&self) -> Vec<Holding> {
        let sparse = self.stiffness.bytes() + self.jumps.bytes() + size_of_val(&self.targets[..]);
        vec![
            Holding { name: "Double layer", bytes: self.layer.bytes() },
            Holding { name: "Neumann factor", bytes: self.neumann.bytes() },
            Holding { name: "Dirichlet factor", bytes: self.dirichlet.bytes() },
            Holding { name: "Sparse matrices", bytes: sparse },
        ]
    }

    /// The precision of the dense matrix. The factors are f64.
    fn precision(&self) -> Precision {
        Precision::Single
    }
}
