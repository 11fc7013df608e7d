//! The order in which translucent boxes have to be blended.

use crate::mesh::{Bounds, Vec3};

/// Boxes that overlap by no more than this, in the unit frame, only touch.
const TOUCH: f64 = 1e-6;

/// The boxes' indices, so that none hides a later one from `eye`.
///
/// That is exact for the cells of a tree, which planes separate. Their centres' distances would
/// not do, since a large cell's centre can be further away than a small cell that it hides.
pub fn back_to_front(boxes: &[Bounds], eye: Vec3) -> Vec<usize> {
    let mut order: Vec<usize> = (0..boxes.len()).collect();
    arrange(&mut order, boxes, eye);
    order
}

fn arrange(order: &mut [usize], boxes: &[Bounds], eye: Vec3) {
    if order.len() < 2 {
        return;
    }
    let middle = order.len() / 2;
    let gaps = (0..3).filter_map(|axis| Some((axis, middlemost_gap(order, boxes, axis)?)));
    let Some((axis, low)) = gaps.min_by_key(|(_, low)| low.abs_diff(middle)) else {
        // A box that lies inside another is never the nearer, and is the smaller.
        let key =
            |Bounds { min, max }| TOUCH * min.distance(max) - eye.distance(eye.clamp(min, max));
        return sort_by_key(order, &|at| key(boxes[at]));
    };
    sort_by_key(order, &|at| boxes[at].min[axis]);
    let is_low_nearer = eye[axis] < boxes[order[low]].min[axis];
    order.rotate_left(if is_low_nearer { low } else { 0 });
    let (far, near) = order.split_at_mut(if is_low_nearer { order.len() - low } else { low });
    arrange(far, boxes, eye);
    arrange(near, boxes, eye);
}

/// How many boxes lie below the plane across `axis` that cuts none and divides them most evenly.
fn middlemost_gap(order: &mut [usize], boxes: &[Bounds], axis: usize) -> Option<usize> {
    sort_by_key(order, &|at| boxes[at].min[axis]);
    let mut top = f64::NEG_INFINITY;
    let is_gap = |&low: &usize| {
        top = top.max(boxes[order[low - 1]].max[axis]);
        top <= boxes[order[low]].min[axis] + TOUCH
    };
    (1..order.len()).filter(is_gap).min_by_key(|low| low.abs_diff(order.len() / 2))
}

fn sort_by_key(order: &mut [usize], key: &dyn Fn(usize) -> f64) {
    order.sort_unstable_by(|&a, &b| key(a).total_cmp(&key(b)).then(a.cmp(&b)));
}
