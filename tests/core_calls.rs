//! The core calls of all five chips, written as a user would write them.
//! They name no type that inference can find, so a change that breaks inference fails here.
#![cfg(all(feature = "sim", feature = "async"))]

use display_chips::{Voltage, el920x, el5525, el5625, max6978, mx82c171, sim};

#[test]
fn the_core_calls_work_together() -> Result<(), Box<dyn std::error::Error>> {
    let board = sim::Board::new();
    let mut delay = board.delay();

    let refs = el5525::References::new(
        Voltage::from_millivolts(2_000),
        Voltage::from_millivolts(13_000),
    )
    .unwrap();
    let code = refs.code(Voltage::from_microvolts(7_500_000)).unwrap();
    assert_eq!(
        (code.get(), refs.voltage(code).microvolts()),
        (512, 7_500_000)
    );

    let (one, three) = (sim::El5525::new(&board, 1), sim::El5525::new(&board, 3));
    let mut gamma = el5525::El5525::new(one.spi_device());
    gamma.set(el5525::Channel::C, el5525::Code::new(513).unwrap())?;
    let mut chain = el5525::Chain::new(three.spi_device());
    chain.set_each(&[(el5525::Channel::ALL[0], code); 3])?;
    assert_eq!((one.codes(0)[2], three.codes(2)[0]), (Some(513), Some(512)));
    embassy_futures::block_on(
        el5525::El5525Async::new(one.spi_device()).set(el5525::Channel::C, code),
    )?;
    assert_eq!(one.codes(0)[2], Some(512));

    let chip = sim::El5625::new(&board, 1);
    let mut gamma = el5625::El5625::new(chip.spi_device());
    gamma.set_vcom(el5625::Code::new(1024).unwrap())?;
    assert_eq!(chip.vcom_code(0), Some(1024));

    let chip = sim::El920x::new(&board, 1);
    let mut vcom = el920x::El920x::new(
        el920x::TwoPinCtl::new(chip.ctl_a(), chip.ctl_b()),
        chip.ce(),
    );
    vcom.enable(&mut delay)?;
    vcom.set(el920x::Setting::new(64).unwrap(), &mut delay)?;
    assert_eq!(chip.setting(), Some(64));

    let chip = sim::Mx82c171::new(&board, 25_175_000);
    let [d0, d1, d2, d3, d4, d5, d6, d7] = chip.data();
    let bus = mx82c171::GpioBus::new(
        (d0, d1, d2, d3, d4, d5, d6, d7),
        (chip.rs0(), chip.rs1()),
        chip.not_wr(),
    );
    let mut dac = mx82c171::Mx82c171::new(bus, mx82c171::PixelClock::from_hz(25_175_000).unwrap());
    dac.init(&mut delay)?;
    dac.write_colors(16, &[mx82c171::Color::new(63, 0, 21).unwrap()], &mut delay)?;
    assert_eq!(chip.palette()[16], Some([63, 0, 21]));
    dac.write_colors(0, mx82c171::Palette::VGA.colors(), &mut delay)?;

    let chip = sim::Max6978::new(&board, 3);
    let mut leds = max6978::Max6978::new(chip.spi_bus(), chip.le());
    leds.write(&[0x01, 0x80, 0xFF], &mut delay)?;
    assert_eq!(chip.latched(), [0x01, 0x80, 0xFF]);

    assert_eq!(board.violations(), []);
    Ok(())
}
