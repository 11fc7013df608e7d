use plotters::coord::Shift;
use plotters::prelude::*;
use tetrapole::catalog::rounded;
use tetrapole::sweep::{Reading, Row, with_unit};

use crate::failure::Failure;

const PANEL: (u32, u32) = (720, 340);
/// The page's colours for x, y and z.
const COLOURS: [RGBColor; 3] =
    [RGBColor(204, 102, 119), RGBColor(47, 156, 138), RGBColor(132, 112, 214)];

type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

/// A panel for each quantity, but for the error figures and the count of vertices.
pub fn svg(key: &str, rows: &[Row]) -> Result<String, Failure> {
    let is_result = |reading: &&Reading| !reading.curve.is_empty() || reading.quantity == "Energy";
    let results: Vec<&Reading> = rows[0].readings.iter().filter(is_result).collect();
    let panels: Vec<_> = results.chunk_by(|a, b| a.quantity == b.quantity).collect();
    let mut svg = String::new();
    {
        let size = (PANEL.0, PANEL.1 * panels.len() as u32);
        let root = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        root.fill(&WHITE)?;
        for (area, curves) in root.split_evenly((panels.len(), 1)).iter().zip(panels) {
            draw_panel(area, key, rows, curves)?;
        }
        root.present()?;
    }
    Ok(svg)
}

fn draw_panel(
    area: &DrawingArea<SVGBackend, Shift>,
    key: &str,
    rows: &[Row],
    curves: &[&Reading],
) -> Drawn {
    let points = |curve: &Reading| -> Vec<(f64, f64)> {
        let is_same =
            |other: &&Reading| other.quantity == curve.quantity && other.curve == curve.curve;
        rows.iter()
            .filter_map(|row| Some((row.value, row.readings.iter().find(is_same)?.value)))
            .collect()
    };
    let all: Vec<(f64, f64)> = curves.iter().flat_map(|curve| points(curve)).collect();
    let (xs, ys) = (range(all.iter().map(|point| point.0)), range(all.iter().map(|point| point.1)));
    // The library cannot place ticks among tiny numbers, so the axis is drawn in units of its span.
    let unit = 10_f64.powf((ys.end - ys.start).log10().floor());
    let mut chart = ChartBuilder::on(area);
    chart.margin(16).x_label_area_size(44).y_label_area_size(96);
    let mut chart = chart.build_cartesian_2d(xs, ys.start / unit..ys.end / unit)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .label_style(("sans-serif", 16))
        .x_label_formatter(&|&x| rounded(x, 6))
        .y_label_formatter(&|&y| rounded(y * unit, 6))
        .x_desc(with_unit(key, &rows[0].unit))
        .y_desc(with_unit(&curves[0].quantity, &curves[0].unit))
        .draw()?;
    for (curve, colour) in curves.iter().zip(COLOURS) {
        let (style, points) =
            (colour.stroke_width(2), points(curve).into_iter().map(|(x, y)| (x, y / unit)));
        let series = chart.draw_series(LineSeries::new(points, style).point_size(3))?;
        series
            .label(&curve.curve)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 16, y)], style));
    }
    if curves.len() > 1 {
        chart
            .configure_series_labels()
            .label_font(("sans-serif", 16))
            .background_style(WHITE.mix(0.8))
            .draw()?;
    }
    Ok(())
}

/// From the least to the greatest, with a margin. It is never empty.
fn range(values: impl Iterator<Item = f64> + Clone) -> std::ops::Range<f64> {
    let (low, high) =
        (values.clone().fold(f64::INFINITY, f64::min), values.fold(f64::NEG_INFINITY, f64::max));
    let margin = (0.04 * (high - low)).max(1e-4 * high.abs());
    let margin = if margin > 0.0 { margin } else { 1.0 };
    low - margin..high + margin
}
