//! The charts, as SVG.

use std::path::Path;

use harness::{Table, figure};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::{Duel, Result};

/// From Okabe and Ito's palette, which colour-blind readers can tell apart.
const COLORS: [RGBColor; 4] = [
    RGBColor(0, 114, 178),
    RGBColor(86, 180, 233),
    RGBColor(213, 94, 0),
    RGBColor(230, 159, 0),
];
const GRID: RGBColor = RGBColor(225, 225, 225);

fn font<'a>(side: HPos) -> TextStyle<'a> {
    TextStyle::from(("sans-serif", 16)).pos(Pos::new(side, VPos::Center))
}

fn plain(markdown: &str) -> String {
    markdown.replace('`', "")
}

/// A bar for each duel, to the right of 1 if we win.
pub fn speedups(duels: &[Duel], path: &Path) -> Result<()> {
    let canvas = SVGBackend::new(path, (960, 70 + 38 * duels.len() as u32)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let ratios = || duels.iter().map(|duel| duel.speedup);
    let range = ratios().fold(1.0, f64::min) / 1.2..ratios().fold(2.0, f64::max) * 1.5;
    let mut chart = ChartBuilder::on(&canvas)
        .margin(10)
        .margin_left(520)
        .x_label_area_size(45)
        .build_cartesian_2d(range.clone().log_scale().base(2.0), duels.len() as f64..0.0)?;
    chart
        .configure_mesh()
        .disable_y_mesh()
        .max_light_lines(0)
        .bold_line_style(GRID)
        .label_style(("sans-serif", 16))
        .x_label_formatter(&|ratio| format!("{ratio}×"))
        .x_desc("our speed as a multiple of the fastest peer's")
        .draw()?;
    for (row, duel) in duels.iter().enumerate() {
        let (middle, color) = (
            row as f64 + 0.5,
            COLORS[if duel.speedup < 1.0 { 2 } else { 0 }],
        );
        let corners = [(1.0, middle - 0.3), (duel.speedup, middle + 0.3)];
        chart.draw_series([Rectangle::new(corners, color.filled())])?;
        let (left, y) = chart.backend_coord(&(range.start, middle));
        let (right, _) = chart.backend_coord(&(duel.speedup.max(1.0), middle));
        let rivals = plain(&format!("{} against {}", duel.ours, duel.peer));
        canvas.draw_text(&plain(duel.title), &font(HPos::Right), (left - 8, y - 8))?;
        canvas.draw_text(
            &rivals,
            &font(HPos::Right).color(&RGBColor(110, 110, 110)),
            (left - 8, y + 8),
        )?;
        canvas.draw_text(
            &format!("{}×", figure(duel.speedup)),
            &font(HPos::Left),
            (right + 6, y),
        )?;
    }
    Ok(canvas.present()?)
}

/// A curve for each row, through the columns whose names are numbers or percentages.
pub fn curves(table: &Table, [x_title, y_title]: &[String; 2], path: &Path) -> Result<()> {
    let points = |row| -> Vec<(f64, f64)> {
        let point = |column: &str| {
            Some((
                column.trim_end_matches('%').parse().ok()?,
                table.get(row, column)?,
            ))
        };
        table.columns().into_iter().filter_map(point).collect()
    };
    let (xs, ys): (Vec<_>, Vec<_>) = table.rows().into_iter().flat_map(points).unzip();
    let bounds = |all: &[f64]| {
        all.iter().fold((f64::MAX, f64::MIN), |(low, high), &x| {
            (low.min(x), high.max(x))
        })
    };
    let ((left, right), (bottom, top)) = (bounds(&xs), bounds(&ys));
    let padding = (top - bottom) / 15.0;

    let canvas = SVGBackend::new(path, (720, 400)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let x_axis = (left / 1.1..right * 1.1)
        .log_scale()
        .with_key_points(xs[..xs.len() / table.rows().len()].to_vec());
    let mut chart = ChartBuilder::on(&canvas)
        .margin(12)
        .x_label_area_size(45)
        .y_label_area_size(55)
        .build_cartesian_2d(x_axis, (bottom - padding).max(0.0)..top + padding)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(GRID)
        .label_style(("sans-serif", 16))
        .x_label_formatter(&|x| x.to_string())
        .x_desc(x_title)
        .y_desc(y_title)
        .draw()?;
    for (row, color) in table.rows().into_iter().zip(COLORS.into_iter().cycle()) {
        let style = color.filled().stroke_width(2);
        let curve = chart.draw_series(LineSeries::new(points(row), style).point_size(3))?;
        curve
            .label(plain(row))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    let rises = ys.first() < ys.get(1);
    chart
        .configure_series_labels()
        .position(if rises {
            SeriesLabelPosition::LowerRight
        } else {
            SeriesLabelPosition::UpperRight
        })
        .label_font(("sans-serif", 16))
        .background_style(WHITE)
        .draw()?;
    Ok(canvas.present()?)
}
