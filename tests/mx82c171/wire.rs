//! The exact pin levels and waits of each operation, at a 10 MHz pixel clock.

use display_chips::mx82c171::{
    Budget, Bus, Color, DataPin, Error, GpioBus, GpioReadBus, Mx82c171, Palette, Progress,
    Register, Shadow, set_blanked,
};
use display_chips::{Duration, InputError};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin, PinState};
use embedded_hal_mock::eh1::delay::{self, CheckedDelay};
use embedded_hal_mock::eh1::digital::{Mock, State, State::*, Transaction};

use crate::{clock, color};

/// A mock pin as a data line. The mock has no direction, so letting go is logged as a read of low.
struct Line(Mock);

impl ErrorType for Line {
    type Error = <Mock as ErrorType>::Error;
}

impl DataPin for Line {
    fn drive(&mut self, state: PinState) -> Result<(), Self::Error> {
        self.0.set_state(state)
    }

    fn float(&mut self) -> Result<(), Self::Error> {
        self.0.is_low().map(drop)
    }

    fn sample(&mut self) -> Result<PinState, Self::Error> {
        self.0.is_high().map(PinState::from)
    }
}

type Eight<T> = (T, T, T, T, T, T, T, T);
type ReadWrite<'a> = GpioReadBus<Eight<&'a mut Line>, (Mock, Mock), Mock>;

const RS: usize = 8;
const WR: usize = 10;
const RD: usize = 11;

#[derive(Default)]
struct Script {
    pins: [Vec<Transaction>; 12],
    waits: Vec<delay::Transaction>,
}

fn bit(value: u8, bit: usize) -> State {
    if value >> bit & 1 == 1 { High } else { Low }
}

impl Script {
    /// Each wait is two calls, so that a delay that counts ticks cannot cut it short.
    fn wait(mut self, nanos: u32) -> Self {
        self.waits
            .extend([1, nanos - 1].map(delay::Transaction::delay_ns));
        self
    }

    fn settle(mut self) -> Self {
        self.waits.extend([1, 20].map(delay::Transaction::delay_us));
        self
    }

    fn raise(mut self, strobes: &[usize], gap: u32) -> Self {
        strobes
            .iter()
            .for_each(|&strobe| self.pins[strobe].push(Transaction::set(High)));
        self.wait(50).wait(gap)
    }

    fn strobe(mut self, strobe: usize, select: u8, gap: u32) -> Self {
        (0..2).for_each(|n| self.pins[RS + n].push(Transaction::set(bit(select, n))));
        self.pins[strobe].extend([Low, High].map(Transaction::set));
        self.wait(15).wait(50).wait(gap)
    }

    /// The next access's setup time is the last 15 ns of the gap.
    fn write(mut self, select: u8, values: &[u8], gap: u32) -> Self {
        for &value in values {
            (0..8).for_each(|n| self.pins[n].push(Transaction::set(bit(value, n))));
            self = self.strobe(WR, select, gap - 15);
        }
        self
    }

    fn read(mut self, select: u8, values: &[u8]) -> Self {
        for &value in values {
            (0..8).for_each(|n| self.pins[n].extend([Low, bit(value, n)].map(Transaction::get)));
            self = self.strobe(RD, select, 600);
        }
        self
    }

    fn play_on(self, run: impl FnOnce([Mock; 12], &mut CheckedDelay)) {
        let mut pins = self.pins.map(|expected| Mock::new(&expected));
        let mut delay = CheckedDelay::new(&self.waits);
        run(pins.clone(), &mut delay);
        pins.iter_mut().for_each(Mock::done);
        delay.done();
    }

    fn play(self, run: impl FnOnce(&mut Mx82c171<&mut ReadWrite>, &mut CheckedDelay)) {
        self.play_on(|[data @ .., rs0, rs1, wr, rd], delay| {
            let mut lines = data.map(Line);
            let mut bus = GpioReadBus::new(lines.each_mut().into(), (rs0, rs1), wr, rd);
            run(&mut Mx82c171::new(&mut bus, clock(10_000_000)), delay);
            let (_data, _select, _not_wr, _not_rd) = bus.release();
        });
    }
}

fn started() -> Script {
    Script::default().raise(&[WR, RD], 600)
}

#[test]
fn a_write_only_board_is_initialised_and_written() {
    let script = Script::default()
        .settle()
        .raise(&[WR], 600)
        .write(0b10, &[0xFF], 300);
    let script = script
        .write(0b00, &[16], 300)
        .write(0b01, &[63, 0, 21], 300);
    script
        .settle()
        .raise(&[WR], 6_000)
        .write(0b10, &[0x0F], 3_000)
        .play_on(|[data @ .., rs0, rs1, wr, _], delay| {
            let mut dac = Mx82c171::new(
                GpioBus::new(Eight::from(data), (rs0, rs1), wr),
                clock(10_000_000),
            );
            dac.init(delay).unwrap();
            dac.write_color(16, color(63, 0, 21), delay).unwrap();
            dac.set_pixel_clock(clock(1_000_000), delay);
            dac.write_mask(0x0F, delay).unwrap();
            let (_data, _select, _not_wr) = dac.release().release();
        });
}

#[test]
fn a_range_is_one_address_and_three_writes_a_colour() {
    started()
        .write(0b00, &[254], 300)
        .write(0b01, &[1, 2, 3, 4, 5, 6], 300)
        .play(|dac, delay| {
            dac.write_colors(254, &[color(1, 2, 3), color(4, 5, 6)], delay)
                .unwrap();
        });
}

#[test]
fn an_iterator_is_sent_as_a_slice_is() {
    started()
        .write(0b00, &[254], 300)
        .write(0b01, &[1, 2, 3, 4, 5, 6], 300)
        .play(|dac, delay| {
            let colors = [1, 4].into_iter().map(|n| color(n, n + 1, n + 2));
            dac.write_iter(254, colors, delay).unwrap();
        });
}

#[test]
fn reads_begin_with_a_read_address_and_wait_6_clocks() {
    let script = started()
        .read(0b10, &[0xC3])
        .read(0b00, &[0x81])
        .write(0b11, &[9], 600)
        .read(0b01, &[1, 2, 3]);
    script
        .write(0b11, &[254], 600)
        .read(0b01, &[4, 5, 6, 7, 8, 9])
        .play(|dac, delay| {
            assert_eq!(
                (dac.read_mask(delay), dac.read_address(delay)),
                (Ok(0xC3), Ok(0x81))
            );
            assert_eq!(dac.read_color(9, delay), Ok(color(1, 2, 3)));
            let mut colors = [Color::BLACK; 2];
            dac.read_colors(254, &mut colors, delay).unwrap();
            assert_eq!(colors, [color(4, 5, 6), color(7, 8, 9)]);
        });
}

#[test]
fn a_read_waits_6_clocks_after_a_colour_write_of_an_earlier_call() {
    let script = started()
        .write(0b00, &[9], 300)
        .write(0b01, &[1, 2, 3], 300);
    script
        .wait(300)
        .read(0b10, &[7])
        .read(0b00, &[10])
        .play(|dac, delay| {
            dac.write_color(9, color(1, 2, 3), delay).unwrap();
            dac.write_colors(0, &[], delay).unwrap();
            assert_eq!(
                (dac.read_mask(delay), dac.read_address(delay)),
                (Ok(7), Ok(10))
            );
        });
}

#[test]
fn a_read_with_a_high_bit_is_never_masked() {
    started()
        .write(0b11, &[7], 600)
        .read(0b01, &[0, 0, 0, 0, 0x40, 0])
        .play(|dac, delay| {
            assert_eq!(
                dac.verify_colors(7, &[Color::BLACK; 3], delay),
                Err(Error::BadRead { index: 8 })
            );
        });
}

#[test]
fn an_update_sends_an_address_for_each_run() {
    let script = started()
        .write(0b00, &[5], 300)
        .write(0b01, &[1, 0, 0, 0, 1, 0], 300);
    script
        .write(0b00, &[8], 300)
        .write(0b01, &[0, 0, 1], 300)
        .play(|dac, delay| {
            let mut palette = Palette::BLACK;
            let mut shadow = Shadow::from(&palette);
            (palette[5], palette[6], palette[8]) = (color(1, 0, 0), color(0, 1, 0), color(0, 0, 1));
            assert_eq!(
                dac.update(&mut shadow, &palette, Budget::UNLIMITED, delay),
                Ok(Progress::Done)
            );
        });
}

#[test]
fn a_range_past_the_end_or_an_empty_one_moves_no_pin() {
    Script::default().play(|dac, delay| {
        let past_the_end = Err(Error::Input(InputError::PastEndOfPalette));
        for (first, len) in [(255, 2), (1, 256), (0, 257)] {
            let mut colors = vec![Color::WHITE; len];
            assert_eq!(dac.write_colors(first, &colors, delay), past_the_end);
            assert_eq!(dac.write_iter(first, colors.clone(), delay), past_the_end);
            assert_eq!(dac.verify_colors(first, &colors, delay), past_the_end);
            assert_eq!(dac.read_colors(first, &mut colors, delay), past_the_end);
        }
        let endless = std::iter::repeat(Color::WHITE);
        assert_eq!(dac.write_iter(0, endless, delay), past_the_end);
        assert_eq!(dac.write_iter(255, [], delay), Ok(()));
        assert_eq!(
            (
                dac.write_colors(255, &[], delay),
                dac.read_colors(0, &mut [], delay)
            ),
            (Ok(()), Ok(()))
        );
    });
}

#[test]
fn not_blank_is_low_while_blanked() {
    let mut pin = Mock::new(&[Low, High].map(Transaction::set));
    set_blanked(&mut pin, true).unwrap();
    set_blanked(&mut pin, false).unwrap();
    pin.done();
}

#[test]
fn a_bus_of_ones_own_gets_the_hold_time_whatever_its_lead() {
    struct Mapped<const LEAD_NANOS: u32>(Vec<(u8, u8)>);

    impl<const LEAD_NANOS: u32> Bus for Mapped<LEAD_NANOS> {
        type Error = ();
        const LEAD_TIME: Duration = Duration::from_nanos(LEAD_NANOS);

        fn write(&mut self, register: Register, value: u8, _: &mut impl DelayNs) -> Result<(), ()> {
            self.0.push((register.bits(), value));
            Ok(())
        }
    }

    Script::default()
        .raise(&[], 600)
        .wait(200)
        .raise(&[], 600)
        .wait(15)
        .play_on(|_, delay| {
            let mut quick = Mx82c171::new(Mapped::<100>(Vec::new()), clock(10_000_000));
            quick.write_mask(7, delay).unwrap();
            assert_eq!(quick.release().0, [(0b10, 7)]);
            Mx82c171::new(Mapped::<{ u32::MAX }>(Vec::new()), clock(10_000_000))
                .write_mask(7, delay)
                .unwrap();
        });
}
