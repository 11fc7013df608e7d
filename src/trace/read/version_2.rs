use std::borrow::Cow;

use serde::Deserialize;
use serde_json::Value;

use super::json::{self, Place};
use super::{TraceError, brief, check_tree};
use crate::magnetization::Inequality;
use crate::mesh::{Bounds, Vec3};
use crate::trace::cell::tree_order;
use crate::trace::rule::VARIABLES;
use crate::trace::{Cell, Kind, List, Step, Trace, Verdict};

const MOST_LISTS: usize = 256;
const MOST_RULES: usize = 16;
/// Longer names and ids are cut.
const LONGEST_NAME: usize = 200;

#[derive(Deserialize)]
#[serde(expecting = "an object with format, version, targets and lists")]
struct File<'a> {
    #[serde(deserialize_with = "json::targets")]
    targets: FileTree,
    #[serde(default, deserialize_with = "json::sources")]
    sources: Option<FileTree>,
    #[serde(deserialize_with = "json::lists")]
    lists: Vec<FileList>,
    #[serde(default, borrow, deserialize_with = "json::steps")]
    steps: Vec<(u32, u32, Word<'a>)>,
}

#[derive(Deserialize)]
#[serde(expecting = "a list's name, or split")]
struct Word<'a>(#[serde(borrow)] Cow<'a, str>);

#[derive(Deserialize)]
#[serde(expecting = "an object with points and cells")]
struct FileTree {
    #[serde(deserialize_with = "json::points")]
    points: Vec<Place>,
    #[serde(deserialize_with = "json::cells")]
    cells: Vec<FileCell>,
    #[serde(default, deserialize_with = "json::values")]
    values: Vec<f64>,
    #[serde(default, deserialize_with = "json::exact")]
    exact: Vec<Option<f64>>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with parent, center, and start and count or points")]
struct FileCell {
    #[serde(deserialize_with = "Option::deserialize")]
    parent: Option<u32>,
    start: Option<u32>,
    count: Option<u32>,
    #[serde(default, deserialize_with = "json::members")]
    points: Option<Vec<u32>>,
    center: Place,
    radius: Option<f64>,
    source_radius: Option<f64>,
    target_radius: Option<f64>,
    bounds: Option<FileBounds>,
    id: Option<Value>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with min and max")]
struct FileBounds {
    min: Place,
    max: Place,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with name, kind and pairs")]
struct FileList {
    name: String,
    kind: String,
    accept: Option<Value>,
    mutual: Option<bool>,
    #[serde(deserialize_with = "json::pairs")]
    pairs: Vec<[u32; 2]>,
}

/// For each cell, whether the file leaves out its target radius, its source radius and its bounds.
type Lacks = Vec<[bool; 3]>;

fn vector(Place(x, y, z): Place) -> Vec3 {
    Vec3::new(x, y, z.unwrap_or(0.0))
}

fn shortened(text: &str) -> String {
    text.chars().take(LONGEST_NAME).collect()
}

pub fn read(text: &str) -> Result<Trace, TraceError> {
    let File { targets, sources, lists, steps } = json::parse(text)?;
    let (mut trace, mut lacks) =
        (Trace { values: values(&targets)?, ..Trace::default() }, Lacks::new());
    add_tree(&mut trace, &mut lacks, "targets.", targets)?;
    let target_cells = trace.cells.len() as u32;
    if let Some(sources) = sources {
        (trace.first_source, trace.first_source_cell) = (trace.points.len() as u32, target_cells);
        add_tree(&mut trace, &mut lacks, "sources.", sources)?;
    }
    trace.order.take_if(|order| order.is_sorted());

    let (offset, source_cells) =
        (trace.first_source_cell, trace.cells.len() as u32 - trace.first_source_cell);
    let cells_of = |[target, source]: [u32; 2]| match (target < target_cells, source < source_cells)
    {
        (true, true) => Ok([target, source + offset]),
        (false, _) => Err(format!(
            "names target cell {target}, but those count from 0 to {}",
            target_cells - 1
        )),
        (_, false) => Err(format!(
            "names source cell {source}, but those count from 0 to {}",
            source_cells - 1
        )),
    };
    if lists.len() > MOST_LISTS {
        refuse!(
            "lists has {} entries, and the limit is {MOST_LISTS}: join those with the same rule",
            lists.len()
        );
    }
    for (at, mut list) in lists.into_iter().enumerate() {
        for (index, pair) in list.pairs.iter_mut().enumerate() {
            let refusal = |fault| {
                format!(
                    "lists[{at}].pairs[{index}] = {pair:?}, in {:?}, {fault}",
                    shortened(&list.name)
                )
            };
            *pair = cells_of(*pair).map_err(refusal).map_err(TraceError)?;
        }
        let list = checked_list(&trace, &lacks, at, list)?;
        trace.lists.push(list);
    }
    for (at, (target, source, Word(word))) in steps.into_iter().enumerate() {
        let [target, source] = cells_of([target, source])
            .map_err(|fault| TraceError(format!("steps[{at}] {fault}")))?;
        let list = trace.lists.iter().position(|list| list.name == word);
        let verdict = match (list.map(|list| trace.lists[list].kind), &word[..]) {
            (Some(Kind::P2p), _) => Verdict::Near,
            (Some(_), _) => Verdict::Far,
            (None, "split-target") => Verdict::SplitTarget,
            (None, "split-source") => Verdict::SplitSource,
            (None, "split") => Verdict::Split,
            _ => refuse!(
                "steps[{at}] ends in {:?}: use a list's name, split, split-target or split-source",
                shortened(&word)
            ),
        };
        trace.steps.push(Step { target, source, verdict, list: list.map(|list| list as u8) });
    }
    Ok(trace)
}

fn values(FileTree { points, values, exact, .. }: &FileTree) -> Result<Vec<[f64; 2]>, TraceError> {
    for (key, given) in [("values", values.len()), ("exact", exact.len())] {
        if given != 0 && given != points.len() {
            refuse!(
                "targets.{key} has {given} entries, but there are {} points: give one for each",
                points.len()
            );
        }
    }
    Ok(values.iter().zip(exact).map(|(&value, exact)| [value, exact.unwrap_or(f64::NAN)]).collect())
}

/// Puts the tree's points in tree order, behind those that the trace has.
fn add_tree(
    trace: &mut Trace,
    lacks: &mut Lacks,
    name: &str,
    tree: FileTree,
) -> Result<(), TraceError> {
    if let Some(at) =
        tree.points.iter().position(|point| point.2.is_some() != tree.points[0].2.is_some())
    {
        refuse!(
            "{name}points[{at}] and points[0] differ in length: give all two coordinates, or all three"
        );
    }
    let points: Vec<Vec3> = tree.points.into_iter().map(vector).collect();
    let (mut cells, mut sets, first_lack) = (Vec::new(), Vec::new(), lacks.len());
    for (at, cell) in tree.cells.into_iter().enumerate() {
        let (start, count) = match (cell.start.zip(cell.count), &cell.points) {
            (Some(range), None) => range,
            (None, Some(_)) => (0, 0),
            _ => refuse!("{name}cells[{at}] needs either start and count, or points"),
        };
        let id = match cell.id {
            None => None,
            Some(Value::String(id)) => Some(shortened(&id).into()),
            Some(Value::Number(id)) => Some(id.to_string().into()),
            Some(other) => refuse!(
                "{name}cells[{at}].id is {}, but must be a string or a number",
                brief(&other)
            ),
        };
        let bounds =
            cell.bounds.map(|bounds| Bounds { min: vector(bounds.min), max: vector(bounds.max) });
        let is_empty = count == 0 && cell.points.as_ref().is_none_or(Vec::is_empty);
        if !is_empty && bounds.is_some_and(|bounds| bounds.min.cmpgt(bounds.max).any()) {
            refuse!("{name}cells[{at}].bounds has a min above its max");
        }
        let [to, from] = [cell.target_radius, cell.source_radius].map(|own| own.or(cell.radius));
        lacks.push([to.is_none(), from.is_none(), bounds.is_none()]);
        let (target_radius, source_radius, center) =
            (to.unwrap_or(0.0), from.unwrap_or(0.0), vector(cell.center));
        cells.push(Cell {
            parent: cell.parent,
            start,
            count,
            center,
            source_radius,
            target_radius,
            bounds,
            id,
            ..Cell::default()
        });
        sets.push(cell.points);
    }
    check_tree(name, &points, &mut cells)?;

    let (first_point, first_cell) = (trace.points.len() as u32, trace.cells.len() as u32);
    let order = if sets.iter().any(Option::is_some) {
        let sets = sets
            .into_iter()
            .zip(&cells)
            .map(|(set, cell)| set.unwrap_or_else(|| cell.span().collect()));
        sort_into_runs(name, points.len(), sets.collect(), &mut cells)?
    } else {
        (0..points.len() as u32).collect()
    };
    trace.points.extend(order.iter().map(|&point| points[point as usize]));
    trace.order.get_or_insert_default().extend(order.iter().map(|point| point + first_point));
    for (mut cell, lack) in cells.into_iter().zip(&mut lacks[first_lack..]) {
        cell.parent = cell.parent.map(|parent| parent + first_cell);
        cell.start += first_point;
        cell.further_runs
            .iter_mut()
            .for_each(|run| *run = run.start + first_point..run.end + first_point);
        let square = |point: u32| trace.points[point as usize].distance_squared(cell.center);
        let furthest = if lack[0] || lack[1] {
            cell.runs().flatten().map(square).fold(0.0, f64::max).sqrt()
        } else {
            0.0
        };
        cell.target_radius = if lack[0] { furthest } else { cell.target_radius };
        cell.source_radius = if lack[1] { furthest } else { cell.source_radius };
        cell.bounds = Some(trace.bounds(&cell));
        // One point leaves no doubt about its size.
        *lack = lack.map(|is_lacking| is_lacking && cell.size() > 1);
        trace.cells.push(cell);
    }
    Ok(())
}

/// Gives each cell its runs in the order that it returns.
fn sort_into_runs(
    name: &str,
    points: usize,
    sets: Vec<Vec<u32>>,
    cells: &mut [Cell],
) -> Result<Vec<u32>, TraceError> {
    let mut last_seen_in = vec![usize::MAX; points];
    for (at, set) in sets.iter().enumerate() {
        for (index, &point) in set.iter().enumerate() {
            match last_seen_in.get_mut(point as usize) {
                None => refuse!(
                    "{name}cells[{at}].points[{index}] is {point}, but points count from 0 to {}: leave out any padding",
                    points - 1
                ),
                Some(last) if *last == at => refuse!(
                    "{name}cells[{at}].points has point {point} twice: leave out any padding"
                ),
                Some(last) => *last = at,
            }
        }
    }
    let (order, mut positions) = (tree_order(points, &sets), vec![0; points]);
    order.iter().zip(0..).for_each(|(&point, position)| positions[point as usize] = position);
    for (cell, mut set) in cells.iter_mut().zip(sets) {
        set.iter_mut().for_each(|point| *point = positions[*point as usize]);
        set.sort_unstable();
        cell.set_points(&set);
    }
    Ok(order)
}

fn checked_list(
    trace: &Trace,
    lacks: &Lacks,
    at: usize,
    list: FileList,
) -> Result<List, TraceError> {
    let FileList { name, kind, accept, mutual, mut pairs } = list;
    let name = shortened(&name);
    let Ok(kind) = Kind::deserialize(&Value::from(kind.to_lowercase())) else {
        refuse!("lists[{at}].kind is {:?}: use p2p, m2l, m2p or p2l", shortened(&kind));
    };
    let texts = match accept {
        Some(Value::Array(texts)) if texts.len() <= MOST_RULES => texts,
        one => Vec::from_iter(one),
    };
    let mut accept = Vec::new();
    for text in texts {
        let Some(text) = text.as_str() else {
            refuse!(
                "lists[{at}].accept has {}, but must be an inequality as a string, or up to {MOST_RULES} in an array",
                brief(&text)
            );
        };
        accept.push(
            Inequality::parse(text, &VARIABLES)
                .map_err(|cause| TraceError(format!("lists[{at}].accept: {cause}")))?,
        );
    }

    let mut reversed = Vec::new();
    if mutual == Some(true) {
        if trace.has_two_trees() {
            refuse!(
                "lists[{at}].mutual is true, but the sources have a tree of their own: list each direction by itself"
            );
        }
        reversed.extend(
            (0..)
                .zip(&pairs)
                .filter(|(_, [target, source])| target != source)
                .map(|(index, _)| index),
        );
        for &index in &reversed {
            let [target, source] = pairs[index as usize];
            pairs.push([source, target]);
        }
    }
    // A guess at what the code used would give false faults.
    for (variable, side, lack) in
        [("rt", 0, 0), ("rs", 1, 1), ("wt", 0, 2), ("ws", 1, 2), ("gap", 0, 2), ("gap", 1, 2)]
    {
        let is_used = VARIABLES
            .iter()
            .position(|&known| known == variable)
            .is_some_and(|at| accept.iter().any(|rule| rule.uses(at)));
        if is_used && let Some(pair) = pairs.iter().find(|pair| lacks[pair[side] as usize][lack]) {
            let tree = if trace.has_two_trees() && side == 1 { "sources" } else { "targets" };
            let (cell, key) =
                (trace.file_index(pair[side]), if lack == 2 { "bounds" } else { "radius" });
            refuse!(
                "lists[{at}].accept uses {variable}, but {tree}.cells[{cell}] has no {key}: add that, or change the rule"
            );
        }
    }
    Ok(List { name, kind, accept, pairs, reversed })
}
