//! The picture of a fit: the sweep above, the grey scale below.

use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use display_chips::Voltage;
use display_chips::gamma::{Panel, Part, Shade, Table};
use plotters::coord::{Shift, types::RangedCoordf64};
use plotters::prelude::*;

use super::listing::volts;
use super::sweep::FULL_SCALE;

const GIVEN: RGBColor = RGBColor(150, 150, 150);
const RESULT: RGBColor = RGBColor(0, 100, 180);
const MARK: RGBColor = RGBColor(210, 90, 0);

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

pub fn svg_path(name: &str) -> Result<PathBuf> {
    let is_svg = name.to_lowercase().ends_with(".svg");
    ensure!(
        is_svg,
        "the plot is an SVG file, so its name must end in .svg"
    );
    Ok(name.into())
}

pub fn draw<P: Part>(
    title: &str,
    measured: &[(Voltage, u32)],
    panel: &Panel<'_>,
    table: &Table<'_, P>,
) -> Result<String> {
    let mut svg = String::new();
    {
        let root = SVGBackend::with_string(&mut svg, (800, 860)).into_drawing_area();
        root.fill(&WHITE)?;
        // plotters escapes markup, but XML cannot hold these at all.
        let is_illegal = |c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}');
        let root = root.titled(&title.replace(is_illegal, " "), ("sans-serif", 20))?;
        let (above, below) = root.split_vertically(50.percent_height());
        sweep(&above, measured, panel)?;
        grey_scale(&below, table)?;
        root.present()?;
    }
    Ok(svg)
}

fn sweep(area: &Area<'_>, measured: &[(Voltage, u32)], panel: &Panel<'_>) -> Result<()> {
    let place = |&(voltage, light): &(Voltage, u32)| {
        let percent = f64::from(light) * 100.0 / f64::from(FULL_SCALE);
        (volts(voltage), percent)
    };
    let highest = measured.iter().map(|p| volts(p.0)).fold(0.0, f64::max);
    let labels = [
        "voltage across the cell, V",
        "transmission, % of the highest",
    ];
    let mut chart = chart(area, 0.0..highest, labels)?;
    dots(&mut chart, "measured", GIVEN, 2, measured.iter().map(place))?;
    line(&mut chart, "fit", RESULT, panel.points().iter().map(place))?;
    let falls = panel.points().first().map(|p| p.1) > panel.points().last().map(|p| p.1);
    let free_corner = match falls {
        true => SeriesLabelPosition::UpperRight,
        false => SeriesLabelPosition::UpperLeft,
    };
    legend(&mut chart, free_corner)
}

fn grey_scale<P: Part>(area: &Area<'_>, table: &Table<'_, P>) -> Result<()> {
    let shades: Vec<Shade> = table.grey_scale().collect();
    let place = |shade: &Shade, ppm: u32| (f64::from(shade.grey), f64::from(ppm) / 1e4);
    let target = |shade: &Shade| place(shade, shade.target_ppm);
    let result = |shade: &Shade| place(shade, shade.brightness_ppm);
    let is_tap = |shade: &&Shade| table.outputs().iter().any(|tap| tap.grey == shade.grey);
    let taps = shades.iter().filter(is_tap).map(result);

    let last = shades.last().map_or(1.0, |shade| f64::from(shade.grey));
    let mut chart = chart(area, 0.0..last, ["grey level", "brightness, % of white"])?;
    line(&mut chart, "target", GIVEN, shades.iter().map(target))?;
    line(
        &mut chart,
        "with the table",
        RESULT,
        shades.iter().map(result),
    )?;
    dots(&mut chart, "taps", MARK, 4, taps)?;
    legend(&mut chart, SeriesLabelPosition::UpperLeft)
}

fn chart<'a, 'b: 'a>(
    area: &'a Area<'b>,
    across: Range<f64>,
    [x_label, y_label]: [&str; 2],
) -> Result<Chart<'a, 'b>> {
    let mut chart = ChartBuilder::on(area)
        .margin(16)
        .x_label_area_size(40)
        .y_label_area_size(52)
        .build_cartesian_2d(across, -2.0..102.0)?;
    let plain = |value: &f64| ((value * 1e3).round() / 1e3 + 0.0).to_string();
    (chart.configure_mesh())
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.1))
        .label_style(("sans-serif", 15))
        .x_label_formatter(&plain)
        .y_label_formatter(&plain)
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
