use super::StateFile;
use crate::experiment::{Assumption, Fit};
use crate::mesh::{Bounds, Location, Vec3, is_blank};
use crate::problem::{LoadedBody, PlacedPart, Pose};

/// The bounding boxes of two meshes of one curved body agree to this share of each side.
const SAME_SIDE: f64 = 0.05;

impl StateFile {
    /// Finds where a part of `whole` lies among the file's positions. `metres` is the unit of `whole`.
    ///
    /// The positions are never rescaled, except by a unit. That is the one that the file states, or else
    /// the body's or metres. Only if those do not fit is another power of ten tried.
    pub fn fit(&self, whole: &LoadedBody, metres: f64, part: &PlacedPart) -> Fit {
        let ratio = self.bounds().longest_side() / whole.bounds().longest_side();
        let miss = |factor: f64| (factor / ratio).ln().abs();
        let unstated = if miss(metres) < miss(1.0) { metres } else { 1.0 };
        let usual = self.metres.map_or(unstated, |own| metres / own);
        let guessed = || {
            let factor = 10.0_f64.powf(ratio.log10().round());
            let may_guess = self.metres.is_none() && ratio.is_normal();
            let mut fit = may_guess.then(|| self.fit_in_unit(whole, part, factor, false))??;
            fit.assumptions.push(Assumption::Unit { metres: metres / factor });
            Some(fit)
        };
        let as_placed =
            || Fit { pose: scaled(part.pose, usual), assumptions: Vec::new(), shape: None };
        self.fit_in_unit(whole, part, usual, true).or_else(guessed).unwrap_or_else(as_placed)
    }

    /// `factor` is the length of the body's unit in that of the file. Unless the file `may_be_larger`,
    /// it must have the size of the whole body or of the part.
    fn fit_in_unit(
        &self,
        whole: &LoadedBody,
        part: &PlacedPart,
        factor: f64,
        may_be_larger: bool,
    ) -> Option<Fit> {
        let (all, magnet, margin) = (self.bounds(), self.magnet_bounds(), self.margin());
        let slack = |file: Bounds, own: Bounds| {
            SAME_SIDE * file.size().min(own.size()) + margin + 1e-6 * own.longest_side()
        };
        let covers = |file: Bounds, own: Bounds| {
            (file.min - own.min).max(own.max - file.max).cmple(slack(file, own)).all()
        };
        let matches = |file: Bounds, own: Bounds| covers(file, own) && covers(own, file);
        let around =
            |pose: Pose| Bounds::around(part.body.points().iter().map(|&point| pose.place(point)));

        let placed = scaled(part.pose, factor);
        let alone = Pose { scale: placed.scale, ..Pose::IDENTITY };
        let centred_on =
            |file: Bounds| Pose { origin: file.center() - around(alone).center(), ..alone };
        let in_file: Vec<Vec3> = whole.points().iter().map(|point| point * factor).collect();
        let is_whole = [all, magnet]
            .iter()
            .any(|&file| matches(file, Bounds::around(in_file.iter().copied())));
        let is_alone = matches(all, around(alone)) || matches(magnet, around(alone));
        // The box around an only part may look the same however it is turned. Our own export of that
        // part where it stands has its vertices in their order, and any other file is of the part by itself.
        let is_export = self.points.len() == in_file.len()
            && self
                .points
                .iter()
                .zip(&in_file)
                .all(|(a, b)| a.distance(*b) <= 1e-6 * all.longest_side());
        let is_doubtful = is_whole
            && is_alone
            && part.vertices.len() == in_file.len()
            && placed != alone
            && !is_export;
        // OOMMF and mumax3 put a corner of their grid at the origin, whereas a shape is centred on it.
        let is_cornered = part.body.shape.is_some() && all.min.abs().cmple(slack(all, all)).all();

        let candidates = [
            (is_doubtful, alone, Some(Assumption::OwnFrame)),
            (is_whole, placed, None),
            (is_alone, alone, None),
            (may_be_larger && covers(magnet, around(placed)), placed, None),
            (matches(all, around(centred_on(all))), centred_on(all), Some(Assumption::Centred)),
            (
                matches(magnet, around(centred_on(magnet)))
                    || may_be_larger && is_cornered && covers(magnet, around(centred_on(magnet))),
                centred_on(magnet),
                Some(Assumption::Centred),
            ),
        ];
        let (_, pose, assumption) = candidates.into_iter().find(|candidate| candidate.0)?;
        Some(Fit { pose, assumptions: Vec::from_iter(assumption), shape: None })
    }

    /// The box around the rows, vertices or cells that are not empty.
    fn magnet_bounds(&self) -> Bounds {
        let filled = (0..self.field.values.len()).filter(|&at| !is_blank(self.field.values[at]));
        let vertices = filled.flat_map(|at| match (&self.mesh, self.field.location) {
            (Some(mesh), Location::Cell) => mesh.corners(at),
            _ => [at; 4],
        });
        Bounds::around(vertices.map(|vertex| self.points[vertex]))
    }

    /// How far the file's box may be from its body's. A table may hold the centres of cells, and cells
    /// follow a curved body in steps.
    fn margin(&self) -> f64 {
        let file = self.bounds();
        let sides =
            file.size().to_array().into_iter().filter(|&side| side > 1e-9 * file.longest_side());
        let (extent, dimensions) =
            sides.fold((1.0, 0.0), |(extent, count), side| (extent * side, count + 1.0));
        let spacing = (extent / self.points.len() as f64)
            .powf(1.0 / dimensions)
            .min(0.25 * file.longest_side());
        match &self.mesh {
            None if dimensions > 0.0 => spacing,
            Some(_) if self.field.location == Location::Cell => 0.5 * spacing,
            _ => 0.0,
        }
    }

    /// Whether a point is in the file's box, or so close to it that another mesh of its body might be.
    pub(super) fn is_near(bounds: Bounds, point: Vec3) -> bool {
        bounds.widened(SAME_SIDE * bounds.longest_side()).meets(Bounds::around([point]))
    }
}

fn scaled(pose: Pose, factor: f64) -> Pose {
    Pose { scale: pose.scale * factor, origin: pose.origin * factor, ..pose }
}
