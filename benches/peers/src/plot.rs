//! Draws compression ratio against speed, as an SVG file.

use crate::measure::Score;
use plotters::prelude::*;
use std::error::Error;
use std::path::Path;

/// One contender's place on the plot.
pub struct Point {
    pub name: &'static str,
    pub is_ours: bool,
    pub score: Score,
}

type Figure = fn(Score) -> f64;

const OURS: RGBColor = RGBColor(0, 90, 181);
const PEERS: RGBColor = RGBColor(200, 80, 0);

/// Writes two panels, for encoding and for decoding.
pub fn draw(path: &Path, points: &[Point]) -> Result<(), Box<dyn Error>> {
    if points.is_empty() {
        return Err("no row that ran belongs on the plot".into());
    }
    let canvas = SVGBackend::new(path, (900, 1100)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let ways: [(&str, Figure); 2] =
        [("Encoding", Score::encode_speed), ("Decoding", Score::decode_speed)];
    for (panel, (way, speed)) in canvas.split_evenly((2, 1)).iter().zip(ways) {
        let (slowest, fastest) = span(points, speed);
        let (least, most) = span(points, Score::ratio);
        let mut chart = ChartBuilder::on(panel)
            .caption(
                format!("{way}: huffziv (blue dots), peers (orange crosses)"),
                ("sans-serif", 22),
            )
            .margin(12)
            .x_label_area_size(44)
            .y_label_area_size(56)
            .build_cartesian_2d(
                (slowest / 1.6..fastest * 1.6).log_scale(),
                least * 0.95..most * 1.05,
            )?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .label_style(("sans-serif", 15))
            .x_desc("MB/s")
            .x_label_formatter(&|speed| format!("{speed:.0}"))
            .y_desc("Compression ratio")
            .draw()?;
        for point in points {
            let at = EmptyElement::at((speed(point.score), point.score.ratio()));
            let label = |offset: (i32, i32), colour: &RGBColor| {
                Text::new(point.name, offset, ("sans-serif", 14).into_font().color(colour))
            };
            // Ours are named above and the peers below, as rivals lie close together.
            if point.is_ours {
                chart
                    .plotting_area()
                    .draw(&(at + Circle::new((0, 0), 4, OURS.filled()) + label((4, -15), &OURS)))?;
            } else {
                chart
                    .plotting_area()
                    .draw(&(at + Cross::new((0, 0), 4, PEERS) + label((-30, 7), &PEERS)))?;
            }
        }
    }
    Ok(canvas.present()?)
}

/// The least and the greatest of a figure.
fn span(points: &[Point], figure: Figure) -> (f64, f64) {
    let figures = points.iter().map(|point| figure(point.score));
    figures.fold((f64::MAX, 0.0), |(least, most), figure| (least.min(figure), most.max(figure)))
}
