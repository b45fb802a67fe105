//! Draws compression ratio against speed, as an SVG file.

use crate::measure::Score;
use plotters::prelude::*;
use std::error::Error;
use std::ops::Range;
use std::path::Path;

/// One contender's place on the plot.
pub struct Point {
    pub name: &'static str,
    pub is_ours: bool,
    pub score: Score,
}

impl Point {
    /// Whether the two are levels of one codec.
    fn is_kin_to(&self, other: &Self) -> bool {
        let family = |name: &'static str| {
            name.split([':', ' ']).next().map(|name| name.trim_end_matches("hc"))
        };
        self.is_ours == other.is_ours && family(self.name) == family(other.name)
    }
}

type Figure = fn(Score) -> f64;
type Pixel = (i32, i32);
/// The columns and the rows of a rectangle.
type Area = [Range<i32>; 2];

const OURS: RGBColor = RGBColor(0, 90, 181);
const PEERS: RGBColor = RGBColor(200, 80, 0);

/// Writes two panels, for encoding and for decoding.
pub fn draw(path: &Path, points: &[Point]) -> Result<(), Box<dyn Error>> {
    if points.is_empty() {
        return Err("no row that ran belongs on the plot".into());
    }
    let canvas = SVGBackend::new(path, (1000, 1500)).into_drawing_area();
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
                // Ticks are drawn only from a power of ten up.
                (10_f64.powf(slowest.log10().floor())..fastest * 1.6).log_scale(),
                least * 0.95..most * 1.05,
            )?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .label_style(("sans-serif", 15))
            .x_desc("MB/s")
            .x_labels(30)
            .x_label_formatter(&|speed| {
                let label = format!("{speed:.0}");
                if label.starts_with(['1', '2', '5']) { label } else { String::new() }
            })
            .y_desc("Compression ratio")
            .draw()?;
        let place = |point: &Point| (speed(point.score), point.score.ratio());
        let mut taken: Vec<Area> = points
            .iter()
            .map(|point| chart.backend_coord(&place(point)))
            .map(|(x, y)| [x - 4..x + 4, y - 4..y + 4])
            .collect();
        for (index, point) in points.iter().enumerate() {
            let colour = if point.is_ours { OURS } else { PEERS };
            if let Some(lower) = points[..index].iter().rfind(|other| other.is_kin_to(point)) {
                let line = PathElement::new([place(lower), place(point)], colour.mix(0.35));
                chart.plotting_area().draw(&line)?;
            }
            let offset = place_label(chart.backend_coord(&place(point)), point.name, &mut taken);
            let label = EmptyElement::at(place(point))
                + Text::new(point.name, offset, ("sans-serif", 14).into_font().color(&colour));
            // A label that had to move away gets a line to its mark.
            let near_end = (if offset.0 < 0 { -6 } else { 6 }, offset.1 + 6);
            let leader = if near_end.1.abs() > 12 { vec![(0, 0), near_end] } else { vec![] };
            let label = label + PathElement::new(leader, colour);
            if point.is_ours {
                chart.plotting_area().draw(&(label + Circle::new((0, 0), 4, colour.filled())))?;
            } else {
                chart.plotting_area().draw(&(label + Cross::new((0, 0), 4, colour)))?;
            }
        }
    }
    Ok(canvas.present()?)
}

/// The offset from a mark to the nearest label that covers nothing `taken`.
fn place_label((x, y): Pixel, text: &str, taken: &mut Vec<Area>) -> Pixel {
    let (width, height) = (7 * text.len() as i32, 14);
    let area = |(dx, dy): Pixel| [x + dx..x + dx + width, y + dy..y + dy + height];
    let overlap =
        |a: &Area, b: &Area| a.iter().zip(b).all(|(a, b)| a.start < b.end && b.start < a.end);
    let (left, right, above, below) = (-7 - width, 7, -5 - height, 6);
    let further = (0..).flat_map(|step| [above - step * height / 2, below + step * height / 2]);
    let mut offsets = [-6].into_iter().chain(further).flat_map(|row| [(right, row), (left, row)]);
    let is_free = |offset: &Pixel| !taken.iter().any(|other| overlap(&area(*offset), other));
    let offset = offsets.find(is_free).expect("there are ever further rows");
    taken.push(area(offset));
    offset
}

/// The least and the greatest of a figure.
fn span(points: &[Point], figure: Figure) -> (f64, f64) {
    let figures = points.iter().map(|point| figure(point.score));
    figures.fold((f64::MAX, 0.0), |(least, most), figure| (least.min(figure), most.max(figure)))
}
