use serde::Serialize;

use super::{Entry, Kind, Trace};
use crate::magnetization::Inequality;
use crate::mesh::Vec3;

/// The lengths come first.
pub const VARIABLES: [&str; 8] = ["rt", "rs", "d", "wt", "ws", "gap", "nt", "ns"];
const LENGTHS: usize = 6;
/// Lengths may be off by this share, so that a code in single precision passes.
pub const ROUNDING: f64 = 1e-6;

/// One of a list's inequalities, with a pair's numbers.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct RuleTest {
    pub list: u8,
    pub text: String,
    /// The values of the variables that the rule uses.
    pub values: Vec<(&'static str, f64)>,
    pub left: f64,
    pub sign: &'static str,
    pub right: f64,
    /// Within rounding.
    pub holds: bool,
}

impl RuleTest {
    /// How far apart the sides are, as a share of the larger.
    pub fn margin(&self) -> f64 {
        (self.left - self.right).abs()
            / self.left.abs().max(self.right.abs()).max(f64::MIN_POSITIVE)
    }
}

impl Trace {
    /// Whether an entry has points on both sides, and fails its list's rule beyond rounding.
    pub fn breaks_rule(&self, entry @ Entry { list, kind, target, source, .. }: Entry) -> bool {
        // The reverse of an M2P pair is the same geometry, which the rule speaks of one way round.
        let is_asked = kind == self.lists[usize::from(list)].kind;
        let fails = || match self.theta {
            Some(theta) => {
                let (reach, distance) = self.separation(target, source);
                entry.is_far() && reach >= theta * distance * (1.0 + ROUNDING)
            }
            None => !self.accepts(list, target, source),
        };
        is_asked && fails() && self.area(target, source) > 0
    }

    /// Whether a pair keeps a list's rule, within rounding.
    pub(super) fn accepts(&self, list: u8, target: u32, source: u32) -> bool {
        let rules = &self.lists[usize::from(list)].accept;
        rules.is_empty() || {
            let values = self.variables(target, source);
            rules.iter().all(|rule| keeps(rule, values, || self.pair_rounding(target, source)))
        }
    }

    pub fn rule_tests(&self, list: u8, target: u32, source: u32) -> Vec<RuleTest> {
        let values = self.variables(target, source);
        let test = |rule: &Inequality| {
            let [left, right] = rule.sides(&values);
            let used = (0..VARIABLES.len())
                .filter(|&at| rule.uses(at))
                .map(|at| (VARIABLES[at], values[at]));
            let holds = keeps(rule, values, || self.pair_rounding(target, source));
            RuleTest {
                list,
                text: rule.text.clone(),
                values: used.collect(),
                left,
                sign: rule.sign,
                right,
                holds,
            }
        };
        self.lists[usize::from(list)].accept.iter().map(test).collect()
    }

    /// The rules of the list that has a pair. If that has none, those of all far lists.
    pub fn rules_for(&self, list: Option<u8>, target: u32, source: u32) -> Vec<RuleTest> {
        let own = list.filter(|&list| !self.lists[usize::from(list)].accept.is_empty());
        let lists = own.map_or_else(|| self.far_lists_with_rules().collect(), |own| vec![own]);
        lists.into_iter().flat_map(|list| self.rule_tests(list, target, source)).collect()
    }

    pub(super) fn far_lists_with_rules(&self) -> impl Iterator<Item = u8> + '_ {
        let numbered = self.lists.iter().zip(0..=u8::MAX);
        numbered
            .filter(|(list, _)| list.kind != Kind::P2p && !list.accept.is_empty())
            .map(|(_, at)| at)
    }

    /// What rounding leaves uncertain of a length between places this far from the origin.
    pub(super) fn rounding(&self, furthest: f64) -> f64 {
        furthest
            * if self.theta.is_some() { 4.0 * f64::EPSILON } else { 2.0 * f64::from(f32::EPSILON) }
    }

    fn pair_rounding(&self, target: u32, source: u32) -> f64 {
        let furthest =
            |cell| self.cell(cell).center.abs().max_element() + self.cell(cell).source_radius;
        self.rounding(furthest(target).max(furthest(source)))
    }

    fn variables(&self, target: u32, source: u32) -> [f64; 8] {
        let (to, from) = (self.cell(target), self.cell(source));
        // Only version 2 has rules on boxes, and there every cell has its own.
        let boxes = to.bounds.zip(from.bounds).map(|(to, from)| {
            let gaps = (to.min - from.max).max(from.min - to.max).max(Vec3::ZERO);
            [to.longest_side(), from.longest_side(), gaps.max_element()]
        });
        let ([wt, ws, gap], d) = (boxes.unwrap_or_default(), to.center.distance(from.center));
        [to.target_radius, from.source_radius, d, wt, ws, gap, to.size().into(), from.size().into()]
    }
}

/// Whether a rule holds, or would if each length were off by its rounding.
fn keeps(rule: &Inequality, values: [f64; 8], rounding: impl Fn() -> f64) -> bool {
    let sides @ [left, right] = rule.sides(&values);
    if rule.holds(sides) || !(0..LENGTHS).any(|at| rule.uses(at)) {
        return rule.holds(sides);
    }
    let effect = |at: usize| {
        let mut moved = values;
        moved[at] += rounding();
        let [other_left, other_right] = rule.sides(&moved);
        ((other_left - left) - (other_right - right)).abs()
    };
    let effects: f64 = (0..LENGTHS).filter(|&at| rule.uses(at)).map(effect).sum();
    let slack = ROUNDING * left.abs().max(right.abs()) + effects;
    slack.is_finite() && (left - right).abs() <= slack
}
