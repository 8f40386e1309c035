use display_chips::sim::{self, Board, Miso, Reading};
use display_chips::{el920x::Setting, el5625::Code, max6978::Led};
use embassy_futures::block_on;

use crate::firmware::{Bus, Display};

#[test]
fn the_board_starts_and_shows_a_dim_picture() {
    for board in [Board::new(), Board::with_readings(Reading::ALL)] {
        let gamma = sim::El5625::new(&board, 1);
        gamma.set_references(0, 5.0, 13.0); // So 64 codes are 0.25 V.
        let vcom = sim::El920x::new(&board, 100); // Its EEPROM holds setting 100.
        let leds = sim::Max6978::new(&board, 3);
        leds.set_open(1, 4, true);
        let spi = board.share_spi(&[
            (gamma.spi_bus(), Miso::Buffer(gamma.ena())),
            (leds.spi_bus(), Miso::Resistor),
        ]);
        spi.set_clock_hz(4_000_000);

        let (bus, timer) = (Bus::new(spi), &mut board.delay());
        let (ctl_a, ctl_b) = (vcom.ctl_a(), vcom.ctl_b());
        let pins = [gamma.ena(), ctl_a, ctl_b, vcom.ce(), leds.le()];
        let mut display = Display::new(&bus, pins, leds.oe_pwm(1_000_000, 255));
        let table = std::array::from_fn(|channel| Code::new(64 * channel as u16).unwrap());
        let setting = Setting::new(42).unwrap();
        let dead = block_on(display.start(&table, setting, timer)).unwrap();
        block_on(display.show(&[0x01, 0x02, 0x03], 51, timer)).unwrap();

        assert_eq!(gamma.control(0), Some(0)); // the internal oscillator, and no trim
        let volts = std::array::from_fn(|channel| Some(5.0 + channel as f64 / 4.0));
        assert_eq!(gamma.output_volts(0), volts);
        assert_eq!(vcom.setting(), Some(42));
        assert!(dead.iter().eq([Led::new(1, 4)]));
        assert_eq!(leds.lit(), [0x01, 0x02, 0x03]);
        assert_eq!(leds.brightness(), 0.2);

        block_on(display.stop(timer)).unwrap();
        vcom.power_cycle(); // This would break a rule if CE were still high.
        board.assert_no_violations();
    }
}
