//! Drives all five chips on the simulators, and writes their waveforms for PulseView or GTKWave.
//!
//! The conditions are those of a real board. The delays are those of real HALs, tasks wake late,
//! interrupts strike, and the microcontroller restarts in the middle of its work.
//!
//! `cargo run --example tour --features sim`

mod common;

use std::{fmt::Debug, fs::File, io::BufWriter};

use common::{Result, check, check_quietly, check_rules, output_path};
use display_chips::gamma::{Channel, RefreshClock};
use display_chips::sim::{self, Board, HalDelay, Restart};
use display_chips::{CycleDelay, Frequency, Resistance, Voltage};
use display_chips::{el920x, el5525, el5625, max6978, mx82c171};
use embedded_hal::delay::DelayNs;

const REFL: Voltage = Voltage::from_volts(2);
const REFH: Voltage = Voltage::from_volts(13);

/// The ways in which docs/delays.md says to wait.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Hal {
    /// A timer of so many hertz for every chip, as of embassy-time, rp2040-hal or esp-hal.
    Ticks(u32),
    Rtic,
    /// avr-hal or linux-embedded-hal.
    Exact,
    /// This timer for microseconds, and a `CycleDelay` at so many megahertz for nanoseconds.
    WithCycles(HalDelay, u32),
    /// A `CycleDelay` for every chip.
    CortexM7,
}

/// The run on this one is printed and recorded.
const SHOWN: Hal = Hal::Ticks(32_768);

const HALS: [Hal; 9] = [
    Hal::Ticks(1_000_000),
    SHOWN,
    Hal::Ticks(1_000),
    Hal::Rtic,
    Hal::Exact,
    Hal::WithCycles(HalDelay::NrfTimer, 64),
    Hal::WithCycles(HalDelay::NrfSysTick, 64),
    Hal::WithCycles(HalDelay::Stm32Timer, 168),
    Hal::CortexM7,
];

fn main() -> Result {
    visit("EL5525", "gamma references, a chain of two", gamma_chain)?;
    visit("EL5625", "gamma references and VCOM", gamma_and_vcom)?;
    visit("EL920x", "VCOM calibrator", vcom_calibrator)?;
    visit("MX82C171", "palette DAC", palette_dac)?;
    visit("MAX6978", "LED driver, a chain of three", led_chain)?;
    println!(
        "All five simulated chips did what was asked, after a restart and with late wake-ups,"
    );
    println!("on the delays of Embassy, RTIC, nrf-hal, the STM32 HALs and a Cortex-M7.");
    Ok(())
}

fn visit(chip: &str, role: &str, drive: fn(&Bench) -> Result) -> Result {
    println!("{chip}: {role}");
    for hal in HALS {
        let board = Board::new();
        board.set_pin_call_ns(20);
        board.set_interrupts(10, 0..=20_000);
        let bench = Bench { board, hal };
        drive(&bench).map_err(|error| format!("on {hal:?}: {error}"))?;
        if bench.board.now_ns() > 60_000_000_000 {
            return Err(format!("on {hal:?}: a wait stalled").into());
        }
        bench.board.advance_ns(1_000);
        if hal == SHOWN {
            let path = output_path(&format!("{}.vcd", chip.to_lowercase()))?;
            bench.board.write_vcd(BufWriter::new(File::create(path)?))?;
            check_rules(&bench.board)?;
        }
        bench.board.assert_no_violations();
    }
    println!();
    Ok(())
}

struct Bench {
    board: Board,
    hal: Hal,
}

/// Any of the delays below.
struct Delay(Box<dyn DelayNs>);

impl DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.0.delay_ns(ns);
    }

    fn delay_us(&mut self, us: u32) {
        self.0.delay_us(us);
    }
}

impl Bench {
    /// For the gamma chips and the EL920x.
    fn delay(&self) -> Delay {
        let late = self.board.delay().with_lateness_ns(0..=40_000);
        Delay(Box::new(match self.hal {
            Hal::Ticks(hz) => late.with_tick_hz(hz),
            Hal::Rtic => late.like(HalDelay::RticMonotonic).with_tick_hz(1_000),
            Hal::Exact => late,
            Hal::WithCycles(timer, _) => late.like(timer).with_tick_hz(1_000_000),
            Hal::CortexM7 => return self.cycle_delay(480),
        }))
    }

    /// For the MX82C171 and the MAX6978.
    fn short_delay(&self) -> Delay {
        match self.hal {
            Hal::WithCycles(_, mhz) => self.cycle_delay(mhz),
            _ => self.delay(),
        }
    }

    fn cycle_delay(&self, mhz: u32) -> Delay {
        let clock = Frequency::from_mhz(mhz);
        let asm_delay = self.board.asm_delay(clock.hz());
        Delay(Box::new(CycleDelay::new(clock, move |cycles| {
            asm_delay(2 * cycles)
        })))
    }

    /// Cuts `firmware` off with a restart, then runs it again from the top.
    fn boot_twice<T>(&self, cut: Restart, firmware: impl Fn() -> Result<T>) -> Result<T> {
        if let Some(ended) = self.board.run_until_restart(cut, &firmware) {
            ended?;
            return Err("the firmware ended before the restart".into());
        }
        self.board.advance_ns(1_000_000); // the boot
        self.board.clear_violations(); // no firmware can help a pulse that a restart cuts short
        self.board.start_recording();
        self.board.advance_ns(1_000);
        firmware()
    }

    fn check<T: PartialEq + Debug>(&self, asked: &str, found: T, expected: T) -> Result {
        match self.hal {
            SHOWN => check(asked, found, expected),
            _ => check_quietly(asked, found, expected),
        }
    }

    /// Compares to the microvolt.
    fn check_volts(&self, asked: &str, volts: Option<f64>, expected: &str) -> Result {
        let found = format!("{:.6} V", volts.ok_or("the output is undefined")?);
        self.check(asked, &*found, expected)
    }
}

fn gamma_chain(bench: &Bench) -> Result {
    let chips = sim::El5525::new(&bench.board, 2);
    let refs = el5525::References::new(REFL, REFH)?;

    // 4 µs is inside the first frame.
    bench.boot_twice(Restart::AfterNs(4_000), || {
        let mut chain = el5525::Chain::new(chips.spi_device());
        chain.check_link(&[(Channel::A, el5525::Code::MIN); 2])?;
        chain.set_all(&[[el5525::Code::MAX; 18]; 2])?;
        chain.set(0, Channel::C, el5525::Code::new(513)?)?;
        chain.set_voltage(1, Channel::R, Voltage::from_millivolts(7_500), &refs)?;
        RefreshClock::INTERNAL.wait_settled(REFH, &mut bench.delay());
        Ok(())
    })?;

    let (near, far) = (chips.output_volts(0), chips.output_volts(1));
    bench.check("chip 0, channel C: code 513", chips.codes(0)[2], Some(513))?;
    bench.check_volts("chip 0, channel A: full scale", near[0], "12.989258 V")?;
    bench.check_volts("chip 1, channel R: 7.5 V", far[17], "7.500000 V")
}

fn gamma_and_vcom(bench: &Bench) -> Result {
    let chip = sim::El5625::new(&bench.board, 1);
    let refs = el5625::References::new(REFL, REFH)?;

    bench.boot_twice(Restart::AtCall(12), || {
        let (mut gamma, mut delay) = (el5625::El5625::new(chip.spi_device()), bench.delay());
        gamma.reset(&mut chip.reset(), &mut delay)?;
        gamma.set_all(&[refs.code(Voltage::from_millivolts(4_750))?; 18])?;
        gamma.set_vcom(el5625::Code::new(1024)?)?;
        gamma.set_trim(el5625::Trim::nearest(13_500))?;
        RefreshClock::INTERNAL.wait_settled(REFH, &mut delay);
        Ok(())
    })?;

    let all_alike = chip.output_volts(0) == [Some(4.75); 18];
    bench.check("all 18 channels: 4.75 V", all_alike, true)?;
    bench.check_volts("VCOM: code 1024", chip.vcom_volts(0), "7.500000 V")?;
    let band_gap = chip.band_gap_volts(0);
    bench.check_volts("band gap: 1.242 V + 13.5 mV", band_gap, "1.255500 V")
}

fn vcom_calibrator(bench: &Bench) -> Result {
    let (chip, mut delay) = (sim::El920x::new(&bench.board, 100), bench.delay());
    let (divider, rset) = (Resistance::from_kilohms(200), Resistance::from_ohms(24_900));
    let circuit = el920x::Circuit::new(Voltage::from_volts(15), divider, divider, rset)?;

    // The first run loses count among its pulses.
    let mut vcom = bench.boot_twice(Restart::AtCall(100), || {
        let ctl = el920x::TwoPinCtl::new(chip.ctl_a(), chip.ctl_b());
        let switch = chip.program_switch();
        let mut vcom = el920x::El920x::new(ctl, chip.ce()).with_program_switch(switch);
        vcom.enable(&mut bench.delay())?;
        vcom.set_voltage(Voltage::from_volts(6), &circuit, &mut bench.delay())?;
        Ok(vcom)
    })?;

    bench.check_volts("the step nearest to 6 V", chip.vcom_volts(), "5.993976 V")?;
    vcom.step(-2, &mut delay)?;
    bench.check("two steps down from setting 64", chip.setting(), Some(62))?;
    vcom.store(&mut delay)?;
    chip.power_cycle();
    bench.check("store, then cycle the power", chip.setting(), Some(62))?;
    bench.check("EEPROM writes", chip.store_count(), 1)
}

fn palette_dac(bench: &Bench) -> Result {
    const HZ: u32 = 25_175_000;
    let (chip, mut delay) = (sim::Mx82c171::new(&bench.board, HZ), bench.short_delay());

    // The first run stops inside the palette.
    let mut dac = bench.boot_twice(Restart::AtCall(2_000), || {
        let select = (chip.rs0(), chip.rs1());
        let bus = mx82c171::GpioReadBus::new(chip.data(), select, chip.not_wr(), chip.not_rd());
        let mut dac = mx82c171::Mx82c171::new(bus, mx82c171::PixelClock::from_hz(HZ)?);
        dac.init(&mut bench.short_delay())?;
        dac.check_link(&mut bench.short_delay())?;
        dac.write_colors(0, mx82c171::Palette::VGA.colors(), &mut bench.short_delay())?;
        Ok(dac)
    })?;

    let brown = chip.palette()[6];
    bench.check(
        "the VGA palette: entry 6 is brown",
        brown,
        Some([42, 21, 0]),
    )?;
    let white = chip.pixel_volts(15).map(|[red, _, _]| red);
    bench.check_volts("entry 15 is white", white, "0.699300 V")?;
    dac.write_color(16, mx82c171::Color::new(63, 0, 21)?, &mut delay)?;
    let levels = dac.read_color(16, &mut delay)?.levels();
    bench.check("entry 16, written and read back", levels, [63, 0, 21])
}

fn led_chain(bench: &Bench) -> Result {
    let chips = sim::Max6978::new(&bench.board, 3);

    // The first run stops inside `init`.
    let mut leds = bench.boot_twice(Restart::AtCall(5), || {
        let mut leds = max6978::Max6978::new(chips.spi_bus(), chips.le()).with_oe_pin(chips.oe());
        leds.init(&mut bench.short_delay())?;
        leds.write(&[0x01, 0x80, 0xFF], &mut bench.short_delay())?;
        Ok(leds)
    })?;

    bench.check("light [1, 128, 255]", chips.lit(), vec![0x01, 0x80, 0xFF])?;
    chips.set_open(2, 4, true);
    let open = leds.find_open_leds(&mut bench.short_delay())?;
    let names: Vec<String> = open.iter().map(|led| led.to_string()).collect();
    let broken = vec!["chip 2 OUT4".to_owned()];
    bench.check("break OUT4 of chip 2, and scan", names, broken)
}
