use tetrapole::Vec3;
use tetrapole::mesh::Bounds;
use tetrapole::scene::back_to_front;

/// The leaves of a lopsided tree.
fn cells(whole: Bounds, depth: u32, random: &mut fastrand::Rng) -> Vec<Bounds> {
    if depth == 0 || random.f64() < 0.15 {
        return vec![whole];
    }
    let (axis, [mut low, mut high]) = (random.usize(..3), [whole; 2]);
    low.max[axis] = whole.min.lerp(whole.max, 0.1 + 0.8 * random.f64())[axis];
    high.min[axis] = low.max[axis];
    [cells(low, depth - 1, random), cells(high, depth - 1, random)].concat()
}

#[test]
fn every_ray_meets_the_cells_of_a_tree_in_the_reverse_of_their_order() {
    let (mut random, mut hidden) = (fastrand::Rng::with_seed(3), 0);
    for _ in 0..30 {
        let boxes = cells(Bounds { min: Vec3::ZERO, max: Vec3::ONE }, 7, &mut random);
        let mut point = || Vec3::new(random.f64(), random.f64(), random.f64());
        let eye = 0.5 + 3.0 * (point() - 0.5).normalize();
        let order = back_to_front(&boxes, eye);
        for _ in 0..100 {
            let direction = point() - eye;
            let entry = |&at: &usize| {
                let [a, b] = [boxes[at].min, boxes[at].max].map(|end| (end - eye) / direction);
                Some(a.min(b).max_element()).filter(|&entry| entry < a.max(b).min_element())
            };
            let entries: Vec<f64> = order.iter().rev().filter_map(entry).collect();
            assert!(entries.is_sorted(), "{entries:?}");
            hidden += entries.len() - 1;
        }
    }
    assert!(hidden > 3000);
}
