//! Drives all five chips on the simulators, and writes their waveforms for PulseView or GTKWave.
//!
//! `cargo run --example tour --features sim`

mod common;

use std::{fs::File, io::BufWriter};

use common::{Result, check, check_rules, output_path};
use display_chips::gamma::{Channel, RefreshClock};
use display_chips::sim::{self, Board};
use display_chips::{Resistance, Voltage, el920x, el5525, el5625, max6978, mx82c171};

const REFL: Voltage = Voltage::from_volts(2);
const REFH: Voltage = Voltage::from_volts(13);

fn main() -> Result {
    visit("EL5525", "gamma references, a chain of two", gamma_chain)?;
    visit("EL5625", "gamma references and VCOM", gamma_and_vcom)?;
    visit("EL920x", "VCOM calibrator", vcom_calibrator)?;
    visit("MX82C171", "palette DAC", palette_dac)?;
    visit("MAX6978", "LED driver, a chain of three", led_chain)?;
    println!("All five simulated chips did what was asked.");
    Ok(())
}

fn visit(chip: &str, role: &str, drive: fn(&Board) -> Result) -> Result {
    println!("{chip}: {role}");
    let board = Board::new();
    board.start_recording();
    drive(&board)?;
    board.advance_ns(1_000);
    let path = output_path(&format!("{}.vcd", chip.to_lowercase()))?;
    board.write_vcd(BufWriter::new(File::create(path)?))?;
    check_rules(&board)?;
    println!();
    Ok(())
}

/// Volts to the microvolt, for comparing and printing.
fn volts(volts: Option<f64>) -> Result<String> {
    Ok(format!("{:.6} V", volts.ok_or("the output is undefined")?))
}

fn gamma_chain(board: &Board) -> Result {
    let chips = sim::El5525::new(board, 2);
    let refs = el5525::References::new(REFL, REFH)?;
    let mut chain = el5525::Chain::new(chips.spi_device());

    let link = chain.check_link(&[(Channel::A, el5525::Code::MAX); 2]);
    check("check the link through SDO", link, Ok(()))?;
    chain.set(0, Channel::C, el5525::Code::new(513)?)?;
    chain.set_voltage(1, Channel::R, Voltage::from_millivolts(7_500), &refs)?;
    RefreshClock::INTERNAL.wait_settled(REFH, &mut board.delay());

    let (near, far) = (chips.output_volts(0), chips.output_volts(1));
    check("chip 0, channel C: code 513", chips.codes(0)[2], Some(513))?;
    check(
        "chip 0, channel A: full scale",
        &*volts(near[0])?,
        "12.989258 V",
    )?;
    check("chip 1, channel R: 7.5 V", &*volts(far[17])?, "7.500000 V")
}

fn gamma_and_vcom(board: &Board) -> Result {
    let (chip, mut delay) = (sim::El5625::new(board, 1), board.delay());
    let refs = el5625::References::new(REFL, REFH)?;
    let mut gamma = el5625::El5625::new(chip.spi_device());

    gamma.reset(&mut chip.reset(), &mut delay)?;
    gamma.set_all(&[refs.code(Voltage::from_millivolts(4_750))?; 18])?;
    gamma.set_vcom(el5625::Code::new(1024)?)?;
    gamma.set_trim(el5625::Trim::nearest(13_500))?;
    RefreshClock::INTERNAL.wait_settled(REFH, &mut delay);

    check(
        "all 18 channels: 4.75 V",
        chip.output_volts(0) == [Some(4.75); 18],
        true,
    )?;
    check(
        "VCOM: code 1024",
        &*volts(chip.vcom_volts(0))?,
        "7.500000 V",
    )?;
    check(
        "band gap: 1.242 V + 13.5 mV",
        &*volts(chip.band_gap_volts(0))?,
        "1.255500 V",
    )
}

fn vcom_calibrator(board: &Board) -> Result {
    let (chip, mut delay) = (sim::El920x::new(board, 100), board.delay());
    let divider = Resistance::from_kilohms(200);
    let circuit = el920x::Circuit::new(
        Voltage::from_volts(15),
        divider,
        divider,
        Resistance::from_ohms(24_900),
    )?;
    let ctl = el920x::TwoPinCtl::new(chip.ctl_a(), chip.ctl_b());
    let mut vcom = el920x::El920x::new(ctl, chip.ce()).with_program_switch(chip.program_switch());

    vcom.enable(&mut delay)?;
    vcom.set_voltage(Voltage::from_volts(6), &circuit, &mut delay)?;
    check(
        "the step nearest to 6 V",
        &*volts(chip.vcom_volts())?,
        "5.993976 V",
    )?;
    vcom.step(-2, &mut delay)?;
    check("two steps down from setting 64", chip.setting(), Some(62))?;
    vcom.store(&mut delay)?;
    chip.power_cycle();
    check("store, then cycle the power", chip.setting(), Some(62))?;
    check("EEPROM writes", chip.store_count(), 1)
}

fn palette_dac(board: &Board) -> Result {
    const HZ: u32 = 25_175_000;
    let (chip, mut delay) = (sim::Mx82c171::new(board, HZ), board.delay());
    let bus = mx82c171::GpioReadBus::new(
        chip.data(),
        (chip.rs0(), chip.rs1()),
        chip.not_wr(),
        chip.not_rd(),
    );
    let mut dac = mx82c171::Mx82c171::new(bus, mx82c171::PixelClock::from_hz(HZ)?);

    dac.init(&mut delay)?;
    dac.write_colors(0, mx82c171::Palette::VGA.colors(), &mut delay)?;
    check(
        "the VGA palette: entry 6 is brown",
        chip.palette()[6],
        Some([42, 21, 0]),
    )?;
    let white = chip.pixel_volts(15).map(|[red, _, _]| red);
    check("entry 15 is white", &*volts(white)?, "0.699300 V")?;
    dac.write_color(16, mx82c171::Color::new(63, 0, 21)?, &mut delay)?;
    check(
        "entry 16, written and read back",
        dac.read_color(16, &mut delay)?.levels(),
        [63, 0, 21],
    )
}

fn led_chain(board: &Board) -> Result {
    let (chips, mut delay) = (sim::Max6978::new(board, 3), board.delay());
    let mut leds = max6978::Max6978::new(chips.spi_bus(), chips.le()).with_oe_pin(chips.oe());

    leds.init(&mut delay)?;
    leds.write(&[0x01, 0x80, 0xFF], &mut delay)?;
    check("light [1, 128, 255]", chips.lit(), vec![0x01, 0x80, 0xFF])?;
    chips.set_open(2, 4, true);
    let open: Vec<String> = leds
        .find_open_leds(&mut delay)?
        .iter()
        .map(|led| led.to_string())
        .collect();
    check(
        "break OUT4 of chip 2, and scan",
        open,
        vec!["chip 2 OUT4".to_owned()],
    )
}
