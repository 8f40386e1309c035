//! Scrolls text, shows digits and a grey ramp on simulated MAX6978s, checks the light that came
//! out, and draws it.
//!
//! `cargo run --example led_sign --all-features`

#[path = "../common/mod.rs"]
mod common;
mod picture;

use common::{Result, check, check_rules, output_path};
use display_chips::max6978::sign::{
    DigitWiring, Digits, GreySign, Layout, Modulator, Sign, Timing,
};
use display_chips::max6978::{ExclusiveBus, Max6978};
use display_chips::sim::{self, Board};
use display_chips::{Duration, Frequency};
use embedded_graphics::mock_display::MockDisplay;
use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_5X8};
use embedded_graphics::pixelcolor::{BinaryColor, Gray8};
use embedded_graphics::prelude::*;
use embedded_graphics::text::{Baseline, Text};
use embedded_hal::delay::DelayNs;
use picture::Picture;

/// The sign has a chip for each column of eight LEDs.
const CHIPS: usize = 32;
const LAYOUT: Layout = Layout::columns(CHIPS as u16, 8);

const TIMING: Timing = Timing {
    refresh: Frequency::from_hz(200),
    bits: 8,
    timer: Frequency::from_mhz(1),
    spi_clock: Frequency::from_mhz(19),
    overhead: Duration::from_micros(3),
};

/// The timer's interrupt comes up to this late.
const LATENESS_NS: u64 = 1_000;

/// For what share of the time each LED was lit, as `[chip][output]`.
type Light = Vec<Vec<f64>>;

fn main() -> Result {
    let mut picture = Picture::default();
    println!("A simulated sign of 32 × 8 LEDs, on 32 MAX6978s");
    scroll("Fog ahead", &mut picture)?;
    digits(&mut picture)?;

    let sign = GreySign::new(LAYOUT)?;
    let plain = ramp(sign.clone())?;
    let levels = Vec::from_iter(plain.concat().iter().map(|share| 255.0 * share));
    let errors = (0..)
        .zip(&levels)
        .map(|(ideal, level)| (level - f64::from(ideal)).abs());
    let worst = errors.fold(0.0, f64::max);
    println!(
        "  levels 3, 4, 127 and 128 gave {:.1?}",
        [3, 4, 127, 128].map(|at| levels[at])
    );
    check(
        &format!("all within half a level (the worst is {worst:.2})"),
        worst < 0.5,
        true,
    )?;
    check(
        "the 256 levels rise strictly",
        levels.is_sorted_by(|a, b| a < b),
        true,
    )?;
    picture.add_matrix("256 levels", &plain);

    let curved = ramp(sign.with_perceptual_curve())?;
    check(
        "% of light at the curve's mid grey",
        (100.0 * curved[16][0]).round(),
        18.0,
    )?;
    picture.add_matrix("through the perceptual curve", &curved);

    Ok(std::fs::write(
        output_path("led_sign.svg")?,
        picture.to_svg(),
    )?)
}

fn scroll(message: &str, picture: &mut Picture) -> Result {
    let (board, chips) = chain(CHIPS);
    let (mut leds, mut delay) = (Max6978::new(chips.spi_bus(), chips.le()), board.delay());
    let mut sign = Sign::<CHIPS>::new(LAYOUT)?;
    let style = MonoTextStyle::new(&FONT_5X8, BinaryColor::On);
    let text = Text::with_baseline(message, Point::zero(), style, Baseline::Top);

    // The same text on embedded-graphics' own display says what the light should be.
    let mut reference = MockDisplay::new();
    text.draw(&mut reference)?;
    let length = text.bounding_box().size.width as i32;
    let is_ink = |x, y| (0..length).contains(&x) && reference.get_pixel(Point::new(x, y)).is_some();

    let mut wrong = 0;
    for left in (-length..=CHIPS as i32).rev() {
        sign.clear(BinaryColor::Off)?;
        text.translate(Point::new(left, 0)).draw(&mut sign)?;
        leds.write(sign.frame(), &mut delay)?;

        let light = watch(&board, &chips);
        for (x, column) in (0..).zip(&light) {
            let should_be = |y| f64::from(u8::from(is_ink(x - left, y)));
            wrong += (0..)
                .zip(column)
                .filter(|&(y, &share)| share != should_be(y))
                .count();
        }
        match left {
            14 => picture.add_matrix("scrolling text", &light),
            1 | -16 => picture.add_matrix("", &light),
            _ => {}
        }
    }
    check(
        &format!("wrong pixels while {message:?} scrolled by"),
        wrong,
        0,
    )?;

    chips.set_open(20, 6, true);
    let open = leds.find_open_leds(&mut delay)?;
    let pixels = Vec::from_iter(open.iter().filter_map(|led| sign.pixel_of(led)));
    check("the pixel of a broken LED", pixels, vec![(20, 6)])?;
    check(
        "times that the watchdog blanked the sign",
        chips.watchdog_blanks(),
        0,
    )?;
    check_rules(&board)
}

fn digits(picture: &mut Picture) -> Result {
    let (board, chips) = chain(6);
    let mut leds = Max6978::new(chips.spi_bus(), chips.le());
    let mut digits = Digits::<6>::new(DigitWiring::IN_ORDER)?;
    write!(digits, "{:.1}°C", -12.5)?;
    leds.write(digits.frame(), &mut board.delay())?;

    let light = watch(&board, &chips);
    let names = |digit: &Vec<f64>| {
        let lit = "abcdefg."
            .chars()
            .zip(digit)
            .filter(|&(_, &share)| share > 0.0);
        String::from_iter(lit.map(|(name, _)| name))
    };
    let segments = Vec::from_iter(light.iter().map(names)).join(" ");
    check(
        "the segments of -12.5°C",
        &*segments,
        "g bc abdeg. acdfg abfg adef",
    )?;
    check(
        "a million is refused",
        digits.set_integer(1_000_000).is_err(),
        true,
    )?;
    picture.add_digits("seven-segment digits", &light);
    check_rules(&board)
}

/// Draws the greys 0 to 255, and measures ten cycles of them.
fn ramp(mut sign: GreySign<CHIPS>) -> Result<Light> {
    let area = sign.bounding_box();
    sign.draw_iter(
        area.points()
            .map(|at| Pixel(at, Gray8::new((8 * at.x + at.y) as u8))),
    )?;
    let mut modulator = Modulator::new(TIMING)?;
    modulator.show(sign.levels());

    let (board, chips) = chain(CHIPS);
    chips.spi_bus().set_clock_hz(TIMING.spi_clock.hz());
    // A timer of 32 bits wraps after 71 minutes. This one is about to.
    board.advance_ns(1_000 * u64::from(u32::MAX - 20_000));
    let now_us = || (board.now_ns() / 1_000) as u32;
    let mut leds = Max6978::new(ExclusiveBus::new(chips.spi_bus()), chips.le());
    let (mut delay, mut interrupt) = (
        board.delay(),
        board.delay().with_lateness_ns(0..=LATENESS_NS),
    );
    leds.shift(modulator.next_frame())?;
    let span_ns = 10 * 1_000 * u64::from(modulator.cycle_ticks());
    let (mut deadline_us, mut start_ns) = (now_us().wrapping_add(100), None);
    board.advance_ns(100_000 - board.now_ns() % 1_000);
    while start_ns.is_none_or(|start| board.now_ns() < start + span_ns) {
        interrupt.delay_ns(0);

        // On a board, these lines are the timer's interrupt handler.
        leds.latch(&mut delay)?;
        let step = modulator.step(now_us().wrapping_sub(deadline_us));
        deadline_us = deadline_us.wrapping_add(step.ticks);
        leds.shift(modulator.next_frame())?;

        if step.too_late {
            return Err("a step came too late".into());
        }
        let sleep_us = u64::from(deadline_us.wrapping_sub(now_us()));
        board.advance_to_ns(1_000 * (board.now_ns() / 1_000 + sleep_us));
        start_ns.get_or_insert(board.now_ns());
    }
    check_rules(&board)?;
    Ok(light_over(&chips, span_ns))
}

fn chain(length: usize) -> (Board, sim::Max6978) {
    let board = Board::new();
    let chips = sim::Max6978::new(&board, length);
    chips.tie_oe_low();
    chips.spi_bus().set_clock_hz(10_000_000);
    (board, chips)
}

/// Looks at the LEDs for 60 ms.
fn watch(board: &Board, chips: &sim::Max6978) -> Light {
    const SPAN_NS: u64 = 60_000_000;
    chips.clear_light();
    board.advance_ns(SPAN_NS);
    light_over(chips, SPAN_NS)
}

fn light_over(chips: &sim::Max6978, span_ns: u64) -> Light {
    let shares = |chip: Vec<u64>| chip.iter().map(|&ns| ns as f64 / span_ns as f64).collect();
    chips.light_ns().into_iter().map(shares).collect()
}
