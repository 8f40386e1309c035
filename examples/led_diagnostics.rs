//! A sign of four MAX6978s that names its dead LEDs, tells them from a broken link, and stays lit.
//!
//! `cargo run --example led_diagnostics --features sim`

mod common;

use common::{Result, check, check_rules, output_path};
use display_chips::max6978::{self, Error, Led, Max6978, OePwm};
use display_chips::sim::{self, Board, Reading};
use display_chips::{Duration, Instant, LinkError};
use embedded_hal::digital::PinState;

const PICTURE: [u8; 4] = [0x18, 0x3C, 0x7E, 0xFF];
const PWM_PERIOD: Duration = Duration::from_micros(100);

type Sign = Max6978<sim::SpiBus, sim::Pin, 4, OePwm<sim::Pwm>>;

fn main() -> Result {
    println!("A simulated sign of four MAX6978s");
    let board = Board::with_readings(&[Reading::WatchdogOnEachInput]);
    open_leds(&board)?;
    broken_links(&board)?;
    stays_lit(&board)?;
    check_rules(&board)
}

/// Firmware for four chips, at 40 % brightness, on a chain of `fitted` chips.
fn start(board: &Board, fitted: usize) -> Result<(sim::Max6978, Sign)> {
    let chips = sim::Max6978::new(board, fitted);
    chips
        .spi_bus()
        .set_clock_hz(max6978::MAX_SPI_CLOCK_READING.hz());
    let pwm = chips.oe_pwm(PWM_PERIOD.nanos().into(), 1_000);
    let mut sign = Max6978::new(chips.spi_bus(), chips.le()).with_oe_pwm(pwm, PWM_PERIOD);
    sign.init(&mut board.delay())?;
    sign.set_brightness(102)?;
    sign.write(&PICTURE, &mut board.delay())?;
    Ok((chips, sign))
}

fn open_leds(board: &Board) -> Result {
    let (chips, mut sign) = start(board, 4)?;
    check(
        "a sound sign has no open LED",
        sign.find_open_leds(&mut board.delay())?.is_empty(),
        true,
    )?;

    let broken = [Led::new(0, 7), Led::new(2, 1), Led::new(2, 5)];
    for led in broken {
        chips.set_open(led.chip(), led.output().into(), true);
    }
    let latches = chips.latch_count();
    board.start_recording();
    let open = sign.find_open_leds(&mut board.delay())?;
    board.write_vcd(std::fs::File::create(output_path("led_scan.vcd")?)?)?;

    let names: Vec<String> = open.iter().map(|led| led.to_string()).collect();
    check(
        "break three LEDs, and scan",
        names,
        broken.map(|led| led.to_string()).to_vec(),
    )?;
    check(
        "frames for the scan, two of them dark",
        chips.latch_count() - latches,
        19,
    )?;
    check(
        "picture and brightness afterwards",
        (chips.latched(), chips.brightness()),
        (PICTURE.to_vec(), 0.4),
    )
}

fn broken_links(board: &Board) -> Result {
    for (fault, fitted, dout, finding) in [
        (
            "DOUT shorted to ground",
            4,
            Some(PinState::Low),
            LinkError::StuckLow,
        ),
        (
            "DOUT shorted to the supply",
            4,
            Some(PinState::High),
            LinkError::StuckHigh,
        ),
        (
            "a chip missing",
            3,
            None,
            LinkError::WrongLength { found: 3 },
        ),
        (
            "five chips too many",
            9,
            None,
            LinkError::WrongLength { found: 9 },
        ),
    ] {
        let (chips, mut sign) = start(board, fitted)?;
        chips.dout().set_stuck(dout);
        check(
            fault,
            sign.find_open_leds(&mut board.delay()),
            Err(Error::Link(finding)),
        )?;
    }
    Ok(())
}

fn stays_lit(board: &Board) -> Result {
    let (chips, mut sign) = start(board, 4)?;
    sign.write(&[0xFF; 4], &mut board.delay())?;
    let mut times_dark = 0;
    // The millisecond counter wraps half way through.
    for millis in (0..60_000_u32).step_by(100) {
        sign.keep_alive(
            Instant::from_millis(millis.wrapping_sub(30_000)),
            &mut board.delay(),
        )?;
        board.advance_ns(100_000_000);
        times_dark += u32::from(chips.lit() != [0xFF; 4]);
    }
    check("times dark in a minute of keep-alives", times_dark, 0)?;
    board.advance_ns(1_000_000_000);
    check("a second without them", chips.lit(), vec![0; 4])
}
