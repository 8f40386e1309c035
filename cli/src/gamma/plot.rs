//! The picture of a table: what was measured above, and each grey's error below.

use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use plotters::coord::{Shift, types::RangedCoordf64};
use plotters::prelude::*;

use super::chip::Tap;
use super::model::{Model, Shade};
use super::spline::Spline;

/// Where the logarithmic scale ends: a contrast of 100,000:1.
const DARKEST_PERCENT: f64 = 0.001;

const GIVEN: RGBColor = RGBColor(150, 150, 150);
const RESULT: RGBColor = RGBColor(0, 100, 180);
const MARK: RGBColor = RGBColor(210, 90, 0);

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

pub enum Measured<'a> {
    Sweep {
        points: &'a [(f64, f64)],
        fit: &'a Spline,
    },
    Ramp {
        loaded: &'a [Tap],
        model: &'a Model<'a>,
    },
}

pub fn svg_path(name: &str) -> Result<PathBuf> {
    let is_svg = name.to_lowercase().ends_with(".svg");
    ensure!(
        is_svg,
        "the plot is an SVG file, so its name must end in .svg"
    );
    Ok(name.into())
}

/// Saves a picture of the grey scale that `taps` give, under the name of the file that was `read`.
pub fn save(
    path: &Path,
    read: &Path,
    measured: &Measured<'_>,
    model: &Model<'_>,
    taps: &[Tap],
) -> Result<()> {
    let mut svg = String::new();
    {
        let root = SVGBackend::with_string(&mut svg, (1000, 860)).into_drawing_area();
        root.fill(&WHITE)?;
        // plotters escapes markup, but XML cannot hold these at all.
        let is_illegal = |c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}');
        let title = read.file_name().unwrap_or_default().to_string_lossy();
        let root = root.titled(&title.replace(is_illegal, " "), ("sans-serif", 20))?;
        let (above, below) = root.split_vertically(50.percent_height());
        match *measured {
            Measured::Sweep { points, fit } => sweep(&above, points, fit)?,
            Measured::Ramp { loaded, model } => {
                errors(&above, "with the loaded table", model, loaded)?
            }
        }
        errors(&below, "with the table", model, taps)?;
        root.present()?;
    }
    std::fs::write(path, svg).with_context(|| path.display().to_string())
}

/// The sweep twice: on a linear scale, and on a logarithmic one that shows the dark end.
fn sweep(area: &Area<'_>, points: &[(f64, f64)], fit: &Spline) -> Result<()> {
    let highest = points.iter().map(|point| point.0).fold(0.0, f64::max);
    let brightest = points.iter().map(|point| point.1).fold(0.0, f64::max);
    let percent = |light: f64| 100.0 * light / brightest;
    let lit = points
        .iter()
        .map(|point| percent(point.1))
        .filter(|&light| light > 0.0);
    let floor = lit
        .fold(10.0, f64::min)
        .max(DARKEST_PERCENT)
        .log10()
        .floor();
    let decades = |light: f64| percent(light).log10().max(floor);

    let [(from, first), (to, last)] = fit.ends();
    let free_corner = match first > last {
        true => SeriesLabelPosition::UpperRight,
        false => SeriesLabelPosition::UpperLeft,
    };
    let draw = |chart: &mut Chart<'_, '_>, scale: &dyn Fn(f64) -> f64| {
        dots(
            chart,
            "measured",
            GIVEN,
            2,
            points.iter().map(|&(x, y)| (x, scale(y))),
        )?;
        let drives = (0..=400).map(|step| from + (to - from) * f64::from(step) / 400.0);
        line(chart, "fit", RESULT, drives.map(|x| (x, scale(fit.at(x)))))
    };
    let (left, right) = area.split_horizontally(50.percent_width());
    let across = "voltage across the cell, V";
    let labels = [across, "transmission, % of the highest"];
    let mut linear = chart(&left, [0.0..highest, -2.0..102.0], labels, plain)?;
    draw(&mut linear, &percent)?;
    legend(&mut linear, free_corner)?;

    let labels = [across, "the same, on a logarithmic scale"];
    let power = |decades: &f64| plain(&10_f64.powf(*decades));
    draw(
        &mut chart(&right, [0.0..highest, floor..2.1], labels, power)?,
        &decades,
    )
}

fn errors(area: &Area<'_>, name: &str, model: &Model<'_>, taps: &[Tap]) -> Result<()> {
    let shades = model.shades(taps);
    let place = |shade: &Shade| (f64::from(shade.grey), shade.error);
    let is_tap = |shade: &&Shade| taps.iter().any(|tap| tap.grey == shade.grey);
    let last = f64::from(taps[taps.len() - 1].grey);
    // The scale leaves room for the legend.
    let most = 1.8 * model.worst(taps, |shade| shade.error).1.max(1.0);

    let labels = ["grey level", "error in L*"];
    let mut chart = chart(area, [0.0..last, -most..most], labels, plain)?;
    line(
        &mut chart,
        "target",
        GIVEN,
        [(0.0, 0.0), (last, 0.0)].into_iter(),
    )?;
    line(&mut chart, name, RESULT, shades.iter().map(place))?;
    dots(
        &mut chart,
        "taps",
        MARK,
        4,
        shades.iter().filter(is_tap).map(place),
    )?;
    legend(&mut chart, SeriesLabelPosition::UpperRight)
}

fn plain(value: &f64) -> String {
    ((value * 1e3).round() / 1e3 + 0.0).to_string()
}

fn chart<'a, 'b: 'a>(
    area: &'a Area<'b>,
    [across, up]: [Range<f64>; 2],
    [x_label, y_label]: [&str; 2],
    y_mark: fn(&f64) -> String,
) -> Result<Chart<'a, 'b>> {
    let mut chart = ChartBuilder::on(area)
        .margin(16)
        .x_label_area_size(40)
        .y_label_area_size(60)
        .build_cartesian_2d(across, up)?;
    (chart.configure_mesh())
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.1))
        .label_style(("sans-serif", 15))
        .x_label_formatter(&plain)
        .y_labels(8)
        .y_label_formatter(&y_mark)
        .x_desc(x_label)
        .y_desc(y_label)
        .draw()?;
    Ok(chart)
}

fn line(
    chart: &mut Chart<'_, '_>,
    name: &str,
    colour: RGBColor,
    points: impl Iterator<Item = (f64, f64)>,
) -> Result<()> {
    let style = colour.stroke_width(2);
    (chart.draw_series(LineSeries::new(points, style))?)
        .label(name)
        .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    Ok(())
}

fn dots(
    chart: &mut Chart<'_, '_>,
    name: &str,
    colour: RGBColor,
    radius: u32,
    points: impl Iterator<Item = (f64, f64)>,
) -> Result<()> {
    let style = colour.filled();
    (chart.draw_series(points.map(|point| Circle::new(point, radius, style)))?)
        .label(name)
        .legend(move |(x, y)| Circle::new((x + 10, y), radius, style));
    Ok(())
}

fn legend<'a, 'b: 'a>(chart: &mut Chart<'a, 'b>, corner: SeriesLabelPosition) -> Result<()> {
    (chart.configure_series_labels())
        .position(corner)
        .label_font(("sans-serif", 15))
        .background_style(WHITE.mix(0.9))
        .draw()?;
    Ok(())
}
