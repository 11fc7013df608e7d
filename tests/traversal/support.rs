use std::sync::Arc;

use fastrand::Rng;
use proptest::test_runner::{Config, RngSeed};
use tetrapole::inspect::Inspector;
use tetrapole::mesh::shapes::{Shape, ShapeKind};
use tetrapole::solver::Body;
use tetrapole::trace::{Cell, Trace};
use tetrapole::{Mesh, Rule, Settings, Vec3};

pub const RULES: [Rule; 2] = [Rule::Fast, Rule::Paper];

pub fn cases(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() }
}

pub fn path(name: &str) -> String {
    format!("{}/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// A rough bar, long enough to have far pairs at several levels under both rules.
pub fn bar() -> Mesh {
    Shape::new(ShapeKind::Box, &[8.0, 1.0, 1.0]).mesh(33, 0.5).unwrap()
}

pub fn settings(rule: Rule) -> Settings {
    Settings { rule, theta: 0.7, order: 4, leaf: 6, ..Settings::default() }
}

pub fn inspector(mesh: &Mesh, settings: Settings) -> Inspector {
    let body = Body::new(mesh, &vec![1.0; mesh.tets().len()]).unwrap();
    Inspector::of_body(Arc::new(body), settings, None).unwrap()
}

pub fn random_vectors(count: usize, random: &mut Rng) -> Vec<Vec3> {
    (0..count).map(|_| Vec3::new(random.f64(), random.f64(), random.f64()) - 0.5).collect()
}

/// The solver's trace of a random cloud.
pub fn own_trace(random: &mut Rng) -> Trace {
    let points = random_vectors(random.usize(60..200), random);
    let (rule, leaf) = (RULES[random.usize(..2)], random.usize(1..6));
    let settings = Settings { leaf, theta: 0.5 + random.f64(), ..settings(rule) };
    Trace::of(&Body::of_dipoles(&points).unwrap().decide(&settings).unwrap())
}

/// A sound trace such as Tetrapole would never write: several roots, empty cells, only children,
/// near pairs of whole subtrees, and the cells in random order.
pub fn odd_trace(random: &mut Rng) -> Trace {
    let mut points = random_vectors(random.usize(30..90), random);
    points.iter_mut().zip(0..).for_each(|(point, at)| point.x += 0.3 * f64::from(at));
    let mut trace = Trace::with_theta(0.6, points, vec![], [vec![], vec![]]);
    let mut children = Vec::new();
    let all = trace.points.len() as u32;
    let roots = divide(&mut trace, &mut children, None, (0, all), random);
    let mut stack: Vec<_> =
        roots.iter().flat_map(|&t| roots.iter().map(move |&s| (t, s))).collect();
    while let Some((target, source)) = stack.pop() {
        let (reach, distance) = trace.separation(target, source);
        let [targets, sources] = [target, source].map(|cell| &children[cell as usize]);
        if reach < trace.theta.unwrap() * distance {
            trace.lists[0].pairs.push([target, source]);
        } else if targets.len() + sources.len() == 0 || trace.area(target, source) < 12 {
            trace.lists[1].pairs.push([target, source]);
        } else if sources.is_empty() || (!targets.is_empty() && random.bool()) {
            stack.extend(targets.iter().map(|&child| (child, source)));
        } else {
            stack.extend(sources.iter().map(|&child| (target, child)));
        }
    }
    renumbered(&trace, random)
}

fn divide(
    trace: &mut Trace,
    children: &mut Vec<Vec<u32>>,
    parent: Option<u32>,
    (start, end): (u32, u32),
    random: &mut Rng,
) -> Vec<u32> {
    let mut cuts: Vec<u32> = (0..random.usize(1..4)).map(|_| random.u32(start..=end)).collect();
    cuts.extend([start, end]);
    cuts.sort_unstable();
    let part = |&[start, end]: &[u32; 2]| {
        let own = &trace.points[start as usize..end as usize];
        let center = own.iter().sum::<Vec3>() / own.len().max(1) as f64;
        let radius = own.iter().map(|point| point.distance(center)).fold(0.0, f64::max);
        let (index, count) = (trace.cells.len() as u32, end - start);
        let (source_radius, target_radius, bounds) = (1.1 * radius, radius, None);
        let cell = Cell {
            parent,
            start,
            count,
            center,
            source_radius,
            target_radius,
            bounds,
            ..Cell::default()
        };
        trace.cells.push(cell);
        children.push(Vec::new());
        if count > 3 {
            children[index as usize] = divide(trace, children, Some(index), (start, end), random);
        }
        index
    };
    cuts.array_windows().map(part).collect()
}

/// The same trace with its cells and pairs shuffled, as read from a file.
pub fn renumbered(trace: &Trace, random: &mut Rng) -> Trace {
    let mut places: Vec<u32> = (0..trace.cells.len() as u32).collect();
    random.shuffle(&mut places);
    let place = |cell: u32| places[cell as usize];
    let mut new = trace.clone();
    for (cell, at) in trace.cells.iter().zip(0..) {
        new.cells[place(at) as usize] = Cell { parent: cell.parent.map(place), ..cell.clone() };
    }
    for list in new.lists.iter_mut().map(|list| &mut list.pairs) {
        list.iter_mut().for_each(|pair| *pair = pair.map(place));
        random.shuffle(list);
    }
    Trace::read(str::from_utf8(&new.write()).unwrap()).unwrap()
}

pub fn any_trace(random: &mut Rng) -> Trace {
    if random.bool() { own_trace(random) } else { odd_trace(random) }
}

/// How often each target meets each source, counted point by point.
pub fn meetings(trace: &Trace) -> Vec<Vec<u32>> {
    let mut counts = vec![vec![0; trace.points.len()]; trace.points.len()];
    for entry in trace.entries() {
        for row in &mut counts[trace.cell(entry.target).range()] {
            row[trace.cell(entry.source).range()].iter_mut().for_each(|count| *count += 1);
        }
    }
    counts
}
