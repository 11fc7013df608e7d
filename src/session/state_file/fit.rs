use super::StateFile;
use crate::experiment::Fit;
use crate::mesh::{Bounds, Vec3};
use crate::problem::{LoadedBody, PlacedPart, Pose};

/// The bounding boxes of two meshes of one curved body agree to this share of each side.
const SAME_SIDE: f64 = 0.05;

impl StateFile {
    /// Finds where a part of `whole` lies among the file's positions. `metres` is the unit of `whole`.
    ///
    /// The positions are never rescaled, except by a unit. They are those of the whole body if they
    /// fit it, and else they may be those of the part by itself, about its own origin or any other.
    pub fn fit(&self, whole: &LoadedBody, metres: f64, part: &PlacedPart) -> Fit {
        let file = Bounds::around(self.points.iter().copied());
        let slack = SAME_SIDE * file.size() + self.margin(file) + 1e-6 * file.longest_side();
        let around =
            |pose: Pose| Bounds::around(part.body.points().iter().map(|&point| pose.place(point)));
        let matches = |Bounds { min, max }| {
            (min - file.min).abs().max((max - file.max).abs()).cmple(slack).all()
        };
        let covers = |Bounds { min, max }| (file.min - min).max(max - file.max).cmple(slack).all();

        // `factor` is the length of the body's unit in that of the file.
        let fit_with = |factor: f64, is_unit_guessed: bool| {
            let placed = Pose {
                scale: part.pose.scale * factor,
                origin: part.pose.origin * factor,
                ..part.pose
            };
            let alone = Pose { scale: placed.scale, ..Pose::IDENTITY };
            let centred = Pose { origin: file.center() - around(alone).center(), ..alone };
            let Bounds { min, max } = whole.bounds();
            let candidates = [
                (placed, false, matches(Bounds { min: min * factor, max: max * factor })),
                (alone, false, matches(around(alone))),
                (placed, false, !is_unit_guessed && covers(around(placed))),
                (centred, true, matches(around(centred))),
            ];
            let found = candidates.into_iter().find(|candidate| candidate.2);
            let (pose, is_shifted, _) = found.unwrap_or(candidates[0]);
            (Fit { pose, is_shifted, is_unit_guessed }, found.is_some())
        };
        let ratio = file.longest_side() / whole.bounds().longest_side();
        let miss = |factor: f64| (factor / ratio).ln().abs();
        let usual = self
            .metres
            .map_or(if miss(metres) < miss(1.0) { metres } else { 1.0 }, |own| metres / own);
        match (fit_with(usual, false), fit_with(10.0_f64.powf(ratio.log10().round()), true)) {
            ((_, false), (guessed, true)) if self.metres.is_none() && ratio.is_normal() => guessed,
            ((fit, _), _) => fit,
        }
    }

    /// A table may hold the centres of cells, which lie half a spacing inside their body.
    fn margin(&self, file: Bounds) -> f64 {
        let sides =
            file.size().to_array().into_iter().filter(|&side| side > 1e-9 * file.longest_side());
        let (extent, dimensions) =
            sides.fold((1.0, 0.0), |(extent, count), side| (extent * side, count + 1.0));
        let spacing = (extent / self.points.len() as f64).powf(1.0 / dimensions);
        if self.mesh.is_some() || dimensions == 0.0 {
            0.0
        } else {
            spacing.min(0.25 * file.longest_side())
        }
    }
}

/// Whether a point is in a box, or so close to it that another mesh of the same body might reach it.
pub fn is_near(bounds: Bounds, point: Vec3) -> bool {
    bounds.widened(SAME_SIDE * bounds.longest_side()).meets(Bounds::around([point]))
}
