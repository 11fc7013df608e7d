//! The field anywhere, for `www/worker/requests/field.ts`.

use js_sys::{Float64Array, Function, Uint32Array};
use wasm_bindgen::prelude::*;

use super::convert::{Result, flat, from_json, object, parse, reporter, to_json, vectors};
use super::session::WebSession;
use crate::field::{self, FieldLines, Plane, Vector};
use crate::mesh::Vec3;

#[wasm_bindgen(js_class = Session)]
impl WebSession {
    /// u, H and B at the points.
    pub fn samples(&self, points: &[f64]) -> Result<JsValue> {
        let samples = self.solved()?.space()?.at(vectors(points)?)?;
        let u: Vec<f64> = samples.iter().map(|sample| sample.u).collect();
        let [h, b] = [Vector::H, Vector::B].map(|vector| {
            flat(&samples.iter().map(|sample| sample.vector(vector)).collect::<Vec<_>>())
        });
        Ok(object([("u", Float64Array::from(&u[..]).into()), ("h", h.into()), ("b", b.into())]))
    }

    #[wasm_bindgen(js_name = exportSamples)]
    pub fn export_samples(&self, points: &[f64]) -> Result<Vec<u8>> {
        let (solved, points) = (self.solved()?, vectors(points)?);
        Ok(field::csv(points, &solved.space()?.at(points)?, solved.unit.metres).into_bytes())
    }

    pub fn slice(&self, plane: &str, quantity: &str, progress: &Function) -> Result<JsValue> {
        let slice =
            self.solved()?.space()?.slice(from_json(plane)?, &mut stage("Slice", progress))?;
        let quantity = from_json(quantity)?;
        let [values, range] = [&slice.values(quantity)[..], &slice.range(quantity)]
            .map(|numbers| Float64Array::from(numbers).into());
        Ok(object([("values", values), ("range", range)]))
    }

    #[wasm_bindgen(js_name = exportSlice)]
    pub fn export_slice(&self, plane: &str, progress: &Function) -> Result<Vec<u8>> {
        let (solved, plane): (_, Plane) = (self.solved()?, from_json(plane)?);
        let slice = solved.space()?.slice(plane, &mut stage("Slice", progress))?;
        Ok(field::csv(&plane.points(), &slice.samples, solved.unit.metres).into_bytes())
    }

    #[wasm_bindgen(js_name = linesInPlane)]
    pub fn lines_in_plane(
        &self,
        plane: &str,
        vector: &str,
        count: usize,
        progress: &Function,
    ) -> Result<JsValue> {
        let (space, vector) = (self.solved()?.space()?, from_json(vector)?);
        let slice = space.slice(from_json(plane)?, &mut stage("Slice", progress))?;
        Ok(lines(&space.lines_in(&slice, vector, count), Some(slice.plane), !slice.holds(vector)))
    }

    #[wasm_bindgen(js_name = linesInSpace)]
    pub fn lines_in_space(
        &self,
        frame: &str,
        vector: &str,
        count: usize,
        progress: &Function,
    ) -> Result<JsValue> {
        let (space, mut progress) = (self.solved()?.space()?, stage("Field lines", progress));
        Ok(lines(
            &space.lines(from_json(frame)?, from_json(vector)?, count, &mut progress),
            None,
            false,
        ))
    }

    pub fn tensor(&self, experiment: &str, progress: &Function) -> Result<String> {
        let body = parse(experiment)?.body;
        to_json(&self.solved()?.tensor(&body, &mut stage("Tensor", progress))?)
    }
}

#[wasm_bindgen(js_name = pointsAlong)]
pub fn points_along(from: &str, to: &str, count: usize) -> Result<Float64Array> {
    Ok(flat(&field::points_along(from_json(from)?, from_json(to)?, count)))
}

fn stage(name: &'static str, progress: &Function) -> impl FnMut(f64) {
    let mut report = reporter(progress);
    move |done| report(name, done)
}

/// The `Lines` of `www/model/field.ts`.
fn lines(found: &FieldLines, plane: Option<Plane>, is_projected: bool) -> JsValue {
    let (mut positions, mut starts) = (Vec::new(), Vec::new());
    for line in &found.lines {
        starts.push(positions.len() as u32);
        positions.extend(&line.points);
    }
    let (tails, marks): (Vec<Vec3>, Vec<Vec3>) =
        found.marks.iter().map(|m| (m.tail, m.vector)).unzip();
    let heads = found.marks.iter().filter_map(|mark| Some(mark.flat_head(plane?.normal())));
    object([
        ("positions", flat(&positions).into()),
        ("starts", Uint32Array::from(&starts[..]).into()),
        ("markTails", flat(&tails).into()),
        ("markVectors", flat(&marks).into()),
        ("flatMarks", flat(&heads.flatten().collect::<Vec<_>>()).into()),
        ("isProjected", is_projected.into()),
    ])
}
