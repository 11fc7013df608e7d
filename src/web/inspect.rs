//! The Traversal mode's questions. `www/worker/requests/inspect.ts` asks them.

use std::sync::Arc;

use js_sys::{Float64Array, Int32Array, Uint8Array, Uint32Array};
use serde_json::json;
use wasm_bindgen::prelude::*;

use super::convert::{Result, flat, from_json, object, reporter, to_json, vectors};
use super::session::WebSession;
use crate::inspect::{Accounts, Inspector};
use crate::mesh::Mesh;
use crate::solver::Body;
use crate::trace::{Cell, Trace};

/// Holds a body, the traversal on show and the pinned one. A call that fails changes none of them.
#[wasm_bindgen]
#[derive(Default)]
pub struct Debugger {
    body: Option<Arc<Body>>,
    shown: Option<Inspector>,
    pinned: Option<Arc<Trace>>,
}

impl Debugger {
    fn shown(&self) -> Result<&Inspector> {
        self.shown.as_ref().ok_or_else(nothing)
    }
}

#[wasm_bindgen]
impl Debugger {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Without tetrahedra, the points are atoms.
    #[wasm_bindgen(js_name = setBody)]
    pub fn set_body(&mut self, points: &[f64], tets: &[u32], ms: &[f64]) -> Result<()> {
        let (points, tets) = (vectors(points)?, tets.as_chunks().0);
        self.body = Some(Arc::new(match tets {
            [] => Body::of_dipoles(points)?,
            _ => Body::new(&Mesh::new(points.to_vec(), tets.to_vec())?, ms)?,
        }));
        Ok(())
    }

    pub fn decide(&mut self, settings: &str) -> Result<()> {
        let body = self.body.clone().ok_or_else(nothing)?;
        self.shown = Some(Inspector::of_body(body, from_json(settings)?, self.shown.as_ref())?);
        Ok(())
    }

    pub fn open(&mut self, text: &str) -> Result<()> {
        self.shown = Some(Inspector::of_trace(Trace::read(text)?));
        Ok(())
    }

    pub fn overview(&self) -> Result<String> {
        to_json(&self.shown()?.overview())
    }

    /// The `Tree` of `www/traversal/types.ts`.
    pub fn tree(&self) -> Result<JsValue> {
        fn each<T>(trace: &Trace, of: impl Fn(&Cell) -> T) -> Vec<T> {
            trace.cells.iter().map(of).collect()
        }
        let (shown, trace) = (self.shown()?, self.shown()?.trace());
        let whole = |of: fn(&Cell) -> u32| Uint32Array::from(&each(trace, of)[..]).into();
        let real = |of: fn(&Cell) -> f64| Float64Array::from(&each(trace, of)[..]).into();
        let parents = each(trace, |cell| cell.parent.map_or(-1, |parent| parent as i32));
        let bounds = each(trace, |cell| trace.bounds(cell)).into_iter().map(|b| [b.min, b.max]);
        let points = shown.decisions().map(|own| own.tree.unsorted(&trace.points));
        Ok(object([
            ("parent", Int32Array::from(&parents[..]).into()),
            ("level", whole(|cell| cell.level)),
            ("start", whole(|cell| cell.start)),
            ("count", whole(|cell| cell.count)),
            ("bounds", flat(bounds.collect::<Vec<_>>().as_flattened()).into()),
            ("center", flat(&each(trace, |cell| cell.center)).into()),
            ("sourceRadius", real(|cell| cell.source_radius)),
            ("targetRadius", real(|cell| cell.target_radius)),
            ("order", Uint32Array::from(&shown.order()[..]).into()),
            ("points", flat(points.as_ref().unwrap_or(&trace.points)).into()),
        ]))
    }

    pub fn reach(&self, subject: &str, direction: &str) -> Result<JsValue> {
        let reach = self.shown()?.reach(from_json(subject)?, from_json(direction)?)?;
        let kinds = Uint8Array::from(&reach.kinds[..]);
        Ok(object([("lists", to_json(&reach)?.into()), ("kinds", kinds.into())]))
    }

    pub fn pair(&self, target: u32, source: u32) -> Result<String> {
        to_json(&self.shown()?.pair(target, source)?)
    }

    pub fn overhang(&self, cell: u32) -> Result<String> {
        to_json(&self.shown()?.overhang(cell)?)
    }

    pub fn between(&self, target: u32, source: u32) -> Result<String> {
        to_json(&self.shown()?.between(target, source)?)
    }

    #[wasm_bindgen(js_name = perVertex)]
    pub fn per_vertex(&self, measure: &str) -> Result<Vec<f64>> {
        Ok(self.shown()?.per_vertex(from_json(measure)?))
    }

    pub fn matrix(&self, window: &str) -> Result<Vec<u16>> {
        Ok(self.shown()?.matrix(from_json(window)?).pixels)
    }

    pub fn timeline(&self, stretches: usize) -> Result<String> {
        self.shown()?.with_timeline(|timeline| {
            let steps = timeline.total().steps();
            to_json(&json!({ "steps": steps, "profile": timeline.profile(stretches) }))
        })?
    }

    pub fn frame(&self, from: u32, how: &str, breakpoints: &str) -> Result<String> {
        let (how, breakpoints) = (from_json(how)?, from_json(breakpoints)?);
        to_json(&self.shown()?.with_timeline(|timeline| timeline.go(from, how, &breakpoints))?)
    }

    pub fn audit(&self) -> Result<String> {
        to_json(&self.shown()?.audit())
    }

    pub fn pin(&mut self, is_pinned: bool) -> Result<()> {
        self.pinned = if is_pinned { Some(self.shown()?.trace().clone()) } else { None };
        Ok(())
    }

    pub fn compare(&mut self) -> Result<String> {
        let (shown, pinned) = self.shown.as_mut().zip(self.pinned.as_ref()).ok_or_else(nothing)?;
        to_json(&shown.compare(pinned)?)
    }

    pub fn write(&self) -> Result<Vec<u8>> {
        Ok(self.shown()?.trace().write())
    }
}

impl WebSession {
    /// In amperes.
    fn accounts(&self) -> Result<Accounts<'_>> {
        let solved = self.solved()?;
        Ok(Accounts::new(solved.plan(), &solved.sources, solved.u_scale())?)
    }
}

#[wasm_bindgen(js_class = Session)]
impl WebSession {
    pub fn ledger(&self, vertex: u32) -> Result<String> {
        to_json(&self.accounts()?.ledger(vertex, &self.solved()?.u)?)
    }

    pub fn convergence(&self, target: u32, source: u32) -> Result<String> {
        to_json(&self.accounts()?.convergence(target, source)?)
    }

    pub fn chain(&self, target: u32, source: u32) -> Result<String> {
        to_json(&self.accounts()?.chain(target, source)?)
    }

    pub fn reference(&self, progress: &js_sys::Function) -> Result<JsValue> {
        let mut report = reporter(progress);
        let reference = self.accounts()?.reference(&mut |done| report("Exact potential", done))?;
        let u = Float64Array::from(&reference.u[..]);
        Ok(object([("standIn", to_json(&reference.stand_in)?.into()), ("u", u.into())]))
    }
}

fn nothing() -> JsError {
    JsError::new("the traversal was lost when its worker stopped: change a setting to rebuild it")
}
