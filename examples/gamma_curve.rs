//! Fits a noisy sweep of a synthetic panel, corrects it to gamma 2.2 with an EL5625, and plots its
//! grey scale before and after.
//!
//! `cargo run --example gamma_curve --features sim`

mod common;

use common::{Result, check, check_rules, output_path};
use display_chips::Voltage;
use display_chips::el5625::{Code, El5625, References};
use display_chips::gamma::{Gamma, Panel, RefreshClock};
use display_chips::sim::{self, Board};
use plotters::prelude::*;
use rand::{RngExt, SeedableRng, rngs::SmallRng};
use rand_distr::StandardNormal;

/// The grey level of each of the column driver's taps.
const TAPS: [u16; 9] = [0, 16, 48, 88, 128, 168, 208, 240, 255];
const CENTRE_MV: u32 = 7_500;

/// The panel is brightest at the first of these voltages, and is swept up to the second.
const WHITE_AND_BLACK_MV: [u32; 2] = [2_288, 5_000];

/// The synthetic twisted-nematic panel: its transmission with `volts` across a pixel. It is flat
/// at first, rises to a peak, and then falls to black.
fn transmission(volts: f64) -> f64 {
    let retardation = 2.48 * (-(volts - 1.9).max(0.0) / 0.85).exp();
    retardation.sin().powi(2)
}

/// 200 readings at random voltages, from a 12-bit sensor with 0.4 % of noise.
fn measure() -> Vec<(Voltage, u32)> {
    let mut random = SmallRng::seed_from_u64(1);
    let reading = |_| {
        let millivolts = random.random_range(0..=WHITE_AND_BLACK_MV[1]);
        let light = 4_000.0 * transmission(f64::from(millivolts) / 1e3);
        let counts = 40.0 + light + 16.0 * random.sample::<f64, _>(StandardNormal);
        (Voltage::from_millivolts(millivolts), counts as u32)
    };
    (0..200).map(reading).collect()
}

fn main() -> Result {
    let board = Board::new();
    let chip = sim::El5625::new(&board, 1);
    let refs = References::new(Voltage::from_volts(2), Voltage::from_volts(13))?;
    let mut gamma = El5625::new(chip.spi_device());
    let mut load = |table: &[Code; 18]| -> Result<GreyScale> {
        gamma.set_all(table)?;
        RefreshClock::INTERNAL.wait_settled(refs.high(), &mut board.delay());
        GreyScale::of(&chip)
    };

    let mut sweep = measure();
    let panel = Panel::fit(&mut sweep, 255)?;
    let centre = Voltage::from_millivolts(CENTRE_MV);
    let table = panel.table(&TAPS, Gamma::from_thousandths(2_200)?, &[centre], &refs)?;

    let before = load(&refs.codes(&plain_ladder())?)?;
    let after = load(&table.codes())?;

    println!("A noisy sweep of a synthetic panel, on a simulated EL5625");
    if let [(white, _), .., (black, _)] = panel.points() {
        println!("  the fit runs from white at {white} to black at {black}");
    }
    println!(
        "  worst grey: {:.1} % of white before, {:.1} % after; the fit predicted {:.1} %",
        before.worst_error() * 100.0,
        after.worst_error() * 100.0,
        f64::from(table.worst_shade().error_ppm()) / 1e4,
    );
    check(
        "all 256 greys within 4 %, in both polarities",
        after.worst_error() < 0.04,
        true,
    )?;
    plot(&before, &after)?;
    check_rules(&board)
}

/// What a plain resistor ladder would give: volts in proportion to grey.
fn plain_ladder() -> [Voltage; 18] {
    let [white_mv, black_mv] = WHITE_AND_BLACK_MV;
    let drive = |tap: usize| black_mv - (black_mv - white_mv) * u32::from(TAPS[tap]) / 255;
    std::array::from_fn(|channel| match channel {
        0..9 => CENTRE_MV + drive(channel),
        _ => CENTRE_MV - drive(17 - channel),
    })
    .map(Voltage::from_millivolts)
}

fn target(grey: u16) -> f64 {
    (f64::from(grey) / 255.0).powf(2.2)
}

/// The volts across a pixel at each tap, in each polarity.
struct GreyScale([[f64; 9]; 2]);

impl GreyScale {
    fn of(chip: &sim::El5625) -> Result<Self> {
        let outputs: Option<Vec<f64>> = chip.output_volts(0).into_iter().collect();
        let outputs = outputs.ok_or("an output has not settled")?;
        let across = |channel: usize| (outputs[channel] - f64::from(CENTRE_MV) / 1e3).abs();
        Ok(Self([
            std::array::from_fn(across),
            std::array::from_fn(|tap| across(17 - tap)),
        ]))
    }

    /// From 0 for black to 1 for white. Between taps, a column driver divides the voltage evenly.
    fn brightness(&self, polarity: usize, grey: u16) -> f64 {
        let above = TAPS.partition_point(|&tap| tap < grey).max(1);
        let share = f64::from(grey - TAPS[above - 1]) / f64::from(TAPS[above] - TAPS[above - 1]);
        let volts = self.0[polarity][above - 1] * (1.0 - share) + self.0[polarity][above] * share;
        let [white, black] = WHITE_AND_BLACK_MV.map(|mv| transmission(f64::from(mv) / 1e3));
        (transmission(volts) - black) / (white - black)
    }

    fn worst_error(&self) -> f64 {
        let errors = (0..=255).flat_map(|grey| {
            [0, 1].map(|polarity| (self.brightness(polarity, grey) - target(grey)).abs())
        });
        errors.fold(0.0, f64::max)
    }
}

type Line<'a> = (&'a str, ShapeStyle, &'a dyn Fn(u16) -> f64);

fn plot(before: &GreyScale, after: &GreyScale) -> Result {
    let path = output_path("gamma_curve.svg")?;
    let area = SVGBackend::new(&path, (640, 400)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption(
            "Grey scale of a synthetic panel on a simulated EL5625",
            ("sans-serif", 20),
        )
        .margin(14)
        .x_label_area_size(40)
        .y_label_area_size(48)
        .build_cartesian_2d(0..255_i32, 0.0..1.0)?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .x_desc("grey level")
        .y_desc("brightness")
        .draw()?;

    let lines: [Line<'_>; 3] = [
        (
            "target: gamma 2.2",
            RGBColor(200, 200, 200).stroke_width(7),
            &target,
        ),
        (
            "before: a plain ladder",
            RGBColor(213, 94, 0).stroke_width(2),
            &|grey| before.brightness(0, grey),
        ),
        (
            "after: nine taps from a noisy sweep",
            RGBColor(0, 114, 178).stroke_width(2),
            &|grey| after.brightness(0, grey),
        ),
    ];
    for (label, style, brightness) in lines {
        chart
            .draw_series(LineSeries::new(
                (0..=255).map(|grey| (i32::from(grey), brightness(grey))),
                style,
            ))?
            .label(label)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    let taps = TAPS.map(|grey| (i32::from(grey), after.brightness(0, grey)));
    chart.draw_series(taps.map(|tap| Circle::new(tap, 4, RGBColor(0, 114, 178).filled())))?;
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .background_style(WHITE)
        .draw()?;
    Ok(area.present()?)
}
