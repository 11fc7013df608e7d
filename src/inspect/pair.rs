use serde::Serialize;

use super::Decided;
use crate::fmm::{CellId, Decision, Decisions, Pair, Rule, Side, margin};
use crate::trace::{Entry, RuleTest, Trace};

/// What the lists hold of a pair of cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Fate {
    Far,
    Near,
    /// Smaller pairs cover it, or at least some of it.
    Split,
    /// A larger pair covers it.
    Inside,
    Missed,
}

/// The MAC's two sides for one pair.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "MacTest"))]
pub struct Test {
    pub target_radius: f64,
    pub source_radius: f64,
    pub distance: f64,
    pub theta: f64,
    /// The pair passes at any larger theta. Infinite for cells with the same centre.
    pub flip: f64,
    pub passes: bool,
    /// False where the rule decides without asking.
    pub is_asked: bool,
    /// Only the adaptive rule has these figures.
    pub adapted: Option<Adapted>,
}

/// What the adaptive rule has made of a pair's radii.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Adapted {
    /// To the furthest corner of the source's tetrahedra.
    pub source_reach: f64,
    pub target_margin: f64,
    pub source_margin: f64,
    /// Whether the target counts as half the source, being smaller than that.
    pub is_target_raised: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PairReport {
    pub target: u32,
    pub source: u32,
    pub test: Test,
    /// In place of `test`, for a trace with rules of its own.
    pub rules: Vec<RuleTest>,
    /// By about this factor the error falls with each order, if the pair is far.
    pub ratio: f64,
    pub fate: Fate,
    /// The first few entries that cover all of the pair. A sound trace has one at most.
    pub covering: Vec<Entry>,
    /// The solver's decisions from the roots towards the pair, and the theta at which each flips.
    /// The list ends early if the traversal never meets the pair, and is empty for a file's trace.
    pub splits: Vec<(Decided, f64)>,
}

impl Test {
    pub fn of_own(Decisions { tree, mac, .. }: &Decisions, pair: Pair) -> Self {
        let (target, source) = (tree.cell(pair.target), tree.cell(pair.source));
        Self {
            target_radius: mac.target_radius(target, source),
            source_radius: source.source_radius,
            distance: target.center.distance(source.center),
            theta: mac.theta,
            flip: mac.flip_theta(target, source),
            passes: mac.accepts(target, source),
            is_asked: !(mac.rule == Rule::Paper && target.is_leaf() && source.is_leaf()),
            adapted: (mac.rule == Rule::Adaptive).then(|| Adapted {
                source_reach: source.reach,
                target_margin: margin(target),
                source_margin: margin(source),
                is_target_raised: mac.target_radius(target, source) > target.target_radius,
            }),
        }
    }

    pub(super) fn of_foreign(trace: &Trace, target: u32, source: u32) -> Self {
        let ((reach, distance), theta) =
            (trace.separation(target, source), trace.theta.unwrap_or(0.0));
        Self {
            target_radius: trace.cell(target).target_radius,
            source_radius: trace.cell(source).source_radius,
            distance,
            theta,
            flip: if distance > 0.0 { reach / distance } else { f64::INFINITY },
            passes: reach < theta * distance,
            is_asked: true,
            adapted: None,
        }
    }
}

impl PairReport {
    pub(super) fn of(trace: &Trace, own: Option<&Decisions>, target: u32, source: u32) -> Self {
        const LISTED: usize = 8;
        let (targets, sources) = (trace.cell(target).span(), trace.cell(source).span());
        let rows: Vec<bool> = trace.cells.iter().map(|cell| cell.meets(&targets)).collect();
        let (mut covering, mut is_touched) = (Vec::new(), false);
        let touches = |e: &Entry| rows[e.target as usize] && trace.cell(e.source).meets(&sources);
        trace.entries().filter(touches).for_each(|entry| {
            is_touched = true;
            if trace.cell(entry.target).holds(&targets) && trace.cell(entry.source).holds(&sources)
            {
                covering.push(entry);
            }
        });
        covering.sort_by_key(|entry| (entry.target, entry.source) != (target, source));
        covering.truncate(LISTED);

        let pair = Pair { target: CellId(target), source: CellId(source) };
        let level = |target, source| trace.cell(target).level + trace.cell(source).level;
        let is_listed = |entry: &Entry| (entry.target, entry.source) == (target, source);
        let fate = match covering.first() {
            Some(entry) if is_listed(entry) && entry.is_far() => Fate::Far,
            Some(entry) if is_listed(entry) => Fate::Near,
            // An only child has all the points of its parent.
            Some(entry) if level(entry.target, entry.source) <= level(target, source) => {
                Fate::Inside
            }
            _ if is_touched => Fate::Split,
            _ => Fate::Missed,
        };
        let (test, splits) = match own {
            Some(decisions) => (Test::of_own(decisions, pair), splits(decisions, pair)),
            None => (Test::of_foreign(trace, target, source), Vec::new()),
        };
        let listed = covering.first().copied().filter(is_listed);
        let rules = match listed {
            _ if trace.theta.is_some() => Vec::new(),
            // An M2P list states its rule one way round.
            Some(entry) if entry.kind != trace.lists[usize::from(entry.list)].kind => {
                trace.rule_tests(entry.list, source, target)
            }
            _ => trace.rules_for(listed.map(|entry| entry.list), target, source),
        };
        let ratio = listed.filter(Entry::is_far).map_or(test.flip, |entry| trace.ratio(entry));
        Self { target, source, test, rules, ratio, fate, covering, splits }
    }
}

fn splits(Decisions { tree, mac, .. }: &Decisions, wanted: Pair) -> Vec<(Decided, f64)> {
    let [mut targets, mut sources] =
        [wanted.target, wanted.source].map(|cell| tree.ancestors(cell).collect::<Vec<_>>());
    let mut splits = Vec::new();
    while let (Some(&target), Some(&source)) = (targets.last(), sources.last()) {
        let cells = (tree.cell(target), tree.cell(source));
        let decision = mac.decide(cells.0, cells.1);
        let flip = mac.flip_theta(cells.0, cells.1);
        splits.push((Decided::new(Pair { target, source }, decision), flip));
        match decision {
            Decision::Split(Side::Target) => targets.pop(),
            Decision::Split(Side::Source) => sources.pop(),
            Decision::M2L | Decision::P2P => break,
        };
    }
    splits
}
