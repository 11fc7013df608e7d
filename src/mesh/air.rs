use super::{Location, Mesh, Vec3};

/// Whether a vector marks the air, as 0 or NaN.
pub fn is_blank(value: Vec3) -> bool {
    value == Vec3::ZERO || value.is_nan_mask().all()
}

/// The regions in which a field is zero or NaN, but for the vertices that they share with others.
pub fn empty_regions(mesh: &Mesh, location: Location, values: &[Vec3]) -> Vec<usize> {
    if !values.iter().copied().any(is_blank) || values.iter().copied().all(is_blank) {
        return Vec::new();
    }
    let mut outside = vec![0_u32; mesh.points().len()];
    mesh.tets().as_flattened().iter().for_each(|&vertex| outside[vertex as usize] += 1);
    let mut is_empty = |tets: &[u32]| {
        if location == Location::Cell {
            return tets.iter().all(|&tet| is_blank(values[tet as usize]));
        }
        let corners = || tets.iter().flat_map(|&tet| mesh.tets()[tet as usize]).map(|v| v as usize);
        corners().for_each(|vertex| outside[vertex] -= 1);
        let mut inner = corners().filter(|&vertex| outside[vertex] == 0).peekable();
        let is_empty = inner.peek().is_some() && inner.all(|vertex| is_blank(values[vertex]));
        corners().for_each(|vertex| outside[vertex] += 1);
        is_empty
    };
    (0..mesh.regions.len()).filter(|&region| is_empty(&mesh.regions[region].tets)).collect()
}

/// Replaces NaN by zero in and on the empty regions. The error is a value elsewhere that is not finite.
pub fn clear_air(mesh: &Mesh, location: Location, values: &mut [Vec3]) -> Result<(), usize> {
    let fault =
        |values: &[Vec3]| values.iter().position(|value| !value.length_squared().is_finite());
    if fault(values).is_none() {
        return Ok(());
    }
    for region in empty_regions(mesh, location, values) {
        for &tet in &mesh.regions[region].tets {
            let own = if location == Location::Cell { [tet; 4] } else { mesh.tets()[tet as usize] };
            for at in own.map(|at| at as usize) {
                values[at] = if is_blank(values[at]) { Vec3::ZERO } else { values[at] };
            }
        }
    }
    fault(values).map_or(Ok(()), Err)
}
