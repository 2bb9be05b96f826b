//! The scaling curves, as a log-log plot.

use std::path::Path;

use anyhow::Result;
use plotters::prelude::*;

/// Okabe and Ito's colours, which most readers can tell apart.
const COLOURS: [RGBColor; 8] = [
    RGBColor(120, 120, 120),
    RGBColor(230, 159, 0),
    RGBColor(204, 121, 167),
    RGBColor(86, 180, 233),
    RGBColor(0, 114, 178),
    RGBColor(0, 0, 0),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
];

/// The seconds that one algorithm takes for each n.
pub struct Curve {
    pub name: &'static str,
    pub times: Vec<(usize, f64)>,
}

impl Curve {
    /// The slope of the least-squares line through the last `count` points, on log-log axes.
    pub fn exponent(&self, count: usize) -> f64 {
        let last = self.times.iter().rev().take(count);
        let points: Vec<_> = last.map(|&(n, time)| ((n as f64).ln(), time.ln())).collect();
        let mean = points.iter().map(|point| point.0).sum::<f64>() / points.len() as f64;
        let covariance: f64 = points.iter().map(|(x, y)| (x - mean) * y).sum();
        covariance / points.iter().map(|(x, _)| (x - mean).powi(2)).sum::<f64>()
    }
}

/// Writes the SVG. The exponents in the legend are fitted to the last `fitted` points.
pub fn scaling(path: &Path, curves: &[Curve], fitted: usize) -> Result<()> {
    let all = || curves.iter().flat_map(|curve| &curve.times);
    let (least, most) = all().fold((usize::MAX, 0), |(a, b), &(n, _)| (a.min(n), b.max(n)));
    let (shortest, longest) = all().fold((f64::MAX, 0f64), |(a, b), &(_, t)| (a.min(t), b.max(t)));

    let area = SVGBackend::new(path, (820, 520)).into_drawing_area();
    area.fill(&WHITE)?;
    let sizes = (least as f64..most as f64).log_scale().base(2.0);
    let mut chart = ChartBuilder::on(&area)
        .caption(
            "n × n coefficients at n² points, modulo 998244353, one thread",
            ("sans-serif", 20),
        )
        .margin(22)
        .x_label_area_size(40)
        .y_label_area_size(60)
        .build_cartesian_2d(sizes, (shortest / 2.0..longest * 2.0).log_scale())?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .x_desc("n")
        .y_desc("seconds")
        .x_label_formatter(&|n| format!("{n:.0}"))
        .y_label_formatter(&|time| format!("{time:.0e}"))
        .y_labels(12)
        .label_style(("sans-serif", 16))
        .draw()?;
    for (curve, colour) in curves.iter().zip(COLOURS) {
        let (points, style) =
            (curve.times.iter().map(|&(n, t)| (n as f64, t)), colour.stroke_width(2));
        chart
            .draw_series(LineSeries::new(points, style.filled()).point_size(3))?
            .label(format!("{}: n^{:.2}", curve.name, curve.exponent(fitted)))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::UpperLeft).label_font(("sans-serif", 16));
    legend.background_style(WHITE).border_style(BLACK).draw()?;
    Ok(area.present()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fit_finds_the_exponent_of_the_last_points() {
        let law = |n: usize| (n, 1e-9 * (n as f64).powf(2.5));
        let curve = Curve { name: "", times: vec![(8, 1.0), law(64), law(128), law(512)] };
        assert!((curve.exponent(3) - 2.5).abs() < 1e-9);
    }
}
