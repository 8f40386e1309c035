//! The firmware of docs/shared-bus.md, on Embassy's own timer, mutex and shared `SpiDevice`.
#![cfg(all(feature = "sim", feature = "async"))]

mod firmware;
mod first_test;
#[path = "../common/manual.rs"]
mod manual;

use std::cell::RefCell;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use display_chips::el920x::{self, Setting};
use display_chips::el5625::{self, Channel, Code, VarChain};
use display_chips::max6978::{self, Led, OpenLeds};
use display_chips::sim::{self, Board, Fail, Miso, Pin, Reading, Rule};
use display_chips::{CycleDelay, Frequency, LinkError};
use embassy_embedded_hal::shared_bus::{SpiDeviceError, asynch::spi::SpiDevice};
use embassy_futures::select::{Either, select};
use embassy_time::{Delay, TICK_HZ, Timer};
use embedded_hal::{digital::PinState, spi::MODE_0};
use embedded_hal_async::{delay::DelayNs, spi::SpiDevice as _};
use firmware::{Bus, Display, Fault};

const BYTE_NS: u64 = 2_000;
const PWM_PERIOD_NS: u64 = 1_000_000;
const PICTURE: [u8; 3] = [0x0F, 0xF0, 0xFF];

/// Takes the gamma chip's ENA.
type SdoCircuit = fn(Pin) -> Miso;

thread_local! {
    static BOARD: RefCell<Board> = RefCell::new(Board::new());
}

struct Clock;

impl embassy_time_driver::Driver for Clock {
    /// Each look at the clock takes time, so that a loop that spins on it shows.
    fn now(&self) -> u64 {
        BOARD.with_borrow(|board| {
            board.advance_ns(100);
            board.now_ns() * TICK_HZ / 1_000_000_000
        })
    }

    /// `Rig::run` polls without being woken.
    fn schedule_wake(&self, _at: u64, _waker: &Waker) {}
}

embassy_time_driver::time_driver_impl!(static CLOCK: Clock = Clock);

struct Rig {
    board: Board,
    gamma: sim::El5625,
    vcom: sim::El920x,
    leds: sim::Max6978,
    flash_select: Pin,
    bus: Bus,
}

impl Rig {
    fn new(readings: &[Reading], sdo: SdoCircuit, dout: Miso) -> Self {
        let board = Board::with_readings(readings);
        BOARD.set(board.clone());
        board.set_pin_call_ns(20);
        let (gamma, leds) = (sim::El5625::new(&board, 1), sim::Max6978::new(&board, 3));
        leds.set_open(1, 4, true);
        let spi = board.share_spi(&[(gamma.spi_bus(), sdo(gamma.ena())), (leds.spi_bus(), dout)]);
        spi.set_clock_hz(4_000_000);
        Self {
            vcom: sim::El920x::new(&board, 100),
            flash_select: spi.add_stand_in(MODE_0, |received| 0xA0 + received.len() as u8),
            bus: Bus::new(spi),
            board,
            gamma,
            leds,
        }
    }

    fn as_advised(readings: &[Reading]) -> Self {
        Self::new(readings, Miso::Buffer, Miso::Resistor)
    }

    fn display(&self) -> Display<'_> {
        let (vcom, leds) = (&self.vcom, &self.leds);
        let pins = [
            self.gamma.ena(),
            vcom.ctl_a(),
            vcom.ctl_b(),
            vcom.ce(),
            leds.le(),
        ];
        Display::new(&self.bus, pins, leds.oe_pwm(PWM_PERIOD_NS, 255))
    }

    /// Also returns the longest time for which `task` kept the processor. The time of bytes on the
    /// wire does not count, since DMA sends them.
    fn run<T>(&self, task: impl Future<Output = T>) -> (T, u64) {
        let (mut task, mut longest_spin_ns) = (pin!(task), 0);
        loop {
            let (start_ns, bytes) = (self.board.now_ns(), self.leds.byte_count());
            let poll = task.as_mut().poll(&mut Context::from_waker(Waker::noop()));
            let wire_ns = BYTE_NS * (self.leds.byte_count() - bytes);
            let spin_ns = (self.board.now_ns() - start_ns).saturating_sub(wire_ns);
            longest_spin_ns = longest_spin_ns.max(spin_ns);
            if let Poll::Ready(result) = poll {
                return (result, longest_spin_ns);
            }
            self.board.advance_ns(3_000);
        }
    }

    /// Starts, dims and shows the picture, while another task keeps reading its own device.
    fn start_and_show(&self, display: &mut Display) -> (Result<(), Fault>, u64) {
        let firmware = async {
            let open = start(display, &mut Delay).await?;
            assert!(open.iter().eq([Led::new(1, 4)]));
            display.show(&PICTURE, 51, &mut Delay).await
        };
        let flash = async {
            let mut flash = SpiDevice::new(&self.bus, self.flash_select.clone());
            for _ in 0..1_000 {
                Timer::after_micros(500).await;
                let mut bytes = [0xFF; 3];
                flash.transfer_in_place(&mut bytes).await.unwrap();
                assert_eq!(bytes, [0xA0, 0xA1, 0xA2]);
            }
        };
        match self.run(select(firmware, flash)) {
            (Either::First(result), spin_ns) => (result, spin_ns),
            (Either::Second(()), _) => panic!("the firmware hangs"),
        }
    }

    #[track_caller]
    fn assert_started(&self) {
        let codes = std::array::from_fn(|channel| Some(100 * channel as u16));
        assert_eq!(self.gamma.codes(0), codes);
        // 2 V + 11 V × 1,700 / 2,048
        assert_eq!(self.gamma.output_volts(0)[17], Some(11.130859375));
        assert_eq!(self.vcom.setting(), Some(42));
        assert_eq!(
            (self.leds.lit(), self.leds.brightness()),
            (vec![0x0F, 0xE0, 0xFF], 0.2)
        );
    }
}

async fn start(display: &mut Display<'_>, timer: &mut impl DelayNs) -> Result<OpenLeds<3>, Fault> {
    let table = std::array::from_fn(|channel| Code::new(100 * channel as u16).unwrap());
    display
        .start(&table, Setting::new(42).unwrap(), timer)
        .await
}

#[test]
fn the_manual_shows_this_code() {
    let page = include_str!("../../docs/shared-bus.md");
    assert!(page.contains(include_str!("firmware.rs")));
    assert!(page.contains(include_str!("first_test.rs")));
}

#[test]
fn the_board_starts_beside_another_device_and_never_spins_for_over_5_us() {
    for readings in [&[], Reading::ALL] {
        let rig = Rig::as_advised(readings);
        let mut display = rig.display();
        let (result, spin_ns) = rig.start_and_show(&mut display);
        result.unwrap();
        assert!(spin_ns <= 5_000, "it spun for {spin_ns} ns");
        rig.assert_started();

        let (result, spin_ns) = rig.run(display.stop(&mut Delay));
        assert!(result.is_ok() && spin_ns <= 5_000);
        rig.vcom.power_cycle();
        rig.board.assert_no_violations();
    }
}

#[test]
fn a_cycle_delay_would_spin_for_a_period_of_the_pwm() {
    let rig = Rig::as_advised(&[]);
    let mut display = rig.display();
    rig.start_and_show(&mut display).0.unwrap();
    let spin = |cycles: u32| rig.board.advance_ns(8 * u64::from(cycles));
    let mut delay = CycleDelay::new(Frequency::from_mhz(125), spin);
    let (result, spin_ns) = rig.run(display.show(&PICTURE, 10, &mut delay));
    assert!(result.is_ok() && spin_ns > PWM_PERIOD_NS);
}

#[test]
fn a_start_after_a_restart_ends_in_the_same_state() {
    let whole = Rig::as_advised(Reading::ALL);
    whole.start_and_show(&mut whole.display()).0.unwrap();
    let end_ns = whole.board.now_ns();

    // In the link check, the table, the pulses, the scan and the last frame.
    for restart_ns in [
        30_000,
        120_000,
        end_ns / 2,
        end_ns - 2_000_000,
        end_ns - 20_000,
    ] {
        let rig = Rig::as_advised(Reading::ALL);
        let restart = sim::Restart::AfterNs(restart_ns);
        let first = || rig.start_and_show(&mut rig.display());
        assert!(rig.board.run_until_restart(restart, first).is_none());
        rig.board.advance_ns(1_000_000);
        rig.board.clear_violations();

        rig.start_and_show(&mut rig.display()).0.unwrap();
        rig.assert_started();
        rig.board.assert_no_violations();
    }
}

#[test]
fn a_failed_call_is_named_by_its_chip_and_can_be_repeated() {
    let rig = Rig::as_advised(&[]);
    let mut display = rig.display();

    let cause = SpiDeviceError::Cs(rig.board.fail_call(0, Fail::BeforeEffect));
    let (result, _) = rig.start_and_show(&mut display);
    assert!(matches!(result, Err(Fault::Gamma(el5625::Error::Spi(found))) if found == cause));
    rig.start_and_show(&mut display).0.unwrap();

    let cause = rig.board.fail_call(0, Fail::BeforeEffect);
    let (result, _) = rig.run(display.show(&PICTURE, 51, &mut Delay));
    assert!(matches!(result, Err(Fault::Leds(max6978::Error::Oe(found))) if found == cause));

    let cause = rig.board.fail_call(0, Fail::BeforeEffect);
    let (result, _) = rig.run(display.stop(&mut Delay));
    assert!(matches!(result, Err(Fault::Vcom(el920x::Error::Ctl(found))) if found == cause));

    rig.start_and_show(&mut display).0.unwrap();
    rig.assert_started();
}

#[test]
fn each_wrong_circuit_for_miso_gives_the_error_that_the_manual_lists() {
    let circuits: [(_, SdoCircuit, _); 5] = [
        (
            "DOUT has a resistor, and SDO a plain wire",
            |_| Miso::Direct,
            Miso::Resistor,
        ),
        ("DOUT does not reach MISO", Miso::Buffer, Miso::Unconnected),
        ("both have a resistor", |_| Miso::Resistor, Miso::Resistor),
        (
            "SDO has its buffer, and DOUT a plain wire",
            Miso::Buffer,
            Miso::Direct,
        ),
        (
            "SDO does not reach MISO",
            |_| Miso::Unconnected,
            Miso::Resistor,
        ),
    ];
    let heading = ["mistake", "`start` returns", "the outputs fight"];
    let mut rows = vec![heading.map(String::from).to_vec()];
    for (mistake, sdo, dout) in circuits {
        let rig = Rig::new(&[], sdo, dout);
        let error = match rig.run(start(&mut rig.display(), &mut Delay)).0 {
            Err(Fault::Gamma(el5625::Error::Link(_))) => "`Gamma(Link(..))`",
            Err(Fault::Leds(max6978::Error::Link(_))) => "`Leds(Link(..))`",
            other => panic!("{mistake}: {other:?}"),
        };
        let fight = rig.board.summary().count(Rule::BusContention) > 0;
        let row = [mistake, error, if fight { "yes" } else { "no" }];
        rows.push(row.map(String::from).to_vec());
    }
    manual::assert_table("docs/shared-bus.md", "wrong circuits", &rows);
}

#[test]
fn two_led_chips_answer_for_each_dead_gamma_chip_unless_it_has_its_buffer() {
    let count_dead_chips = |sdo: SdoCircuit, led_chips| {
        let board = Board::new();
        let gamma = sim::El5625::new(&board, 1);
        let leds = sim::Max6978::new(&board, led_chips);
        let _ = board.share_spi(&[
            (gamma.spi_bus(), sdo(gamma.ena())),
            (leds.spi_bus(), Miso::Resistor),
        ]);
        gamma.sdo().set_stuck(Some(PinState::Low));
        VarChain::<_, 4>::new(gamma.spi_device()).detect_length(Channel::A, Code::MAX)
    };
    for chips in 1..=4 {
        assert_eq!(
            count_dead_chips(|_| Miso::Unconnected, 2 * chips),
            Ok(chips)
        );
        assert_eq!(
            count_dead_chips(Miso::Buffer, 2 * chips),
            Err(el5625::Error::Link(LinkError::StuckLow))
        );
    }
}

#[test]
fn a_scan_misses_the_dead_led_while_oe_stays_high() {
    let rig = Rig::as_advised(&[]);
    rig.leds.oe().set_stuck(Some(PinState::High));
    let (open, _) = rig.run(start(&mut rig.display(), &mut Delay));
    assert!(open.unwrap().is_empty());
}

#[test]
fn a_start_mends_a_chip_select_that_a_failed_call_left_low() {
    let rig = Rig::as_advised(&[]);
    let mut display = rig.display();
    // ENA falls, the bytes go out, the bus is flushed, and ENA is to rise.
    rig.board.fail_call(3, Fail::BeforeEffect);
    assert!(rig.run(start(&mut display, &mut Delay)).0.is_err());
    assert_eq!(rig.gamma.ena().level(), Some(PinState::Low));

    assert!(rig.run(start(&mut display, &mut Delay)).0.is_ok());
    rig.start_and_show(&mut display).0.unwrap();
    rig.assert_started();
}
