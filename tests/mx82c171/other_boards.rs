//! Pins with different error types, and a level shifter.

use display_chips::Duration;
use display_chips::mx82c171::{
    Bus, DataPin, Error, GpioBus, GpioReadBus, Mx82c171, PinFault, ReadBus,
};
use display_chips::sim::{self, Board, Fail, HalError, Pin};
use embedded_hal::digital::{self, ErrorKind, ErrorType, OutputPin, PinState};

use crate::common::upset::every_failure;
use crate::on_chip::read_write;
use crate::{VGA_HZ, clock, color};

/// A pin of HAL number `HAL`, which has an error type of its own.
struct Foreign<const HAL: u8>(Pin);

#[derive(Debug, PartialEq)]
struct Fault<const HAL: u8>(HalError);

impl<const HAL: u8> digital::Error for Fault<HAL> {
    fn kind(&self) -> ErrorKind {
        ErrorKind::Other
    }
}

impl<const HAL: u8> ErrorType for Foreign<HAL> {
    type Error = Fault<HAL>;
}

impl<const HAL: u8> OutputPin for Foreign<HAL> {
    fn set_low(&mut self) -> Result<(), Self::Error> {
        self.0.set_low().map_err(Fault)
    }

    fn set_high(&mut self) -> Result<(), Self::Error> {
        self.0.set_high().map_err(Fault)
    }
}

impl<const HAL: u8> DataPin for Foreign<HAL> {
    fn drive(&mut self, state: PinState) -> Result<(), Self::Error> {
        self.0.drive(state).map_err(Fault)
    }

    fn float(&mut self) -> Result<(), Self::Error> {
        self.0.float().map_err(Fault)
    }

    fn sample(&mut self) -> Result<PinState, Self::Error> {
        self.0.sample().map_err(Fault)
    }
}

/// As on an STM32: the two-way pins have one error type, and the outputs another.
fn two_kinds(chip: &sim::Mx82c171) -> impl ReadBus<Error = PinFault<Fault<0>, HalError>> + use<> {
    let (data, select) = (chip.data().map(Foreign::<0>), (chip.rs0(), chip.rs1()));
    GpioReadBus::new(data, select, chip.not_wr(), chip.not_rd()).with_mixed_errors()
}

fn many_kinds(chip: &sim::Mx82c171) -> impl Bus + use<> {
    let [d0, d1, d2, d3, d4, d5, d6, d7] = chip.data();
    let data = (d0, Foreign::<1>(d1), d2, d3, d4, d5, d6, Foreign::<2>(d7));
    let select = (Foreign::<3>(chip.rs0()), Foreign::<4>(chip.rs1()));
    GpioBus::new(data, select, Foreign::<5>(chip.not_wr())).with_mixed_errors()
}

fn started<B: Bus>(bus: impl Fn(&sim::Mx82c171) -> B) -> (Board, sim::Mx82c171, Mx82c171<B>) {
    let board = Board::new();
    let chip = sim::Mx82c171::new(&board, VGA_HZ);
    let mut dac = Mx82c171::new(bus(&chip), clock(VGA_HZ));
    dac.init(&mut board.delay()).unwrap();
    (board, chip, dac)
}

#[test]
fn mixed_pins_write_and_read_and_recover_from_any_fault() {
    every_failure(|upset| {
        let (board, _, mut dac) = started(two_kinds);
        let mut round_trip = || {
            dac.write_mask(0xC5, &mut board.delay())?;
            dac.read_mask(&mut board.delay())
        };
        let struck = upset.strike(&board, async { round_trip() }).is_none();
        assert_eq!(round_trip(), Ok(0xC5));
        board.assert_no_violations();
        struck
    });
    every_failure(|upset| {
        let (board, chip, mut dac) = started(many_kinds);
        let mut write = || dac.write_color(9, color(1, 2, 3), &mut board.delay());
        let struck = upset.strike(&board, async { write() }).is_none();
        write().unwrap();
        assert_eq!(chip.palette()[9], Some([1, 2, 3]));
        board.assert_no_violations();
        struck
    });
}

#[test]
fn a_fault_names_its_pin_and_keeps_its_cause() {
    use PinFault::*;
    let data: [fn(_) -> _; 8] = [D0, D1, D2, D3, D4, D5, D6, D7];
    // A write calls D0 to D7, RS0 and RS1, and then notWR. A read has notRD in its place.
    for call in 0..11 {
        let (board, _, mut dac) = started(two_kinds);
        let cause = board.fail_call(call as u64, Fail::BeforeEffect);
        let expected = match data.get(call) {
            Some(line) => line(Fault(cause)),
            None => [Rs0, Rs1, NotWr][call - 8](cause),
        };
        assert_eq!(
            dac.write_mask(0, &mut board.delay()),
            Err(Error::Bus(expected))
        );
    }
    let (board, _, mut dac) = started(two_kinds);
    let cause = board.fail_call(10, Fail::BeforeEffect);
    assert_eq!(
        dac.read_mask(&mut board.delay()),
        Err(Error::Bus(NotRd(cause)))
    );
}

#[test]
fn a_shifters_delay_is_waited_before_sampling_and_before_the_next_access() {
    /// When the data lines are first sampled and when the read returns, counted from its start.
    fn times<B: ReadBus>(bus: impl Fn(&sim::Mx82c171) -> B) -> (u64, u64) {
        let (board, _, mut dac) = started(bus);
        let start = board.now_ns();
        assert_eq!(dac.read_mask(&mut board.delay()).unwrap(), 0xFF);
        board.assert_no_violations();
        let length = board.now_ns() - start;
        // Eight pins float, then RS0, RS1 and notRD move. The clock stops at the next call.
        board.run_until_restart(sim::Restart::AtCall(11), || {
            dac.read_mask(&mut board.delay())
        });
        (board.now_ns() - start - length, length)
    }
    let shifted = |chip: &_| read_write(chip).with_shifter_delay(Duration::from_nanos(200));

    // Setup, strobe, and 6 pixel clocks.
    assert_eq!(times(read_write), (15 + 50, 15 + 50 + 240));
    let later = (15 + 50 + 200, 15 + 50 + 200 + 200 + 240);
    assert_eq!(times(shifted), later);
    assert_eq!(times(|chip| shifted(chip).with_mixed_errors()), later);
}
